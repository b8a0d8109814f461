// Finds the nearest rows of a table in which its value moves, or -1. Twin of moving-rows.wgsl.
import library from '../../../shaders/compiler/link/moving-rows.wgsl?raw';
import { Table } from '../math/table.js';
import { TapeBuilder } from '../tape/builder.js';
import { ifBelow } from '../tape/idioms.js';
import { defineOp, type Op, ops } from '../tape/operators.js';
import type { IndexedPiecewise } from '../tape/piecewise.js';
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

const tables = /* @__PURE__ */ new WeakMap<IndexedPiecewise, Table>();

/** For every 32 rows: a bit for each that moves, then the last such row before them, and the first after. */
function movingRowsOf(piecewise: IndexedPiecewise): Table {
  if (tables.has(piecewise)) return tables.get(piecewise)!;
  const { rowCount } = piecewise;
  const words = new Uint32Array(3 * ((rowCount >> 5) + 1));
  const table = new Table(words);
  for (let first = 0, at = 0; at < words.length; first += 32, at += 3) {
    let bits = 0;
    for (let row = first, end = Math.min(first + 32, rowCount); row < end; row++)
      if (piecewise.moves(row)) bits |= 1 << row;
    words[at] = bits;
    words[at + 1] = first > 0 ? behind(table, first - 1) : -1;
  }
  for (let at = words.length - 3; at >= 0; at -= 3)
    words[at + 2] = at + 3 < words.length ? ahead(table, (32 * (at + 3)) / 3) : -1;
  tables.set(piecewise, table);
  return table;
}

/** The row in force may stand still, so the nearest that moves is asked: the last one that did, or else the next. */
export function emitGuides(piecewise: IndexedPiecewise, tape: TapeBuilder, time: Reg, row: Reg, key: Reg): [Reg, Reg] {
  const op = tape.op.bind(tape);
  const moving = tape.input(ops.table, movingRowsOf(piecewise));
  const [first, last] = piecewise.emitBounds(tape, key);
  const [behind, ahead] = [op(MOVING_BEHIND, moving, row), op(MOVING_AHEAD, moving, row)];
  const orBehind = (other: Reg): Reg => ifBelow(tape, behind, first, other, behind);
  const orAhead = (other: Reg): Reg => op(ops.before, op(ops.min, ahead, op(ops.sub, last, ahead)), other, ahead);
  const valueIn = (guide: Reg): Reg => piecewise.emitRow(tape, time, guide, key);
  return [valueIn(orBehind(orAhead(row))), valueIn(orAhead(orBehind(row)))];
}
