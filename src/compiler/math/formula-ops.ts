// The operators that only formulas have. Twin of formula-ops.wgsl, where each is named `op_<name>`.
import { MAX_FLOAT } from '../../base/check.js';
import { scramble } from './random.js';

export const finite = (a: number): number => (Number.isNaN(a) ? 0 : Math.max(-MAX_FLOAT, Math.min(a, MAX_FLOAT)));
export const exp = (a: number): number => finite(Math.exp(a));
export const log = (a: number): number => (a > 0 ? Math.log(a) : 0);
export const pow = (a: number, b: number): number => (a === 0 && b < 0 ? 0 : finite(a ** b));
/** The sign of a zero counts for nothing. */
export const atan2 = (y: number, x: number): number => Math.atan2(y + 0, x + 0);
export const hypot = (a: number, b: number): number => Math.sqrt(a * a + b * b);

/** Noise repeats after this many cells, all of which a 32-bit float can count. */
export const CELLS = 2 ** 24;

/** The noise at a corner of the lattice, from −1 to 1. */
export function lattice(x: number, y: number, z: number): number {
  const mask = CELLS - 1;
  return (scramble(scramble(scramble((x & mask) + 0x9e3779b9) ^ (y & mask)) ^ (z & mask)) >> 8) / 2 ** 23;
}
