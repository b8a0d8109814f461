// Reads the arguments of `put` and `join`. Whatever is wrong with them throws here, before anything has changed.

import { Anim } from '../anim/anim.js';
import { type DataColumn, type Datum, datumReader, isDataColumn, valuesOf } from '../anim/data-columns.js';
import { Each, readColumn } from '../anim/per-sprite.js';
import { isA, isRecord } from '../base/check.js';
import { fail, show } from '../base/error.js';
import { limits } from '../base/limits.js';

/** What names a row. `1`, `1n` and `'1'` are three keys. */
export type Key = string | number | bigint;

/** The part of an Arrow table that is needed to read it. */
export interface ArrowTable {
  readonly numRows: number;
  getChild(name: never): unknown;
}

/** A value for each row, or one number for all. An anim must be an `each`, which is how to give its options. */
export type ColumnValues = DataColumn | number | Anim | ((row: number) => Datum);

/** @internal */
export function readKeys(keys: unknown, what: string): ArrayLike<unknown> {
  if (!isDataColumn(keys)) fail(`${what} takes a list of keys, not ${show(keys)}. For one row, give [key].`);
  if (keys.length > limits.rows) fail(`${what} has ${keys.length} keys; the limit is ${limits.rows}. Split them.`);
  return valuesOf(keys);
}

/** @internal */
export function readValues(given: unknown, rows: number, what: string): ArrayLike<number> | number {
  const needs = `${what} needs a finite number in every row`;
  const data = given instanceof Each ? given.numbers : given;
  if (typeof data === 'function') {
    const read = datumReader(needs);
    return Float64Array.from({ length: rows }, (_, row) => read((data as (row: number) => unknown)(row), row));
  }
  if (typeof data !== 'object' || data === null || isA(data, Date)) return datumReader(needs)(data, 0);
  const numbers = readColumn(data, what, needs);
  if (numbers.length !== rows)
    fail(
      `${what} has ${numbers.length} values for ${rows} keys, so row ${Math.min(rows, numbers.length)} is incomplete. Give one for each key, or one number for all.`,
    );
  return numbers;
}

/** @internal The columns that were given, by name. An Arrow table may have others too, such as its keys. */
export function readColumns(
  columns: unknown,
  names: readonly string[],
  rows: number,
): Map<string, ArrayLike<number> | number> {
  if (!isRecord(columns)) fail(`The columns must be an object or an Arrow table, not ${show(columns)}.`);
  const isTable = typeof columns.getChild === 'function' && typeof columns.numRows === 'number';
  const given = isTable
    ? names.map((name) => [name, (columns as unknown as ArrowTable).getChild(name as never) ?? undefined] as const)
    : Object.entries(columns);
  const present = given.filter(([, values]) => !isTable || values !== undefined);
  if (isTable && present.length === 0 && names.length > 0)
    fail(`The table has none of this dataset's columns. Name them: ${names.join(', ')}.`);
  return new Map(
    present.map(([name, values]) => [checkName(name, names), readValues(values, rows, `The column ${show(name)}`)]),
  );
}

/** @internal */
export function checkName(name: unknown, names: readonly string[]): string {
  if (!names.includes(name as string)) fail(`This dataset has no column ${show(name)}. Use: ${names.join(', ')}.`);
  return name as string;
}
