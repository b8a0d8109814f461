import type { View } from '../../scene/camera.js';
import { packStruct } from '../../scene/store/struct.js';

export interface Viewport {
  /** In CSS pixels. */
  readonly size: readonly [number, number];
  /** In device pixels. */
  readonly pixels: readonly [number, number];
}

/** The camera and the canvas. `zoom` is the most that the matrix stretches any length. */
export const VIEW_FIELDS = {
  matrix: 4,
  eye: 2,
  pivot: 2,
  facing: 2,
  size: 2,
  pixels: 2,
  zoom: 1,
} as const;

export const zoomOf = ({ matrix }: View): number =>
  Math.max(Math.hypot(matrix[0], matrix[2]), Math.hypot(matrix[1], matrix[3]));

export function packView(view: View, viewport: Viewport): number[] {
  return packStruct(VIEW_FIELDS, { ...view, ...viewport, zoom: zoomOf(view) });
}
