// The order in which sprites are drawn: by z, then by creation. Adding at the end and removing cost O(1).
// While any z is animated, the GPU does a stable sort by z, and this is the order that it starts from.
import { TrackedArray } from '../../base/tracked-array.js';
import { familyOf } from './blend.js';
import type { DrawGroup, DrawItem } from './draw-item.js';
import { compareItems, sortItems, swapsFor64Bits } from './sort-items.js';

/** In the list, where a sprite was removed. */
export const NO_SLOT = 0xffffffff;

export class DrawOrder {
  /** By position, with gaps where items were removed. */
  readonly items: (DrawItem | undefined)[] = [];
  /** The first slot of each of them. */
  readonly list = new TrackedArray(Uint32Array);
  readonly groups: DrawGroup[] = [];
  /** Rises when `groups` changes. */
  version = 0;
  #queue: DrawItem[] = [];
  /** True if the GPU has to sort by z. */
  needsSort = false;
  #gaps = 0;
  #animated = 0;
  /** True if some plain z may be no 32-bit float, and if one has changed since ties were last broken. */
  #inexact = false;
  #tiesStale = false;

  add(item: DrawItem): DrawItem {
    item.key = this.needsSort ? item.serial : item.z;
    this.#noteZ(item.z);
    this.#place(item);
    return item;
  }

  setZ(item: DrawItem, z: number): void {
    if (Object.is(item.z, z)) return;
    if (Number.isNaN(item.z)) this.#animated--;
    this.#noteZ((item.z = z));
    if (this.needsSort) return;
    item.key = z;
    this.#place(item);
  }

  #noteZ(z: number): void {
    if (Number.isNaN(z)) this.#animated++;
    else if (Math.fround(z) !== z) this.#inexact = true;
    this.#tiesStale = true;
  }

  /** Has an item sorted in: a new one, or one that has changed. */
  #place(item: DrawItem): void {
    if (item.queued) return;
    item.queued = true;
    // A scene that is never drawn would otherwise hoard the items that came and went.
    if (this.#queue.push(item) > 65_536 + 2 * this.items.length) this.settle();
  }

  /** Call when an item's frame set, blend mode or features have changed. It keeps its place if it can. */
  restyle(item: DrawItem): void {
    if (item.group?.family === familyOf(item.blend)) {
      item.group.features |= item.features;
      this.version++;
    } else this.#place(item);
  }

  remove(item: DrawItem): void {
    item.live = false;
    if (Number.isNaN(item.z)) this.#animated--;
    this.#vacate(item);
  }

  /** Sorts in what has changed, rewriting only from the first position that is affected. */
  settle(): void {
    const { items } = this;
    const switches = this.needsSort !== this.#animated > 0;
    if (switches || (this.needsSort && this.#inexact && this.#tiesStale)) this.#rekey();
    if (switches) this.version++;
    const crowded = this.#gaps > 64 && 2 * (this.#gaps + this.#queue.length) > items.length;
    if (this.#queue.length === 0 && !crowded) return;
    const rebuilt = crowded || 2 * this.#queue.length > items.length;
    const changed = sortItems(this.#takeQueue(rebuilt));
    const kept = this.#cutFrom(rebuilt ? 0 : changed.length > 0 ? this.#positionFor(changed[0]) : items.length);
    const slots = this.list.edit(items.length, items.length + kept.length + changed.length);
    for (let old = 0, fresh = 0; old < kept.length || fresh < changed.length;) {
      const takesOld = fresh === changed.length || (old < kept.length && compareItems(kept[old], changed[fresh]) < 0);
      const item = takesOld ? kept[old++] : changed[fresh++];
      slots[items.length] = item.slot;
      this.#append(item);
    }
    this.version++;
  }

  #rekey(): void {
    const live = [
      ...this.items.filter((item) => item && !item.queued),
      ...this.#queue.filter((item) => item.live),
    ] as DrawItem[];
    this.needsSort = this.#animated > 0;
    this.#tiesStale = false;
    const swapped = this.needsSort ? swapsFor64Bits(live) : undefined;
    if (this.needsSort) this.#inexact = swapped !== undefined;
    for (const item of live) {
      const key = this.needsSort ? (swapped?.get(item) ?? item.serial) : item.z;
      if (key === item.key) continue;
      item.key = key;
      if (!item.queued) this.#queue.push(item);
      item.queued = true;
    }
  }

  #vacate(item: DrawItem): void {
    const { position, group } = item;
    if (!group) return;
    this.items[position] = item.group = undefined;
    this.#gaps++;
    this.list.edit(position, position + 1)[position] = NO_SLOT;
    if (--group.liveItems === 0) this.version++;
  }

  /** The live items that are waiting. Before a rebuild, their old positions need no upkeep. */
  #takeQueue(rebuilt: boolean): DrawItem[] {
    const queue = this.#queue;
    let count = 0;
    for (let at = 0; at < queue.length; at++) {
      const item = queue[at];
      if (!item.live) continue;
      queue[count++] = item;
      if (!rebuilt) this.#vacate(item);
    }
    queue.length = count;
    this.#queue = [];
    return queue;
  }

  /** A search from the end costs no more than rewriting what it passes. */
  #positionFor(item: DrawItem): number {
    const { items } = this;
    let position = items.length;
    while (position > 0 && (!items[position - 1] || compareItems(items[position - 1]!, item) > 0)) position--;
    return position;
  }

  /** Takes the items from this position on out of the order, and returns those that have not changed. */
  #cutFrom(position: number): DrawItem[] {
    const { items, groups } = this;
    const kept: DrawItem[] = [];
    for (let at = position; at < items.length; at++) {
      const item = items[at];
      if (!item) this.#gaps--;
      else if (!item.queued) {
        item.group!.liveItems--;
        kept.push(item);
      }
    }
    items.length = position;
    while (groups.length > 0 && groups[groups.length - 1].first >= position) groups.pop();
    if (groups.length > 0) groups[groups.length - 1].end = position;
    return kept;
  }

  #append(item: DrawItem): void {
    const { groups } = this;
    const { isSingle } = item;
    const family = familyOf(item.blend);
    const position = this.items.push(item) - 1;
    let group = groups.length > 0 ? groups[groups.length - 1] : undefined;
    if (!group || group.large || !isSingle || group.family !== family)
      groups.push(
        (group = { large: isSingle ? undefined : item, family, features: 0, first: position, end: 0, liveItems: 0 }),
      );
    group.end = position + 1;
    group.features |= item.features;
    group.liveItems++;
    item.group = group;
    item.position = position;
    item.queued = false;
  }
}
