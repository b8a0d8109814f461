import { RangeAllocator } from '../../../base/ranges.js';
import type { Gpu } from '../device/gpu.js';
import { STORAGE } from '../device/memory.js';

/** Gaps of this many words, beyond what is in use, are not worth closing. */
const TOLERATED = 2 ** 16;

/** One buffer that holds the columns of many batches, so that a dispatch can read them all. Sizes are in words. */
export class Arena {
  buffer: GPUBuffer;
  used = 0;
  readonly #space = new RangeAllocator();

  constructor(readonly gpu: Gpu) {
    this.buffer = gpu.memory.buffer('scene.columns', 0, STORAGE);
  }

  get isSparse(): boolean {
    return this.#space.end > 2 * this.used + TOLERATED;
  }

  hasRoom(words: number): boolean {
    return 4 * (this.#space.end + words) <= this.gpu.memory.maxBinding;
  }

  /** Returns the address, or -1 if one binding could not hold it. */
  take(words: number): number {
    const address = this.#space.take(words, this.gpu.memory.maxBinding / 4);
    if (address >= 0) this.used += words;
    return address;
  }

  give(address: number, words: number): void {
    this.#space.give(address, words);
    this.used -= words;
  }

  /** Call it between taking and writing. */
  resize(): void {
    this.buffer = this.gpu.memory.ensure(this.buffer, 'scene.columns', 4 * this.#space.end, STORAGE, true);
  }

  destroy(): void {
    this.gpu.memory.free(this.buffer);
  }
}
