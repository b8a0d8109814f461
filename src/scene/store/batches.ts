// A scene's batches and emitters. A frame visits only those that have changed.
import { Journal } from '../../base/journal.js';
import { RangeAllocator } from '../../base/ranges.js';
import type { BatchData, ParticleRing } from './batch.js';

export class Batches {
  readonly byId: (BatchData | undefined)[] = [];
  /** The ids of batches that have come, gone or changed. */
  readonly journal = new Journal();
  readonly rings = new Set<ParticleRing>();
  /** The sprites that batches have and the particles that emitters hold. */
  population = 0;
  /** Rises when an emitter has something to bring up to date. */
  ringEdits = 0;
  readonly #idByBatch = new Map<BatchData, number>();
  readonly #ids = new RangeAllocator();
  readonly #changed = new Set<BatchData>();

  [Symbol.iterator](): Iterator<BatchData> {
    return this.#idByBatch.keys();
  }

  add(batch: BatchData): void {
    const id = this.#ids.take(1);
    this.#idByBatch.set((this.byId[id] = batch), id);
    if (batch.ring) this.rings.add(batch.ring);
    this.touch(batch);
  }

  touch(batch: BatchData): void {
    if (this.#idByBatch.has(batch)) this.#changed.add(batch);
  }

  delete(batch: BatchData): void {
    const id = this.#idByBatch.get(batch)!;
    this.#idByBatch.delete(batch);
    this.#changed.delete(batch);
    if (batch.ring) this.rings.delete(batch.ring);
    this.byId[id] = undefined;
    this.#ids.give(id, 1);
    this.journal.note(id, this.#ids.end);
  }

  settle(): void {
    if (this.#changed.size === 0) return;
    for (const batch of this.#changed) {
      if (!batch.refresh()) this.#changed.delete(batch);
      this.journal.note(this.#idByBatch.get(batch)!, this.#ids.end);
    }
  }
}
