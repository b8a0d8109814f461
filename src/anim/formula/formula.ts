import { fail } from '../../base/error.js';
import { limits } from '../../base/limits.js';
import { FINITE } from '../../compiler/tape/formula-ops.js';
import { type Anim, type Operand, Operation, toOperand, type Value } from '../anim.js';
import { elapsed } from '../elapsed.js';
import { index } from '../per-sprite.js';
import { asSlot, type Fits } from '../slot-types.js';
import type { Field } from './field.js';
import { meaningOf, vocabularyWith } from './functions.js';
import { checkTemplate, type Formula, Parser } from './syntax.js';

/** A template's strings are the same object at each call, so its text is read once. */
const parsed = /* @__PURE__ */ new WeakMap<readonly string[], Formula>();

function formulaOf(parts: readonly string[], fields: ReadonlySet<number>): Formula {
  const known = fields.size === 0 ? parsed.get(parts) : undefined;
  const formula = known ?? new Parser(parts, vocabularyWith('pi', 'index', 'elapsed'), fields).whole();
  if (Object.isFrozen(parts) && fields.size === 0) parsed.set(parts, formula);
  return formula;
}

/** @internal Checks the holes of a formula or a rule, and finds those that hold a field. */
export function parseHoles(
  values: readonly unknown[],
  kind: string,
): [holes: (Operand | Field)[], fields: Set<number>] {
  const holes = values.map((value, at) => (isField(value) ? value : toOperand(value, `Hole ${at + 1} of the ${kind}`)));
  return [holes, new Set([...holes.keys()].filter((at) => isField(holes[at])))];
}

// By its tag, so that a program with formulas need not carry fields.
const isField = (value: unknown): value is Field => Object.prototype.toString.call(value) === '[object Field]';

function build(formula: Formula, holes: readonly (Operand | Field)[], depth: number): Operand {
  if (typeof formula === 'number') return formula;

  if (depth > limits.expressionDepth)
    fail(`This formula is nested more than ${limits.expressionDepth} deep, which is the limit. Make it shorter.`);
  const args = formula.args.map((arg) => build(arg, holes, depth + 1));
  if ('hole' in formula) {
    const hole = holes[formula.hole];
    return isField(hole) ? hole.at(args[0], args[1]) : hole;
  }
  const { name } = formula;
  if (args.length === 0) return name === 'pi' ? Math.PI : name === 'index' ? index : elapsed();
  return new Operation(meaningOf(name), args);
}

/**
 * A formula as an anim. Its holes take numbers, anims and functions, and fields, which are called. For text that is not in your source, call `calc([text])`.
 *
 * @example
 * dots.y = calc`${middle} + sin(index / 40 + elapsed / 300) * ${height}`;
 */
export function calc<Place>(parts: readonly string[], ...values: (Value | Field)[]): Fits<Anim, Place> {
  checkTemplate('calc', parts, values.length);
  const [holes, fields] = parseHoles(values, 'formula');
  return asSlot<Anim, Place>(new Operation(FINITE, [build(formulaOf(parts, fields), holes, 0)]));
}
