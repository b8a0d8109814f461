// The sprites of a target that can be seen, as points or circles in the world.
import { inPass } from '../cpu/pass.js';
import { frameOf, type MaterialSpec } from '../data/materials.js';
import type { SceneData } from '../data/scene-data.js';
import type { Subject } from './target.js';
import { EXTENT, POSITION, type WorldColumns, worldColumns } from './world-columns.js';

export interface Points {
  /** Rising. */
  readonly indices: Uint32Array;
  readonly x: Float32Array;
  readonly y: Float32Array;
}

export interface Circles extends Points {
  readonly radii: Float32Array;
}

const dataAt = (subject: Subject, at: number): SceneData => (Array.isArray(subject) ? subject[at] : subject).data;

/** Leaves out the hidden, and brings the rest from the screen into the world and from slots into places. */
function gather(subject: Subject, { x, y, material }: WorldColumns, radii?: Float32Array): Points & Partial<Circles> {
  const total = material.length;
  const ring = Array.isArray(subject) ? undefined : subject.body.ring;
  const firstPlace = ring && total > 0 ? ring.placeOf(0) : 0;
  // A full ring wraps round, and its newest particles then have the lowest places.
  const wrapsAt = ring ? Math.min(total, ring.capacity - firstPlace) : total;
  const indices = new Uint32Array(total);
  const copyOf = (column: Float32Array): Float32Array => (wrapsAt < total ? column.slice() : column);
  const [xs, ys, sizes] = [copyOf(x), copyOf(y), radii && copyOf(radii)];
  let count = 0;
  for (const [from, to, shift] of [
    [wrapsAt, total, -wrapsAt],
    [0, wrapsAt, firstPlace],
  ]) {
    for (let at = from; at < to; at++) {
      if (material[at] === 0) continue;
      if (material[at] < 0) [xs[at], ys[at]] = dataAt(subject, at).camera.toWorld([xs[at], ys[at]]);
      x[count] = xs[at];
      y[count] = ys[at];
      if (radii) radii[count] = sizes![at];
      indices[count++] = at + shift;
    }
  }
  return { indices: indices.subarray(0, count), x, y, radii };
}

/** The world's units in one CSS pixel, along the axis that has more. */
function unitsInPixel({ camera }: SceneData): number {
  const [origin, ...steps] = (
    [
      [0, 0],
      [1, 0],
      [0, 1],
    ] as const
  ).map((point) => camera.toWorld(point));
  return Math.max(...steps.map(([x, y]) => Math.hypot(x - origin[0], y - origin[1])));
}

/** Half the longer side of each sprite, as it is drawn. */
function radiiOf(subject: Subject, { scaleX, scaleY, frame, material }: Required<WorldColumns>): Float32Array {
  const radii = new Float32Array(material.length);
  const units = new Map<SceneData, number>();
  const measure = (from: number, to: number, { texture, size, sizeUnits }: MaterialSpec): void => {
    const data = dataAt(subject, from);
    for (let at = from; at < to; at++) {
      const { sourceWidth, sourceHeight, scale } = frameOf(texture, frame[at]);
      const width = size ? size[0] : sourceWidth / scale;
      const height = size ? size[1] : sourceHeight / scale;
      radii[at] = Math.max(Math.abs(width * scaleX[at]), Math.abs(height * scaleY[at])) / 2;
      if (material[at] < 0 || (sizeUnits === 'pixels' && material[at] > 0))
        radii[at] *= units.get(data) ?? units.set(data, unitsInPixel(data)).get(data)!;
    }
  };
  if (Array.isArray(subject))
    subject.forEach((state, at) => material[at] === 0 || measure(at, at + 1, state.appearance));
  else if (radii.length > 0) {
    const { styles } = subject.body;
    measure(0, radii.length, styles.appearance);
    for (const index of styles.restyled()) measure(index, index + 1, styles.appearanceAt(index));
  }
  return radii;
}

export function pointsOf(subject: Subject): Points {
  return inPass(() => gather(subject, worldColumns(subject, POSITION)));
}

export function circlesOf(subject: Subject, radius: number | undefined): Circles {
  return inPass(() => {
    const columns = worldColumns(subject, radius === undefined ? EXTENT : POSITION);
    const radii =
      radius === undefined
        ? radiiOf(subject, columns as Required<WorldColumns>)
        : new Float32Array(columns.x.length).fill(radius);
    return gather(subject, columns, radii) as Circles;
  });
}
