/**
 * A log of what changed, which any number of readers follow with cursors of their own.
 * Old entries are dropped; a reader that fell behind them starts again from the whole state.
 */
export class Journal {
  #entries: number[] = [];
  #dropped = 0;
  /** Until someone has read it, every reader is new, and needs no entries. */
  #read = false;

  /** The cursor of a reader that has seen everything. */
  get end(): number {
    return this.#dropped + this.#entries.length;
  }

  /** `size` is how much there is to read in full; a longer log than that would save nothing. */
  note(entry: number, size: number): void {
    if (!this.#read) {
      this.#dropped++;
      return;
    }
    const entries = this.#entries;
    entries.push(entry);
    if (entries.length > 32_768 + size) {
      const stale = entries.length >> 1;
      this.#entries = entries.slice(stale);
      this.#dropped += stale;
    }
  }

  /** The distinct entries after `cursor` in rising order, or undefined if some are gone. A new reader passes -1. */
  since(cursor: number): Uint32Array | undefined {
    this.#read = true;
    if (cursor < this.#dropped) return undefined;
    const sorted = new Uint32Array(this.#entries.slice(cursor - this.#dropped)).sort();
    let count = 0;
    for (const entry of sorted) if (count === 0 || sorted[count - 1] !== entry) sorted[count++] = entry;
    return sorted.subarray(0, count);
  }
}

/** Visits each stretch of consecutive numbers in a sorted list. */
export function forEachStretch(sorted: Uint32Array, visit: (first: number, end: number) => void): void {
  for (let at = 0; at < sorted.length;) {
    const first = sorted[at];
    let end = first + 1;
    for (at++; at < sorted.length && sorted[at] === end; at++) end++;
    visit(first, end);
  }
}
