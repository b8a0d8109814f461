import { lowOf } from '../../base/floats.js';
import { Materials } from '../../scene/store/materials.js';
import type { View } from '../../scene/store/view.js';
import { packStruct } from '../../scene/store/struct.js';

export interface Viewport {
  /** In CSS pixels. */
  readonly size: readonly [number, number];
  /** In device pixels. */
  readonly pixels: readonly [number, number];
  /** For one that is only a part of its target: the device pixel at which it begins. */
  readonly corner?: readonly [number, number];
}

/** The camera and the canvas. `zoom` is the most that a sprite's size is stretched at the eye, and `eye_low` what 32 bits lose of that. */
export const VIEW_FIELDS = {
  matrix: 4,
  eye: 2,
  pivot: 2,
  facing: 2,
  size: 2,
  pixels: 2,
  corner: 2,
  screen: 2,
  tilt: 2,
  eye_low: 2,
  zoom: 1,
} as const;

export const VIEW_FLOATS = 24;
/** Those before `tilt`, which are all that the fallback's shaders take. */
export const FLAT_VIEW_FLOATS = 18;

/** What the shaders must be able to do, as the bits of their `uses`. */
export const Uses = { pixels: 1, marks: 2, snap: 4, perspective: 8 } as const;

export const usesOf = ({ usesPixels, usesMarks }: Materials, { snaps, perspective }: View): number =>
  (usesPixels ? Uses.pixels : 0) |
  (usesMarks ? Uses.marks : 0) |
  (snaps ? Uses.snap : 0) |
  (perspective ? Uses.perspective : 0);

export const zoomOf = ({ matrix, perspective }: View): number =>
  perspective?.scale ?? Math.max(Math.hypot(matrix[0], matrix[2]), Math.hypot(matrix[1], matrix[3]));

export function packView(view: View, viewport: Viewport): number[] {
  return packStruct(VIEW_FIELDS, {
    ...view,
    ...viewport,
    corner: viewport.corner ?? [0, 0],
    tilt: view.perspective?.tilt ?? [0, 0],
    eye_low: view.eye.map(lowOf),
    zoom: zoomOf(view),
  });
}

/** True if a circle in the world is one in device pixels, to a part in a thousand. */
export function isConformal({ matrix, perspective }: View, { size, pixels }: Viewport): boolean {
  const [a, b, c, d] = (perspective ? [1, 0, 0, 1] : matrix).map(
    (value, at) => (value * pixels[at & 1]) / size[at & 1],
  );
  const evenRatio = Math.abs((pixels[0] * size[1]) / (pixels[1] * size[0]) - 1) < 2e-3;
  return evenRatio && Math.hypot(a * a + b * b - c * c - d * d, 2 * (a * c + b * d)) <= 4e-3 * (a * a + b * b);
}
