// Sends the numbers that single sprites have been given to their records.
import { Property, PROPERTY_MASK, STORED, TARGET_BITS } from '../../../scene/store/record.js';
import { LANE_BITS, LANES, placeOf } from '../../../scene/store/singles.js';
import type { Store } from './store.js';

export class SingleNumbers {
  #cursor = -1;
  /** Only a sort or a read looks at z on the GPU, so it is held back until the first of those. */
  sendsZ = false;

  constructor(readonly store: Store) {}

  needZ(): void {
    if (!this.sendsZ) this.resend();
    this.sendsZ = true;
  }

  resend(): void {
    this.#cursor = -1;
  }

  sync(): void {
    const { journal, strips } = this.store.data.singles;
    if (this.#cursor === journal.end) return;
    const entries = journal.after(this.#cursor);
    this.#cursor = journal.end;
    if (entries) {
      for (let at = 0; at < entries.length; at += 2)
        this.#send(entries[at] >> TARGET_BITS, entries[at] & PROPERTY_MASK, entries[at + 1] | 0);
      return;
    }
    for (const { firstSlot } of strips.filter((strip) => strip !== undefined)) {
      for (let property = 0; property < STORED; property++)
        for (let slot = firstSlot; slot < firstSlot + LANES; slot += 32) this.#send(slot, property, -1);
    }
  }

  /** `slots` has a bit for each of 32 from `first` on. */
  #send(first: number, property: number, slots: number): void {
    const { store } = this;
    const strip = store.data.singles.strips[first >> LANE_BITS];
    if (!strip || (property === Property.z && !this.sendsZ)) return;
    // What has been given an anim since, or has been removed, is left out.
    for (let left = slots & strip.numbers[placeOf(first, property) >> 5]; left !== 0;) {
      const skipped = lowestBit(left);
      const slot = first + skipped;
      if (slot >= store.slots) return;
      const page = store.pageOf(slot);
      const count = Math.min(lowestBit(~(left >>> skipped)), page.firstSlot + page.slots - slot);
      store.patchRun(page, slot, property, strip.values, placeOf(slot, property), count);
      left &= ~((-1 >>> (32 - count)) << skipped);
    }
  }
}

/** 32 if there is none. */
function lowestBit(bits: number): number {
  return 32 - Math.clz32(~bits & (bits - 1));
}
