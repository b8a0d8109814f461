// A batch's per-sprite numbers on the GPU, cut into chunks that each lie in one page and one arena.
import { evaluateInto } from '../../../compiler/cpu/columns.js';
import type { Column } from '../../../compiler/tape/binding.js';
import type { Tape } from '../../../compiler/tape/builder.js';
import { ops } from '../../../compiler/tape/operators.js';
import { isWide } from '../../../compiler/tape/roundable.js';
import type { Reg } from '../../../compiler/tape/shape.js';
import type { BatchData } from '../../../scene/store/batch.js';
import type { Arena } from './arena.js';
import type { BatchKernel } from './kernel-source.js';
import type { Page, Store } from './store.js';
import { STAGING_WORDS, stagingWords } from './words.js';

/** One chunk's part of a column. */
interface Part {
  readonly column: Column;
  /** The words that a sprite has. */
  readonly width: number;
  readonly address: number;
  uploaded: boolean;
}

export interface Chunk {
  readonly page: Page;
  readonly first: number;
  readonly count: number;
  arena: Arena;
  parts: Part[];
}

export class BatchColumns {
  chunks: readonly Chunk[] = [];
  #columnByReg = new Map<Reg, Column>();
  /** The results of users' curves, which the CPU works out for each sprite. */
  #computed: Reg[] = [];

  constructor(
    readonly store: Store,
    readonly batch: BatchData,
  ) {}

  get hasComputed(): boolean {
    return this.#computed.length > 0;
  }

  addressOf(reg: Reg, { parts }: Chunk): number {
    return parts.find(({ column }) => column === this.#columnByReg.get(reg))!.address;
  }

  /** Finds room for the columns that these kernels read. Those that are in place already stay there. */
  arrange({ shape: { code }, inputs }: Tape, sources: readonly BatchKernel[]): void {
    const regs = [...new Set(sources.flatMap(({ columns }) => columns))];
    this.#computed = regs.filter((reg) => code[reg].op === ops.call);
    this.#columnByReg = new Map(
      regs.map((reg) => [
        reg,
        code[reg].op === ops.call ? new Float32Array(this.batch.count) : (inputs[code[reg].imm] as Column),
      ]),
    );
    const columns = [...new Set(this.#columnByReg.values())];
    const width = columns.reduce((sum, column) => sum + this.#widthOf(column), 0);
    const most = Math.floor(this.store.gpu.memory.maxBinding / (4 * width));
    if (this.chunks.length === 0 || this.chunks.some(({ count }) => count > most)) this.#cut(most);
    for (const chunk of this.chunks) {
      this.#free(chunk, columns);
      if (this.#allocate(chunk, columns)) continue;
      this.#free(chunk);
      chunk.arena = this.store.arenaWithRoom(width * chunk.count);
      this.#allocate(chunk, columns);
    }
  }

  /** Uploads what `arrange` found room for. */
  upload(): void {
    for (const chunk of this.chunks) {
      for (const part of chunk.parts) {
        if (!part.uploaded) this.#write(chunk, part, this.batch.count);
        part.uploaded = true;
      }
    }
  }

  /** Evaluates and uploads the results of users' curves. */
  compute(tape: Tape, time: number, count: number): void {
    const columns = this.#computed.map((reg) => this.#columnByReg.get(reg)!);
    evaluateInto({ code: tape.shape.code, operands: tape, roots: this.#computed, time, first: 0, count }, columns);
    for (const chunk of this.chunks)
      for (const part of chunk.parts) if (columns.includes(part.column)) this.#write(chunk, part, count);
    this.store.gpu.cpuEvaluated += count * columns.length;
  }

  release(): void {
    for (const chunk of this.chunks) this.#free(chunk);
    this.chunks = [];
  }

  #cut(most: number): void {
    const { store, batch } = this;
    const chunks: Chunk[] = [];
    this.release();
    store.forEachPage(batch.slot, batch.count, (page, slot, inPage) => {
      for (let at = 0; at < inPage; at += most)
        chunks.push({
          page,
          first: slot - batch.slot + at,
          count: Math.min(most, inPage - at),
          arena: store.arenas[0],
          parts: [],
        });
    });
    this.chunks = chunks;
  }

  #free(chunk: Chunk, kept: readonly Column[] = []): void {
    for (const { column, address, width } of chunk.parts)
      if (!kept.includes(column)) chunk.arena.give(address, width * chunk.count);
    chunk.parts = chunk.parts.filter(({ column }) => kept.includes(column));
  }

  /** Returns false if the chunk's arena has no room. */
  #allocate({ arena, parts, count }: Chunk, columns: readonly Column[]): boolean {
    for (const column of columns) {
      if (parts.some((part) => part.column === column)) continue;
      const width = this.#widthOf(column);
      const address = arena.take(width * count);
      if (address < 0) return false;
      parts.push({ column, width, address, uploaded: false });
    }
    return true;
  }

  /** Its part of the batch's first `end` sprites. */
  #write({ arena, first, count }: Chunk, { column, width, address }: Part, end: number): void {
    const { memory } = this.store.gpu;
    const sprites = Math.min(end - first, count);
    if (column.BYTES_PER_ELEMENT === 4 * width) return memory.write(arena.buffer, 4 * address, column, first, sprites);
    for (let done = 0; done < sprites; done += STAGING_WORDS) {
      const part = column.subarray(first + done, first + Math.min(done + STAGING_WORDS, sprites));
      const rounded = new Float32Array(stagingWords(part.length).buffer, 0, part.length);
      rounded.set(part);
      memory.write(arena.buffer, 4 * (address + done), rounded);
    }
  }

  #widthOf(column: Column): number {
    return isWide(column, this.store.isFar) ? 2 : 1;
  }
}
