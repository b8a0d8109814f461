// Numbers as the 32-bit words that the shaders read.
import { MAX_FLOAT } from '../../../base/check.js';
import { lowOf } from '../../../base/floats.js';
import type { Form } from './expressions.js';

const scratch = new Float64Array(1);
const scratchFloats = new Float32Array(scratch.buffer);
const scratchWords = new Uint32Array(scratch.buffer);

/** The GPU promises nothing about NaN and infinity, so neither is sent. */
export function floatBits(value: number): number {
  scratchFloats[0] = value > MAX_FLOAT ? MAX_FLOAT : value >= -MAX_FLOAT ? value : value < 0 ? -MAX_FLOAT : 0;
  return scratchWords[0];
}

export function putDouble(words: Uint32Array, at: number, value: number): void {
  scratch[0] = value;
  words[at] = scratchWords[0];
  words[at + 1] = scratchWords[1];
}

/** Writes one leaf of `count` rows, which lie `stride` words apart. */
export function putLeaf(
  words: Uint32Array,
  at: number,
  stride: number,
  form: Form,
  values: Float64Array,
  count: number,
): void {
  if (form === 'narrow') for (let i = 0; i < count; i++, at += stride) words[at] = floatBits(values[i]);
  else if (form === 'wide') for (let i = 0; i < count; i++, at += stride) putDouble(words, at, values[i]);
  else if (form === 'turn')
    for (let i = 0; i < count; i++, at += stride) words[at] = (values[i] - Math.floor(values[i])) * 2 ** 23 + 0.5;
  else {
    for (let i = 0; i < count; i++, at += stride) {
      words[at] = floatBits(values[i]);
      words[at + 1] = floatBits(lowOf(values[i]));
    }
  }
}

let staging = new Uint32Array(0);

/** The most words that a caller should stage at once. */
export const STAGING_WORDS = 1 << 18;

/** Room to build an upload in. `writeBuffer` copies at once, so one array serves all. */
export function stagingWords(count: number): Uint32Array<ArrayBuffer> {
  if (staging.length < count) staging = new Uint32Array(Math.max(count, Math.min(2 * count, STAGING_WORDS)));
  return staging;
}
