import { countWhile } from './sorted.js';

/** Free numbers between two ranges that are in use. `position` is its place among the gaps of its size. */
interface Gap {
  readonly start: number;
  readonly end: number;
  position: number;
}

/**
 * Hands out ranges of consecutive numbers, and reuses those given back. A request takes the smallest gap that fits,
 * at a cost that does not grow with the number of gaps. No two gaps touch, and none reaches `end`.
 */
export class RangeAllocator {
  /** One past the highest number in use. */
  end = 0;
  readonly #byStart = new Map<number, Gap>();
  readonly #byEnd = new Map<number, Gap>();
  readonly #bySize = new Map<number, Gap[]>();
  /** The keys of `#bySize`, rising. */
  readonly #sizes: number[] = [];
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
    this.#mergeSpare();
    const gap = this.#sizes.length > 0 ? this.#bySize.get(this.#sizes[this.#sizesBelow(count)])?.at(-1) : undefined;
    if (!gap) {
      if (this.end + count > limit) return -1;
      this.end += count;
      return this.end - count;
    }
    this.#close(gap);
    if (gap.start + count < gap.end) this.#open(gap.start + count, gap.end);
    return gap.start;
  }

  give(first: number, count: number): void {
    if (count === 0) return;
    if (first !== this.#spareStart + this.#spareCount) {
      this.#mergeSpare();
      this.#spareStart = first;
    }
    this.#spareCount += count;
    if (first + count === this.end) this.#mergeSpare();
  }

  #mergeSpare(): void {
    if (this.#spareCount === 0) return;
    const spareEnd = this.#spareStart + this.#spareCount;
    const before = this.#byEnd.get(this.#spareStart);
    const after = this.#byStart.get(spareEnd);
    this.#spareCount = 0;
    if (before) this.#close(before);
    if (after) this.#close(after);
    const start = before?.start ?? this.#spareStart;
    const end = after?.end ?? spareEnd;
    if (end === this.end) this.end = start;
    else this.#open(start, end);
  }

  #sizesBelow(size: number): number {
    return countWhile(this.#sizes, (other) => other < size);
  }

  #open(start: number, end: number): void {
    let gaps = this.#bySize.get(end - start);
    if (!gaps) {
      this.#bySize.set(end - start, (gaps = []));
      this.#sizes.splice(this.#sizesBelow(end - start), 0, end - start);
    }
    const gap = { start, end, position: gaps.length };
    gaps.push(gap);
    this.#byStart.set(start, gap);
    this.#byEnd.set(end, gap);
  }

  #close({ start, end, position }: Gap): void {
    const gaps = this.#bySize.get(end - start)!;
    const last = gaps.pop()!;
    if (position < gaps.length) (gaps[position] = last).position = position;
    this.#byStart.delete(start);
    this.#byEnd.delete(end);
    if (gaps.length > 0) return;
    this.#bySize.delete(end - start);
    this.#sizes.splice(this.#sizesBelow(end - start), 1);
  }
}
