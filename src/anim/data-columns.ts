// Reads a user's column as numbers: an array, a typed array or an Arrow vector, of numbers or of what stands for them.

import { finite } from '../base/check.js';
import { isA, isArrayLike, isFinite32, isRecord, knownKeys } from '../base/check.js';
import { fail, show } from '../base/error.js';
import { firstBadNumber } from './each-columns.js';

/** One value of a column. A boolean is 0 or 1, and a date is its epoch time in milliseconds. */
export type Datum = number | bigint | boolean | Date | string | null | undefined;

/** The part of an Arrow vector that is needed to read it. */
export interface ArrowVector {
  readonly length: number;
  get(index: number): unknown;
}

/** An array, a typed array or an Arrow vector. */
export type DataColumn = ArrayLike<Datum> | ArrowVector;

/** The options of `each`. */
export interface EachOptions {
  /** Stands for null, undefined and NaN, which otherwise throw. */
  missing?: number;
  /** A string is its position in this list. */
  categories?: ArrayLike<string>;
}

interface VectorDetails {
  readonly type?: { readonly typeId?: number; readonly precision?: number; readonly scale?: number };
  readonly nullCount?: number;
  toArray?(): ArrayLike<unknown>;
}

/** From the format's Schema.fbs. */
const ArrowType = { int: 2, float: 3, decimal: 7 } as const;
const HALF_PRECISION = 0;

const isVector = (value: unknown): value is ArrowVector & VectorDetails =>
  isRecord(value) && typeof value.get === 'function' && Number.isInteger(value.length);

/** @internal */
export const isDataColumn = (value: unknown): value is DataColumn => isVector(value) || isArrayLike(value);

/** @internal A column's values as they are. Only an Arrow vector's plain numbers can be had without asking for each. */
export function valuesOf(column: DataColumn): ArrayLike<unknown> {
  if (!isVector(column)) return column as ArrayLike<Datum>;
  const { typeId, precision, scale = 0 } = column.type ?? {};
  const isPlain = typeId === ArrowType.int || (typeId === ArrowType.float && precision !== HALF_PRECISION);
  if (isPlain && column.nullCount === 0 && column.toArray) return column.toArray();
  return Array.from({ length: column.length }, (_, row) => {
    const value = column.get(row) as { toString(): string } | null;
    return typeId === ArrowType.decimal && value !== null ? Number(`${value.toString()}e${-scale}`) : value;
  });
}

/** @internal Turns one value into a number, or throws. `what` begins the message. */
export type ReadDatum = (value: unknown, row: number) => number;

/** @internal */
export function datumReader(what: string, options: EachOptions = {}): ReadDatum {
  knownKeys(options, ['missing', 'categories'], 'each');
  const { categories = [] } = options;
  const missing = options.missing === undefined ? undefined : finite(options.missing, 'missing');
  if (!isDataColumn(categories)) fail(`categories must be a list of strings, not ${show(categories)}.`);
  const positions = new Map(Array.from(valuesOf(categories), (name, at) => [name, at] as const).reverse());
  return (value, row) => {
    if (isFinite32(value)) return value;
    const converts = typeof value === 'bigint' || typeof value === 'boolean' || isA(value, Date);
    const number = converts ? Number(value) : typeof value === 'string' ? positions.get(value) : value;
    const isMissing = value === null || value === undefined || Number.isNaN(number);
    const result = isMissing ? missing : number;
    if (isFinite32(result)) return result;
    const remedy = isMissing
      ? 'Leave that row out, or use each(column, { missing: 0 })'
      : typeof value === 'string'
        ? 'List it in each(column, { categories })'
        : 'Replace it, or leave that row out';
    fail(`${what}, but number ${row} is ${show(value)}. ${remedy}.`);
  };
}

/** @internal The column itself if it has nothing but finite numbers, or else a copy that has. */
export function numbersOf(column: DataColumn, read: ReadDatum): ArrayLike<number> {
  const values = valuesOf(column);
  if (firstBadNumber(values) < 0) return values as ArrayLike<number>;
  const numbers = new Float64Array(values.length);
  for (let row = 0; row < numbers.length; row++) numbers[row] = read(values[row], row);
  return numbers;
}
