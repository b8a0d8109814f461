// A column's latest values and their times, for each place, which `track` goes through.
//
// A place has a forgotten segment, then [head, count], then a ring of `length` entries of [time, value]. Entry 0 is the oldest,
// and lies at `head` in the ring, so a new value is written over the oldest and nothing moves.
//
// A row that has stood still for all of its history still has a heading. So when a segment in which it moved leaves the ring,
// that is kept as the forgotten segment, whose entries are -2 and -1. `count` is then one more than the ring holds.

import { emitInterpolated, emitSegment, type Interpolation, type Series } from '../anim/data/interpolation.js';
import { EditableTable, Table, type TableData } from '../compiler/math/table.js';
import { TapeBuilder } from '../compiler/tape/builder.js';
import { ifBelow } from '../compiler/tape/idioms.js';
import { defineOp, type Op, ops } from '../compiler/tape/operators.js';
import type { Piecewise } from '../compiler/tape/piecewise.js';
import type { Reg } from '../compiler/tape/shape.js';
import { HEADER, library, type Owner, PlaceTable } from './place-table.js';

const Cell = { forgotten: 0, head: 4, count: 5 } as const;
const FORGOTTEN = -2;

/** Where an entry's time lies in a table. Its value comes next. */
function timeAt(data: TableData, place: number, entry: number, stride: number): number {
  const base = place * stride;
  return base + HEADER + 2 * ((data[base + Cell.head] + entry) % ((stride - HEADER) / 2));
}

const countOf = (data: TableData, place: number, stride: number): number =>
  Math.min(data[place * stride + Cell.count], (stride - HEADER) / 2);

const moves = (data: TableData, place: number, entry: number, stride: number): boolean =>
  data[timeAt(data, place, entry, stride) + 1] !== data[timeAt(data, place, entry + 1, stride) + 1];

/** The entry that begins the segment in force. */
function seekEntry({ data }: Table, time: number, place: number, stride: number): number {
  let entry = Math.max(0, countOf(data, place, stride) - 2);
  while (entry > 0 && data[timeAt(data, place, entry, stride)] > time) entry--;
  return entry;
}

/** The nearest segment that moves: the last that did, or else the next. */
function findGuide({ data }: Table, start: number, place: number, stride: number): number {
  const last = countOf(data, place, stride) - 2;
  for (let entry = Math.min(start, last); entry >= 0; entry--) if (moves(data, place, entry, stride)) return entry;
  if (data[place * stride + Cell.count] > last + 2) return FORGOTTEN;
  for (let entry = start + 1; entry <= last; entry++) if (moves(data, place, entry, stride)) return entry;
  return start;
}

const SEEK = /* @__PURE__ */ defineOp('history_seek', 4, undefined, { lookUp: seekEntry, wideArgument: 1, library });
const GUIDE = /* @__PURE__ */ defineOp('history_guide', 4, undefined, { lookUp: findGuide, library });

export class ValueHistory {
  /** The latest time of any value. */
  latest = -Infinity;
  readonly cells: PlaceTable;

  constructor(
    readonly owner: Owner,
    readonly length: number,
  ) {
    this.cells = new PlaceTable(owner, HEADER + 2 * length);
  }

  /** Forgets all that a place had. */
  start(place: number, time: number, value: number): void {
    const { table, stride } = this.cells;
    const base = place * stride;
    table.data[base + Cell.head] = 0;
    table.data[base + Cell.count] = 1;
    table.edited(base + Cell.head, base + HEADER);
    this.#write(place, 0, time, value);
  }

  /** It replaces a value of the same time. One that is older than all of a full history is dropped. */
  add(place: number, time: number, value: number): void {
    const { table, stride } = this.cells;
    const { data } = table;
    const base = place * stride;
    let entry = countOf(data, place, stride);
    while (entry > 0 && data[timeAt(data, place, entry - 1, stride)] > time) entry--;
    if (entry > 0 && data[timeAt(data, place, entry - 1, stride)] === time) {
      this.#sendForgotten(place);
      return this.#write(place, entry - 1, time, value);
    }
    if (data[base + Cell.count] < this.length) data[base + Cell.count]++;
    else if (entry-- === 0) return;
    else this.#dropOldest(place, entry, value);
    table.edited(base + Cell.head, base + HEADER);
    for (let later = countOf(data, place, stride) - 1; later > entry; later--) {
      const from = timeAt(data, place, later - 1, stride);
      this.#write(place, later, data[from], data[from + 1]);
    }
    this.#write(place, entry, time, value);
  }

