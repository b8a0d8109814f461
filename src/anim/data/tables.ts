// Users' arrays as tables.
import library from '../../../shaders/anim/data/search.wgsl?raw';
import { isArrayLike } from '../../base/check.js';
import { fail, show } from '../../base/error.js';
import { limits } from '../../base/limits.js';
import { search, type Table, type TableData } from '../../compiler/math/table.js';
import type { TapeBuilder } from '../../compiler/tape/builder.js';
import { defineOp, type Op, ops } from '../../compiler/tape/operators.js';
import type { Reg } from '../../compiler/tape/shape.js';
import { precisionOf } from '../each-columns.js';

const searchOp = (name: string): Op => defineOp(name, 4, undefined, { lookUp: search, wideArgument: 1, library });
const SEARCH_FIELDS = /* @__PURE__ */ searchOp('search_fields');
const SEARCH_ELEMENTS = /* @__PURE__ */ searchOp('search_elements');

export function checkList(list: unknown, what: string): ArrayLike<unknown> {
  if (!isArrayLike(list)) fail(`${what} must be an array, not ${show(list)}.`);
  if (list.length > limits.rows) fail(`${what} has ${list.length} rows; the limit is ${limits.rows}. Split it.`);
  return list;
}

/** A copy of checked numbers, which loses nothing. The GPU has it in 32 bits where `each` would. It is never empty. */
export function copyForTable(numbers: ArrayLike<number>): [data: TableData, width: number] {
  if (numbers.length === 0) return [new Float32Array(1), 1];
  const { isExact, needs64Bits } = precisionOf(numbers);
  return [isExact ? new Float32Array(numbers) : new Float64Array(numbers), needs64Bits ? 2 : 1];
}

/** What is made from a number that has 64 bits is worked out in 64 bits. */
export function emitNumber(tape: TapeBuilder, table: Table, row: Reg, position = 0): Reg {
  const value = tape.field(table, row, position);
  return table.width === 2 ? tape.widen(value) : value;
}

/** The last row from `first` to `last` whose number is at most `value`, or else `first`. */
export function emitSearch(tape: TapeBuilder, table: Table, value: Reg, first: Reg, last: Reg): Reg {
  return tape.op(table.width === 2 ? SEARCH_FIELDS : SEARCH_ELEMENTS, tape.input(ops.table, table), value, first, last);
}
