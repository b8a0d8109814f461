// The vehicles and the points that every library is given alike.
import { HEIGHT, seeded, WIDTH } from '../workload.js';

export const WAYPOINTS = 50;
/** The longest that a trip lasts. */
export const DAY = 100_000;
export const TRANSITION = 20_000;

export interface Trips {
  readonly count: number;
  readonly offsets: Uint32Array;
  readonly times: Float64Array;
  readonly xs: Float32Array;
  readonly ys: Float32Array;
}

export function makeTrips(count: number): Trips {
  const next = seeded(7);
  const rows = count * WAYPOINTS;
  const [times, xs, ys] = [new Float64Array(rows), new Float32Array(rows), new Float32Array(rows)];
  for (let row = 0; row < rows; row++) {
    const first = row % WAYPOINTS === 0;
    times[row] = first ? 0 : times[row - 1] + ((1 + next()) * DAY) / (2 * WAYPOINTS);
    xs[row] = first ? WIDTH * next() : xs[row - 1] + 40 * (next() - 0.5);
    ys[row] = first ? HEIGHT * next() : ys[row - 1] + 40 * (next() - 0.5);
  }
  return { count, offsets: Uint32Array.from({ length: count + 1 }, (_, at) => at * WAYPOINTS), times, xs, ys };
}

/** With `seeks`, each frame is at some other time of the day. */
export const momentOf = (time: number, seeks: boolean): number => (seeks ? (time * 1237) % (0.7 * DAY) : time);

export interface Layout {
  readonly xs: Float32Array;
  readonly ys: Float32Array;
}

export function makeLayouts(count: number): Layout[] {
  const next = seeded(8);
  const column = (size: number): Float32Array => new Float32Array(count).map(() => size * next());
  return [0, 1].map(() => ({ xs: column(WIDTH), ys: column(HEIGHT) }));
}
