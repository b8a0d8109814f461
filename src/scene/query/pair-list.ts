import { fail } from '../../base/error.js';
import { resized } from '../../base/grow.js';
import { limits } from '../../base/limits.js';

/** A stable counting sort of pairs by one of their two numbers, which is below `bound`. */
function sortedBy(pairs: Uint32Array, side: 0 | 1, bound: number): Uint32Array<ArrayBuffer> {
  const starts = new Uint32Array(bound + 1);
  const sorted = new Uint32Array(pairs.length);
  for (let at = side; at < pairs.length; at += 2) starts[pairs[at] + 1] += 2;
  for (let key = 1; key < bound; key++) starts[key] += starts[key - 1];
  for (let at = 0; at < pairs.length; at += 2) {
    const to = (starts[pairs[at + side]] += 2) - 2;
    sorted[to] = pairs[at];
    sorted[to + 1] = pairs[at + 1];
  }
  return sorted;
}

export class PairList {
  #pairs = new Uint32Array(256);
  #length = 0;

  add(i: number, j: number): void {
    if (this.#length === this.#pairs.length) {
      if (this.#length >= 2 * limits.pairs)
        fail(
          `collide found more than ${limits.pairs} pairs, which is the limit. Give a smaller radius, or fewer sprites.`,
        );
      this.#pairs = resized(this.#pairs, 2 * this.#length);
    }
    this.#pairs[this.#length++] = i;
    this.#pairs[this.#length++] = j;
  }

  /** By i and then by j, each as the index that it stands for. */
  finish(firsts: Uint32Array, seconds: Uint32Array): Uint32Array {
    let pairs = this.#pairs.slice(0, this.#length);
    let next = 2;
    while (next < pairs.length && (pairs[next] - pairs[next - 2] || pairs[next + 1] - pairs[next - 1]) > 0) next += 2;
    if (next < pairs.length) pairs = sortedBy(sortedBy(pairs, 1, seconds.length), 0, firsts.length);
    for (let at = 0; at < pairs.length; at += 2) {
      pairs[at] = firsts[pairs[at]];
      pairs[at + 1] = seconds[pairs[at + 1]];
    }
    return pairs;
  }
}
