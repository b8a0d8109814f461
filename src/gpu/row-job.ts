// Runs one group of rows: on the GPU once its kernel has compiled, and until then on the CPU.
import { forEachStretch } from '../base/journal.js';
import { run, valueOf } from '../cpu/scalar.js';
import { Table } from '../math/table.js';
import { pastRounding } from '../plan/fuse.js';
import { folded, Output } from '../plan/record.js';
import type { RowGroup } from '../plan/rows.js';
import type { Source } from '../tape/binding.js';
import { Trait, UNTIMED } from '../tape/shape.js';
import { BindGroupCache } from './bindings.js';
import { hasFixedEnd, type KernelSource, rowKernel, ROWS_HEADER } from './kernel-source.js';
import type { Kernel } from './kernels.js';
import { STORAGE } from './memory.js';
import type { Store } from './store.js';
import { putLeaves, STAGING_WORDS, stagingWords } from './words.js';

/** Rows are put to rest in bands of this many. */
const BAND = 1024;

/** As many rows as one binding and one dispatch can take. */
interface Chunk {
  buffer: GPUBuffer;
  readonly header: Uint32Array<ArrayBuffer>;
  /** By page. */
  readonly bindings: BindGroupCache[];
  threads: number;
}

export class RowJob {
  readonly #source: KernelSource | undefined;
  readonly #kernel: Kernel | undefined;
  readonly #regs: Float64Array;
  readonly #chunkRows: number;
  readonly #chunks: Chunk[] = [];
  /** For each band, a time from which the clock changes none of its rows. */
  readonly #restsAt: number[] = [];
  #uploaded = -1;
  #evaluated = -1;
  #time = NaN;
  /** The rows that have to run in this frame. */
  #first = 0;
  #end = 0;

