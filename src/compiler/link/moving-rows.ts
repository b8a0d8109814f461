// Finds the nearest rows of a table in which its value moves, or -1. Twin of moving-rows.wgsl.
import library from '../../../shaders/compiler/link/moving-rows.wgsl?raw';
import { Table } from '../math/table.js';
import { TapeBuilder } from '../tape/builder.js';
import { ifBelow } from '../tape/idioms.js';
import { defineOp, type Op, ops } from '../tape/operators.js';
import type { Guides, IndexedPiecewise } from '../tape/piecewise.js';
import type { Reg } from '../tape/shape.js';

function behind({ data }: Table, row: number): number {
  const bits = data[3 * (row >> 5)] & (-1 >>> (31 - (row & 31)));
  return bits === 0 ? data[3 * (row >> 5) + 1] | 0 : (row | 31) - Math.clz32(bits);
}

function ahead({ data }: Table, row: number): number {
  const bits = data[3 * (row >> 5)] & (-1 << (row & 31));
  return bits === 0 ? data[3 * (row >> 5) + 2] | 0 : (row | 31) - Math.clz32(bits & -bits);
}

const MOVING_BEHIND: Op = /* @__PURE__ */ defineOp('moving_behind', 2, undefined, { lookUp: behind, library });
const MOVING_AHEAD: Op = /* @__PURE__ */ defineOp('moving_ahead', 2, undefined, { lookUp: ahead, library });

/** By the first column, and then the last. */
const tables = /* @__PURE__ */ new WeakMap<IndexedPiecewise, WeakMap<IndexedPiecewise, Table>>();

/** For every 32 rows: a bit for each in which either column moves, then the last such row before them, and the first after. */
function movingRowsOf(column: IndexedPiecewise, other: IndexedPiecewise): Table {
  if (!tables.has(column)) tables.set(column, new WeakMap());
  const known = tables.get(column)!;
  if (known.has(other)) return known.get(other)!;
  const { rowCount } = column;
  const words = new Uint32Array(3 * ((rowCount >> 5) + 1));
  const table = new Table(words);
  for (let first = 0, at = 0; at < words.length; first += 32, at += 3) {
    let bits = 0;
    for (let row = first, end = Math.min(first + 32, rowCount); row < end; row++)
      if (column.moves(row) || other.moves(row)) bits |= 1 << row;
    words[at] = bits;
    words[at + 1] = first > 0 ? behind(table, first - 1) : -1;
  }
  for (let at = words.length - 3; at >= 0; at -= 3)
    words[at + 2] = at + 3 < words.length ? ahead(table, (32 * (at + 3)) / 3) : -1;
  known.set(other, table);
  return table;
}

/**
 * The row in force may stand still, so the nearest that moves is asked: the last one that did, or else the next.
 * `columns` is one, or two that have the same rows.
 */
export function emitGuides(
  columns: readonly IndexedPiecewise[],
  tape: TapeBuilder,
  time: Reg,
  row: Reg,
  key: Reg,
): Guides[] {
  const op = tape.op.bind(tape);
  const moving = tape.input(ops.table, movingRowsOf(columns[0], columns.at(-1)!));
  const [first, last] = columns[0].emitBounds(tape, key);
  const [behind, ahead] = [op(MOVING_BEHIND, moving, row), op(MOVING_AHEAD, moving, row)];
  const orBehind = (other: Reg): Reg => ifBelow(tape, behind, first, other, behind);
  const orAhead = (other: Reg): Reg => op(ops.before, op(ops.min, ahead, op(ops.sub, last, ahead)), other, ahead);
  const [onward, backward] = [orBehind(orAhead(row)), orAhead(orBehind(row))];
  return columns.map((column) => [column.emitRow(tape, time, onward, key), column.emitRow(tape, time, backward, key)]);
}
