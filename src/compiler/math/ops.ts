// The operators of the anim language. Twin of ops.wgsl, where each is named `op_<name>`.

export const add = (a: number, b: number): number => a + b;
export const sub = (a: number, b: number): number => a - b;
export const mul = (a: number, b: number): number => a * b;
export const div = (a: number, b: number): number => (b === 0 ? 0 : a / b);
export const neg = (a: number): number => 0 - a;
export const { min, max, abs, floor, sin, cos } = Math;
export const sqrt = (a: number): number => (a > 0 ? Math.sqrt(a) : 0);

/** The remainder with the sign of `b`. */
export function mod(a: number, b: number): number {
  if (b === 0) return 0;
  const rest = a - Math.floor(a / b) * b;
  const share = rest / b;
  return share >= 0 && share < 1 ? rest : 0;
}

/** Halves go to the even neighbour. */
export function round(a: number): number {
  const nearest = Math.round(a);
  return (nearest - a === 0.5 && nearest % 2 !== 0 ? nearest - 1 : nearest) + 0;
}

/** A difference of two times. The GPU always works this out in wide precision. */
export const since = sub;

export const before = (age: number, early: number, late: number): number => (age < 0 ? early : late);

export const progress = (age: number, dt: number): number => (age >= dt ? 1 : age > 0 ? age / dt : 0);

/** What `age / dt` lacks when `dt` is 0: the jump to the end. */
export const instant = (age: number, dt: number): number => (dt === 0 && age >= 0 ? 1 : 0);

export const repeat = (p: number): number => (p > 1 ? p - Math.floor(p) : p < 0 ? 1 + p - Math.ceil(p) : p);

export const reverse = (p: number): number => Math.abs(p - 2 * Math.floor(p / 2 + 0.5));

export const mix = (a: number, b: number, x: number): number => (x === 1 ? b : a + (b - a) * x);

export function bezier(p0: number, p1: number, p2: number, p3: number, x: number): number {
  const y = 1 - x;
  return y * y * (y * p0 + 3 * x * p1) + x * x * (3 * y * p2 + x * p3);
}

export function wrap(value: number, low: number, high: number): number {
  if (high <= low) return low;
  const folded = value - Math.floor((value - low) / (high - low)) * (high - low);
  return folded >= low && folded < high ? folded : low;
}

/** Takes whole periods off a value beyond `limit`, where a 32-bit float could no longer hold its fraction. */
export const fold = (value: number, period: number, limit: number): number =>
  Math.abs(value) < limit ? value : wrap(value, 0, period);
