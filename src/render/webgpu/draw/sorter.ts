// Sorts the visible list by z, and keeps the order of ties.
import sums from '../../../../shaders/render/webgpu/device/sums.wgsl?raw';
import sort from '../../../../shaders/render/webgpu/draw/sort.wgsl?raw';
import sortedRecords from '../../../../shaders/render/webgpu/draw/sorted-records.wgsl?raw';
import { RECORD_BYTES, type Store } from '../compute/store.js';
import { BindGroupCache } from '../device/bindings.js';
import type { Commands } from '../device/commands.js';
import { READ, type Shader, WRITE } from '../device/fixed-kernels.js';
import { STORAGE } from '../device/memory.js';
import { PrefixSums } from '../device/prefix-sums.js';
import type { Culler } from './culler.js';
import { COMMON, SHARE } from './shader-prelude.js';

const SORT: Shader = {
  name: 'sort',
  code: COMMON + sums + sort,
  bindings: { 0: READ, 1: READ, 2: READ, 3: WRITE, 4: WRITE, 8: WRITE },
};
const RECORDS: Shader = {
  name: 'sort.records',
  code: COMMON + sortedRecords,
  bindings: { 1: READ, 2: READ, 3: READ, 4: 'uniform', 5: WRITE, 6: 'uniform' },
};

const DIGITS = 16;
const PASSES = 8;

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
    this.#sums.resize(DIGITS * Math.ceil(most / SHARE));
    const pages = this.store.pages.length > 1 ? Math.ceil(most / pageSlots) : 0;
    for (const page of this.pages.splice(pages)) memory.free(page);
    for (let at = 0; at < pages; at++)
      this.pages[at] = memory.ensure(
        this.pages[at],
        'sort.records',
        RECORD_BYTES * Math.min(pageSlots, most - at * pageSlots),
        STORAGE,
      );
  }

  sort(commands: Commands, recordsOf: (page: number) => GPUBuffer): void {
    const { gpu, pages } = this.store;
    const { runs, visible } = this.culler;
    const [keys, otherKeys, otherSlots] = this.#buffers;
    const threads = this.#most / SHARE;
    let nth = 0;
    const fromEachPage = (entryPoint: string, out: GPUBuffer, origin: GPUBuffer, entries: number): void =>
      pages.forEach((page, at) => {
        const cache = (this.#pageBindings[nth++] ??= new BindGroupCache());
        commands.run(
          RECORDS,
          entryPoint,
          gpu.bind(cache, RECORDS, recordsOf(at), runs, visible, page.origin, out, origin),
          threadsFor(entries),
        );
      });
    fromEachPage('make_keys', keys, pages[0].origin, this.#most);
    const bindings = [
      gpu.bind(this.#passBindings[0], SORT, runs, keys, visible, otherKeys, otherSlots, this.#sums.buffer),
      gpu.bind(this.#passBindings[1], SORT, runs, otherKeys, otherSlots, keys, visible, this.#sums.buffer),
    ];
    for (let pass = 0; pass < PASSES; pass++) {
      commands.run(SORT, 'count', bindings[pass & 1], threads);
      this.#sums.scan(commands);
      commands.run(SORT, 'scatter', bindings[pass & 1], threads);
    }
    this.pages.forEach((out, at) => fromEachPage('copy', out, pages[at].origin, gpu.pageSlots));
  }

  destroy(): void {
    for (const buffer of [...this.#buffers, ...this.pages]) this.store.gpu.memory.free(buffer);
    this.#sums.destroy();
  }
}
