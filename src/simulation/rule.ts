import type { Operand, Value } from '../anim/anim.js';
import type { Field } from '../anim/formula/field.js';
import { parseHoles } from '../anim/formula/formula.js';
import { checkTemplate } from '../anim/formula/syntax.js';
import { parseRule, type Statement } from './rule-syntax.js';

/** What a simulation does to each particle in each step, from the tag `rule`. */
export class Rule {
  /** @internal */
  readonly holes: readonly (Operand | Field)[];
  readonly #parts: readonly string[];
  readonly #fields: ReadonlySet<number>;

  /** @internal */
  constructor(parts: readonly string[], values: readonly unknown[]) {
    checkTemplate('rule', parts, values.length);
    [this.holes, this.#fields] = parseHoles(values, 'rule');
    this.#parts = [...parts];
    parseRule(parts, this.#fields);
  }

  /** @internal Throws if it has a name that is not among these. */
  statementsFor(state: readonly string[]): Statement[] {
    return parseRule(this.#parts, this.#fields, state);
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Rule';
  }
}

/**
 * The statements of a simulation's step. Its holes take numbers, anims, functions and fields.
 * For text that is not in your source, call `rule([text])`.
 *
 * @example
 * const fall = rule`
 *   vy += ${gravity} * dt; y += vy * dt
 *   if (y > 450) { restart }
 * `;
 */
export function rule(parts: readonly string[], ...values: (Value | Field)[]): Rule {
  return new Rule(parts, values);
}
