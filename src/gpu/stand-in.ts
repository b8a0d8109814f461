// Evaluates some properties of a batch on the CPU, in a kernel's place, and patches them into its records.
import { MAX_FLOAT } from '../base/check.js';
import { evaluateTiles } from '../cpu/columns.js';
import type { BatchPlan } from '../data/batch.js';
import { colourByte, isColour, Property, RECORD_WORDS, Word, wordOf } from '../data/record.js';
import { LONGEST_RUN, type Patches } from './patches.js';
import type { Store } from './store.js';

/** A longer list than this is sent ahead, so that it never grows with the batch. */
const MOST_PENDING = 2 ** 20;

function putFloats(patches: Patches, word: number, values: Float64Array, count: number): void {
  for (let at = 0; at < count; at++)
    if (!(Math.abs(values[at]) <= MAX_FLOAT)) values[at] = Math.sign(values[at]) * MAX_FLOAT || 0;
  for (let at = 0; at < count; at += LONGEST_RUN)
    patches.addFloats(word + at * RECORD_WORDS, values, at, Math.min(LONGEST_RUN, count - at));
}

function putColours(
  patches: Patches,
  word: number,
  [red, green, blue, alpha]: readonly Float64Array[],
  count: number,
): void {
  for (let at = 0; at < count; at++) {
    const bits =
      colourByte(red[at]) | (colourByte(green[at]) << 8) | (colourByte(blue[at]) << 16) | (colourByte(alpha[at]) << 24);
    patches.add(word + at * RECORD_WORDS, bits);
  }
}

/** `properties` are in rising order. */
export function standIn(
  store: Store,
  firstSlot: number,
  { tape, roots }: BatchPlan,
  properties: readonly number[],
  count: number,
  time: number,
): void {
  if (properties.length === 0) return;
  const wholeColour = properties.filter(isColour).length === 4;
  const job = { code: tape.shape.code, operands: tape, roots: properties.map((property) => roots[property]), time };
  store.forEachPage(firstSlot, count, (page, slot, inPage) => {
    const { patches } = page;
    evaluateTiles({ ...job, first: slot - firstSlot, count: inPage }, (tiles, first, size) => {
      const record = (firstSlot + first - page.firstSlot) * RECORD_WORDS;
      properties.forEach((property, nth) => {
        if (!isColour(property)) putFloats(patches, record + wordOf(property), tiles[nth], size);
        else if (!wholeColour) {
          for (let at = 0; at < size; at += LONGEST_RUN)
            patches.addChannels(
              record + at * RECORD_WORDS + Word.colour,
              property - Property.red,
              tiles[nth],
              at,
              Math.min(LONGEST_RUN, size - at),
            );
        } else if (property === Property.red) putColours(patches, record + Word.colour, tiles.slice(nth), size);
      });
      if (patches.count > MOST_PENDING) patches.submit(page.records);
    });
  });
  store.gpu.cpuEvaluated += count * properties.filter((property) => property !== Property.material).length;
}
