// Walks a scene's draw order in stretches of sprites that one draw call could take.
import { type Blend, familyOf } from '../../../scene/store/blend.js';
import type { DrawGroup, DrawItem } from '../../../scene/store/draw-item.js';
import { Feature } from '../../../scene/store/features.js';
import type { FrameList } from '../../shared/frame-list.js';
import type { Sheet } from '../../shared/sheet.js';
import type { Store } from '../compute/store.js';

export interface Stretch {
  /** A slot, or if it is `listed`, a position in the draw order's list. */
  readonly first: number;
  readonly count: number;
  readonly listed: boolean;
  readonly pickable: boolean;
  readonly page: number;
  readonly sheet: Sheet | null;
  readonly blend: Blend;
  readonly features: number;
  /** Into how many parts a sort can break it. Sprites of one item with a plain z stay together. */
  readonly parts: number;
  /** If it is splatted, the buffer that its light goes to. */
  readonly light?: number;
}

/** Only on an `opaque` target can `add` go as `normal`: elsewhere it has an alpha to add too. */
export function stretchesOf(
  { data, slots, pages, gpu: { pageSlots } }: Store,
  frames: FrameList,
  opaque: boolean,
): Stretch[] {
  const { items, groups } = data.order;
  const { onlySheet } = frames;
  const stretches: Stretch[] = [];
  const sheetOf = ({ frameSet }: DrawItem): Sheet | null | undefined =>
    onlySheet === undefined ? frames.sheetOf(frameSet) : onlySheet;
  const blendOf = ({ blend }: DrawItem): Blend => (opaque ? familyOf(blend) : blend);
  const pageOf = (slot: number): number => (slot < slots ? Math.floor(slot / pageSlots) : -1);

  const addLarge = (item: DrawItem): void => {
    const { slot, pickable, features } = item;
    const [sheet, end] = [sheetOf(item), slot + item.count];
    if (sheet === undefined || end > slots) return;
    for (let first = slot, count = 0; first < end; first += count) {
      const page = pageOf(first);
      count = Math.min(end, (page + 1) * pageSlots) - first;
      stretches.push({
        first,
        count,
        listed: false,
        pickable,
        page,
        sheet,
        blend: blendOf(item),
        features,
        parts: Number.isNaN(item.z) ? count : 1,
      });
    }
  };

  const addListed = (
    first: number,
    end: number,
    page: number,
    sheet: Sheet | null,
    blend: Blend,
    features: number,
  ): void =>
    void stretches.push({
      first,
      count: end - first,
      listed: true,
      pickable: true,
      page,
      sheet,
      blend,
      features,
      parts: end - first,
    });

  const addOneByOne = ({ first, end }: DrawGroup): void => {
    for (let start = first, stop = first + 1; start < end; start = stop++) {
      const item = items[start];
      if (!item) continue;
      const [page, sheet, blend] = [pageOf(item.slot), sheetOf(item), blendOf(item)];
      let { features } = item;
      for (; stop < end; stop++) {
        const next = items[stop];
        if (!next) continue;
        if (
          pageOf(next.slot) !== page ||
          blendOf(next) !== blend ||
          (next.frameSet !== item.frameSet && sheetOf(next) !== sheet)
        )
          break;
        features |= next.features;
      }
      if (page >= 0 && sheet !== undefined) addListed(start, stop, page, sheet, blend, features);
    }
  };

  const onePage = pages.length === 1 && slots === data.slotCount;
  for (const group of groups) {
    if (group.liveItems === 0) continue;
    if (group.large) addLarge(group.large);
    else if (!onePage || onlySheet === undefined || (!opaque && group.features & Feature.add)) addOneByOne(group);
    else addListed(group.first, group.end, 0, onlySheet, group.family, group.features);
  }
  return stretches;
}
