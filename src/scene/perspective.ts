// Turns `camera.matrix` into a view. Sprites lie at z = 0, so nine of its sixteen numbers count: the rows x, y and w of the
// columns x, y and 1. Those are far too large for 32 bits on a zoomed map, so the view counts from a point that is in sight.

import { numbers } from '../base/check.js';
import { fail, show } from '../base/error.js';
import type { View } from './store/view.js';

type Row = readonly [number, number, number];

const rowsOf = (matrix: readonly number[]): Row[] =>
  [0, 1, 3].map((row) => [matrix[row], matrix[4 + row], matrix[12 + row]]);
const cross = (a: Row, b: Row): Row => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];
const dot = (a: Row, b: Row): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** In clip space: the middle, and then the corners. */
const CANDIDATES = [
  [0, 0],
  [-1, -1],
  [1, -1],
  [-1, 1],
  [1, 1],
];
/** The middle is the eye, unless a corner is this many times nearer, as when the middle is at the horizon. */
const MOST_NEARER = 4;

export function parseMatrix(given: unknown): number[] {
  const matrix = numbers(given, 16, "The camera's matrix");
  const [x, y, w] = rowsOf(matrix);
  const terms = [0, 1, 2].flatMap((at) =>
    [1, 2].map((step) => Math.abs(x[at] * y[(at + step) % 3] * w[(at + 3 - step) % 3])),
  );
  if (!(Math.abs(dot(x, cross(y, w))) > 2 * Number.EPSILON * Math.max(...terms)))
    fail(
      `The camera's matrix can't be inverted: it flattens the world's plane to a line or a point, for its rows x, y and w are ${show(x)}, ${show(y)} and ${show(w)} there. Give 16 numbers column by column, from (x, y, 0, 1) to clip space.`,
    );
  return matrix;
}

/** A point of the world before the viewer, in sight if any is. */
function eyeOf([x, y, w]: readonly Row[]): Row {
  const seen = CANDIDATES.map((clip): Row => {
    const [first, second] = [x, y].map((row, axis): Row => [
      row[0] - clip[axis] * w[0],
      row[1] - clip[axis] * w[1],
      row[2] - clip[axis] * w[2],
    ]);
    const [across, down, share] = cross(first, second);
    return [across / share, down / share, 1];
  }).filter((point) => dot(w, point) > 0 && dot(w, point) < Infinity);
  const nearest = Math.min(...seen.map((point) => dot(w, point)));
  const step = (1 - w[2]) / (w[0] ** 2 + w[1] ** 2);
  return seen.find((point) => dot(w, point) <= MOST_NEARER * nearest) ?? [step * w[0], step * w[1], 1];
}

export function perspectiveView(given: readonly number[], [width, height]: readonly number[], snaps: boolean): View {
  const [x, y, w] = rowsOf(given);
  const eye = eyeOf([x, y, w]);
  const depth = dot(w, eye);
  const common = { facing: [1, 1], screen: [0, 0], snaps } as const;
  // With no tilt and a w below 0, all of the world is behind the viewer.
  if (!(depth > 0))
    return {
      ...common,
      matrix: [1, 0, 0, 1],
      eye: [0, 0],
      pivot: [-1e30, -1e30],
      perspective: { tilt: [0, 0], scale: 0 },
    };
  const [clipX, clipY] = [dot(x, eye) / depth, dot(y, eye) / depth];
  const [a, b, c, d] = [0, 1].flatMap((axis) => [
    ((x[axis] - clipX * w[axis]) * width) / (2 * depth),
    ((clipY * w[axis] - y[axis]) * height) / (2 * depth),
  ]);
  const tilt = [w[0] / depth, w[1] / depth] as const;
  // The direction across the tilt is not foreshortened. Without a tilt, it is the one that is stretched the most.
  const mostStretch = (Math.hypot(a + d, b - c) + Math.hypot(a - d, b + c)) / 2;
  const scale = Math.hypot(c * tilt[0] - a * tilt[1], d * tilt[0] - b * tilt[1]) / Math.hypot(...tilt) || mostStretch;
  const pivot = [((clipX + 1) * width) / 2, ((1 - clipY) * height) / 2] as const;
  return { ...common, matrix: [a, b, c, d], eye: [eye[0], eye[1]], pivot, perspective: { tilt, scale } };
}
