import { isList } from '../base/check.js';
import { fail, show } from '../base/error.js';
import type { Unsized } from '../base/unsized.js';
import type { Derive } from '../compiler/link/derivation.js';
import { headings } from '../compiler/link/linker.js';
import { Differentiator } from '../compiler/link/motion.js';
import { ATAN2 } from '../compiler/tape/formula-ops.js';
import { ops } from '../compiler/tape/operators.js';
import { type Anim, type Operand, toOperand, type Value } from './anim.js';
import { derivedAnims } from './derived.js';
import { asSlot, type Fits } from './slot-types.js';

/** Two values, for a point. */
export type Point = readonly [Value, Value] | Unsized<Value>;

/** @internal */
export function pointOperands(point: unknown, what: string): Operand[] {
  if (!isList(point) || point.length !== 2) fail(`${what} must be a pair of values, x and y, not ${show(point)}.`);
  return Array.from(point, (value) => toOperand(value, `Each part of ${what}`));
}

/**
 * The direction of travel in degrees, as `rot` counts them. A jump does not turn it. What has come to rest keeps its last
 * direction, and what has yet to start has its first.
 *
 * @example
 * sprite.rot = heading(sprite.attrgetter('xy'));
 */
export function heading<Place>(xy: Point): Fits<Anim, Place> {
  headings.inUse = true;
  const derive: Derive = (linker, ...axes) => {
    const { tape } = linker;
    const viewpoint = { deep: true };
    const [x, y] = axes.map((assigned) => linker.value(assigned, viewpoint));
    const [dx, dy] = new Differentiator(tape).velocity(x, y);
    return [tape.op(ops.mul, tape.op(ATAN2, dy, dx), tape.param(180 / Math.PI))];
  };
  return asSlot<Anim, Place>(derivedAnims('heading', 1, pointOperands(xy, "heading's xy"), derive)[0]);
}
