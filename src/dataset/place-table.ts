// A dataset's numbers: a table with the same few cells for each place, and the anims that read such tables.
//
// Both are edited in place, so a change costs only its own cells. When the places outgrow a table it becomes a new one,
// and its anims are written again with the same shape, so their followers are linked again and nothing is compiled.

import { MAX_FLOAT } from '../base/check.js';
import { Clock } from '../base/clock.js';
import { resized } from '../base/grow.js';
import { pastRounding } from '../compiler/cpu/range.js';
import { ClockSource } from '../compiler/link/clock-source.js';
import { EditableTable, Table } from '../compiler/math/table.js';
import { Source } from '../compiler/tape/binding.js';
import { bindingOf, TapeBuilder } from '../compiler/tape/builder.js';
import { borrowLowering, Lowering, returnLowering } from '../compiler/tape/lowering.js';
import { defineOp, type Op, ops } from '../compiler/tape/operators.js';
import type { Reg } from '../compiler/tape/shape.js';
import { BatchProperty } from '../scene/state/batch-property.js';
import type { RowSprites } from '../scene/store/rows.js';
import cells from '../../shaders/dataset/cells.wgsl?raw';

/** The cells before a history's ring. */
export const HEADER = 6;

export const library = /* @__PURE__ */ [`const HEADER = ${HEADER};\n`, cells].join('');

const cellOp = (name: string, givesWide: boolean): Op =>
  defineOp(name, 4, undefined, {
    lookUp: ({ data }, place, at, stride) => data[place * stride + at],
    reads: 'dataset',
    givesWide,
    library,
  });

const CELL = /* @__PURE__ */ cellOp('cell', true);
const SMALL_CELL = /* @__PURE__ */ cellOp('small_cell', false);

/** What has to grow with a dataset's places. */
export interface Growing {
  grow(capacity: number): void;
}

/** What tables and anims need of their dataset. */
export interface Owner {
  readonly clock: Clock;
  readonly capacity: number;
  readonly edits: Source;
  /** It is held weakly. Things grow in the order in which they joined. */
  join(growing: Growing): void;
}

export class PlaceTable implements Growing {
  table: EditableTable;
  #frozen: { edits: number; table: Table } | undefined;

  constructor(
    readonly owner: Owner,
    readonly stride: number,
  ) {
    this.table = this.#tableOf(new Float64Array(owner.capacity * stride));
    owner.join(this);
  }

  grow(capacity: number): void {
    this.table = this.#tableOf(resized(this.table.data, capacity * this.stride));
  }

  /** The number at position `at` among a place's cells. */
  emitCell(tape: TapeBuilder, place: Reg, at: Reg): Reg {
    return tape.op(CELL, tape.input(ops.table, this.table), place, at, tape.literal(this.stride));
  }

  /** The same, but cheaper, for a whole number from 0 to 2²⁰. */
  emitSmallCell(tape: TapeBuilder, place: Reg, at: number): Reg {
    return tape.op(SMALL_CELL, tape.input(ops.table, this.table), place, tape.literal(at), tape.literal(this.stride));
  }

  #tableOf(data: Float64Array<ArrayBuffer>): EditableTable {
    return new EditableTable(data, undefined, () => this.#freeze());
  }

  #freeze(): Table {
    const edits = this.owner.edits.assigned() as number;
    if (this.#frozen?.edits !== edits) this.#frozen = { edits, table: new Table(this.table.data.slice()) };
    return this.#frozen.table;
  }
}

/** For a table with one cell a place. `numbers` go with `places`. */
export function writeCells({ table }: PlaceTable, places: Int32Array, numbers: ArrayLike<number> | number): void {
  const { data } = table;
  for (let row = 0, end = 0; row < places.length; row = end) {
    const first = places[row];
    end = endOfRun(places, row);
    if (typeof numbers === 'number') for (let at = 0; at < end - row; at++) data[first + at] = numbers;
    else for (let at = 0; at < end - row; at++) data[first + at] = numbers[row + at];
    table.edited(first, first + end - row);
  }
}

/** The first row after `row` whose place does not follow that of the row before it. */
function endOfRun(places: Int32Array, row: number): number {
  let end = row + 1;
  while (end < places.length && places[end] === places[end - 1] + 1) end++;
  return end;
}

/** Writes the value of the sprite at `index`. */
export type EmitRow = (lowering: Lowering, index: Reg) => Reg;

/** A number for each sprite of `rows`, which anims follow as they would a batch's property. */
export class RowProperty extends BatchProperty implements Growing {
  constructor(
    label: string,
    readonly owner: Owner,
    rows: RowSprites,
    readonly emitRow: EmitRow,
    readonly repeat = 1,
  ) {
    super(label, owner.clock, 0, 0, rows);
    this.grow(owner.capacity);
    owner.join(this);
  }

  grow(capacity: number): void {
    this.count = capacity * this.repeat;
    const lowering = borrowLowering({ count: this.count, labelOf: () => this.label, snapshot: () => 0 });
    try {
      const { tape } = lowering;
      // Rounding has what follows worked out in 32 bits.
      const index = tape.op(ops.round, tape.op(ops.index));
      const root = this.emitRow(lowering, tape.op(ops.after, index, tape.input(ops.source, this.owner.edits)));
      this.hold(bindingOf(lowering.finish(), root));
    } finally {
      returnLowering(lowering);
    }
    this.changed();
  }
}

/** The clock's time, held once it has passed `end()`, so that what has come to rest costs nothing. */
export const clockUntil = (clock: Clock, end: () => number): ClockSource =>
  new ClockSource(clock, () => Math.max(Math.min(clock.time, pastRounding(end())), -MAX_FLOAT));
