// The sprites of a target that can be seen, as circles in the world.
import { frameOf, type MaterialSpec, sizeOf } from '../store/materials.js';
import type { SceneData } from '../store/scene-data.js';
import { unproject } from '../store/view.js';
import { floats, words } from './scratch.js';
import type { Subject } from './target.js';
import { EXTENT, POSITION, type WorldColumns, worldColumns } from './world-columns.js';

export interface Circles {
  /** Rising. The columns may be longer. */
  readonly indices: Uint32Array;
  readonly x: WorldColumns['x'];
  readonly y: WorldColumns['y'];
  readonly radii: Float32Array;
}

const dataAt = (subject: Subject, at: number): SceneData => (Array.isArray(subject) ? subject[at] : subject).data;

/** Moves those that are shown to the front, from `count` on, and returns the count after them. */
function compact(
  from: Omit<Circles, 'indices'>,
  material: WorldColumns['material'],
  first: number,
  end: number,
  shift: number,
  to: Circles,
  count: number,
): number {
  for (let at = first; at < end; at++) {
    if (material[at] === 0) continue;
    if (count !== at || from !== to) {
      to.x[count] = from.x[at];
      to.y[count] = from.y[at];
      to.radii[count] = from.radii[at];
    }
    to.indices[count++] = at + shift;
  }
  return count;
}

function leaveScreen(subject: Subject, { x, y, material }: WorldColumns): void {
  if (!Array.isArray(subject) && !subject.data.usesScreen) return;
  for (let at = 0; at < material.length; at++)
    if (material[at] < 0) [x[at], y[at]] = dataAt(subject, at).camera.toWorld([x[at], y[at]]);
}

/** Leaves out the hidden, and brings the rest from the screen into the world and from slots into places. */
function gather(subject: Subject, columns: WorldColumns, radii: Float32Array): Circles {
  const { x, y, material } = columns;
  const total = material.length;
  const ring = Array.isArray(subject) ? undefined : subject.body.ring;
  const firstPlace = ring && total > 0 ? ring.placeOf(0) : 0;
  // A full ring wraps round, and its newest particles then have the lowest places.
  const wrapsAt = ring ? Math.min(total, ring.capacity - firstPlace) : total;
  leaveScreen(subject, columns);
  const to = { indices: words(total), x, y, radii };
  const from = wrapsAt < total ? { x: x.slice(), y: y.slice(), radii: radii.slice() } : to;
  const count = compact(
    from,
    material,
    0,
    wrapsAt,
    firstPlace,
    to,
    compact(from, material, wrapsAt, total, -wrapsAt, to, 0),
  );
  return { ...to, indices: to.indices.subarray(0, count) };
}

/** The world's units in one CSS pixel, along the axis that has more. Under a matrix, that is at the middle of the view. */
function unitsInPixel({ camera }: SceneData): number {
  const flat = { ...camera.view(), eye: [0, 0], pivot: [0, 0], perspective: undefined } as const;
  return Math.max(Math.hypot(...unproject(flat, [1, 0])), Math.hypot(...unproject(flat, [0, 1])));
}

function halveLongerSides(
  radii: Float32Array,
  { scaleX, scaleY, frame }: Required<WorldColumns>,
  from: number,
  to: number,
  { texture, size }: MaterialSpec,
  heightUnit: number,
): void {
  let shown = frame[from];
  let [width, height] = size ?? sizeOf(frameOf(texture, shown));
  for (let at = from; at < to; at++) {
    if (!size && frame[at] !== shown) [width, height] = sizeOf(frameOf(texture, (shown = frame[at])));
    const across = Math.abs(width * scaleX[at]);
    const down = Math.abs(height * heightUnit * scaleY[at]);
    radii[at] = 0.5 * (across > down ? across : down);
  }
}

/** Half the longer side of each sprite, as it is drawn. */
function radiiOf(subject: Subject, columns: Required<WorldColumns>): Float32Array {
  const { material } = columns;
  const radii = floats(material.length);
  const units = new Map<SceneData, number>();
  const measure = (from: number, to: number, spec: MaterialSpec): void => {
    const data = dataAt(subject, from);
    const inPixels = spec.sizeUnits === 'pixels';
    if (!inPixels && !data.usesScreen) return halveLongerSides(radii, columns, from, to, spec, 1);
    const unit = units.get(data) ?? units.set(data, unitsInPixel(data)).get(data)!;
    // A line's length is never in pixels.
    halveLongerSides(radii, columns, from, to, spec, inPixels && spec.asLine ? unit : 1);
    for (let at = from; at < to; at++) if ((inPixels && !spec.asLine) || material[at] < 0) radii[at] *= unit;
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

/** Call it within `withScratch`. */
export function circlesOf(subject: Subject, radius: number | undefined, isFar: boolean): Circles {
  const columns = worldColumns(subject, radius === undefined ? EXTENT : POSITION, isFar);
  return gather(
    subject,
    columns,
    radius === undefined ? radiiOf(subject, columns as Required<WorldColumns>) : floats(columns.x.length).fill(radius),
  );
}
