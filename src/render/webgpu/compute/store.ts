// The buffers that a scene's kernels read and write: its records in pages, its batches' columns, its sources and its tables.
import { lowOf } from '../../../base/floats.js';
import { colourByte, isColour, PROPERTY_MASK, TARGET_BITS } from '../../../scene/store/record.js';
import type { SceneData } from '../../../scene/store/scene-data.js';
import type { BindGroupCache } from '../device/bindings.js';
import { Commands } from '../device/commands.js';
import type { Gpu } from '../device/gpu.js';
import { STORAGE } from '../device/memory.js';
import { Arena } from './arena.js';
import { LONGEST_RUN, Patches } from './patches.js';
import { COLOUR, LOWS, RecordLayout } from './record-layout.js';
import { TablePages } from './table-pages.js';
import { floatBits, putDouble } from './words.js';

export interface Page {
  readonly firstSlot: number;
  slots: number;
  records: GPUBuffer;
  /** What channel kernels need to know of the page, the layout and the time. */
  readonly job: GPUBuffer;
  /** A uniform that holds its first slot. */
  readonly origin: GPUBuffer;
  readonly patches: Patches;
  /** These overwrite the others, so they need a dispatch of their own. */
  readonly overrides: Patches;
}

const pair = new Uint32Array(4);
const lows = new Float64Array(LONGEST_RUN);

export class Store {
  readonly pages: Page[] = [];
  readonly arenas: Arena[];
  readonly tables: TablePages;
  readonly sourcePatches: Patches;
  sources: GPUBuffer;
  /** The slots that the pages cover: all that are in use, unless memory ran out. */
  slots = 0;
  /** Rises when `slots` changes, and with it perhaps the pages' buffers. */
  resizes = 0;
  layout!: RecordLayout;
  /** As the scene was when this was made. If that changes, all is made anew. */
  readonly isFar: boolean;
  /** Is called before any record is written. */
  beforeWrite: (commands: Commands) => void = () => {};

  constructor(
    readonly gpu: Gpu,
    readonly data: SceneData,
  ) {
    this.isFar = data.isFar;
    this.tables = new TablePages(gpu, data.tables);
    this.sources = gpu.memory.buffer('scene.sources', 16, STORAGE);
    this.sourcePatches = new Patches(gpu);
    this.arenas = [new Arena(gpu)];
  }

  /** With another layout, the records start empty. */
  resize(slots: number, layout: RecordLayout): void {
    const { memory, pageSlots } = this.gpu;
    if (layout !== this.layout) this.#keepPages((this.slots = 0));
    this.layout = layout;
    this.sources = memory.ensure(this.sources, 'scene.sources', 8 * this.data.sources.count, STORAGE, true);
    if (slots === this.slots) return;
    this.slots = slots;
    this.resizes++;
    const count = Math.ceil(slots / pageSlots);
    this.#keepPages(count);
    for (let at = 0; at < count; at++) {
      const firstSlot = at * pageSlots;
      const size = Math.min(pageSlots, slots - firstSlot);
      const records = memory.ensure(this.pages[at]?.records, 'scene.records', layout.bytesFor(size), STORAGE, true);
      const isNew = !this.pages[at];
      this.pages[at] ??= {
        firstSlot,
        slots: size,
        records,
        job: memory.buffer('page.job', 32, STORAGE),
        origin: memory.uniform('page.origin', firstSlot),
        patches: new Patches(this.gpu),
        overrides: new Patches(this.gpu),
      };
      if (isNew) memory.write(this.pages[at].job, pair.byteLength, Uint32Array.of(layout.columns));
      this.pages[at].slots = size;
      this.pages[at].records = records;
    }
  }

  /** Visits the part of a range of slots that lies in each page. */
  forEachPage(slot: number, count: number, visit: (page: Page, slot: number, count: number) => void): void {
    for (let at = slot, end = Math.min(slot + count, this.slots); at < end;) {
      const page = this.pageOf(at);
      const size = Math.min(end, page.firstSlot + page.slots) - at;
      visit(page, at, size);
      at += size;
    }
  }

  pageOf(slot: number): Page {
    return this.pages[Math.floor(slot / this.gpu.pageSlots)];
  }

  writeTime(time: number): void {
    putDouble(pair, 0, time);
    for (const page of this.pages) {
      pair[2] = page.firstSlot;
      pair[3] = page.slots;

      this.gpu.memory.write(page.job, 0, pair);
    }
  }

  arenaWithRoom(words: number): Arena {
    return this.arenas.find((arena) => arena.hasRoom(words)) ?? this.arenas[this.arenas.push(new Arena(this.gpu)) - 1];
  }

  sizeArenas(): void {
    for (const arena of this.arenas) arena.resize();
  }

  patch(target: number, value: number, isOverride = false): void {
    const slot = target >>> TARGET_BITS;
    const property = target & PROPERTY_MASK;
    if (slot >= this.slots) return;
    const page = this.pageOf(slot);
    const patches = isOverride ? page.overrides : page.patches;
    const { layout } = this;
    if (isColour(property))
      patches.add(layout.wordOf(slot - page.firstSlot, COLOUR), colourByte(value), property - COLOUR);
    if (property !== COLOUR && layout.has(property))
      patches.add(layout.wordOf(slot - page.firstSlot, property), floatBits(value));
    if (layout.has(LOWS + property))
      patches.add(layout.wordOf(slot - page.firstSlot, LOWS + property), floatBits(lowOf(value)));
  }

  /** Patches one property of `count` slots, which lie in one block, with finite numbers from `first` on. Without `bytes`, the colour's word is left alone. */
  patchRun(
    page: Page,
    slot: number,
    property: number,
    numbers: Float64Array,
    first: number,
    count: number,
    bytes = true,
  ): void {
    const { layout } = this;
    const inPage = slot - page.firstSlot;
    if (bytes && isColour(property))
      page.patches.addChannels(layout.wordOf(inPage, COLOUR), property - COLOUR, numbers, first, count);
    if (property !== COLOUR && layout.has(property))
      page.patches.addFloats(layout.wordOf(inPage, property), numbers, first, count);
    if (!layout.has(LOWS + property)) return;
    for (let at = 0; at < count; at++) lows[at] = lowOf(numbers[first + at]);
    page.patches.addFloats(layout.wordOf(inPage, LOWS + property), lows, 0, count);
  }

  patchSource(id: number, value: number): void {
    putDouble(pair, 0, value);
    this.sourcePatches.add(2 * id, pair[0]);
    this.sourcePatches.add(2 * id + 1, pair[1]);
  }

  bindings(cache: BindGroupCache, job: GPUBuffer, page: Page, data: GPUBuffer): GPUBindGroup {
    return cache.get(
      this.gpu.device,
      this.gpu.kernels.layout,
      job,
      page.records,
      data,
      this.sources,
      ...this.tables.buffers,
    );
  }

  destroy(): void {
    this.#keepPages(0);
    for (const arena of this.arenas) arena.destroy();
    this.tables.destroy();
    this.sourcePatches.destroy();
    this.gpu.memory.free(this.sources);
  }

  #keepPages(count: number): void {
    for (const { records, job, origin, patches, overrides } of this.pages.splice(count)) {
      for (const buffer of [records, job, origin]) this.gpu.memory.free(buffer);
      patches.destroy();
      overrides.destroy();
    }
  }
}
