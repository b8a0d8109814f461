import * as math from '../math/ops.js';
import { random } from '../math/random.js';

export type Run = (a: number, b: number, c: number, d: number, e: number) => number;

/** One kind of instruction. Those without `run` read something from outside the tape. */
export interface Op {
  readonly id: number;
  readonly name: string;
  readonly arity: number;
  readonly run: Run | undefined;
  /** The WGSL expression for 32-bit arguments. */
  readonly wgsl: (args: readonly string[]) => string;
  /** Has a `wide_<name>` in shaders/wide.wgsl. */
  readonly wide: boolean;
}

export const allOps: Op[] = [];

export function defineOp(name: string, arity: number, run?: Run, traits: Partial<Pick<Op, 'wgsl' | 'wide'>> = {}): Op {
  const { wide = false, wgsl = (args): string => `op_${name}(${args.join(', ')})` } = traits;
  const op = { id: allOps.length, name, arity, run, wide, wgsl };
  allOps.push(op);
  return op;
}

const wide = { wide: true };

export const ops = {
  /** A number that is part of the shape. */
  literal: defineOp('literal', 0),
  /** A number that is not. */
  param: defineOp('param', 0),
  now: defineOp('now', 0),
  index: defineOp('index', 0),
  column: defineOp('column', 0),
  /** A followed property, proxy or function. */
  source: defineOp('source', 0),
  /** A property of another batch, sprite by sprite. */
  batch: defineOp('batch', 0),
  table: defineOp('table', 0),
  seek: defineOp('seek', 2),
  field: defineOp('field', 2),
  /** A user's function as an easing curve. */
  call: defineOp('call', 1),

  add: defineOp('add', 2, math.add, wide),
  sub: defineOp('sub', 2, math.sub, wide),
  mul: defineOp('mul', 2, math.mul, wide),
  div: defineOp('div', 2, math.div, wide),
  mod: defineOp('mod', 2, math.mod, wide),
  min: defineOp('min', 2, (a, b) => math.min(a, b), wide),
  max: defineOp('max', 2, (a, b) => math.max(a, b), wide),
  neg: defineOp('neg', 1, math.neg, wide),
  abs: defineOp('abs', 1, math.abs, wide),
  floor: defineOp('floor', 1, math.floor, wide),
  round: defineOp('round', 1, math.round),
  sqrt: defineOp('sqrt', 1, math.sqrt),
  sin: defineOp('sin', 1, math.sin),
  cos: defineOp('cos', 1, math.cos),
  since: defineOp('since', 2, math.since, wide),
  before: defineOp('before', 3, math.before, wide),
  progress: defineOp('progress', 2, math.progress),
  instant: defineOp('instant', 2, math.instant),
  repeat: defineOp('repeat', 1, math.repeat),
  reverse: defineOp('reverse', 1, math.reverse),
  mix: defineOp('mix', 3, math.mix, wide),
  bezier: defineOp('bezier', 5, math.bezier),
  wrap: defineOp('wrap', 3, math.wrap),
  fold: defineOp('fold', 3, math.fold),
  random: defineOp('random', 5, random),
} as const;
