// The functions and operators that formulas and rules have, as instructions.
import { CELLS } from '../../compiler/math/formula-ops.js';
import type { TapeBuilder } from '../../compiler/tape/builder.js';
import { ATAN2, EXP, HYPOT, LATTICE, LOG, POW } from '../../compiler/tape/formula-ops.js';
import { choose, clamp, ifBelow, share } from '../../compiler/tape/idioms.js';
import { type Op, ops } from '../../compiler/tape/operators.js';
import type { Reg } from '../../compiler/tape/shape.js';
import { type Macro } from '../anim.js';

/** Value noise: the lattice's corners, blended along each axis that is given. With `slopeAlong`, its derivative along that axis. */
function noise(tape: TapeBuilder, point: readonly Reg[], slopeAlong = -1): Reg {
  const axes = point.map((value) => {
    const whole = tape.op(ops.floor, value);
    const cell = tape.op(ops.mod, whole, tape.literal(CELLS));
    return {
      cells: [cell, tape.op(ops.add, cell, tape.literal(1))],
      part: tape.op(ops.sub, value, whole),
    };
  });
  const weights = axes.map(({ part }, axis) =>
    axis === slopeAlong
      ? tape.op(ops.mul, tape.op(ops.mul, tape.literal(6), part), tape.op(ops.sub, tape.literal(1), part))
      : smooth(tape, part),
  );
  const blend = (corner: Reg[]): Reg => {
    if (corner.length === axes.length)
      return tape.op(LATTICE, ...[...corner, tape.literal(0), tape.literal(0)].slice(0, 3));
    const axis = corner.length;
    const [low, high] = axes[axis].cells.map((cell) => blend([...corner, cell]));
    return axis === slopeAlong
      ? tape.op(ops.mul, tape.op(ops.sub, high, low), weights[axis])
      : tape.op(ops.mix, low, high, weights[axis]);
  };
  return blend([]);
}

function smooth(tape: TapeBuilder, t: Reg): Reg {
  return tape.op(ops.bezier, tape.literal(0), tape.literal(0), tape.literal(1), tape.literal(1), t);
}

type Meaning = readonly [fewest: number, most: number, write: Op | Macro];

function functions(): Map<string, Meaning> {
  const over = (op: Op, from: Macro = (_, first) => first): Meaning => [
    1,
    Infinity,
    (tape, first, ...rest) => rest.reduce((result, next) => tape.op(op, result, next), from(tape, first)),
  ];
  const of = (op: Op): Meaning => [op.arity, op.arity, op];
  return new Map<string, Meaning>([
    ...[ops.abs, ops.floor, ops.sqrt, ops.sin, ops.cos, ops.mix, EXP, LOG, POW, ATAN2].map(
      (op) => [op.name, of(op)] as const,
    ),
    [
      'sign',
      [1, 1, (tape, a) => choose(tape, a, tape.op(ops.before, a, tape.literal(-1), tape.literal(1)), tape.literal(0))],
    ],
    ['ceil', [1, 1, (tape, a) => tape.op(ops.neg, tape.op(ops.floor, tape.op(ops.neg, a)))]],
    ['round', [1, 1, (tape, a) => tape.op(ops.floor, tape.op(ops.add, a, tape.param(0.5)))]],
    ['fract', [1, 1, (tape, a) => tape.op(ops.mod, a, tape.literal(1))]],
    ['tan', [1, 1, (tape, a) => tape.op(ops.div, tape.op(ops.sin, a), tape.op(ops.cos, a))]],
    ['hypot', over(HYPOT, (tape, a) => tape.op(ops.abs, a))],
    ['min', over(ops.min)],
    ['max', over(ops.max)],
    ['clamp', [3, 3, clamp]],
    ['smoothstep', [3, 3, (tape, low, high, x) => smooth(tape, share(tape, x, low, high))]],
    ['noise', [1, 3, (tape, ...point) => noise(tape, point)]],
    ['curlX', [2, 3, (tape, ...point) => noise(tape, point, 1)]],
    ['curlY', [2, 3, (tape, ...point) => tape.op(ops.neg, noise(tape, point, 0))]],
  ]);
}

function operators(): Record<string, Op | Macro> {
  const below =
    (swapped: boolean, yes: number): Macro =>
    (tape, a, b) =>
      ifBelow(tape, swapped ? b : a, swapped ? a : b, tape.literal(yes), tape.literal(1 - yes));
  const truth = (tape: TapeBuilder, a: Reg, yes = 1): Reg => choose(tape, a, tape.literal(yes), tape.literal(1 - yes));
  return {
    '+': ops.add,
    '-': ops.sub,
    '*': ops.mul,
    '/': ops.div,
    '%': ops.mod,
    '**': POW,
    '<': below(false, 1),
    '>=': below(false, 0),
    '>': below(true, 1),
    '<=': below(true, 0),
    '!=': (tape, a, b) => truth(tape, tape.op(ops.sub, a, b)),
    '==': (tape, a, b) => truth(tape, tape.op(ops.sub, a, b), 0),
    '&&': (tape, a, b) => choose(tape, a, truth(tape, b), tape.literal(0)),
    '||': (tape, a, b) => choose(tape, a, tape.literal(1), truth(tape, b)),
    '!': (tape, a) => truth(tape, a, 0),
    '?': choose,
    negate: ops.neg,
  };
}

export const FUNCTIONS = /* @__PURE__ */ functions();
export const OPERATORS = /* @__PURE__ */ operators();

/** The functions, and these names that take no arguments. */
export const vocabularyWith = (...names: string[]): Map<string, readonly [number, number]> =>
  new Map([
    ...names.map((name) => [name, [0, 0]] as const),
    ...Array.from(FUNCTIONS, ([name, [fewest, most]]) => [name, [fewest, most]] as const),
  ]);

export const meaningOf = (name: string): Op | Macro => FUNCTIONS.get(name)?.[2] ?? OPERATORS[name];
