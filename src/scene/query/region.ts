// A region, checked and laid out as floats. Twin of within.wgsl.
import { isArrayLike, knownKeys, nonNegative, numbers } from '../../base/check.js';
import { fail, show } from '../../base/error.js';
import { limits } from '../../base/limits.js';

/** A part of the world. A rect's corners may be in any order, and a polygon's inside goes by the even-odd rule. */
export type Region =
  | { readonly rect: readonly [left: number, top: number, right: number, bottom: number] | ArrayLike<number> }
  | { readonly circle: readonly [x: number, y: number, radius: number] | ArrayLike<number> }
  | { readonly polygon: ArrayLike<readonly [x: number, y: number] | ArrayLike<number>> };

/** @internal */
export const Shape = { rect: 0, circle: 1, polygon: 2 } as const;

/** @internal Where each part begins. A circle has its three numbers at `own`; a polygon its bands' count, and how many there are to a unit. */
export const Part = { box: 0, shape: 4, own: 5, starts: 8 } as const;

/** Bands multiply the edges that cross them, so there are fewer of them where that would take more than this many. */
const MOST_EDGES = 2 ** 20;

const bandOf = (y: number, top: number, count: number, density: number): number =>
  Math.min(count - 1, Math.floor((y - top) * density));

function boxOf(corners: readonly number[][]): number[] {
  const box = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of corners)
    box.splice(0, 4, Math.min(box[0], x), Math.min(box[1], y), Math.max(box[2], x), Math.max(box[3], y));
  return box;
}

/** Edges are listed by horizontal band, so that a point meets only those near its own height. */
function layOutPolygon(corners: readonly number[][]): Float32Array<ArrayBuffer> {
  const box = boxOf(corners);
  // A lasso that has only just begun holds nothing.
  if (corners.length < 3 || box[1] === box[3]) return Float32Array.of(1, 1, 0, 0, Shape.rect, 0, 0, 0, 0);
  const count = Math.min(corners.length, 256, Math.floor(MOST_EDGES / corners.length));
  const density = Math.fround(Math.min(count / (box[3] - box[1]), 1e30));
  const bands = Array.from({ length: count }, (): number[] => []);
  corners.forEach((from, at) => {
    const to = corners[(at + 1) % corners.length];
    const [upper, lower] = from[1] < to[1] ? [from, to] : [to, from];
    // A GPU may round a point into the next band.
    const [first, last] = [upper, lower].map(([, y]) => bandOf(y, box[1], count, density));
    for (let band = Math.max(0, first - 1); band <= Math.min(count - 1, last + 1); band++)
      bands[band].push(...upper, ...lower);
  });
  const starts = [Part.starts + count + 1];
  for (const edges of bands) starts.push(starts[starts.length - 1] + edges.length);
  const floats = new Float32Array(starts[count]);
  floats.set([...box, Shape.polygon, count, density, 0, ...starts]);
  bands.forEach((edges, band) => floats.set(edges, starts[band]));
  return floats;
}

/** @internal */
export interface CheckedRegion {
  readonly centre: readonly [number, number];
  /** As if it were looked at, `REGION_PIXELS` across. That decides whether 32 bits are enough to search it. */
  readonly pixelsPerUnit: readonly [number, number];
  /** Its floats, counted from this point. */
  layOut(origin: readonly number[]): Float32Array<ArrayBuffer>;
}

/** With so few, a game's small circle far along its level is still searched in 32 bits. */
const REGION_PIXELS = 16;

function checked(
  corners: readonly number[][],
  radius: number,
  layOut: (corners: number[][]) => Float32Array<ArrayBuffer>,
): CheckedRegion {
  const [left, top, right, bottom] = corners.length > 0 ? boxOf(corners) : [0, 0, 0, 0];
  const [across, down] = [right - left, bottom - top].map((side) => REGION_PIXELS / (side + 2 * radius || Infinity));
  return {
    centre: [left / 2 + right / 2, top / 2 + bottom / 2],
    pixelsPerUnit: [across, down],
    layOut: (origin) => layOut(corners.map((corner) => corner.map((place, axis) => Math.fround(place - origin[axis])))),
  };
}

/** @internal */
export function checkRegion(region: unknown): CheckedRegion {
  knownKeys(region, Object.keys(Shape), 'A region');
  const given = Object.entries(region as object).filter(([, value]) => value !== undefined);
  if (given.length !== 1)
    fail(
      `A region has one of rect, circle and polygon, but this has ${given.length}. Give, say, { circle: [x, y, radius] }.`,
    );
  const [[shape, value]] = given;
  if (shape === 'polygon') {
    if (!isArrayLike(value) || value.length > limits.corners)
      fail(`A region's polygon must be a list of at most ${limits.corners} corners [x, y], not ${show(value)}.`);
    return checked(
      Array.from(value, (corner, at) => numbers(corner, 2, `corner ${at} of the polygon`)),
      0,
      layOutPolygon,
    );
  }
  if (shape === 'rect') {
    const [a, b, c, d] = numbers(value, 4, "the region's rect");
    return checked(
      [
        [a, b],
        [c, d],
      ],
      0,
      (corners) => Float32Array.of(...boxOf(corners), Shape.rect, 0, 0, 0, 0),
    );
  }
  const [x, y, radius] = numbers(value, 3, "the region's circle");
  nonNegative(radius, "The circle's radius");
  return checked([[x, y]], radius, ([centre]) =>
    Float32Array.of(-3.4e38, -3.4e38, 3.4e38, 3.4e38, Shape.circle, ...centre, radius, 0),
  );
}

/** @internal */
export function contains(region: Float32Array, x: number, y: number): boolean {
  if (!(x >= region[0] && y >= region[1] && x <= region[2] && y <= region[3])) return false;
  if (region[Part.shape] === Shape.rect) return true;
  if (region[Part.shape] === Shape.circle)
    return (x - region[Part.own]) ** 2 + (y - region[Part.own + 1]) ** 2 <= region[Part.own + 2] ** 2;
  const band = Part.starts + bandOf(y, region[1], region[Part.own], region[Part.own + 1]);
  let inside = false;
  for (let at = region[band], end = region[band + 1]; at < end; at += 4) {
    const crosses = y >= region[at + 1] && y < region[at + 3];
    if (
      crosses &&
      (x - region[at]) * (region[at + 3] - region[at + 1]) < (y - region[at + 1]) * (region[at + 2] - region[at])
    )
      inside = !inside;
  }
  return inside;
}
