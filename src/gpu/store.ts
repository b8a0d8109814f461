// The buffers that a scene's kernels read and write: its records in pages, its cells and its tables.
import { isColour, Property, RECORD_WORDS, TARGET_BITS, PROPERTY_MASK, Word, wordOf } from '../plan/record.js';
import type { World } from '../plan/world.js';
import { ArrayCopy } from './array-copy.js';
import type { BindGroupCache } from './bindings.js';
import type { Gpu } from './gpu.js';
import { STORAGE, UNIFORM } from './memory.js';
import { Patches } from './patches.js';
import { colourByte, floatBits, putDouble, STAGING_WORDS, stagingWords } from './words.js';

export interface Page {
  readonly firstSlot: number;
  slots: number;
  records: GPUBuffer;
  /** What row kernels need to know of the page and the time. */
  readonly job: GPUBuffer;
  readonly patches: Patches;
}

export const RECORD_BYTES = 4 * RECORD_WORDS;

/** The most records that `writeRecords` asks for at once. */
const RECORDS_AT_ONCE = Math.floor(STAGING_WORDS / RECORD_WORDS);

const pair = new Uint32Array(4);

export class Store {
  readonly pages: Page[] = [];
  readonly tables: ArrayCopy;
  readonly cellPatches: Patches;
  cells: GPUBuffer;
  /** The slots that the pages cover: all that are in use, unless memory ran out. */
  slots = 0;

  constructor(
    readonly gpu: Gpu,
    readonly world: World,
  ) {
    this.tables = new ArrayCopy(gpu.memory, 'scene.tables', world.tables.numbers);
    this.cells = gpu.memory.buffer('scene.cells', 16, STORAGE);
    this.cellPatches = new Patches(gpu);
  }

  resize(slots: number): void {
    const { memory, pageSlots } = this.gpu;
    this.cells = memory.fit(this.cells, 'scene.cells', 8 * this.world.cells.count, STORAGE, true);
    if (slots === this.slots) return;
    this.slots = slots;
    const count = Math.ceil(slots / pageSlots);
    this.#keepPages(count);
    for (let at = 0; at < count; at++) {
      const firstSlot = at * pageSlots;
      const size = Math.min(pageSlots, slots - firstSlot);
      const records = memory.fit(this.pages[at]?.records, 'scene.records', size * RECORD_BYTES, STORAGE, true);
      this.pages[at] ??= {
        firstSlot,
        slots: size,
        records,
        job: memory.buffer('page.job', 16, UNIFORM),
        patches: new Patches(this.gpu, RECORD_WORDS),
      };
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

  /** Uploads whole records, which `fill` makes a stretch at a time. */
  writeRecords(slot: number, count: number, fill: (words: Uint32Array, slot: number, count: number) => void): void {
    this.forEachPage(slot, count, (page, first, inPage) => {
      for (let at = first; at < first + inPage; at += RECORDS_AT_ONCE) {
        const size = Math.min(RECORDS_AT_ONCE, first + inPage - at);
        const words = stagingWords(size * RECORD_WORDS);
        fill(words, at, size);
        this.gpu.memory.write(page.records, (at - page.firstSlot) * RECORD_BYTES, words, 0, size * RECORD_WORDS);
      }
    });
  }

  patch(target: number, value: number): void {
    const slot = target >>> TARGET_BITS;
    const property = target & PROPERTY_MASK;
    if (slot >= this.slots) return;
    const { patches, firstSlot } = this.pageOf(slot);
    const word = (slot - firstSlot) * RECORD_WORDS + wordOf(property);
    if (isColour(property)) patches.add(word, colourByte(value), property - Property.red);
    else patches.add(word, floatBits(value));
  }

  patchCell(id: number, value: number): void {
    putDouble(pair, 0, value);
    this.cellPatches.add(2 * id, pair[0]);
    this.cellPatches.add(2 * id + 1, pair[1]);
  }

  bindings(cache: BindGroupCache, job: GPUBuffer, page: Page, data: GPUBuffer): GPUBindGroup {
    return cache.get(this.gpu.device, this.gpu.kernels.layout, job, page.records, data, this.cells, this.tables.buffer);
  }

  destroy(): void {
    this.#keepPages(0);
    this.tables.destroy();
    this.cellPatches.destroy();
    this.gpu.memory.free(this.cells);
  }

  #keepPages(count: number): void {
    for (const { records, job, patches } of this.pages.splice(count)) {
      this.gpu.memory.free(records);
      this.gpu.memory.free(job);
      patches.destroy();
    }
  }
}

/** Puts one property into the record that starts at `base`. The colours must come in order, red first. */
export function putProperty(words: Uint32Array, base: number, property: number, value: number): void {
  if (!isColour(property)) words[base + wordOf(property)] = floatBits(value);
  else if (property === Property.red) words[base + Word.colour] = colourByte(value);
  else words[base + Word.colour] |= colourByte(value) << (8 * (property - Property.red));
}
