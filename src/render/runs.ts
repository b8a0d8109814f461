// Cuts a scene's draw order into runs, one draw call each, and into the segments that shaders/order.wgsl searches.
import type { Store } from '../gpu/store.js';
import { type DrawOrder, NO_SLOT } from '../plan/draw-order.js';
import type { Skin } from '../plan/looks.js';
import type { Blend, Span } from '../plan/piece.js';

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

  const add = ({ skin, blend, large }: Span, page: number, first: number, count: number): void => {
    const order = pages[page];
    const last = runs.at(-1);
    if (last?.page !== page || last.skin !== skin || last.blend !== blend)
      runs.push({ page, nth: order.runEnds.push(0) - 1, skin, blend });
    const pickable = !large?.ring && !skin.texture?.destroyed;
    order.segments.push(order.positions, first, Number(!large), Number(pickable), order.runEnds.length - 1);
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
    for (let { first, end } = span; first < end;) {
      let next = first + 1;
      while (next < end && pageAt(next) === pageAt(first)) next++;
      if (pageAt(first) >= 0) add(span, pageAt(first), first, next - first);
      first = next;
    }
  };

  const allPositions = spans.reduce(
    (sum, { large, first, end, livePieces }) => sum + (livePieces > 0 ? (large?.count ?? end - first) : 0),
    0,
  );
  const fitsOnePage = pages.length === 1 && store.slots === store.world.slotCount && allPositions <= maxThreads;
  for (const span of spans) {
    if (span.livePieces === 0) continue;
    if (!span.large) {
      if (fitsOnePage) add(span, 0, span.first, span.end - span.first);
      else addListedByPage(span);
    } else if (span.large.slot + span.large.count <= store.slots) {
      const { slot, count, ring } = span.large;
      const oldest = ring && ring.born > count ? ring.born % count : 0;
      addSlots(span, slot + oldest, Math.min(ring?.born ?? count, count) - oldest);
      addSlots(span, slot, oldest);
    }
  }
  return { runs, pages };
}
