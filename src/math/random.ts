// Per-sprite random numbers, bit for bit the same on both evaluators. Twin of shaders/random.wgsl.

/** The 32-bit finaliser of MurmurHash3. */
export function scramble(bits: number): number {
  let h = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  h = Math.imul(h ^ (h >>> 13), 0xc2b2ae35);
  return h ^ (h >>> 16);
}

/** One of `count` points on a grid, starting at point `first`. `step` is a power of two, so nothing is rounded. */
export function random(key: number, seed: number, first: number, count: number, step: number): number {
  const bits = scramble(scramble(key) + Math.imul(seed, 0x9e3779b9)) >>> 8;
  return (first + Math.floor((bits * count) / 2 ** 24)) * step;
}

/** The finest grid within [min, max) whose points are all 32-bit floats. */
export function gridFor(min: number, max: number): [first: number, count: number, step: number] {
  const step = 2 ** Math.max(-100, Math.ceil(Math.log2(Math.max(-min, max))) - 23);
  const first = Math.ceil(min / step);
  const count = Math.ceil(max / step) - first;
  return count > 0 ? [first, count, step] : [Math.fround(min), 0, 1];
}
