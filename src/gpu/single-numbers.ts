// Sends the numbers that single sprites have been given to their records.
import { isColour, PROPERTY_MASK, RECORD_WORDS, STORED, TARGET_BITS, targetOf, wordOf } from '../plan/record.js';
import { LANE_BITS, LANES, type Strip } from '../plan/singles.js';
import type { Store } from './store.js';

export class SingleNumbers {
  #cursor = -1;

  constructor(readonly store: Store) {}

  sync(): void {
    const { journal, strips } = this.store.world.singles;
    if (this.#cursor === journal.end) return;
    const entries = journal.after(this.#cursor);
    this.#cursor = journal.end;
    if (entries) {
      for (let at = 0; at < entries.length; at += 2)
        this.#send(strips[entries[at] >> (TARGET_BITS + LANE_BITS)], entries[at] & PROPERTY_MASK, entries[at + 1] | 0);
    } else {
      for (const strip of strips) for (let property = 0; property < STORED; property++) this.#send(strip, property, -1);
    }
  }

  #send(strip: Strip | undefined, property: number, lanes: number): void {
    if (!strip) return;
    const { store } = this;
    const { values, firstSlot } = strip;
    // What has been given an anim since, or has been removed, is left out.
    for (let left = lanes & strip.numbers[property]; left !== 0;) {
      const lane = lowestBit(left);
      const slot = firstSlot + lane;
      if (slot >= store.slots) return;
      const page = store.pageOf(slot);
      const count = Math.min(lowestBit(~(left >>> lane)), page.firstSlot + page.slots - slot);
      const at = property * LANES + lane;
      if (isColour(property))
        for (let nth = 0; nth < count; nth++) store.patch(targetOf(slot + nth, property), values[at + nth]);
      else page.patches.addFloats((slot - page.firstSlot) * RECORD_WORDS + wordOf(property), values, at, count);
      left &= ~((-1 >>> (LANES - count)) << lane);
    }
  }
}

/** 32 if there is none. */
function lowestBit(bits: number): number {
  return 32 - Math.clz32(~bits & (bits - 1));
}
