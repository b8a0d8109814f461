import { finite, knownKeys, oneOf, positive, whole } from '../base/check.js';
import { fail } from '../base/error.js';
import * as curves from '../compiler/math/curves.js';
import { defineOp, type Op, type Run } from '../compiler/tape/operators.js';
import { parametricCurve } from './easing.js';

function curveOp(name: string, arity: number, run: Run): Op {
  return defineOp(name, arity, run, { wgsl: (args) => `curve_${name}(${args.join(', ')})` });
}

const CUBIC_BEZIER = /* @__PURE__ */ curveOp('cubic_bezier', 5, curves.cubic_bezier);
const STEPS = /* @__PURE__ */ curveOp('steps', 4, curves.steps);
const RINGING = /* @__PURE__ */ curveOp('spring_ringing', 4, curves.spring_ringing);
const CREEPING = /* @__PURE__ */ curveOp('spring_creeping', 4, curves.spring_creeping);

/** The curve of CSS's `cubic-bezier()`. It runs on the GPU. */
export function cubicBezier(x1: number, y1: number, x2: number, y2: number): (progress: number) => number {
  const points = [x1, y1, x2, y2].map((value) => finite(value, 'Each argument of cubicBezier'));
  for (const x of [x1, x2]) if (x < 0 || x > 1) fail(`cubicBezier's x1 and x2 must be from 0 to 1, not ${x}.`);
  return parametricCurve(CUBIC_BEZIER, points);
}

/** Where `steps` jumps, as in CSS. */
export type StepPosition = 'jump-start' | 'jump-end' | 'jump-none' | 'jump-both' | 'start' | 'end';

/** The curve of CSS's `steps()`. Like every curve it gives exactly the start at progress 0. It runs on the GPU. */
export function steps(count: number, position: StepPosition = 'end'): (progress: number) => number {
  oneOf(position, ['jump-start', 'jump-end', 'jump-none', 'jump-both', 'start', 'end'], "steps' position");
  whole(count, `The number of steps with position '${position}'`, position === 'jump-none' ? 2 : 1, 2 ** 23);
  const lead = position.endsWith('start') || position === 'jump-both' ? 1 : 0;
  const jumps = count + (position === 'jump-both' ? 1 : position === 'jump-none' ? -1 : 0);
  return parametricCurve(STEPS, [count, lead, jumps]);
}

/** The physics of a `spring`. */
export interface SpringOptions {
  /** The pull toward the end. Default 100. */
  stiffness?: number;
  /** The drag; less rings longer. Default 10. */
  damping?: number;
  /** Default 1. */
  mass?: number;
  /** The speed at the start, in distances per second of the spring's own time. Default 0. */
  velocity?: number;
}

/** The share of the distance that is left when a spring counts as at rest. */
const REST = 1e-4;
/** From this damping ratio on, the overshoot is below `REST`, and the ringing formula would magnify the GPU's error in sin. */
const NEARLY_CRITICAL = 0.95;

/** A damped spring, stretched in time to come to rest exactly at the anim's end. It runs on the GPU. */
export function spring(options: SpringOptions = {}): (progress: number) => number {
  knownKeys(options, ['stiffness', 'damping', 'mass', 'velocity'], 'spring');
  const { stiffness = 100, damping = 10, mass = 1, velocity = 0 } = options;
  const natural = Math.sqrt(positive(stiffness, "spring's stiffness") / positive(mass, "spring's mass"));
  const ratio = positive(damping, "spring's damping") / (2 * mass * natural);
  const speed = finite(velocity, "spring's velocity") / natural;
  if (!(ratio > 1e-3 && ratio < 1e3)) {
    fail(`This spring's damping ratio is ${ratio}. Keep damping / (2·√(stiffness·mass)) between 0.001 and 1000.`);
  }
  if (ratio < NEARLY_CRITICAL) {
    const frequency = Math.sqrt(1 - ratio * ratio);
    const lean = (ratio - speed) / frequency;
    const duration = Math.log(Math.hypot(1, lean) / REST) / ratio;
    return parametricCurve(RINGING, [ratio * duration, (frequency * duration) / (2 * Math.PI), lean]);
  }
  const overdamped = Math.max(ratio, 1.001);
  const fast = overdamped + Math.sqrt(overdamped * overdamped - 1);
  const slow = 1 / fast;
  const share = (fast - speed) / (fast - slow);
  const duration = Math.log(Math.max(Math.abs(share), 1) / REST) / slow;
  return parametricCurve(CREEPING, [slow * duration, fast * duration, share]);
}
