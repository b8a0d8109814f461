// Takes a batch's values from the CPU, where that stands in for a kernel, and patches them into its records.
import { MAX_FLOAT } from '../../../base/check.js';
import type { BatchSink } from '../../../scene/store/cpu-records.js';
import { colourByte, isColour, Property } from '../../../scene/store/record.js';
import { Patches } from './patches.js';
import { BLOCK, COLOUR } from './record-layout.js';
import type { Store } from './store.js';

/** A longer list than this is sent ahead, so that it never grows with the batch. */
const MOST_PENDING = 2 ** 20;

/** Whole words are quicker to put in place than their bytes. */
function putColours(
  patches: Patches,
  word: number,
  [red, green, blue, alpha]: readonly Float64Array[],
  first: number,
  count: number,
): void {
  for (let at = first; at < first + count; at++)
    patches.add(
      word++,
      colourByte(red[at]) | (colourByte(green[at]) << 8) | (colourByte(blue[at]) << 16) | (colourByte(alpha[at]) << 24),
    );
}

/** Its properties must be in rising order. */
export const patchSink =
  (store: Store, firstSlot: number): BatchSink =>
  (properties, tiles, first, size) => {
    for (const tile of tiles)
      for (let at = 0; at < size; at++)
        if (!(Math.abs(tile[at]) <= MAX_FLOAT)) tile[at] = Math.sign(tile[at]) * MAX_FLOAT || 0;
    const red = properties.filter(isColour).length === 4 ? properties.indexOf(COLOUR) : -1;
    store.forEachPage(firstSlot + first, size, (page, start, inPage) => {
      for (let slot = start, count = 0; slot < start + inPage; slot += count) {
        count = Math.min(start + inPage - slot, BLOCK - (slot % BLOCK));
        const from = slot - firstSlot - first;
        for (let nth = 0; nth < properties.length; nth++)
          store.patchRun(page, slot, properties[nth], tiles[nth], from, count, red < 0);
        if (red >= 0)
          putColours(page.patches, store.layout.wordOf(slot - page.firstSlot, COLOUR), tiles.slice(red), from, count);
      }
      if (page.patches.count > MOST_PENDING) page.patches.submit(page.records, store.beforeWrite);
    });
    store.gpu.cpuEvaluated += size * properties.filter((property) => property !== Property.material).length;
  };
