// Takes a batch's values from the CPU, where that stands in for a kernel, and patches them into its records.
import { MAX_FLOAT } from '../../../base/check.js';
import type { BatchSink } from '../../../scene/store/cpu-records.js';
import { colourByte, isColour, Property, RECORD_WORDS, wordOf } from '../../../scene/store/record.js';
import { LONGEST_RUN, Patches } from './patches.js';
import { Store } from './store.js';

/** A longer list than this is sent ahead, so that it never grows with the batch. */
const MOST_PENDING = 2 ** 20;

function putFloats(patches: Patches, word: number, values: Float64Array): void {
  for (let at = 0; at < values.length; at++)
    if (!(Math.abs(values[at]) <= MAX_FLOAT)) values[at] = Math.sign(values[at]) * MAX_FLOAT || 0;
  for (let at = 0; at < values.length; at += LONGEST_RUN)
    patches.addFloats(word + at * RECORD_WORDS, values, at, Math.min(LONGEST_RUN, values.length - at));
}

function putChannel(patches: Patches, word: number, byte: number, values: Float64Array): void {
  for (let at = 0; at < values.length; at += LONGEST_RUN)
    patches.addChannels(word + at * RECORD_WORDS, byte, values, at, Math.min(LONGEST_RUN, values.length - at));
}

function putColours(patches: Patches, word: number, [red, green, blue, alpha]: readonly Float64Array[]): void {
  for (let at = 0; at < red.length; at++) {
    const bits =
      colourByte(red[at]) | (colourByte(green[at]) << 8) | (colourByte(blue[at]) << 16) | (colourByte(alpha[at]) << 24);
    patches.add(word + at * RECORD_WORDS, bits);
  }
}

/** Its properties must be in rising order. */
export const patchSink =
  (store: Store, firstSlot: number): BatchSink =>
  (properties, tiles, first, size) => {
    const wholeColour = properties.filter(isColour).length === 4;
    store.forEachPage(firstSlot + first, size, ({ patches, records, firstSlot: pageSlot }, slot, count) => {
      const parts = tiles.map((tile) => tile.subarray(slot - firstSlot - first).subarray(0, count));
      properties.forEach((property, nth) => {
        const word = (slot - pageSlot) * RECORD_WORDS + wordOf(property);
        if (!isColour(property)) putFloats(patches, word, parts[nth]);
        else if (!wholeColour) putChannel(patches, word, property - Property.red, parts[nth]);
        else if (property === Property.red) putColours(patches, word, parts.slice(nth));
      });
      if (patches.count > MOST_PENDING) patches.submit(records);
    });
    store.gpu.cpuEvaluated += size * properties.filter((property) => property !== Property.material).length;
  };
