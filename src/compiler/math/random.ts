// Per-sprite random numbers, bit for bit the same on both evaluators. Twin of random.wgsl.

/** The 32-bit finaliser of MurmurHash3. */
export function scramble(bits: number): number {
  let h = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  h = Math.imul(h ^ (h >>> 13), 0xc2b2ae35);
  return h ^ (h >>> 16);
}

/** Seeds lie from here to twice this, where a 32-bit float's last bits are the number itself. */
export const SEEDS = 2 ** 23;
const FIRST_SEED_BITS = 0x4b000000;

/**
 * One of `count` points on a grid, starting at point `first`. Nothing is rounded: `step` is a power of two,
 * and the draw and the count are multiplied in parts of twelve bits.
 */
export function random(key: number, seed: number, first: number, count: number, step: number): number {
  let h = Math.imul(scramble(key) ^ (FIRST_SEED_BITS + seed - SEEDS), 0x85ebca6b);
  h = Math.imul(h ^ (h >>> 16), 0xc2b2ae35);
  const coarse = (h & 0xfff00000) / 2 ** 32 + 0.5;
  const fine = (h & 0xfff00) / 2 ** 32;
  const many = count & (-1 << Math.max(0, 20 - Math.clz32(count)));
  return (first + Math.floor(coarse * many) + Math.floor(coarse * (count - many)) + Math.floor(fine * many)) * step;
}

/** The finest grid within [min, max) whose points are all 32-bit floats. */
export function gridFor(min: number, max: number): [first: number, count: number, step: number] {
  const step = 2 ** Math.max(-100, Math.ceil(Math.log2(Math.max(-min, max))) - 23);
  const first = Math.ceil(min / step);
  const count = Math.ceil(max / step) - first;
  return count > 0 ? [first, count, step] : [Math.fround(min), 0, 1];
}
