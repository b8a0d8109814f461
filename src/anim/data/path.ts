import { fixFields } from '../../base/read-only.js';
import { Table } from '../../compiler/math/table.js';
import type { Lowering } from '../../compiler/tape/lowering.js';
import { ops } from '../../compiler/tape/operators.js';
import { type Anim, toOperand, type Value, Written } from '../anim.js';
import { asSlot, type Fits } from '../slot-types.js';
import { type Polyline, polylineOfData, polylineOfPoints } from './polyline.js';
import { checkList } from './tables.js';
import { type Cursor, TrackColumn, Tracks } from './tracks.js';

/** A line to move along at an even pace. Make one with `path`. */
export class Path {
  /** Its length, moves left out. */
  readonly length: number;
  readonly #tracks: Tracks;
  readonly #columns: readonly TrackColumn[];

  /** @internal It is a track whose times are distances. */
  constructor({ xs, ys, distances }: Polyline) {
    this.length = distances[distances.length - 1];
    fixFields<Path>(this, 'Make another path', 'length');
    this.#tracks = new Tracks(new Table(new Float64Array(distances)), distances.length, undefined, false);
    this.#columns = [xs, ys].map((numbers) => new TrackColumn(this.#tracks, numbers, 'linear'));
  }

  /** The point at this fraction of its length, held at the ends. */
  at<Place>(progress: Value): Fits<[Anim, Anim], Place> {
    const share = toOperand(progress, "at's progress");
    const cursorOf = (lowering: Lowering): Cursor => {
      const { tape } = lowering;
      const key = tape.literal(0);
      return this.#tracks.emitCursor(
        tape,
        key,
        this.#tracks.emitBounds(tape, key),
        tape.op(ops.mul, lowering.value(share, 'unit'), tape.param(this.length)),
      );
    };
    const [x, y] = this.#columns.map(
      (column) =>
        new Written([share], (lowering) =>
          column.emit(
            lowering.tape,
            lowering.once(cursorOf, () => cursorOf(lowering)),
          ),
        ),
    );
    return asSlot<[Anim, Anim], Place>([x, y]);
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Path';
  }
}

/**
 * A path from SVG path data, or from a list of points.
 *
 * @example
 * const xy = path('M0 0Q200 300 400 0').at(lerp(0, 1, { dt: 2000 }));
 * scene.sprite({ xy, rot: heading(xy) });
 */
export function path(data: string | ArrayLike<ArrayLike<number>>): Path {
  return new Path(
    typeof data === 'string'
      ? polylineOfData(data)
      : polylineOfPoints(checkList(data, "path's data, if it is no string,")),
  );
}
