/** Hands out ranges of consecutive numbers, and reuses those given back. */
export class RangeAllocator {
  /** One past the highest number in use. */
  end = 0;
  readonly #endByStart = new Map<number, number>();
  readonly #startByEnd = new Map<number, number>();
  /** Starts of recent gaps, some since merged away. Trying the last one first makes small requests O(1). */
  #recent: number[] = [];
  /** What was last given back, and is not among the gaps yet: it is often what is taken next. */
  #spareStart = 0;
  #spareCount = 0;

  /** Returns the first number of the range, or -1 if it would pass `limit`. */
  take(count: number, limit = Infinity): number {
    if (count === 0) return 0;
    if (count <= this.#spareCount) {
      this.#spareCount -= count;
      return (this.#spareStart += count) - count;
    }
    this.#merge();
    const start = this.#gapFor(count);
    if (start < 0) {
      if (this.end + count > limit) return -1;
      this.end += count;
      return this.end - count;
    }
    const end = this.#close(start);
    if (start + count < end) this.#open(start + count, end);
    return start;
  }

  give(first: number, count: number): void {
    if (count === 0) return;
    if (first !== this.#spareStart + this.#spareCount) {
      this.#merge();
      this.#spareStart = first;
    }
    this.#spareCount += count;
    if (first + count === this.end) this.#merge();
  }

  #merge(): void {
    const first = this.#spareStart;
    const count = this.#spareCount;
    if (count === 0) return;
    this.#spareCount = 0;
    const start = this.#startByEnd.get(first) ?? first;
    if (start < first) this.#close(start);
    const end = this.#endByStart.has(first + count) ? this.#close(first + count) : first + count;
    if (end === this.end) this.end = start;
    else this.#open(start, end);
  }

  #gapFor(count: number): number {
    const recent = this.#recent;
    while (recent.length > 0) {
      const start = recent[recent.length - 1];
      const end = this.#endByStart.get(start);
      if (end === undefined) recent.pop();
      else if (end - start >= count) return start;
      else break;
    }
    for (const [start, end] of this.#endByStart) if (end - start >= count) return start;
    return -1;
  }

  #open(start: number, end: number): void {
    this.#endByStart.set(start, end);
    this.#startByEnd.set(end, start);
    if (this.#recent.push(start) > 64 + 2 * this.#endByStart.size) this.#recent = [...this.#endByStart.keys()];
  }

  #close(start: number): number {
    const end = this.#endByStart.get(start)!;
    this.#endByStart.delete(start);
    this.#startByEnd.delete(end);
    return end;
  }
}
