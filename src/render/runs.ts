// Cuts a scene's draw order into runs, one draw call each, and into the segments that shaders/order.wgsl searches.
import { withRoom } from '../base/grow.js';
import type { Store } from '../gpu/store.js';
import { Feature } from '../data/features.js';
import type { Blend, DrawItem, DrawGroup } from '../data/draw-item.js';
import type { FrameTable } from './frame-table.js';
import { costOf } from './shading.js';
import type { Sheet } from './sheet.js';

export const ORDER_HEADER = 4;
export const SEGMENT_WORDS = 5;

/** This many sprites are worth a draw call of their own, if it spares them their neighbours' costlier shaders. */
const MANY = 32_768;

export interface Run {
  readonly page: number;
  /** Its place among the runs of its page. */
  readonly nth: number;
  readonly blend: Blend;
  sheet: Sheet | null;
  features: number;
  sprites: number;
}

/** `Order` in shaders/order.wgsl, for one page. */
export class PageOrder {
  words = new Uint32Array(ORDER_HEADER + SEGMENT_WORDS);
  positions = 0;
  segments = 0;
  /** For each segment, its place among those of all pages. */
  ranks = new Uint32Array(0);
  /** For each run, the position at which it ends. */
  runEnds: number[] = [];

  /** The words in use. After the last segment comes one more, at the end of all positions. */
  get length(): number {
    return ORDER_HEADER + (this.segments + 1) * SEGMENT_WORDS;
  }

  clear(): void {
    this.positions = this.segments = 0;
    this.runEnds = [];
  }

  add(first: number, count: number, listed: boolean, pickable: boolean, rank: number): void {
    const at = ORDER_HEADER + this.segments++ * SEGMENT_WORDS;
    const words = (this.words = withRoom(this.words, this.length));
    const run = this.runEnds.length - 1;
    words[at] = this.positions;
    words[at + 1] = first;
    words[at + 2] = listed ? 1 : 0;
    words[at + 3] = pickable ? 1 : 0;
    words[at + 4] = run;
    (this.ranks = withRoom(this.ranks, this.segments))[this.segments - 1] = rank;
    this.runEnds[run] = this.positions += count;
  }

  close(firstSlot: number): void {
    this.words.set([this.positions, this.segments, this.runEnds.length, firstSlot]);
    this.words[this.length - SEGMENT_WORDS] = this.positions;
  }
}

export class RunCutter {
  runs: Run[] = [];
  readonly pages: PageOrder[] = [];
  #opaque = true;
  #rank = 0;

  constructor(
    readonly store: Store,
    readonly frames: FrameTable,
  ) {}

  /** Only on an opaque target can `add` share a run with `normal`: elsewhere it has an alpha to add too. */
  cut(opaque: boolean): void {
    const { store, pages } = this;
    const { order, slotCount } = store.data;
    [this.runs, this.#opaque, this.#rank] = [[], opaque, 0];
    pages.length = store.pages.length;
    for (let at = 0; at < pages.length; at++) (pages[at] ??= new PageOrder()).clear();
    // The gaps that removed sprites leave count as positions too, and one dispatch must cover them all.
    const onePage =
      pages.length === 1 && store.slots === slotCount && slotCount + order.items.length <= store.gpu.maxThreads;
    const { onlySheet } = this.frames;
    for (const group of order.groups) {
      if (group.liveItems === 0) continue;
      if (group.large) this.#addLarge(group.large);
      else if (!onePage || onlySheet === undefined || (!opaque && group.features & Feature.add))
        this.#addOneByOne(group);
      else
        this.#open(0, onlySheet, group.family, group.features, group.end - group.first).add(
          group.first,
          group.end - group.first,
          true,
          true,
          this.#rank++,
        );
    }
    pages.forEach((page, at) => page.close(store.pages[at].firstSlot));
  }

  #sheetOf({ frameSet }: DrawItem): Sheet | null | undefined {
    return this.frames.onlySheet === undefined ? this.frames.sheetOf(frameSet) : this.frames.onlySheet;
  }

  #blendOf({ blend }: DrawItem): Blend {
    return blend === 'add' && this.#opaque ? 'normal' : blend;
  }

  /** Has the last run take this many more sprites, or else starts one. */
  #open(page: number, sheet: Sheet | null, blend: Blend, features: number, sprites: number): PageOrder {
    const { runs } = this;
    const run = runs.length > 0 ? runs[runs.length - 1] : undefined;
    const joins =
      run?.page === page &&
      run.blend === blend &&
      (run.sheet === sheet || !run.sheet || !sheet) &&
      (costOf(features) === costOf(run.features) ||
        (costOf(features) < costOf(run.features) ? sprites : run.sprites) < MANY);
    if (joins) {
      run.sheet ??= sheet;
      run.features |= features;
      run.sprites += sprites;
    } else runs.push({ page, nth: this.pages[page].runEnds.push(0) - 1, blend, sheet, features, sprites });
    return this.pages[page];
  }

  #addLarge(item: DrawItem): void {
    const { slot, count, ring } = item;
    const sheet = this.#sheetOf(item);
    if (sheet === undefined || slot + count > this.store.slots) return;
    const born = ring ? ring.born : count;
    const oldest = born > count ? born % count : 0;
    this.#addSlots(item, sheet, slot + oldest, slot + Math.min(born, count));
    this.#addSlots(item, sheet, slot, slot + oldest);
  }

  #addSlots(item: DrawItem, sheet: Sheet | null, first: number, end: number): void {
    const { pageSlots } = this.store.gpu;
    for (let slot = first; slot < end;) {
      const page = Math.floor(slot / pageSlots);
      const count = Math.min(end, (page + 1) * pageSlots) - slot;
      this.#open(page, sheet, this.#blendOf(item), item.features, count).add(
        slot - page * pageSlots,
        count,
        false,
        !item.ring,
        this.#rank++,
      );
      slot += count;
    }
  }

  /** Leaves out removed sprites too, so that no page has more positions than slots. */
  #addOneByOne({ first, end }: DrawGroup): void {
    const { slots, gpu, data } = this.store;
    const { items } = data.order;
    const pageOf = ({ slot }: DrawItem): number => (slot < slots ? Math.floor(slot / gpu.pageSlots) : -1);
    for (let start = first, stop = first + 1; start < end; start = stop++) {
      const item = items[start];
      if (!item) continue;
      const [page, sheet, blend] = [pageOf(item), this.#sheetOf(item), this.#blendOf(item)];
      let { features } = item;
      for (; stop < end; stop++) {
        const next = items[stop];
        if (
          !next ||
          pageOf(next) !== page ||
          this.#blendOf(next) !== blend ||
          (next.frameSet !== item.frameSet && this.#sheetOf(next) !== sheet)
        )
          break;
        features |= next.features;
      }
      if (page >= 0 && sheet !== undefined)
        this.#open(page, sheet, blend, features, stop - start).add(start, stop - start, true, true, this.#rank++);
    }
  }
}
