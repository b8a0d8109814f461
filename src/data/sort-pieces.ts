// Sorts pieces by z, then by creation: a radix sort on z as a 32-bit float, and comparisons only among its ties.
import type { Piece } from './piece.js';

const DIGIT_BITS = 11;
const DIGITS = 2 ** DIGIT_BITS;
/** Below this, clearing the counts costs more than comparing. */
const FEW = 128;

const counts = new Uint32Array(DIGITS);
let scratch = new Int32Array(0);

export function comparePieces(a: Piece, b: Piece): number {
  return a.z < b.z ? -1 : a.z > b.z ? 1 : a.serial - b.serial || a.slot - b.slot;
}

function isSorted(pieces: readonly Piece[], first: number, end: number): boolean {
  for (let at = first + 1; at < end; at++) if (comparePieces(pieces[at - 1], pieces[at]) > 0) return false;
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

export function sortPieces(pieces: Piece[]): Piece[] {
  const { length } = pieces;
  if (isSorted(pieces, 0, length)) return pieces;
  if (length < FEW) return pieces.sort(comparePieces);
  if (scratch.length < 3 * length || scratch.length > 12 * length + 65_536) scratch = new Int32Array(4 * length);
  const [keys, spare, order] = [0, 1, 2].map((part) => scratch.subarray(part * length, (part + 1) * length));
  const floats = new Float32Array(scratch.buffer, 0, length);
  for (let at = 0; at < length; at++) {
    // Adding 0 turns −0 into 0. The bits are then flipped so that they rise with the number.
    floats[at] = Math.fround(pieces[at].z) + 0;
    keys[at] ^= (keys[at] >> 31) | (1 << 31);
    spare[at] = at;
  }
  sortByDigit(keys, spare, order, 0);
  sortByDigit(keys, order, spare, DIGIT_BITS);
  sortByDigit(keys, spare, order, 2 * DIGIT_BITS);

  const sorted = pieces.slice();
  for (let first = 0, end = 0; first < length; first = end) {
    for (; end < length && keys[order[end]] === keys[order[first]]; end++) sorted[end] = pieces[order[end]];
    if (end - first > 1 && !isSorted(sorted, first, end))
      sorted
        .slice(first, end)
        .sort(comparePieces)
        .forEach((piece, at) => (sorted[first + at] = piece));
  }
  return sorted;
}