  /** The value at `time`, held at the ends. */
  emit(tape: TapeBuilder, place: Reg, time: Reg, interpolate: Interpolation, guides: Piecewise): Reg {
    const entry = this.length === 2 ? tape.literal(0) : this.#emitSearch(tape, SEEK, time, place);
    const value = this.#emitValue(tape, place, time, entry, interpolate);
    return tape.op(ops.piece, value, tape.input(ops.table, guides), time, entry, place);
  }

  /** What `heading` asks for the direction of a track. Steps have none of their own, so they count as straight lines. */
  guidesFor(interpolate: Interpolation): Piecewise {
    const emitGuides: Piecewise['emitGuides'] = (tape, time, entry, place) => {
      const guide = this.#emitSearch(tape, GUIDE, entry, place);
      const value = this.#emitValue(tape, place, time, guide, interpolate === 'step' ? 'linear' : interpolate);
      return [value, value];
    };
    return Object.assign(new EditableTable(new Float64Array(1)), { emitGuides });
  }

  #emitSearch(tape: TapeBuilder, search: Op, start: Reg, place: Reg): Reg {
    const { table, stride } = this.cells;
    return tape.op(search, tape.input(ops.table, table), start, place, tape.literal(stride));
  }

  #emitValue(tape: TapeBuilder, place: Reg, time: Reg, entry: Reg, interpolate: Interpolation): Reg {
    const { cells } = this;
    const op = tape.op.bind(tape);
    const [head, length] = [cells.emitSmallCell(tape, place, Cell.head), tape.literal(this.length)];
    const cellOf = (row: Reg, part: number): Reg => {
      const ahead = op(ops.add, head, row);
      const inRing = op(
        ops.before,
        row,
        op(ops.sub, row, tape.literal(1)),
        ifBelow(tape, ahead, length, ahead, op(ops.sub, ahead, length)),
      );
      return cells.emitCell(tape, place, op(ops.add, op(ops.add, inRing, inRing), tape.literal(HEADER + part)));
    };
    const series: Series = {
      times: { extrapolates: false, timeAt: (_, row) => cellOf(row, 0), between: (_, a, b) => op(ops.since, b, a) },
      valueAt: (_, row) => cellOf(row, 1),
    };
    const newest = op(ops.sub, op(ops.min, cells.emitSmallCell(tape, place, Cell.count), length), tape.literal(1));
    const bounds = {
      first: op(ops.min, entry, tape.literal(0)),
      last: op(ops.before, entry, tape.literal(FORGOTTEN + 1), op(ops.max, newest, tape.literal(0))),
    };
    return emitInterpolated(tape, series, emitSegment(tape, series.times, bounds, time, entry), interpolate);
  }

  /** `value` is about to become the entry `entry` of what is left. */
  #dropOldest(place: number, entry: number, value: number): void {
    const { table, stride } = this.cells;
    const { data } = table;
    const base = place * stride;
    const [oldest, second] = [timeAt(data, place, 0, stride), timeAt(data, place, 1, stride)];
    if (data[oldest + 1] !== data[second + 1]) {
      data.copyWithin(base + Cell.forgotten, oldest, oldest + 2);
      data.copyWithin(base + Cell.forgotten + 2, second, second + 2);
      data[base + Cell.count] = this.length + 1;
      // While the oldest segment that is left moves, nothing reads this, so the GPU need not have it yet.
      const next = entry === 1 ? value : data[timeAt(data, place, 2, stride) + 1];
      if (entry === 0 || next === data[second + 1]) this.#sendForgotten(place);
    }
    data[base + Cell.head] = (data[base + Cell.head] + 1) % this.length;
  }

  #sendForgotten(place: number): void {
    const { table, stride } = this.cells;
    table.edited(place * stride + Cell.forgotten, place * stride + Cell.head);
  }

  #write(place: number, entry: number, time: number, value: number): void {
    const { table, stride } = this.cells;
    const at = timeAt(table.data, place, entry, stride);
    table.data[at] = time;
    // The GPU compares bits, so there must be only one zero.
    table.data[at + 1] = value + 0;
    table.edited(at, at + 2);
    if (time > this.latest) this.latest = time;
  }
}
