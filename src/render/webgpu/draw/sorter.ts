// Sorts the visible list by z, and keeps the order of ties. One workgroup sorts a short list, and a radix sort a long one.
import sums from '../../../../shaders/render/webgpu/device/sums.wgsl?raw';
import mergeSort from '../../../../shaders/render/webgpu/draw/merge-sort.wgsl?raw';
import radixSort from '../../../../shaders/render/webgpu/draw/radix-sort.wgsl?raw';
import sortedRecords from '../../../../shaders/render/webgpu/draw/sorted-records.wgsl?raw';
import { type Store } from '../compute/store.js';
import { BindGroupCache } from '../device/bindings.js';
import type { Commands } from '../device/commands.js';
import { READ, type Shader, WRITE } from '../device/fixed-kernels.js';
import { STORAGE } from '../device/memory.js';
import { PrefixSums } from '../device/prefix-sums.js';
import { declareConstants, WORKGROUP } from '../device/wgsl.js';
import type { Culler } from './culler.js';
import { COMMON, SHARE } from './shader-prelude.js';

/** Twice this many keys and slots fill the 16 KB of workgroup memory that every device has. */
const TILE = 1024;

const DIGITS = 16;
const PASSES = 8;

const MERGE: Shader = {
  name: 'sort.merge',
  code: declareConstants({ TILE }) + mergeSort,
  bindings: [READ, READ, WRITE],
};
const RADIX: Shader = {
  name: 'sort.radix',
  code: declareConstants({ SHARE }) + sums + radixSort,
  bindings: { 0: READ, 1: READ, 2: READ, 3: WRITE, 4: WRITE, 8: WRITE },
};
const RECORDS: Shader = {
  name: 'sort.records',
  code: COMMON + sortedRecords,
  bindings: { 1: READ, 2: READ, 3: READ, 4: 'uniform', 5: WRITE, 6: 'uniform' },
};

const threadsFor = (entries: number): number => SHARE * Math.ceil(entries / SHARE ** 2);

export class Sorter {
  /** A draw binds one page, so where there are several, the records are copied to these in draw order. */
  readonly pages: GPUBuffer[] = [];
  #most = 0;
  /** The keys, then the keys and the slots between two passes. */
  readonly #buffers: GPUBuffer[] = [];
  readonly #sums: PrefixSums;
  readonly #passBindings = [new BindGroupCache(), new BindGroupCache()];
  readonly #pageBindings: BindGroupCache[] = [];

  constructor(
    readonly store: Store,
    readonly culler: Culler,
  ) {
    this.#sums = new PrefixSums(store.gpu, 'sort.sums');
  }

  /** `most` is the most sprites that can be visible. */
  resize(most: number): void {
    const { memory, pageSlots } = this.store.gpu;
    this.#most = most;
    for (let at = 0; at < 3; at++)
      this.#buffers[at] = memory.ensure(this.#buffers[at], 'sort.entries', 4 * most, STORAGE);
    if (most > TILE) this.#sums.resize(DIGITS * Math.ceil(most / SHARE));
    const pages = this.store.pages.length > 1 ? Math.ceil(most / pageSlots) : 0;
    for (const page of this.pages.splice(pages)) memory.free(page);
    for (let at = 0; at < pages; at++)
      this.pages[at] = memory.ensure(
        this.pages[at],
        'sort.records',
        this.store.layout.bytesFor(Math.min(pageSlots, most - at * pageSlots)),
        STORAGE,
      );
  }

  sort(commands: Commands): void {
    const { gpu, pages, layout } = this.store;
    const shader = layout.specialise(RECORDS);
    const { runs, visible } = this.culler;
    const [keys, otherKeys, otherSlots] = this.#buffers;

    let nth = 0;
    const fromEachPage = (entryPoint: string, out: GPUBuffer, origin: GPUBuffer, entries: number): void =>
      pages.forEach((page) => {
        const cache = (this.#pageBindings[nth++] ??= new BindGroupCache());
        commands.run(
          shader,
          entryPoint,
          gpu.bind(cache, shader, page.records, runs, visible, page.origin, out, origin),
          threadsFor(entries),
        );
      });
    fromEachPage('make_keys', keys, pages[0].origin, this.#most);
    if (this.#most <= TILE)
      commands.run(MERGE, 'sort', gpu.bind(this.#passBindings[0], MERGE, runs, keys, visible), WORKGROUP);
    for (let pass = 0; pass < PASSES && this.#most > TILE; pass++) {
      const buffers = pass % 2 ? [otherKeys, otherSlots, keys, visible] : [keys, visible, otherKeys, otherSlots];
      const bindings = gpu.bind(this.#passBindings[pass % 2], RADIX, runs, ...buffers, this.#sums.buffer);
      commands.run(RADIX, 'count', bindings, this.#most / SHARE);
      this.#sums.scan(commands);
      commands.run(RADIX, 'scatter', bindings, this.#most / SHARE);
    }
    this.pages.forEach((out, at) => fromEachPage('copy', out, pages[at].origin, gpu.pageSlots));
  }

  destroy(): void {
    for (const buffer of [...this.#buffers, ...this.pages]) this.store.gpu.memory.free(buffer);
    this.#sums.destroy();
  }
}
