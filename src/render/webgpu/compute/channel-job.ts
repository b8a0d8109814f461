// Runs one group of channels: on the GPU once its kernel has compiled, and until then on the CPU.
import { forEachStretch } from '../../../base/journal.js';
import { pastRounding } from '../../../compiler/cpu/range.js';
import { Table } from '../../../compiler/math/table.js';
import type { Source } from '../../../compiler/tape/binding.js';
import { Trait, UNTIMED } from '../../../compiler/tape/shape.js';
import { type ChannelGroup, Stage } from '../../../scene/store/channels.js';
import { evaluateChannels } from '../../../scene/store/cpu-records.js';
import { Output } from '../../../scene/store/record.js';
import { BindGroupCache } from '../device/bindings.js';
import type { Commands } from '../device/commands.js';
import type { Kernel } from '../device/kernels.js';
import { STORAGE } from '../device/memory.js';
import { isAddress, type Leaf } from './expressions.js';
import { channelKernel, CHANNELS_HEADER, hasFixedEnd, type KernelSource } from './kernel-source.js';
import { LeafWriter, ROWS_AT_ONCE } from './leaf-writer.js';
import { Patches } from './patches.js';
import type { Store } from './store.js';
import { STAGING_WORDS, stagingWords } from './words.js';

/** Channels are put to rest in bands of this many. */
const BAND = 1024;
/** Changed channels in more stretches than this go up as patches, which spares a call for each. */
const MOST_STRETCHES = 16;

/** As many channels as one binding and one dispatch can take. */
interface Chunk {
  buffer: GPUBuffer;
  readonly header: Uint32Array<ArrayBuffer>;
  /** By page. */
  readonly bindings: BindGroupCache[];
  readonly patches: Patches;
  threads: number;
}

export class ChannelJob {
  /** What the values depend on. */
  readonly traits: number;
  readonly #source: KernelSource | undefined;
  readonly #kernel: Kernel | undefined;
  readonly #leafWriter: LeafWriter | undefined;
  readonly #addresses: readonly Leaf[] = [];
  readonly #chunkChannels: number;
  readonly #chunks: Chunk[] = [];
  /** For each band, a time from which the clock changes none of its channels. */
  readonly #restsAt: number[] = [];
  #uploaded = -1;
  #evaluated = -1;
  #time = NaN;
  /** The channels that have to run in this frame. */
  #first = 0;
  #end = 0;

