// How much of each scene is drawn after GPU memory has run out.
import type { World } from '../data/world.js';

interface Ceiling {
  readonly slots: number;
  /** The scene's slots when memory ran out. Once it has fewer, all of it is tried again. */
  readonly failedAt: number;
}

export class Ceilings {
  readonly #ceilings = new WeakMap<World, Ceiling>();
  /** The slots that were last known to fit. */
  readonly #proven = new WeakMap<World, number>();

  of(world: World): number {
    const ceiling = this.#ceilings.get(world);
    if (ceiling && world.slotCount >= ceiling.failedAt) return ceiling.slots;
    this.#ceilings.delete(world);
    return Infinity;
  }

  prove(world: World, slots: number): void {
    this.#proven.set(world, slots);
  }

  /** Goes back to what fitted. If that is what failed, gives up the last batch, or else half the sprites. */
  lower(world: World): number {
    const tried = Math.min(world.slotCount, this.of(world));
    const proven = this.#proven.get(world) ?? tried;
    const lastBlock = [...world.blocks].find(({ slot, count }) => count > 0 && slot < tried && slot + count >= tried);
    const slots = proven < tried ? proven : (lastBlock?.slot ?? Math.floor(tried / 2));
    this.#ceilings.set(world, { slots, failedAt: world.slotCount });
    this.#proven.delete(world);
    return slots;
  }
}
