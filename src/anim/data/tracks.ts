// Columns of values over times that never fall. Keyframes are made of them, and so are paths.
import type { Segment } from './interpolation.js';
import { emitGuides } from '../../compiler/link/moving-rows.js';
import { Table } from '../../compiler/math/table.js';
import type { TapeBuilder } from '../../compiler/tape/builder.js';
import { ifBelow, place } from '../../compiler/tape/idioms.js';
import { ops } from '../../compiler/tape/operators.js';
import type { Guides, IndexedPiecewise, Piecewise } from '../../compiler/tape/piecewise.js';
import type { Reg } from '../../compiler/tape/shape.js';
import {
  emitInterpolated,
  emitSegment,
  type Interpolation,
  type Series,
  type Times,
  type TrackRows,
} from './interpolation.js';
import { copyForTable, emitNumber, emitSearch } from './tables.js';

/** A moment on the track of the sprite with this key. */
export interface Cursor extends Segment {
  readonly key: Reg;
}

export class Tracks implements Times {
  /** The fewest rows in any track. */
  readonly shortest: number;

  /** Without `offsets` there is one track. */
  constructor(
    readonly times: Table,
    readonly rows: number,
    readonly offsets: Table | undefined,
    readonly extrapolates: boolean,
  ) {
    this.shortest = rows;
    for (let at = 1; offsets && at < offsets.data.length; at++)
      this.shortest = Math.min(this.shortest, offsets.data[at] - offsets.data[at - 1]);
  }

  /** Both rows can be read, even for an empty track. */
  emitBounds(tape: TapeBuilder, key: Reg): TrackRows {
    if (!this.offsets) return { first: tape.literal(0), last: tape.param(Math.max(this.rows - 1, 0)) };
    const first = tape.field(this.offsets, key);
    const last = tape.op(ops.sub, tape.field(this.offsets, key, 1), tape.literal(1));
    return this.shortest > 0
      ? { first, last }
      : { first: place(tape, first, Math.max(this.rows, 1)), last: tape.op(ops.max, last, tape.literal(0)) };
  }

  /** `value`, or 0 for an empty track. */
  unlessEmpty(tape: TapeBuilder, key: Reg, value: Reg): Reg {
    if (this.shortest > 0) return value;
    if (!this.offsets) return tape.literal(0);
    return ifBelow(tape, tape.field(this.offsets, key), tape.field(this.offsets, key, 1), value, tape.literal(0));
  }

  emitCursor(tape: TapeBuilder, key: Reg, bounds: TrackRows, time: Reg, given?: Reg): Cursor {
    const { times } = this;
    const row = given ?? emitSearch(tape, times, time, bounds.first, tape.op(ops.sub, bounds.last, tape.literal(1)));
    return { ...emitSegment(tape, this, bounds, time, row), key };
  }

  timeAt(tape: TapeBuilder, row: Reg): Reg {
    return tape.field(this.times, row);
  }

  between(tape: TapeBuilder, earlier: Reg, later: Reg): Reg {
    return tape.op(this.times.width === 2 ? ops.since : ops.sub, later, earlier);
  }
}

export class TrackColumn extends Table implements IndexedPiecewise, Series {
  constructor(
    readonly tracks: Tracks,
    numbers: ArrayLike<number>,
    readonly interpolate: Interpolation,
  ) {
    super(...copyForTable(numbers));
  }

  get times(): Times {
    return this.tracks;
  }

  valueAt(tape: TapeBuilder, row: Reg): Reg {
    return emitNumber(tape, this, row);
  }

  get rowCount(): number {
    return this.tracks.rows;
  }

  moves(row: number): boolean {
    const times = this.tracks.times.data;
    return this.data[row] !== this.data[row + 1] && times[row] < times[row + 1];
  }

  emitGuides(tape: TapeBuilder, time: Reg, row: Reg, key: Reg): Guides {
    return emitGuides([this], tape, time, row, key)[0];
  }

  emitGuidesWith(other: Piecewise, tape: TapeBuilder, time: Reg, row: Reg, key: Reg): Guides[] | undefined {
    if (!(other instanceof TrackColumn) || other.tracks !== this.tracks) return undefined;
    // An angle that goes a whole turn differs from row to row, and yet stands still.
    if (this.interpolate === 'angle' || other.interpolate === 'angle') return undefined;
    return emitGuides([this, other], tape, time, row, key);
  }

  emitBounds(tape: TapeBuilder, key: Reg): [Reg, Reg] {
    const { first, last } = this.tracks.emitBounds(tape, key);
    return [first, tape.op(ops.sub, last, tape.literal(1))];
  }

  /** Steps have no direction of their own, so they go as straight lines here. */
  emitRow(tape: TapeBuilder, time: Reg, row: Reg, key: Reg): Reg {
    const cursor = this.tracks.emitCursor(tape, key, this.tracks.emitBounds(tape, key), time, row);
    return this.#emitValue(tape, cursor, this.interpolate === 'step' ? 'linear' : this.interpolate);
  }

  emit(tape: TapeBuilder, cursor: Cursor): Reg {
    const { time, row, key } = cursor;
    return tape.op(
      ops.piece,
      this.#emitValue(tape, cursor, this.interpolate),
      tape.input(ops.table, this),
      time,
      row,
      key,
    );
  }

  #emitValue(tape: TapeBuilder, cursor: Cursor, interpolate: Interpolation): Reg {
    return this.tracks.unlessEmpty(tape, cursor.key, emitInterpolated(tape, this, cursor, interpolate));
  }
}
