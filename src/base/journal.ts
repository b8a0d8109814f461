import { withRoom } from './grow.js';

/**
 * A log of what changed, which any number of readers follow with cursors of their own.
 * Old entries are dropped; a reader that fell behind them starts again from the whole state.
 */
export class Journal {
  #entries = new Uint32Array(0);
  #length = 0;
  #dropped = 0;
  /** Until someone has read it, every reader is new, and needs no entries. */
  #read = false;

  /** The cursor of a reader that has seen everything. */
  get end(): number {
    return this.#dropped + this.#length;
  }

  /** As `end`, for a new reader that has the whole state already. */
  follow(): number {
    this.#read = true;
    return this.end;
  }

  /** `size` is how much there is to read in full; a longer log than that would save nothing. */
  note(entry: number, size: number): void {
    if (!this.#read) {
      this.#dropped++;
      return;
    }
    if (this.#length === this.#entries.length) this.#makeRoom(size);
    this.#entries[this.#length++] = entry;
  }

  /** The entries after `cursor` as they came, until the next is noted, or undefined if some are gone. A new reader passes -1. */
  after(cursor: number): Uint32Array | undefined {
    this.#read = true;
    return cursor < this.#dropped ? undefined : this.#entries.subarray(cursor - this.#dropped, this.#length);
  }

  /** As `after`, but distinct and in rising order. */
  since(cursor: number): Uint32Array | undefined {
    const sorted = this.after(cursor)?.toSorted();
    if (!sorted) return undefined;
    let count = 0;
    for (let at = 0; at < sorted.length; at++)
      if (at === 0 || sorted[count - 1] !== sorted[at]) sorted[count++] = sorted[at];
    return sorted.subarray(0, count);
  }

  #makeRoom(size: number): void {
    if (this.#length < 32_768 + size) {
      this.#entries = withRoom(this.#entries, this.#length + 16);
      return;
    }
    const stale = this.#length >> 1;
    this.#entries.copyWithin(0, stale);
    this.#length -= stale;
    this.#dropped += stale;
  }
}

/** Visits each stretch of consecutive numbers in a sorted list, bridging gaps of up to `gap`. */
export function forEachStretch(sorted: Uint32Array, visit: (first: number, end: number) => void, gap = 0): void {
  for (let at = 0; at < sorted.length;) {
    const first = sorted[at];
    let end = first + 1;
    for (at++; at < sorted.length && sorted[at] <= end + gap; at++) end = sorted[at] + 1;
    visit(first, end);
  }
}
