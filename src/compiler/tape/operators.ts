// Every instruction that a tape can have, with how the CPU runs it and how WGSL spells it.
import * as math from '../math/ops.js';
import { random } from '../math/random.js';
import { seek, subtableHandle, type Table } from '../math/table.js';

export type Run = (a: number, b: number, c: number, d: number, e: number) => number;

/** Reads a table. It is given the instruction's other arguments, and its `imm`. */
export type LookUp = (table: Table, a: number, b: number, c: number, imm: number) => number;

/** The part of a `TapeBuilder` that `rate` needs. */
export interface RateWriter {
  op(op: Op, ...args: number[]): number;
  param(value: number): number;
  input(op: Op, table: Table): number;
}

/** One kind of instruction. Those without `run` or `lookUp` read something from outside the tape. */
export interface Op {
  readonly id: number;
  readonly name: string;
  readonly arity: number;
  readonly run: Run | undefined;
  /** For an operator whose first argument is a table. */
  readonly lookUp: LookUp | undefined;
  /** The WGSL expression. Its arguments are 32-bit floats, but for a table's address and the one at `wideArgument`. */
  readonly wgsl: (args: readonly string[], imm?: number) => string;
  readonly wideArgument: number | undefined;
  /** WGSL that only kernels with this operator need. */
  readonly library: string | undefined;
  /** Can be worked out in 64 bits, as a rule by a `wide_<name>` in wide.wgsl. */
  readonly wide: boolean;
  /** For all but extreme values it gives its first argument, so wide values and turns pass through it. */
  readonly transparent: boolean;
  /** The trait of its table, if that is one that a process computes or a dataset's. */
  readonly reads: 'computed' | 'dataset' | undefined;
  /** Its WGSL gives 64 bits. */
  readonly givesWide: boolean;
  /** Writes how fast its value changes, where that does not follow from its arguments. */
  readonly rate: ((tape: RateWriter, table: Table, args: readonly number[]) => number) | undefined;
}

export const allOps: Op[] = [];

export function defineOp(name: string, arity: number, run?: Run, traits: Partial<Op> = {}): Op {
  const { lookUp, wideArgument, library, wide = false, transparent = false, reads, givesWide = false, rate } = traits;
  const { wgsl = (args): string => `op_${name}(${args.join(', ')})` } = traits;
  const op = {
    id: allOps.length,
    name,
    arity,
    run,
    lookUp,
    wgsl,
    wideArgument,
    library,
    wide,
    transparent,
    reads,
    givesWide,
    rate,
  };
  allOps.push(op);
  return op;
}

function fieldOp(name: string): Op {
  return defineOp(name, 2, undefined, {
    givesWide: name === 'field',
    lookUp: ({ data }, row, _b, _c, imm) => data[row + imm],
    wgsl: (args, imm) => `op_${name}(${args.join(', ')}, ${imm}u)`,
  });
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
  /** A particle's time of birth, the number that keys its randoms, and a value as it was then. Its emitter fills them in. */
  birth: defineOp('birth', 0),
  serial: defineOp('serial', 0),
  atBirth: defineOp('at_birth', 0),
  table: defineOp('table', 0),
  seek: defineOp('seek', 2, undefined, { lookUp: seek, wideArgument: 1 }),
  /** The number at a row plus `imm`, in a table that the GPU has in 64 bits, and in one that it has in 32. */
  field: fieldOp('field'),
  element: fieldOp('element'),
  /** A table that lies within another, at an address that is read from that one. */
  subtable: defineOp('subtable', 2, subtableHandle),
  /** Its first argument, which is not to be worked out until the second has been, and anew whenever that changes. */
  after: defineOp('after', 2, (value) => value),
  /** Its second argument, or the third if the first is above 0. That is seldom, so the third is worked out only then. */
  branch: defineOp('branch', 3, (test, usual, rare) => (test > 0 ? rare : usual), wide),
  /** A time that stands in for `now`. */
  stopped: defineOp('stopped', 1, (time) => time, { transparent: true, wgsl: ([time]) => time }),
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
  /** A count over a rate. The GPU multiplies by the interval instead. */
  spaced: defineOp('spaced', 3, (count, _interval, rate) => count / rate, wide),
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
  /** A value that comes from one row of a table, with that table, the time, the row and the sprite's key, for `heading`. */
  piece: defineOp('piece', 5, (value) => value, { transparent: true }),
  /** A `piece` whose table is not at hand: its value and time, then the rows that `heading` goes by as time runs on and back. */
  guided: defineOp('guided', 4, (value) => value, { transparent: true }),
} as const;

/** The operators whose `imm` is a position among the inputs. */
export const READS_INPUT = new Set([ops.column, ops.source, ops.batch, ops.table, ops.call, ops.atBirth]);
