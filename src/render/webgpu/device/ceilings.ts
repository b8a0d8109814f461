// How much of each scene is drawn after GPU memory has run out.
import type { SceneData } from '../../../scene/store/scene-data.js';

interface Ceiling {
  readonly slots: number;
  /** The scene's slots when memory ran out. Once it has fewer, all of it is tried again. */
  readonly failedAt: number;
}

export class Ceilings {
  readonly #ceilings = new WeakMap<SceneData, Ceiling>();
  /** The slots that were last known to fit. */
  readonly #proven = new WeakMap<SceneData, number>();

  of(data: SceneData): number {
    const ceiling = this.#ceilings.get(data);
    if (ceiling && data.slotCount >= ceiling.failedAt) return ceiling.slots;
    this.#ceilings.delete(data);
    return Infinity;
  }

  prove(data: SceneData, slots: number): void {
    this.#proven.set(data, slots);
  }

  /** Goes back to what fitted. If that is what failed, gives up the last batch, or else half the sprites. */
  lower(data: SceneData): number {
    const tried = Math.min(data.slotCount, this.of(data));
    const proven = this.#proven.get(data) ?? tried;
    const lastBatch = [...data.batches].find(({ slot, count }) => count > 0 && slot < tried && slot + count >= tried);
    const slots = proven < tried ? proven : (lastBatch?.slot ?? Math.floor(tried / 2));
    this.#ceilings.set(data, { slots, failedAt: data.slotCount });
    this.#proven.delete(data);
    return slots;
  }
}
