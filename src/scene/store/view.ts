// What a camera comes to at one moment: the way from the world to the canvas, and back.

import { fail } from '../../base/error.js';

/** screen = matrix · (world − eye) + pivot, in CSS pixels. The matrix is by columns. */
export interface View {
  readonly matrix: readonly [number, number, number, number];
  readonly eye: readonly [number, number];
  readonly pivot: readonly [number, number];
  /** −1 on an axis that the projection mirrors, so that pictures still read the right way. */
  readonly facing: readonly [number, number];
  /** Where the children of the screen count from. It is not 0 for a layer that is cut off by the canvas's edge. */
  readonly screen: readonly [number, number];
  readonly snaps: boolean;
}

export function project({ matrix: [a, b, c, d], eye, pivot }: View, [x, y]: readonly number[]): [number, number] {
  return [a * (x - eye[0]) + c * (y - eye[1]) + pivot[0], b * (x - eye[0]) + d * (y - eye[1]) + pivot[1]];
}

export function unproject({ matrix: [a, b, c, d], eye, pivot }: View, point: readonly number[]): [number, number] {
  const [x, y] = [point[0] - pivot[0], point[1] - pivot[1]];
  const area = a * d - b * c;
  if (area === 0)
    fail("The camera's zoom is 0, so the whole world is at one point. Give it another zoom before calling toWorld.");
  return [(d * x - c * y) / area + eye[0], (a * y - b * x) / area + eye[1]];
}
