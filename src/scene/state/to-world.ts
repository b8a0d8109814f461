import { finite } from '../../base/check.js';
import { inPass } from '../../cpu/pass.js';
import { parentOf } from '../../data/hierarchy.js';
import { Property } from '../../data/record.js';
import { compose, type Transform, transformPoint } from '../../math/transform.js';
import { live } from '../../property/properties.js';
import { SCREEN_SCHEMA, type SpriteState } from './sprite-state.js';

/** Where it lies in the world, or on the screen if that is its outermost parent. */
function transformOf(state: SpriteState): Transform & { onScreen: boolean } {
  const [x, y, rot, scaleX, scaleY] = [Property.x, Property.y, Property.rot, Property.scaleX, Property.scaleY].map(
    (property) => state.read(property),
  );
  const parent = parentOf(state) as SpriteState | undefined;
  if (!parent) return { x, y, rot, scaleX, scaleY, onScreen: state.schema === SCREEN_SCHEMA };
  const above = transformOf(parent);
  return { ...compose(above, { x, y, rot, scaleX, scaleY }), onScreen: above.onScreen };
}

export function toWorld(state: SpriteState, x: unknown, y: unknown): [number, number] {
  const transform = inPass(() => transformOf(live(state)));
  const point = transformPoint(transform, finite(x, "toWorld's x"), finite(y, "toWorld's y"));
  return transform.onScreen ? state.data.camera.toWorld(point) : point;
}
