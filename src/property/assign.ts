import { AnimFunc, type Operand } from '../anim/anim.js';
import { revision } from '../base/revision.js';
import { valueOf } from '../compiler/cpu/scalar.js';
import { type Binding, inputsReadBy, traitsOf, variesBySprite } from '../compiler/tape/binding.js';
import { Trait } from '../compiler/tape/shape.js';
import { bind } from './bind.js';
import { refuseCycle } from './cycles.js';
import { type Cause, live, type Properties } from './properties.js';

/** Every assignment of an anim comes through here. Whatever can fail does so before the first property changes. */
export function assign(
  owner: Properties,
  properties: readonly number[],
  operands: readonly Operand[],
  cause: Cause = 'assignment',
): void {
  const assignments = bind(owner, properties, operands);
  // Binding may have called a user's function.
  live(owner);
  let followed = false;
  for (let at = 0; at < properties.length; at++) {
    const operand = operands[at];
    followed ||= owner.isFollowed(properties[at]);
    if (operand instanceof AnimFunc) operand.fallBackTo(cheapValue(owner, properties[at]));
  }
  if (followed) refuseCycle(owner, properties, assignments);
  owner.store(properties, assignments, cause);
  revision.count++;
  for (let at = 0; at < properties.length; at++) {
    const operand = operands[at];
    const assigned = assignments[at];
    if (typeof operand === 'number' || variesBySprite(assigned)) continue;
    // An anim may outlive the scene, and must not keep what the other properties on its tape follow.
    const binding = assigned as Binding;
    operand.played = binding.inputs.length > 0 ? { ...binding, inputs: inputsReadBy(binding) } : binding;
    operand.playedOn = owner.clock;
  }
}

/** The property's value, where that can be had without calling anyone's function or looking at each sprite. */
function cheapValue(owner: Properties, property: number): number {
  const assigned = owner.assigned(property);
  const costly = traitsOf(assigned) & (Trait.sprite | Trait.live | Trait.call);
  return costly ? owner.schema.defaults[property] : valueOf(assigned, owner.clock.time);
}
