import { fail } from '../base/error.js';
import { limits } from '../base/limits.js';
import { RangeAllocator } from '../base/ranges.js';
import { TrackedArray } from '../base/tracked-array.js';
import { Table } from '../math/table.js';
import type { Assigned, Input } from '../tape/binding.js';

/** The tables that a scene's anims use, side by side in one array. */
export class TableHeap {
  readonly numbers = new TrackedArray(Float64Array);
  readonly #space = new RangeAllocator();
  readonly #entries = new Map<Table, { offset: number; users: number }>();

  offsetOf(table: Table): number {
    return this.#entries.get(table)!.offset;
  }

  /** Throws if there is no room for the tables that these would bring. */
  admit(assignments: readonly Assigned[]): void {
    let end = this.#space.end;
    for (const assigned of assignments) {
      if (typeof assigned === 'number' || assigned.inputs.length === 0) continue;
      for (const input of assigned.inputs)
        if (input instanceof Table && !this.#entries.has(input)) end += input.data.length;
    }
    if (end > limits.tableNumbers && end > this.#space.end) {
      fail(
        `The scene's chains and flipbooks would hold ${end} numbers; the limit is ${limits.tableNumbers}. Assign one chain to many sprites, or use a batch.`,
      );
    }
  }

  retain(inputs: readonly Input[]): void {
    for (const input of inputs) {
      if (!(input instanceof Table)) continue;
      let entry = this.#entries.get(input);
      if (!entry) {
        this.#entries.set(input, (entry = { offset: this.#space.take(input.data.length), users: 0 }));
        this.numbers.write(entry.offset, input.data);
      }
      entry.users++;
    }
  }

  release(inputs: readonly Input[]): void {
    for (const input of inputs) {
      if (!(input instanceof Table)) continue;
      const entry = this.#entries.get(input)!;
      if (--entry.users > 0) continue;
      this.#entries.delete(input);
      this.#space.give(entry.offset, input.data.length);
    }
  }
}
