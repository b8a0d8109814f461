// One kernel of a block, with the numbers that it was last given.
import { run } from '../cpu/scalar.js';
import type { Table } from '../math/table.js';
import type { Tape } from '../tape/builder.js';
import { ops } from '../tape/op-table.js';
import { BindGroupCache } from './bindings.js';
import type { BlockColumns } from './block-columns.js';
import { type KernelSource, threadsFor } from './kernel-source.js';
import type { Kernel } from './kernels.js';
import { UNIFORM } from './memory.js';
import type { Store } from './store.js';
import { putLeaves, stagingWords } from './words.js';

interface Job {
  readonly buffer: GPUBuffer;
  readonly words: Uint32Array<ArrayBuffer>;
  readonly bindings: BindGroupCache;
  threads: number;
}

export class BlockKernel {
  readonly #kernel: Kernel;
  readonly #regs: Float64Array;
  /** By chunk. */
  readonly #jobs: Job[] = [];

  constructor(
    readonly store: Store,
    readonly columns: BlockColumns,
    readonly source: KernelSource,
  ) {
    this.#kernel = store.gpu.kernels.retain(source.wgsl);
    this.#regs = new Float64Array(source.code.length);
  }

  get compiled(): boolean {
    return this.#kernel.pipeline !== undefined;
  }

  /** Returns true if it will run: if `forced`, or if its numbers differ from the last time. */
  prepare(tape: Tape, time: number, count: number, forced: boolean): boolean {
    const { store, columns } = this;
    const { code, leaves, prologue, words: size } = this.source;
    const words = stagingWords(size);
    run(code, prologue, tape, time, 0, this.#regs);
    putLeaves(words, 0, leaves, this.#regs);
    let runs = false;
    for (let at = 0; at < columns.chunks.length; at++) {
      const chunk = columns.chunks[at];
      const slot = columns.block.slot + chunk.first;
      const job = (this.#jobs[at] ??= this.#newJob());
      words[0] = Math.max(0, Math.min(chunk.count, count - chunk.first));
      words[1] = slot - store.pageOf(slot).firstSlot;
      words[2] = chunk.first;
      for (const { reg, form, word } of leaves) {
        if (form !== 'address') continue;
        words[word] =
          code[reg].op === ops.table
            ? store.world.tables.offsetOf(tape.inputs[code[reg].imm] as Table)
            : columns.addressOf(reg, chunk);
      }
      let changed = false;
      for (let word = 0; word < size; word++) {
        changed ||= job.words[word] !== words[word];
        job.words[word] = words[word];
      }
      if (changed) store.gpu.memory.write(job.buffer, 0, job.words);
      job.threads = changed || forced ? threadsFor(words[0]) : 0;
      runs ||= job.threads > 0;
    }
    return runs;
  }

  record(pass: GPUComputePassEncoder): void {
    const { store, columns } = this;
    for (let at = 0; at < columns.chunks.length; at++) {
      const job = this.#jobs[at];
      if (!job?.threads) continue;
      const { first, buffer = store.gpu.nothing } = columns.chunks[at];
      const bindings = store.bindings(job.bindings, job.buffer, store.pageOf(columns.block.slot + first), buffer);
      store.gpu.dispatch(pass, this.#kernel.pipeline!, bindings, job.threads);
      job.threads = 0;
    }
  }

  destroy(): void {
    this.store.gpu.kernels.release(this.#kernel);
    for (const { buffer } of this.#jobs) this.store.gpu.memory.free(buffer);
  }

  #newJob(): Job {
    const { words } = this.source;
    const buffer = this.store.gpu.memory.buffer('batch.job', 4 * words, UNIFORM);
    return { buffer, words: new Uint32Array(words), bindings: new BindGroupCache(), threads: 0 };
  }
}
