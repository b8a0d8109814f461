/** How a sprite's colour meets what is behind it. */
export type Blend = 'normal' | 'add' | 'multiply' | 'screen';

/** In the order of their numbers in draw.wgsl. */
export const BLEND_MODES: readonly Blend[] = ['normal', 'add', 'multiply', 'screen'];

/** On an opaque target, `add` is `normal` with an alpha of 0. */
export function familyOf(blend: Blend): Blend {
  return blend === 'add' ? 'normal' : blend;
}
