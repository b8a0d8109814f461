// Easing curves. Twin of curves.wgsl, where each is named `curve_<name>`.
// A method is written once, easing in; `Direction` turns it round.
import { bezier, sqrt } from './ops.js';

export type Curve = (progress: number) => number;
export type Direction = 'in' | 'out' | 'in_out';

const TAU = 2 * Math.PI;

/** Caps that keep extrapolated curves finite in 32 bits. */
const FURTHEST_PROGRESS = 1e6;
const growth = (exponent: number): number => 2 ** Math.min(exponent, 64);

const overshoot = (p: number, by: number): number => p * p * ((by + 1) * p - by);
const wobble = (p: number, period: number): number => growth(10 * (p - 1)) * Math.cos((TAU * (p - 1)) / period);

export const quad: Curve = (p) => p * p;
export const cubic: Curve = (p) => p * p * p;
export const quart: Curve = (p) => p * p * p * p;
export const quint: Curve = (p) => p * p * p * p * p;
export const sine: Curve = (p) => 1 - Math.cos((p * Math.PI) / 2);
export const expo: Curve = (p) => growth(10 * (p - 1));
export const circ: Curve = (p) => 1 - sqrt((1 - p) * (1 + p));
export const exponential: Curve = (p) => (growth(p * Math.LOG2E) - 1) / (Math.E - 1);
export const back: Curve = (p) => overshoot(p, 1.70158);
export const back_halved: Curve = (p) => overshoot(p, 1.70158 * 1.525);
export const elastic: Curve = (p) => wobble(p, 0.3);
export const elastic_halved: Curve = (p) => wobble(p, 0.45);

/** Four parabolas, each a quarter as high as the next. `x` counts 2.75 units back from the end. */
export const bounce: Curve = (p) => {
  const x = 2.75 * (1 - p);
  const centre = x < 1 ? 0 : x < 2 ? 1.5 : x < 2.5 ? 2.25 : 2.625;
  const height = x < 1 ? 1 : x < 2 ? 1 / 4 : x < 2.5 ? 1 / 16 : 1 / 64;
  return height - (x - centre) * (x - centre);
};

/** Where to sample the easing-in method. */
function inward(p: number, direction: Direction): number {
  const near = Math.max(-FURTHEST_PROGRESS, Math.min(p, FURTHEST_PROGRESS));
  return direction === 'in' ? near : direction === 'out' ? 1 - near : 2 * Math.min(near, 1 - near);
}

export function directed(method: Curve, direction: Direction): Curve {
  return (p) => {
    if (p === 0 || p === 1) return p;
    const x = method(inward(p, direction));
    return direction === 'in' ? x : direction === 'out' ? 1 - x : p < 0.5 ? x / 2 : 1 - x / 2;
  };
}

/** As in CSS, the curve goes on along its tangents. */
export function cubic_bezier(p: number, x1: number, y1: number, x2: number, y2: number): number {
  if (p <= 0) return 0 + p * (x1 > 0 ? y1 / x1 : y1 === 0 && x2 > 0 ? y2 / x2 : 0);
  if (p >= 1) return 1 + (p - 1) * (x2 < 1 ? (1 - y2) / (1 - x2) : y2 === 1 && x1 < 1 ? (1 - y1) / (1 - x1) : 0);
  let t = 0.5;
  for (let step = 0.25; step > 1e-12; step /= 2) t += bezier(0, x1, x2, 1, t) < p ? step : -step;
  return bezier(0, y1, y2, 1, t);
}

export function steps(p: number, count: number, lead: number, jumps: number): number {
  return p === 0 || p === 1 ? p : (Math.floor(p * count) + lead) / jumps;
}

export function spring_ringing(p: number, decay: number, cycles: number, lean: number): number {
  if (p <= 0 || p >= 1) return p <= 0 ? 0 : 1;
  return 1 - Math.exp(-decay * p) * (Math.cos(TAU * cycles * p) + lean * Math.sin(TAU * cycles * p));
}

export function spring_creeping(p: number, slow: number, fast: number, share: number): number {
  if (p <= 0 || p >= 1) return p <= 0 ? 0 : 1;
  return 1 - share * Math.exp(-slow * p) - (1 - share) * Math.exp(-fast * p);
}
