import type { Unsized } from '../base/unsized.js';
import { type Op, ops } from '../compiler/tape/operators.js';
import { type Anim, type Anims, combine, toOperand, type Value, type Values } from './anim.js';
import type { Fits } from './slot-types.js';
import { spread } from './tuples.js';

/** An operator that takes values or tuples on either side. A single value pairs with every member of a tuple. */
export interface Operator {
  <Place>(a: Value, b: Value): Fits<Anim, Place>;
  <const T extends readonly Value[], Place>(
    a: T,
    b: Value | NoInfer<Values<T>> | Unsized<Value>,
  ): Fits<Anims<T>, Place>;
  <const T extends readonly Value[], Place>(a: Value, b: T): Fits<Anims<T>, Place>;
}

function operator(op: Op): Operator {
  // A function beside a tuple becomes one anim, and so is still called once a frame.
  const once = (value: unknown): unknown => (typeof value === 'function' ? toOperand(value, op.name) : value);
  const apply = (a: unknown, b: unknown): unknown =>
    spread(
      [once(a), once(b)],
      op.name,
      () => true,
      (pair) => combine(op, ...pair),
    );
  return apply as Operator;
}

/** `a` plus `b`. */
export const add: Operator = /* @__PURE__ */ operator(ops.add);
/** `a` minus `b`. */
export const sub: Operator = /* @__PURE__ */ operator(ops.sub);
/** `a` times `b`. */
export const mul: Operator = /* @__PURE__ */ operator(ops.mul);
/** `a` divided by `b`, or 0 where `b` is 0. */
export const div: Operator = /* @__PURE__ */ operator(ops.div);
