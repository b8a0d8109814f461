// Sorts the visible list by z, and keeps the order of ties: a merge sort, whose first ten steps are in workgroup memory.
import mergeTiles from '../../../../shaders/render/webgpu/draw/merge-tiles.wgsl?raw';
import merge from '../../../../shaders/render/webgpu/draw/merge.wgsl?raw';
import sortTiles from '../../../../shaders/render/webgpu/draw/sort-tiles.wgsl?raw';
import sortedRecords from '../../../../shaders/render/webgpu/draw/sorted-records.wgsl?raw';
import { type Store } from '../compute/store.js';
import { BindGroupCache } from '../device/bindings.js';
import type { Commands } from '../device/commands.js';
import { READ, type Shader, WRITE } from '../device/fixed-kernels.js';
import { STORAGE } from '../device/memory.js';
import { declareConstants, WORKGROUP } from '../device/wgsl.js';
import type { Culler } from './culler.js';
import { COMMON, SHARE } from './shader-prelude.js';

/** Twice this many keys and slots fill the 16 KB of workgroup memory that every device has. */
const TILE = 1024;

const TILES: Shader = {
  name: 'sort.tiles',
  code: declareConstants({ TILE }) + merge + sortTiles,
  bindings: [READ, WRITE, WRITE],
};
const MERGE: Shader = {
  name: 'sort.merge',
  code: declareConstants({ SHARE }) + merge + mergeTiles,
  bindings: [READ, READ, READ, WRITE, WRITE, 'uniform'],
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
  readonly #tileBindings = new BindGroupCache();
  /** Their number is even, so that the last one ends in the visible list. */
  readonly #merges: { width: GPUBuffer; bindings: BindGroupCache }[] = [];
  readonly #pageBindings: BindGroupCache[] = [];

  constructor(
    readonly store: Store,
    readonly culler: Culler,
  ) {}

  /** `most` is the most sprites that can be visible. */
  resize(most: number): void {
    const { memory, pageSlots } = this.store.gpu;
    this.#most = most;
    for (let at = 0; at < 3; at++)
      this.#buffers[at] = memory.ensure(this.#buffers[at], 'sort.entries', 4 * most, STORAGE);
    const merges = 2 * Math.ceil(Math.log2(Math.max(1, most / TILE)) / 2);
    for (const { width } of this.#merges.splice(merges)) memory.free(width);
    for (let at = 0; at < merges; at++)
      this.#merges[at] ??= { width: memory.uniform('sort.width', TILE << at), bindings: new BindGroupCache() };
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
    const tiles = Math.ceil(this.#most / TILE);
    commands.run(TILES, 'sort', gpu.bind(this.#tileBindings, TILES, runs, keys, visible), WORKGROUP * tiles);
    this.#merges.forEach(({ width, bindings }, step) => {
      const buffers = step % 2 ? [otherKeys, otherSlots, keys, visible] : [keys, visible, otherKeys, otherSlots];
      commands.run(MERGE, 'main', gpu.bind(bindings, MERGE, runs, ...buffers, width), this.#most / SHARE);
    });
    this.pages.forEach((out, at) => fromEachPage('copy', out, pages[at].origin, gpu.pageSlots));
  }

  destroy(): void {
    for (const buffer of [...this.#buffers, ...this.pages, ...this.#merges.map(({ width }) => width)])
      this.store.gpu.memory.free(buffer);
  }
}
