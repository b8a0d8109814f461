import { fail, show } from '../../base/error.js';
import { limits } from '../../base/limits.js';
import { CELLS } from '../../compiler/math/formula-ops.js';
import type { TapeBuilder } from '../../compiler/tape/builder.js';
import { ATAN2, EXP, FINITE, HYPOT, LATTICE, LOG, POW } from '../../compiler/tape/formula-ops.js';
import { choose, clamp, ifBelow, share } from '../../compiler/tape/idioms.js';
import { type Op, ops } from '../../compiler/tape/operators.js';
import type { Reg } from '../../compiler/tape/shape.js';
import { type Anim, type Macro, type Operand, Operation, toOperand, type Value } from '../anim.js';
import { elapsed } from '../elapsed.js';
import { index } from '../per-sprite.js';
import { asSlot, type Fits } from '../slot-types.js';
import { type Formula, parseFormula } from './formula-syntax.js';

/** Value noise: the lattice's corners, blended along each axis that is given. */
function noise(tape: TapeBuilder, ...point: Reg[]): Reg {
  const axes = point.map((value) => {
    const whole = tape.op(ops.floor, value);
    const cell = tape.op(ops.mod, whole, tape.literal(CELLS));
    return {
      cells: [cell, tape.op(ops.add, cell, tape.literal(1))],
      weight: smooth(tape, tape.op(ops.sub, value, whole)),
    };
  });
  const blend = (corner: Reg[]): Reg => {
    if (corner.length === axes.length)
      return tape.op(LATTICE, ...[...corner, tape.literal(0), tape.literal(0)].slice(0, 3));
    const { cells, weight } = axes[corner.length];
    return tape.op(ops.mix, blend([...corner, cells[0]]), blend([...corner, cells[1]]), weight);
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
    ['noise', [1, 3, noise]],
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

const FUNCTIONS = /* @__PURE__ */ functions();
const OPERATORS = /* @__PURE__ */ operators();

/** A template's strings are the same object at each call, so its text is read once. */
const parsed = /* @__PURE__ */ new WeakMap<readonly string[], Formula>();

function formulaOf(parts: readonly string[]): Formula {
  const known = parsed.get(parts);
  if (known !== undefined) return known;
  const vocabulary = new Map<string, readonly [number, number]>([
    ['pi', [0, 0]],
    ['index', [0, 0]],
    ['elapsed', [0, 0]],
  ]);
  for (const [name, [fewest, most]] of FUNCTIONS) vocabulary.set(name, [fewest, most]);
  const formula = parseFormula(parts, vocabulary);
  if (Object.isFrozen(parts)) parsed.set(parts, formula);
  return formula;
}

function build(formula: Formula, holes: readonly Operand[], depth: number): Operand {
  if (typeof formula === 'number') return formula;
  if ('hole' in formula) return holes[formula.hole];
  if (depth > limits.expressionDepth)
    fail(`This formula is nested more than ${limits.expressionDepth} deep, which is the limit. Make it shorter.`);
  const { name, args } = formula;
  if (args.length === 0) return name === 'pi' ? Math.PI : name === 'index' ? index : elapsed();
  return new Operation(
    FUNCTIONS.get(name)?.[2] ?? OPERATORS[name],
    args.map((arg) => build(arg, holes, depth + 1)),
  );
}

/**
 * A formula as an anim. Its holes take numbers, anims and functions. For text that is not in your source, call `calc([text])`.
 *
 * @example
 * dots.y = calc`${middle} + sin(index / 40 + elapsed / 300) * ${height}`;
 */
export function calc<Place>(parts: readonly string[], ...values: Value[]): Fits<Anim, Place> {
  if (!Array.isArray(parts) || parts.length !== values.length + 1 || parts.some((part) => typeof part !== 'string'))
    fail(`calc is a tag, as in calc\`1 + \${x}\`, but was given ${show(parts)}. For a string, call calc([text]).`);
  const holes = values.map((value, at) => toOperand(value, `Hole ${at + 1} of the formula`));
  return asSlot<Anim, Place>(new Operation(FINITE, [build(formulaOf(parts), holes, 0)]));
}
