import type { Derive } from '../compiler/link/derivation.js';
import { type Anim, type Anims, toOperand, type Value } from './anim.js';
import { derivedAnims } from './derived.js';
import type { Fits } from './slot-types.js';
import { mapTuple } from './tuples.js';

/**
 * What an anim, or a tuple of them, gives `dt` earlier. For a followed property that is its present anim at the earlier time.
 *
 * @example
 * scene.spawn(20, { xy: ago(sprite.attrgetter('xy'), index.mul(50)) });
 */
export function ago<Place>(value: Value, dt: Value): Fits<Anim, Place>;
export function ago<const T extends readonly Value[], Place>(value: T, dt: Value): Fits<Anims<T>, Place>;
export function ago(value: unknown, dt: unknown): unknown {
  const derive: Derive = (linker, earlier, ...values) => {
    const viewpoint = { earlier: linker.value(earlier), deep: true };
    return values.map((assigned) => linker.value(assigned, viewpoint));
  };
  return mapTuple(value, 'ago', (members) =>
    derivedAnims(
      'ago',
      members.length,
      [toOperand(dt, "ago's dt"), ...members.map((member) => toOperand(member, "ago's value"))],
      derive,
    ),
  );
}
