// Turns the anims of one assignment into bindings. What shares a tape is stored and worked out once: all the
// properties of a batch, and of a single value, the members of a tuple.
import type { Anim, Operand } from '../anim/anim.js';
import type { Assigned, Binding } from '../compiler/tape/binding.js';
import { bindingOf } from '../compiler/tape/builder.js';
import { borrowLowering, returnLowering, type Scope } from '../compiler/tape/lowering.js';
import { bindByTemplate, IRREGULAR, keepTemplate, templateKey } from '../compiler/tape/templates.js';
import type { Properties } from './properties.js';
import type { Schema } from './schema.js';

const isNumber = (value: unknown): value is number => typeof value === 'number';

export function bind(
  owner: Properties,
  properties: readonly number[],
  operands: readonly Operand[],
): readonly Assigned[] {
  const assignments = operands.slice() as Assigned[];
  if (owner.count !== undefined) {
    if (!operands.every(isNumber)) lower(owner, properties, operands, 0, operands.length, assignments);
    return assignments;
  }
  for (let first = 0, end = 0; first < operands.length; first = end) {
    end = tupleEnd(owner.schema, properties, operands, first);
    if (typeof operands[first] === 'number') continue;
    const anims = operands as readonly Anim[];
    let key = templateKey(anims, first, end);
    // A missing start may be a number assigned earlier in the same step, and is each member's own.
    for (let at = first; at < end; at++)
      if (anims[at].open && (properties.indexOf(properties[at]) < at || (at > first && anims[at] === anims[first])))
        key = IRREGULAR;
    if (key !== IRREGULAR && bindByTemplate(key, anims, first, owner, properties[first], assignments)) continue;
    lower(owner, properties, operands, first, end, assignments);
    if (key !== IRREGULAR) keepTemplate(key, assignments.slice(first, end) as Binding[]);
  }
  return assignments;
}

function lower(
  scope: Scope,
  properties: readonly number[],
  operands: readonly Operand[],
  first: number,
  end: number,
  assignments: Assigned[],
): void {
  const lowering = borrowLowering(scope, scope.count !== undefined || end > first + 1);
  const { roots, ends } = lowering;
  try {
    for (let at = first; at < end; at++) {
      const operand = operands[at];
      if (typeof operand === 'number') continue;
      const earlier = operand.open && at > 0 ? operands[properties.lastIndexOf(properties[at], at - 1)] : undefined;
      roots[at] = lowering.root(operand, properties[at], isNumber(earlier) ? earlier : undefined);
      ends[at] = lowering.end;
    }
    const tape = lowering.finish();
    for (let at = first; at < end; at++)
      if (typeof operands[at] !== 'number') assignments[at] = bindingOf(tape, roots[at], ends[at]);
  } finally {
    returnLowering(lowering);
  }
}

/** A tuple lies within one swizzle. */
function tupleEnd(
  { continuesTuple }: Schema,
  properties: readonly number[],
  operands: readonly Operand[],
  first: number,
): number {
  let end = first + 1;
  while (end < operands.length && properties[end] === properties[end - 1] + 1 && continuesTuple[properties[end]]) {
    const previous = operands[end - 1];
    const next = operands[end];
    if (typeof previous === 'number' || typeof next === 'number' || (next.tuple ?? null) !== previous.tuple) break;
    end++;
  }
  return end;
}