  constructor(
    readonly store: Store,
    readonly group: ChannelGroup,
  ) {
    const { gpu } = store;
    const [program] = group.programs;
    this.traits = program.traits;
    if (gpu.useKernels && !(this.traits & Trait.call)) {
      const { wgsl, code, leaves } = (this.#source = channelKernel(group.programs, group.outputs, store.isFar));
      this.#kernel = gpu.kernels.retain(store.tables.prelude + wgsl);
      this.#addresses = leaves.filter(isAddress);
      this.#leafWriter = new LeafWriter(
        code,
        leaves.filter((leaf) => !isAddress(leaf)),
        hasFixedEnd(program) ? program.end : -1,
      );
    }
    this.#chunkChannels = Math.min(
      gpu.maxThreads,
      Math.floor((gpu.memory.maxBinding / 4 - CHANNELS_HEADER) / (this.#source?.words ?? 1)),
    );
  }

  /** Uploads what has changed, and returns true if the group's values will. `forced` has every channel run. */
  prepare(time: number, forced: boolean): boolean {
    const { count, journal, outputs } = this.group;
    const previous = this.#time;
    const ticked = time !== previous && (this.traits & Trait.time) !== 0;
    this.#time = time;
    const kernel = this.#kernel;
    if (!kernel?.usable) {
      const all = forced || ticked || (this.traits & Trait.call) !== 0;
      const channels = all || this.#evaluated < 0 ? count : Math.min(count, journal.end - this.#evaluated);
      const values = this.traits & Trait.computed ? Infinity : channels * outputs.length;
      if (!kernel || !this.store.gpu.prefersKernels([kernel], values)) return this.#standIn(time, all);
    }

    this.#first = forced ? 0 : count;
    this.#end = forced ? count : 0;
    if (this.#uploaded !== journal.end || this.#chunks.length * this.#chunkChannels >= count + this.#chunkChannels)
      this.#upload();
    if (ticked) {
      const earlier = Math.min(time, previous);
      for (let band = 0; band * BAND < count; band++)
        if (!(earlier >= this.#restsAt[band])) this.#include(band * BAND, (band + 1) * BAND);
    }
    for (let at = 0; at < this.#chunks.length; at++) {
      const chunk = this.#chunks[at];
      const base = at * this.#chunkChannels;
      const first = Math.max(this.#first - base, 0);
      const end = Math.min(this.#end - base, count - base, this.#chunkChannels);
      chunk.threads = end - first;
      if (chunk.threads <= 0 || (chunk.header[0] === first && chunk.header[1] === end)) continue;
      chunk.header[0] = first;
      chunk.header[1] = end;
      this.store.gpu.memory.write(chunk.buffer, 0, chunk.header);
    }
    return this.#first < this.#end;
  }

  record(commands: Commands): void {
    const { store } = this;
    // Channels are not sorted by page, so each page has them all look for their sprite in it.
    const pages = this.group.outputs[0] === Output.source ? Math.min(1, store.pages.length) : store.pages.length;
    for (const { buffer, bindings, patches, threads } of this.#chunks) {
      patches.record(commands, buffer);
      for (let at = 0; at < pages && threads > 0; at++) {
        const page = store.pages[at];
        commands.dispatch(
          this.#kernel!.pipeline,
          store.bindings((bindings[at] ??= new BindGroupCache()), page.job, page, buffer),
          threads,
        );
      }
    }
  }

  destroy(): void {
    this.store.gpu.kernels.release(this.#kernel);
    this.#keepChunks(0);
  }

  #include(first: number, end: number): void {
    this.#first = Math.min(this.#first, first);
    this.#end = Math.max(this.#end, end);
  }

  #keepChunks(count: number): void {
    for (const { buffer, patches } of this.#chunks.splice(count)) {
      this.store.gpu.memory.free(buffer);
      patches.destroy();
    }
  }

  /** Evaluates the channels that have changed, or `all`. Returns true if there were any. */
  #standIn(time: number, all: boolean): boolean {
    const { store, group } = this;
    if (!all && this.#evaluated === group.journal.end) return false;
    const changed = group.journal.since(this.#evaluated);
    const positions = all ? undefined : changed;
    this.#evaluated = group.journal.end;
    const put =
      group.outputs[0] === Output.source
        ? (id: number, value: number): void => store.patchSource(id, value)
        : (target: number, value: number): void => store.patch(target, value, group.stage === Stage.override);
    store.gpu.cpuEvaluated += evaluateChannels(group, positions, time, put);
    return true;
  }

  #upload(): void {
    const { gpu } = this.store;
    const { count, journal } = this.group;
    const chunkCount = Math.ceil(count / this.#chunkChannels);
    this.#keepChunks(chunkCount);
    for (let at = 0; at < chunkCount; at++) {
      const words =
        CHANNELS_HEADER + Math.min(this.#chunkChannels, count - at * this.#chunkChannels) * this.#source!.words;
      const buffer = gpu.memory.ensure(this.#chunks[at]?.buffer, 'channels.params', 4 * words, STORAGE, true);
      this.#chunks[at] ??= {
        buffer,
        header: new Uint32Array(CHANNELS_HEADER),
        bindings: [],
        patches: new Patches(gpu),
        threads: 0,
      };
      this.#chunks[at].buffer = buffer;
    }
    const changed = journal.since(this.#uploaded);
    this.#uploaded = journal.end;
    this.#restsAt.length = Math.min(this.#restsAt.length, changed ? Math.ceil(count / BAND) : 0);
    if (!changed) return this.#uploadChannels(0, count, false);
    let stretches = 0;
    forEachStretch(changed, () => stretches++);
    forEachStretch(changed, (first, end) =>
      this.#uploadChannels(first, Math.min(end, count), stretches > MOST_STRETCHES && end - first < BAND),
    );
  }

  #uploadChannels(first: number, end: number, asPatches: boolean): void {
    const stride = this.#source!.words;
    const atOnce = Math.max(1, Math.floor(STAGING_WORDS / stride));
    if (first < end) this.#include(first, end);
    for (let at = first; at < end;) {
      const inChunk = at % this.#chunkChannels;
      const count = Math.min(end - at, this.#chunkChannels - inChunk, atOnce);
      const words = stagingWords(count * stride);
      for (let nth = 0; nth < count; nth += ROWS_AT_ONCE)
        this.#encode(at + nth, Math.min(ROWS_AT_ONCE, count - nth), words, nth * stride);
      const { buffer, patches } = this.#chunks[Math.floor(at / this.#chunkChannels)];
      if (asPatches) patches.addWords(CHANNELS_HEADER + inChunk * stride, words, 0, count * stride);
      else this.store.gpu.memory.write(buffer, 4 * (CHANNELS_HEADER + inChunk * stride), words, 0, count * stride);
      at += count;
    }
  }

  #encode(first: number, count: number, words: Uint32Array, base: number): void {
    const { group } = this;
    const { code, words: stride } = this.#source!;
    const {
      tables,
      data: { sources },
    } = this.store;
    const writer = this.#leafWriter!;
    const ends = writer.write(group, first, count, words, base, stride);
    const otherwise = group.programs[0].end === UNTIMED ? -Infinity : Infinity;
    for (let nth = 0; nth < count; nth++) {
      words[base + nth * stride] = group.destinations[first + nth];
      const band = Math.floor((first + nth) / BAND);
      const rest = writer.also >= 0 ? pastRounding(ends[nth]) : otherwise;
      if (!(this.#restsAt[band] >= rest)) this.#restsAt[band] = rest;
    }
    for (const { reg, form, word } of this.#addresses) {
      for (let nth = 0; nth < count; nth++) {
        const input = group.inputsAt(first + nth)[code[reg].imm];
        words[base + nth * stride + word] =
          input instanceof Table ? tables.addressOf(input, form) : sources.idOf(input as Source);
      }
    }
  }
}
