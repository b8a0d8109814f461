import { finite, knownKeys, nonNegative } from '../../base/check.js';
import { fail } from '../../base/error.js';

/** The options of `renderer.pick`. */
export interface PickOptions {
  /** In CSS pixels. A miss gives the nearest sprite within it. Default 0. */
  radius?: number;
  /** Sprites fainter than this, with their parents' alpha, don't count. Default 0. */
  minAlpha?: number;
}

/** @internal `Pick` in pick.wgsl. The alpha is a byte, as in a record. */
export type Probe = readonly [x: number, y: number, radius: number, leastAlpha: number];

/** @internal */
export function probeOf(x: number, y: number, options: PickOptions): Probe {
  knownKeys(options, ['radius', 'minAlpha'], 'pick');
  const minAlpha = nonNegative(options.minAlpha ?? 0, 'minAlpha');
  if (minAlpha > 1) fail(`minAlpha must be from 0 to 1, not ${minAlpha}.`);
  const radius = Math.min(nonNegative(options.radius ?? 0, "pick's radius"), 1e30);
  return [
    finite(x, "pick's x"),
    finite(y, "pick's y"),
    radius,
    Math.max(Math.round(255 * minAlpha), Math.ceil(minAlpha)),
  ];
}
