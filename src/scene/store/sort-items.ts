// Sorts items by key, then by creation: a radix sort on the key as a 32-bit float, and comparisons only among its ties.
import type { DrawItem } from './draw-item.js';

const DIGIT_BITS = 11;
const DIGITS = 2 ** DIGIT_BITS;
/** Below this, clearing the counts costs more than comparing. */
const FEW = 128;

const counts = new Uint32Array(DIGITS);
let scratch = new Int32Array(0);

export function compareItems(a: DrawItem, b: DrawItem): number {
  return a.key < b.key ? -1 : a.key > b.key ? 1 : a.serial - b.serial || a.slot - b.slot;
}

function isSorted(items: readonly DrawItem[], first: number, end: number): boolean {
  for (let at = first + 1; at < end; at++) if (compareItems(items[at - 1], items[at]) > 0) return false;
  return true;
}

function sortByDigit(keys: Int32Array, from: Int32Array, to: Int32Array, shift: number): void {
  counts.fill(0);
  for (let at = 0; at < keys.length; at++) counts[(keys[at] >>> shift) & (DIGITS - 1)]++;
  for (let digit = 0, start = 0; digit < DIGITS; digit++) {
    const count = counts[digit];
    counts[digit] = start;
    start += count;
  }
  for (let at = 0; at < from.length; at++) to[counts[(keys[from[at]] >>> shift) & (DIGITS - 1)]++] = from[at];
}

export function sortItems(items: DrawItem[]): DrawItem[] {
  const { length } = items;
  if (isSorted(items, 0, length)) return items;
  if (length < FEW) return items.sort(compareItems);
  if (scratch.length < 3 * length || scratch.length > 12 * length + 65_536) scratch = new Int32Array(4 * length);
  const [keys, spare, order] = [0, 1, 2].map((part) => scratch.subarray(part * length, (part + 1) * length));
  const floats = new Float32Array(scratch.buffer, 0, length);
  for (let at = 0; at < length; at++) {
    // Adding 0 turns −0 into 0. The bits are then flipped so that they rise with the number.
    floats[at] = Math.fround(items[at].key) + 0;
    keys[at] ^= (keys[at] >> 31) | (1 << 31);
    spare[at] = at;
  }
  sortByDigit(keys, spare, order, 0);
  sortByDigit(keys, order, spare, DIGIT_BITS);
  sortByDigit(keys, spare, order, 2 * DIGIT_BITS);

  const sorted = items.slice();
  for (let first = 0, end = 0; first < length; first = end) {
    for (; end < length && keys[order[end]] === keys[order[first]]; end++) sorted[end] = items[order[end]];
    if (end - first > 1 && !isSorted(sorted, first, end))
      sorted
        .slice(first, end)
        .sort(compareItems)
        .forEach((item, at) => (sorted[first + at] = item));
  }
  return sorted;
}

/**
 * The GPU sees z in 32 bits. Items whose plain z differs only beyond that swap serials, so that a stable sort still orders them.
 * Returns undefined if every plain z is a 32-bit float.
 */
export function swapsFor64Bits(items: readonly DrawItem[]): Map<DrawItem, number> | undefined {
  const ties = new Map<number, DrawItem[]>();
  for (const { z } of items) if (Math.abs(Math.fround(z) - z) > 0) ties.set(Math.fround(z), []);
  if (ties.size === 0) return undefined;
  for (const item of items) ties.get(Math.fround(item.z))?.push(item);
  const swapped = new Map<DrawItem, number>();
  for (const tied of ties.values()) {
    if (tied.every(({ z }) => z === tied[0].z)) continue;
    const serials = Float64Array.from(tied, ({ serial }) => serial).sort();
    tied.sort((a, b) => a.z - b.z || a.serial - b.serial).forEach((item, nth) => swapped.set(item, serials[nth]));
  }
  return swapped;
}
