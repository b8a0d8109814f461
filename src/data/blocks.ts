// A scene's batches and emitters. A frame visits only those that have changed.
import { Journal } from '../base/journal.js';
import { RangeAllocator } from '../base/ranges.js';
import type { Block, ParticleRing } from './block.js';

export class Blocks {
  readonly byId: (Block | undefined)[] = [];
  /** The ids of blocks that have come, gone or changed. */
  readonly journal = new Journal();
  readonly rings = new Set<ParticleRing>();
  /** The sprites that batches have and the particles that emitters hold. */
  population = 0;
  /** Rises with every birth. */
  births = 0;
  readonly #idByBlock = new Map<Block, number>();
  readonly #ids = new RangeAllocator();
  readonly #changed = new Set<Block>();

  [Symbol.iterator](): Iterator<Block> {
    return this.#idByBlock.keys();
  }

  add(block: Block): void {
    const id = this.#ids.take(1);
    this.#idByBlock.set((this.byId[id] = block), id);
    if (block.ring) this.rings.add(block.ring);
    this.touch(block);
  }

  touch(block: Block): void {
    if (this.#idByBlock.has(block)) this.#changed.add(block);
  }

  delete(block: Block): void {
    const id = this.#idByBlock.get(block)!;
    this.#idByBlock.delete(block);
    this.#changed.delete(block);
    if (block.ring) this.rings.delete(block.ring);
    this.byId[id] = undefined;
    this.#ids.give(id, 1);
    this.journal.note(id, this.#ids.end);
  }

  settle(): void {
    if (this.#changed.size === 0) return;
    for (const block of this.#changed) {
      if (!block.refresh()) this.#changed.delete(block);
      this.journal.note(this.#idByBlock.get(block)!, this.#ids.end);
    }
  }
}
