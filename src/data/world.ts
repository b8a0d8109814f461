import type { Clock } from '../base/clock.js';
import { fail } from '../base/error.js';
import { limits } from '../base/limits.js';
import { RangeAllocator } from '../base/ranges.js';
import type { Binding } from '../tape/binding.js';
import { Blocks } from './blocks.js';
import { Cells } from './cells.js';
import { DrawOrder } from './draw-order.js';
import { Looks } from './looks.js';
import { type Output, outputOf, PROPERTY_MASK, targetOf } from './record.js';
import { RowGroups, type RowIndex, SparseRowIndex, Stage } from './rows.js';
import { Singles } from './singles.js';
import { TableHeap } from './table-heap.js';

const outputs: Output[] = [];

/** All of a scene's state, laid out for a renderer to copy. Every sprite has a slot, which holds its record. */
export class World {
  readonly singles = new Singles();
  readonly blocks = new Blocks();
  readonly rows = new RowGroups();
  readonly tables = new TableHeap();
  readonly cells: Cells;
  readonly looks = new Looks();
  readonly order = new DrawOrder();
  /** The order of creation, which breaks ties in z. */
  serial = 0;
  readonly #slots = new RangeAllocator();
  readonly #overrides = new SparseRowIndex();

  constructor(readonly clock: Clock) {
    this.cells = new Cells(clock, this.rows, this.tables);
  }

  /** One past the highest slot in use. */
  get slotCount(): number {
    return this.#slots.end;
  }

  takeSlots(count: number): number {
    const slot = this.#slots.take(count, limits.sprites);
    if (slot < 0)
      fail(
        `The scene has no room for ${count} more sprites; the limit is ${limits.sprites}. Remove some, or use a second scene.`,
      );
    return slot;
  }

  giveSlots(slot: number, count: number): void {
    this.#slots.give(slot, count);
  }

  /** Gives neighbouring properties of a single sprite `count` bindings of one tape, from `first` on. */
  animate(target: number, bindings: readonly Binding[], first: number, count: number): void {
    this.#setRow(this.singles, Stage.sprite, target, bindings, first, count);
  }

  /** Leaves the property with a number that means nothing, for the caller to replace. */
  stopAnimating(target: number): void {
    this.cells.release(this.rows.remove(this.singles, target));
  }

  /** Has a row overwrite what a block wrote. */
  override(slot: number, property: number, binding: Binding): void {
    this.#setRow(this.#overrides, Stage.override, targetOf(slot, property), [binding], 0, 1);
  }

  stopOverriding(slot: number, property: number): void {
    this.cells.release(this.rows.remove(this.#overrides, targetOf(slot, property)));
  }

  /** Call before an assignment. Without it, a scene that is never drawn would hoard what it has let go of. */
  tidy(): void {
    if (this.cells.backlog > 4096) this.cells.relink();
    if (this.rows.backlog > 256) this.rows.inOrder();
  }

  /** Works off what assignments have left to do. */
  settle(): void {
    this.blocks.settle();
    this.cells.relink();
    this.order.settle();
    this.singles.flush();
  }

  #setRow(
    index: RowIndex,
    stage: number,
    target: number,
    bindings: readonly Binding[],
    first: number,
    count: number,
  ): void {
    const { rows, cells } = this;
    for (let at = 0; at < count; at++) outputs[at] = outputOf((target & PROPERTY_MASK) + at, bindings[first + at]);
    const group = rows.groupFor(bindings, first, count, outputs, stage, index);
    cells.retain(bindings[first].inputs);
    // Taking the place of the row that it replaces leaves one to upload instead of two.
    const position = index.groupOf(target) === group ? index.positionOf(target) : -1;
    if (position >= 0 && group.writesAll(position, target)) {
      cells.release(group.inputsAt(position));
      group.put(position, target, bindings[first]);
      return;
    }
    for (let at = 0; at < count; at++) if (index.groupOf(target + at)) cells.release(rows.remove(index, target + at));
    group.put(group.count, target, bindings[first]);
  }
}
