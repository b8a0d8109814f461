import { finite } from '../../base/check.js';
import { inPass } from '../../compiler/cpu/pass.js';
import { compose, type Transform, transformPoint } from '../../compiler/math/transform.js';
import { live } from '../../property/properties.js';
import { parentOf } from '../store/hierarchy.js';
import { Property } from '../store/record.js';
import { SCREEN_SCHEMA, type SpriteState } from './sprite-state.js';

/** Where it lies in the world, or on the screen if that is its outermost parent. */
export interface WorldTransform extends Transform {
  readonly onScreen: boolean;
}

/** Call it within a pass. */
export function transformOf(state: SpriteState): WorldTransform {
  const own = {
    x: state.read(Property.x),
    y: state.read(Property.y),
    rot: state.read(Property.rot),
    scaleX: state.read(Property.scaleX),
    scaleY: state.read(Property.scaleY),
    onScreen: state.schema === SCREEN_SCHEMA,
  };
  const parent = parentOf(state) as SpriteState | undefined;
  if (!parent) return own;
  const above = transformOf(parent);
  return { ...compose(above, own, state.appearance.asLine), onScreen: above.onScreen };
}

/** False if it has been removed, or it or any parent is hidden. */
export function isShown(state: SpriteState): boolean {
  if (state.removed || !state.appearance.visible) return false;
  const parent = parentOf(state) as SpriteState | undefined;
  return !parent || isShown(parent);
}

export function toWorld(state: SpriteState, x: unknown, y: unknown): [number, number] {
  const transform = inPass(() => transformOf(live(state)));
  const point = transformPoint(transform, finite(x, "toWorld's x"), finite(y, "toWorld's y"));
  return transform.onScreen ? state.data.camera.toWorld(point) : point;
}
