// Cuts a scene's draw order into runs, one draw call each, and into the segments that shaders/order.wgsl searches.
import type { Store } from '../gpu/store.js';
import { type Blend, type DrawOrder, NO_SLOT, type Span } from '../plan/draw-order.js';
import type { Skin } from '../plan/looks.js';

export const ORDER_HEADER = 4;
export const SEGMENT_WORDS = 5;

export interface Run {
  readonly page: number;
  /** Its place among the runs of its page. */
  readonly nth: number;
  readonly skin: Skin;
  readonly blend: Blend;
}

export interface PageOrder {
  positions: number;
  readonly segments: number[];
  /** For each segment, its place among those of all pages. */
  readonly ranks: number[];
  /** For each run, the position at which it ends. */
  readonly runEnds: number[];
}

export interface Runs {
  readonly runs: Run[];
  readonly pages: PageOrder[];
}

export function cutIntoRuns({ spans, list }: DrawOrder, store: Store): Runs {
  const runs: Run[] = [];
  const pages = store.pages.map((): PageOrder => ({ positions: 0, segments: [], ranks: [], runEnds: [] }));
  const { pageSlots, maxThreads } = store.gpu;
  let rank = 0;

  const add = ({ head: { skin, blend, ring, isSingle } }: Span, page: number, first: number, count: number): void => {
    const order = pages[page];
    const last = runs.at(-1);
    if (last?.page !== page || last.skin !== skin || last.blend !== blend)
      runs.push({ page, nth: order.runEnds.push(0) - 1, skin, blend });
    const pickable = !ring && !skin.texture?.destroyed;
    order.segments.push(order.positions, first, Number(isSingle), Number(pickable), order.runEnds.length - 1);
    order.ranks.push(rank++);
    order.runEnds[order.runEnds.length - 1] = order.positions += count;
  };

  const addSlots = (span: Span, slot: number, count: number): void =>
    store.forEachPage(slot, count, ({ firstSlot }, first, inPage) =>
      add(span, firstSlot / pageSlots, first - firstSlot, inPage),
    );

  /** Leaves out removed sprites too, so that no page has more positions than slots. */
  const addListedByPage = (span: Span): void => {
    const pageAt = (at: number): number =>
      list.data[at] === NO_SLOT || list.data[at] >= store.slots ? -1 : Math.floor(list.data[at] / pageSlots);
    for (let first = span.head.listed, end = first + span.count; first < end;) {
      let next = first + 1;
      while (next < end && pageAt(next) === pageAt(first)) next++;
      if (pageAt(first) >= 0) add(span, pageAt(first), first, next - first);
      first = next;
    }
  };

  const allPositions = spans.reduce((sum, { count, livePieces }) => sum + (livePieces > 0 ? count : 0), 0);
  const fitsOnePage = pages.length === 1 && store.slots === store.world.slotCount && allPositions <= maxThreads;
  for (const span of spans) {
    if (span.livePieces === 0) continue;
    const { slot, count, ring, isSingle, listed } = span.head;
    if (isSingle) {
      if (fitsOnePage) add(span, 0, listed, span.count);
      else addListedByPage(span);
    } else if (slot + count <= store.slots) {
      const oldest = ring && ring.born > count ? ring.born % count : 0;
      addSlots(span, slot + oldest, Math.min(ring?.born ?? count, count) - oldest);
      addSlots(span, slot, oldest);
    }
  }
  return { runs, pages };
}
