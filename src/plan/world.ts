import type { Clock } from '../base/clock.js';
import { fail } from '../base/error.js';
import { Journal } from '../base/journal.js';
import { limits } from '../base/limits.js';
import { RangeAllocator } from '../base/ranges.js';
import type { Binding, Held } from '../tape/binding.js';
import type { Block } from './block.js';
import { Cells } from './cells.js';
import { DrawOrder } from './draw-order.js';
import { Looks } from './looks.js';
import { outputOf, targetOf } from './record.js';
import { Row, RowGroups } from './rows.js';
import { TableHeap } from './table-heap.js';

export interface Single {
  /** By property, the look included. */
  readonly values: readonly Held[];
}

/** All of a scene's state, laid out for a renderer to copy. Every sprite has a slot, which holds its record. */
export class World {
  readonly singles = new Map<number, Single>();
  /** The targets at which a single sprite has been given a number. */
  readonly constants = new Journal();
  readonly blocks = new Set<Block>();
  readonly rows = new RowGroups();
  readonly tables = new TableHeap();
  readonly cells: Cells;
  readonly looks = new Looks();
  readonly order = new DrawOrder();
  /** The order of creation, which breaks ties in z. */
  serial = 0;
  readonly #slots = new RangeAllocator();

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

  noteConstant(slot: number, property: number): void {
    this.constants.note(targetOf(slot, property), this.singles.size);
  }

  addRow(binding: Binding, slot: number, property: number, stage: number, previous?: Held): Row {
    const replaced = previous instanceof Row ? previous : undefined;
    this.cells.retain(binding.inputs);
    if (replaced) this.cells.release(replaced.inputs);
    return this.rows.add(binding, targetOf(slot, property), outputOf(property, binding), stage, replaced);
  }

  removeRow(held: Held | undefined): void {
    if (!(held instanceof Row)) return;
    this.rows.remove(held);
    this.cells.release(held.inputs);
  }

  /** Call before an assignment. Without it, a scene that is never drawn would hoard what it has let go of. */
  tidy(): void {
    if (this.cells.backlog > 4096) this.cells.relink();
    if (this.rows.backlog > 256) this.rows.inOrder();
  }

  /** Works off what assignments have left to do. */
  settle(): void {
    for (const block of this.blocks) block.refresh();
    this.cells.relink();
    this.order.settle();
  }
}
