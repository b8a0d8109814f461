// A dataset's places as sprites, `repeat` in a row for each: what `scene.spawn` takes, and how such batches follow each other.

import { index } from '../anim/per-sprite.js';
import { fail } from '../base/error.js';
import { type Derive, emitDerived } from '../compiler/link/derivation.js';
import { Linker } from '../compiler/link/linker.js';
import { BatchSource, type Column } from '../compiler/tape/binding.js';
import { TapeBuilder } from '../compiler/tape/builder.js';
import { Lowering } from '../compiler/tape/lowering.js';
import { defineOp, ops } from '../compiler/tape/operators.js';
import type { Reg } from '../compiler/tape/shape.js';
import type { RowSprites } from '../scene/store/rows.js';
import { type EmitRow, PlaceTable, RowProperty } from './place-table.js';
import { FREE, Places, type RowWatcher } from './places.js';
import { RowBatch } from './row-batch.js';

/** Whole numbers up to 2²⁴ are exact in 32-bit floats, but their quotients are not. */
const QUOTIENT = /* @__PURE__ */ defineOp('quotient', 2, (a, b) => Math.floor(a / b), {
  wgsl: ([a, b]) => `f32(i32(${a}) / i32(${b}))`,
});

const emitQuotient = (tape: TapeBuilder, index: Reg, divisor: number): Reg =>
  tape.op(QUOTIENT, index, tape.param(divisor));

/** Numbers that were taken from a batch's sprites. A new row has none. */
class Held extends RowProperty implements RowWatcher {
  constructor(
    rows: RepeatedRows,
    readonly cells: PlaceTable,
    readonly otherwise: number,
  ) {
    const { places, repeat } = rows;
    // The table is read as one long row, in which each sprite has its cell.
    const emit: EmitRow = ({ tape }, index) => tape.widen(cells.emitCell(tape, tape.literal(0), index));
    super('a start', places, rows, emit, repeat);
    places.watchers.add(this);
  }

  taken(places: Int32Array): void {
    const { table, stride } = this.cells;
    for (const place of places) {
      table.data.fill(this.otherwise, place * stride, (place + 1) * stride);
      table.edited(place * stride, (place + 1) * stride);
    }
  }
}

export class RepeatedRows implements RowSprites {
  #shown: RowProperty | undefined;

  constructor(
    readonly places: Places,
    readonly repeat: number,
  ) {}

  get reach(): number {
    return this.places.reach * this.repeat;
  }

  get population(): number {
    return this.places.occupied * this.repeat;
  }

  spawn(data: object, props: unknown): RowBatch {
    if (data !== this.places.data)
      fail('This dataset belongs to another scene. Spawn its rows in that, or make another.');
    return new RowBatch(this.places, this, this.repeat, props);
  }

  isFree(index: number): boolean {
    return this.places.stateOf(Math.floor(index / this.repeat)) === FREE;
  }

  watch(): (index: number) => boolean {
    const { places, repeat } = this;
    const edit = places.edits.count;
    return (index) => places.takenIn[Math.floor(index / repeat)] < edit;
  }

  emitShown(linker: Linker): Reg {
    const { places, repeat } = this;
    const emit: EmitRow = ({ tape }, index) =>
      places.states.emitSmallCell(tape, repeat > 1 ? emitQuotient(tape, index, repeat) : index, 0);
    return linker.follow((this.#shown ??= new RowProperty('a dataset', places, this, emit, repeat)), {});
  }

  emitFollower(lowering: Lowering, followed: BatchSource, rows: RowSprites | undefined): Reg {
    const own = lowering.scope.rows as RepeatedRows | undefined;
    if (own === rows) return lowering.tape.input(ops.batch, followed);
    if (!rows) lowering.fixedCount(followed.label);
    const divisor = (own?.repeat ?? 1) / this.repeat;
    if (own?.places !== this.places || !Number.isInteger(divisor))
      fail(
        `${followed.label} goes by the rows of a dataset, and ${lowering.label} does not go by the same. Use scene.spawn(rows), or follow chosen sprites with attrgetter(name, which).`,
      );
    const derive: Derive = (linker, sprite) => [
      linker.follow(followed, { index: emitQuotient(linker.tape, linker.value(sprite), divisor) }),
    ];
    return lowering.once(followed, () => emitDerived(lowering, 'repeat', [index], derive, [followed]))[0];
  }

  hold(numbers: Column, otherwise: number): BatchSource {
    const cells = new PlaceTable(this.places, this.repeat);
    cells.table.data.set(numbers);
    return new Held(this, cells, otherwise);
  }
}