  constructor(
    readonly store: Store,
    readonly group: RowGroup,
  ) {
    const { gpu } = store;
    if (gpu.useKernels && !(group.program.traits & Trait.call)) {
      this.#source = rowKernel(group.program, group.output);
      this.#kernel = gpu.kernels.retain(this.#source.wgsl);
    }
    this.#regs = new Float64Array(this.#source?.code.length ?? 0);
    this.#chunkRows = Math.min(
      gpu.maxThreads,
      Math.floor((gpu.memory.maxBinding / 4 - ROWS_HEADER) / (this.#source?.words ?? 1)),
    );
  }

  /** Uploads what has changed, and returns true if the group's values will. `forced` has every row run. */
  prepare(time: number, forced: boolean): boolean {
    const { rows, journal, program } = this.group;
    const previous = this.#time;
    const ticked = time !== previous && (program.traits & Trait.time) !== 0;
    this.#time = time;
    if (!this.#kernel?.pipeline) {
      const needed = forced || ticked || this.#evaluated !== journal.end || (program.traits & Trait.call) !== 0;
      if (needed) this.#standIn(time);
      return needed;
    }

    this.#first = forced ? 0 : rows.length;
    this.#end = forced ? rows.length : 0;
    if (this.#uploaded !== journal.end || this.#chunks.length * this.#chunkRows >= rows.length + this.#chunkRows)
      this.#upload();
    if (ticked) {
      const earlier = Math.min(time, previous);
      for (let band = 0; band * BAND < rows.length; band++)
        if (!(earlier >= this.#restsAt[band])) this.#include(band * BAND, (band + 1) * BAND);
    }
    for (let at = 0; at < this.#chunks.length; at++) {
      const chunk = this.#chunks[at];
      const base = at * this.#chunkRows;
      const first = Math.max(this.#first - base, 0);
      const end = Math.min(this.#end - base, rows.length - base, this.#chunkRows);
      chunk.threads = end - first;
      if (chunk.threads <= 0 || (chunk.header[0] === first && chunk.header[1] === end)) continue;
      chunk.header[0] = first;
      chunk.header[1] = end;
      this.store.gpu.memory.write(chunk.buffer, 0, chunk.header);
    }
    return this.#first < this.#end;
  }

  record(pass: GPUComputePassEncoder): void {
    const { store } = this;
    // Rows are not sorted by page, so each page has them all look for their sprite in it.
    const pages = this.group.output === Output.cell ? Math.min(1, store.pages.length) : store.pages.length;
    for (const { buffer, bindings, threads } of this.#chunks) {
      for (let at = 0; at < pages && threads > 0; at++) {
        const page = store.pages[at];
        store.gpu.dispatch(
          pass,
          this.#kernel!.pipeline!,
          store.bindings((bindings[at] ??= new BindGroupCache()), page.job, page, buffer),
          threads,
        );
      }
    }
  }

  destroy(): void {
    this.store.gpu.kernels.release(this.#kernel);
    for (const { buffer } of this.#chunks) this.store.gpu.memory.free(buffer);
  }

  #include(first: number, end: number): void {
    this.#first = Math.min(this.#first, first);
    this.#end = Math.max(this.#end, end);
  }

  #standIn(time: number): void {
    const { store, group } = this;
    this.#evaluated = group.journal.end;
    // By position, since a user's curve may add and remove rows.
    for (let at = 0; at < group.rows.length; at++) {
      const row = group.rows[at];
      const value = valueOf(row, time);
      if (group.output === Output.cell) store.patchCell(row.target, value);
      else store.patch(row.target, folded(group.output, value));
    }
    store.gpu.cpuEvaluated += group.rows.length;
  }

  #upload(): void {
    const { memory } = this.store.gpu;
    const { rows, journal } = this.group;
    const chunkCount = Math.ceil(rows.length / this.#chunkRows);
    for (const { buffer } of this.#chunks.splice(chunkCount)) memory.free(buffer);
    for (let at = 0; at < chunkCount; at++) {
      const words = ROWS_HEADER + Math.min(this.#chunkRows, rows.length - at * this.#chunkRows) * this.#source!.words;
      const buffer = memory.fit(this.#chunks[at]?.buffer, 'rows.params', 4 * words, STORAGE, true);
      (this.#chunks[at] ??= { buffer, header: new Uint32Array(ROWS_HEADER), bindings: [], threads: 0 }).buffer = buffer;
    }
    const changed = journal.since(this.#uploaded);
    this.#uploaded = journal.end;
    this.#restsAt.length = Math.min(this.#restsAt.length, changed ? Math.ceil(rows.length / BAND) : 0);
    if (changed) forEachStretch(changed, (first, end) => this.#uploadRows(first, Math.min(end, rows.length)));
    else this.#uploadRows(0, rows.length);
  }

  #uploadRows(first: number, end: number): void {
    const stride = this.#source!.words;
    const atOnce = Math.max(1, Math.floor(STAGING_WORDS / stride));
    if (first < end) this.#include(first, end);
    for (let at = first; at < end;) {
      const inChunk = at % this.#chunkRows;
      const count = Math.min(end - at, this.#chunkRows - inChunk, atOnce);
      const words = stagingWords(count * stride);
      for (let nth = 0; nth < count; nth++) this.#encode(at + nth, words, nth * stride);
      const { buffer } = this.#chunks[Math.floor(at / this.#chunkRows)];
      this.store.gpu.memory.write(buffer, 4 * (ROWS_HEADER + inChunk * stride), words, 0, count * stride);
      at += count;
    }
  }

  #encode(position: number, words: Uint32Array, base: number): void {
    const { code, leaves, prologue } = this.#source!;
    const { tables, cells } = this.store.world;
    const row = this.group.rows[position];
    run(code, prologue, row, 0, 0, this.#regs);
    words[base] = row.target;
    putLeaves(words, base, leaves, this.#regs);
    if (row.inputs.length > 0) {
      for (const { reg, form, word } of leaves) {
        const input = form === 'address' ? row.inputs[code[reg].imm] : undefined;
        if (input) words[base + word] = input instanceof Table ? tables.offsetOf(input) : cells.idOf(input as Source);
      }
    }
    const { program } = row;
    const rest = hasFixedEnd(program)
      ? pastRounding(this.#regs[program.end])
      : program.end === UNTIMED
        ? -Infinity
        : Infinity;
    const band = Math.floor(position / BAND);
    this.#restsAt[band] = Math.max(this.#restsAt[band] ?? -Infinity, rest);
  }
}
