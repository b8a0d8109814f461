// A block's per-sprite numbers on the GPU, cut into chunks that each lie in one page and fit one binding.
import { evaluateInto } from '../cpu/columns.js';
import type { Block } from '../plan/block.js';
import type { Column } from '../tape/binding.js';
import type { Tape } from '../tape/builder.js';
import { ops } from '../tape/op-table.js';
import { type Reg, Trait } from '../tape/shape.js';
import type { KernelSource } from './kernel-source.js';
import { STORAGE } from './memory.js';
import type { Store } from './store.js';

/** Each column's part lies after the one before it. */
export interface Chunk {
  readonly first: number;
  readonly count: number;
  readonly buffer: GPUBuffer | undefined;
}

export class BlockColumns {
  chunks: readonly Chunk[] = [];
  /** For each column, the words that a sprite has in the columns before it. */
  #positions = new Map<Column, number>();
  #columnByReg = new Map<Reg, Column>();
  /** The results of users' curves, which the CPU works out for each sprite. */
  #computed: Reg[] = [];
  #wordsEach = -1;
  #born = 0;

  constructor(
    readonly store: Store,
    readonly block: Block,
  ) {}

  get hasComputed(): boolean {
    return this.#computed.length > 0;
  }

  addressOf(reg: Reg, { count }: Chunk): number {
    return this.#positions.get(this.#columnByReg.get(reg)!)! * count;
  }

  /** Uploads the columns that these kernels read, but for those that are in place already. */
  arrange({ shape: { code }, inputs }: Tape, sources: readonly KernelSource[]): void {
    const regs = sources.flatMap(({ leaves }) =>
      leaves.filter(({ form, reg }) => form === 'address' && code[reg].traits & Trait.sprite).map(({ reg }) => reg),
    );
    const inOrder = [...new Set(regs)].sort((a, b) => a - b);
    this.#computed = inOrder.filter((reg) => code[reg].op === ops.call);
    this.#columnByReg = new Map(
      inOrder.map((reg) => [
        reg,
        code[reg].op === ops.call ? new Float32Array(this.block.count) : (inputs[code[reg].imm] as Column),
      ]),
    );

    const previous = this.#positions;
    this.#positions = new Map();
    let wordsEach = 0;
    for (const column of new Set(this.#columnByReg.values())) {
      this.#positions.set(column, wordsEach);
      wordsEach += column.BYTES_PER_ELEMENT / 4;
    }
    if (wordsEach !== this.#wordsEach) {
      this.#cut(wordsEach);
      previous.clear();
    }
    for (const [column, position] of this.#positions)
      if (previous.get(column) !== position) this.#upload(column, 0, this.block.count);
  }

  /** Uploads the particles born since the last frame, and the results of users' curves. */
  update(tape: Tape, time: number, count: number): void {
    const { ring, count: capacity } = this.block;
    if (ring && ring.born !== this.#born) {
      const fresh = Math.min(ring.born - this.#born, capacity);
      const first = (ring.born - fresh) % capacity;
      const beforeWrap = Math.min(fresh, capacity - first);
      for (const column of ring.columns) {
        this.#upload(column, first, beforeWrap);
        this.#upload(column, 0, fresh - beforeWrap);
      }
      this.#born = ring.born;
    }
    if (!this.hasComputed) return;
    const columns = this.#computed.map((reg) => this.#columnByReg.get(reg)!);
    evaluateInto({ code: tape.shape.code, operands: tape, roots: this.#computed, time, first: 0, count }, columns);
    for (const column of columns) this.#upload(column, 0, count);
    this.store.gpu.cpuEvaluated += count * columns.length;
  }

  destroy(): void {
    for (const { buffer } of this.chunks) this.store.gpu.memory.free(buffer);
  }

  #cut(wordsEach: number): void {
    const { memory } = this.store.gpu;
    const most = Math.floor(memory.maxBinding / (4 * wordsEach));
    const chunks: Chunk[] = [];
    this.destroy();
    this.store.forEachPage(this.block.slot, this.block.count, (_, slot, inPage) => {
      for (let at = 0; at < inPage; at += most) {
        const count = Math.min(most, inPage - at);
        const buffer = wordsEach > 0 ? memory.buffer('batch.columns', 4 * wordsEach * count, STORAGE) : undefined;
        chunks.push({ first: slot - this.block.slot + at, count, buffer });
      }
    });
    this.chunks = chunks;
    this.#wordsEach = wordsEach;
  }

  #upload(column: Column, first: number, count: number): void {
    const position = this.#positions.get(column);
    if (position === undefined) return;
    for (const chunk of this.chunks) {
      const from = Math.max(first, chunk.first);
      const offset = 4 * position * chunk.count + (from - chunk.first) * column.BYTES_PER_ELEMENT;
      this.store.gpu.memory.write(
        chunk.buffer!,
        offset,
        column,
        from,
        Math.min(first + count, chunk.first + chunk.count) - from,
      );
    }
  }
}
