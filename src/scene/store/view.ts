// What a camera comes to at one moment: the way from the world to the canvas, and back.

import { fail } from '../../base/error.js';
import type { Pair } from './materials.js';

/**
 * With d = world − eye, screen = matrix · d / (1 + tilt · d) + pivot, in CSS pixels. The matrix is by columns.
 * The eye is always on or near the canvas, so that what is in view has a small d, which 32 bits can hold.
 */
export interface View {
  readonly matrix: readonly [number, number, number, number];
  readonly eye: Pair;
  readonly pivot: Pair;
  /** −1 on an axis that the projection mirrors, so that pictures still read the right way. */
  readonly facing: Pair;
  /** Where the children of the screen count from. It is not 0 for a layer that is cut off by the canvas's edge. */
  readonly screen: Pair;
  readonly snaps: boolean;
  /** Only under `camera.matrix`, where sprites face the viewer. `scale` is the pixels that a unit of their size has at the eye. */
  readonly perspective?: { readonly tilt: Pair; readonly scale: number };
}

/** 1 at the eye, more further away, and 0 or less behind the viewer. */
export const depthAt = ({ perspective }: View, across: number, down: number): number =>
  perspective ? 1 + perspective.tilt[0] * across + perspective.tilt[1] * down : 1;

/** NaN for a point behind the viewer. */
export function project(view: View, [x, y]: readonly number[]): [number, number] {
  const {
    matrix: [a, b, c, d],
    eye,
    pivot,
  } = view;
  const [across, down] = [x - eye[0], y - eye[1]];
  const depth = depthAt(view, across, down);
  return depth > 0
    ? [(a * across + c * down) / depth + pivot[0], (b * across + d * down) / depth + pivot[1]]
    : [NaN, NaN];
}

/** NaN for a point above the horizon. */
export function unproject(view: View, point: readonly number[]): [number, number] {
  const {
    matrix: [a, b, c, d],
    eye,
    pivot,
  } = view;
  const [x, y] = [point[0] - pivot[0], point[1] - pivot[1]];
  const area = a * d - b * c;
  if (area === 0)
    fail("The camera's zoom is 0, so the whole world is at one point. Give it another zoom before calling toWorld.");
  const [across, down] = [(d * x - c * y) / area, (a * y - b * x) / area];
  const nearness = depthAt(view, -across, -down);
  return nearness > 0 ? [across / nearness + eye[0], down / nearness + eye[1]] : [NaN, NaN];
}

/** The pixels in one unit of each of the world's axes, at the eye. */
export const pixelsPerUnit = ({ matrix: [a, b, c, d] }: View): Pair => [Math.hypot(a, b), Math.hypot(c, d)];
