import { withRoom } from '../../../base/grow.js';
import type { Stretch } from './stretches.js';

export const ORDER_HEADER = 4;
export const SEGMENT_WORDS = 7;

/** `Order` in order.wgsl. */
export class Segments {
  words = new Uint32Array(ORDER_HEADER + SEGMENT_WORDS);
  positions = 0;
  /** For each run, the position at which it ends. */
  runEnds: number[] = [];
  #count = 0;

  /** The words in use. After the last segment comes one more, at the end of all positions. */
  get length(): number {
    return ORDER_HEADER + (this.#count + 1) * SEGMENT_WORDS;
  }

  clear(): void {
    this.positions = this.#count = 0;
    this.runEnds = [];
  }

  /** Lengthens the last segment if this goes on from it. */
  add({ first, count, listed, pickable, light }: Stretch, run: number, tag: number): void {
    const at = ORDER_HEADER + this.#count * SEGMENT_WORDS;
    const last = at - SEGMENT_WORDS;
    const words = (this.words = withRoom(this.words, at + 2 * SEGMENT_WORDS));
    words[at] = this.positions;
    words[at + 1] = first;
    words[at + 2] = listed ? 1 : 0;
    words[at + 3] = pickable ? 1 : 0;
    words[at + 4] = run;
    words[at + 5] = tag;
    words[at + 6] = light === undefined ? 0 : 1;
    let continues = last > 0 && words[last + 1] + this.positions - words[last] === first;
    for (let word = 2; word < SEGMENT_WORDS; word++) continues &&= words[last + word] === words[at + word];
    if (!continues) this.#count++;
    this.runEnds[run] = this.positions += count;
  }

  close(sorted: boolean): void {
    this.words.set([this.positions, this.#count, this.runEnds.length, Number(sorted)]);
    this.words[this.length - SEGMENT_WORDS] = this.positions;
  }
}
