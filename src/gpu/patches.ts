import { BindGroupCache } from './bindings.js';
import type { Gpu } from './gpu.js';
import { STORAGE } from './memory.js';

/** As in shaders/patch.wgsl. */
const WHOLE_WORD = 4;
const HEADER = 2;

interface Batch {
  words: Uint32Array<ArrayBuffer>;
  count: number;
  buffer: GPUBuffer | undefined;
  readonly bindings: BindGroupCache;
}

/** Scattered writes to one buffer. They go up as one list, and a kernel puts them in place. */
export class Patches {
  readonly #batches: Batch[] = [];
  readonly #mostInBatch: number;
  #used = 0;

  constructor(readonly gpu: Gpu) {
    this.#mostInBatch = Math.min(gpu.maxThreads, gpu.memory.maxBinding / 8 - 1);
  }

  get pending(): boolean {
    return this.#used > 0;
  }

  /** Writes a word, or one byte of it. */
  add(word: number, bits: number, byte = WHOLE_WORD): void {
    if (this.#used === 0 || this.#batches[this.#used - 1].count === this.#mostInBatch) {
      (this.#batches[this.#used++] ??= {
        words: new Uint32Array(64),
        count: 0,
        buffer: undefined,
        bindings: new BindGroupCache(),
      }).count = 0;
    }
    const batch = this.#batches[this.#used - 1];
    const at = HEADER + 2 * batch.count++;
    if (at === batch.words.length) {
      const grown = new Uint32Array(2 * at);
      grown.set(batch.words);
      batch.words = grown;
    }
    batch.words[at] = word * 8 + byte;
    batch.words[at + 1] = bits;
  }

  record(pass: GPUComputePassEncoder, target: GPUBuffer): void {
    const { gpu } = this;
    for (let at = 0; at < this.#used; at++) {
      const batch = this.#batches[at];
      const length = HEADER + 2 * batch.count;
      batch.words[0] = batch.count;
      batch.buffer = gpu.memory.fit(batch.buffer, 'patch.list', 4 * length, STORAGE);
      gpu.memory.write(batch.buffer, 0, batch.words, 0, length);
      gpu.dispatch(
        pass,
        gpu.patchPipeline,
        batch.bindings.get(gpu.device, gpu.patchLayout, batch.buffer, target),
        batch.count,
      );
    }
    this.#keep(this.#used);
  }

  /** Lets go of the lists that a frame without patches did not need, unless they are small. */
  rest(): void {
    if (this.#batches[0]?.words.length > 65_536) this.#keep(0);
  }

  destroy(): void {
    this.#keep(0);
  }

  #keep(count: number): void {
    if (this.#batches.length > count)
      for (const { buffer } of this.#batches.splice(count)) this.gpu.memory.free(buffer);
    this.#used = 0;
  }
}
