// Assigns an object of props as one step: animated and plain properties, the parent and the life.
import { Anim } from '../../anim/anim.js';
import { isRecord, nonNegative } from '../../base/check.js';
import { fail, show } from '../../base/error.js';
import { assignFields } from '../../property/fields.js';
import { live, propertiesOf } from '../../property/properties.js';
import { parsePlainProps, PLAIN_NAMES } from './appearance.js';
import type { SpriteState } from './sprite-state.js';

export const SPRITE_KEYS: readonly string[] = [...PLAIN_NAMES, 'parent', 'life'];

/** `keys` are those that it has besides its animated properties. */
export function assignProps(state: SpriteState, props: unknown, keys: readonly string[] = state.keys): void {
  live(state);
  if (!isRecord(props)) return assignFields(state, props);
  const plain = parsePlainProps(props);
  const life = props.life === undefined || state.born === undefined ? undefined : parseLife(props.life);
  if (props.parent !== undefined) parseParent(state, props.parent);
  assignFields(state, props, keys);
  // An `each` function may have removed or moved the parent meanwhile.
  if (props.parent !== undefined) state.data.hierarchy.setParent(state, parseParent(state, props.parent));
  if (plain) state.restyle(plain);
  if (life !== undefined) state.data.lifetimes.set(state, state.born!, life);
}

function parseLife(life: unknown): number {
  if (life instanceof Anim)
    fail('life must be a plain number, not an anim. For sprites that each have their own, use an emitter.');
  return life === Infinity ? life : nonNegative(life, 'life');
}

function parseParent(child: SpriteState, value: unknown): SpriteState | undefined {
  if (value === null) return undefined;
  const parent = propertiesOf(value) as SpriteState | undefined;
  if (!parent?.data || parent.particles)
    fail(`parent must be a container, a sprite or null, not ${show(value)}. Make one with scene.container().`);
  if (parent.removed) fail(`This parent has been removed. Give the ${child.schema.kind} another, or null.`);
  if (parent.data !== child.data)
    fail(`This parent belongs to another scene. Give the ${child.schema.kind} one of its own scene.`);
  if (parent.count !== undefined && parent.rows !== child.rows)
    fail(
      "A batch of a dataset's rows can be paired only with another that was spawned from the same rows, with the same repeat. Follow its xy with attrgetter, or use one of its sprites: batch.at(i).",
    );
  if (parent.count !== undefined && (parent.count !== child.count || child.particles)) {
    fail(
      `A batch of ${parent.count} can be the parent only of a batch of that size, not of this ${child.schema.kind}. Use one of its sprites: batch.at(i).`,
    );
  }
  child.data.hierarchy.check(child, parent);
  return parent;
}
