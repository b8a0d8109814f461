// What a sprite asks of the shaders. Neighbours share a draw call whose shaders do what any of them needs.
import type { Texture } from '../../texture/texture.js';
import { Property } from './record.js';

export const Feature = {
  untextured: 1,
  linear: 2,
  nearest: 4,
  /** Its quad depends on its frame: there are several, or one that is trimmed or turned. */
  frames: 8,
  /** The filter's fade into trimmed texels has to be put back. */
  fade: 16,
  scroll: 32,
  mipmaps: 64,
  normal: 128,
  add: 256,
  marks: 512,
  text: 1024,
  /** It may show a frame other than the first. Without this, a mark is a circle. */
  anyFrame: 2048,
  /** Its box is not square, or it is a line. */
  oblong: 4096,
  flash: 8192,
} as const;

/** The properties that take costlier shaders once they have left 0, and the feature that says so. */
export const FEATURE_OF: Readonly<Partial<Record<number, number>>> = {
  [Property.u]: Feature.scroll,
  [Property.v]: Feature.scroll,
  [Property.flash]: Feature.flash,
};

/** Each level needs the image padded to a multiple of its texel, which past this would waste too much. */
const HIGHEST_LEVEL = 6;

/** The last of a texture's mipmap levels. */
export function topLevelOf({ frames, mipmaps }: Texture): number {
  if (!mipmaps) return 0;
  const roomiest = frames.reduce((side, { width, height }) => Math.max(side, Math.min(width, height)), 1);
  return Math.min(HIGHEST_LEVEL, Math.floor(Math.log2(roomiest)));
}

export function featuresOf(texture: Texture | undefined): number {
  if (!texture) return Feature.untextured;
  if (!texture.hasImage) return Feature.marks;
  const { frames, filter, mipmaps } = texture;
  const trimmed = frames.some(
    ({ width, height, sourceWidth, sourceHeight, offsetX, offsetY }) =>
      width !== sourceWidth || height !== sourceHeight || offsetX !== 0 || offsetY !== 0,
  );
  return (
    Feature[filter] |
    (trimmed || frames.length !== 1 || frames[0].rotated || frames[0].upsideDown ? Feature.frames : 0) |
    (trimmed && filter === 'linear' ? Feature.fade : 0) |
    (mipmaps ? Feature.mipmaps : 0) |
    (texture.pages.isText ? Feature.text : 0)
  );
}
