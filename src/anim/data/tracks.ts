// Columns of values over times that never fall. Keyframes are made of them, and so are paths.
import { emitGuides } from '../../compiler/link/moving-rows.js';
import { Table } from '../../compiler/math/table.js';
import type { TapeBuilder } from '../../compiler/tape/builder.js';
import { choose, ifBelow, place } from '../../compiler/tape/idioms.js';
import { ops } from '../../compiler/tape/operators.js';
import type { Piecewise } from '../../compiler/tape/piecewise.js';
import type { Reg } from '../../compiler/tape/shape.js';
import { copyForTable, emitNumber, emitSearch } from './tables.js';

/** How a value goes from one row to the next. */
export type Interpolation = 'linear' | 'step' | 'smooth' | 'angle';

/** The rows of one track. Only an empty track has `last` before `first`. */
export interface TrackRows {
  readonly first: Reg;
  readonly last: Reg;
}

/** A moment between a row and the next, which in a track of one row is the same. */
export interface Cursor extends TrackRows {
  readonly key: Reg;
  readonly time: Reg;
  readonly row: Reg;
  readonly next: Reg;
  readonly age: Reg;
  readonly dt: Reg;
  readonly progress: Reg;
}

export class Tracks {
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
    const next = tape.op(ops.min, tape.op(ops.add, row, tape.literal(1)), bounds.last);
    const from = tape.field(times, row);
    const age = tape.op(ops.since, time, from);
    const dt = this.between(tape, from, tape.field(times, next));
    const progress = this.extrapolates
      ? tape.op(ops.add, tape.op(ops.div, age, dt), tape.op(ops.instant, age, dt))
      : tape.op(ops.progress, age, dt);
    return { ...bounds, key, time, row, next, age, dt, progress };
  }

  between(tape: TapeBuilder, earlier: Reg, later: Reg): Reg {
    return tape.op(this.times.width === 2 ? ops.since : ops.sub, later, earlier);
  }
}

/** Steffen's slope at a row, from the slopes and durations on either side. It is 0 at a peak, and never overshoots. */
function emitTangent(tape: TapeBuilder, slope: Reg, dt: Reg, otherSlope: Reg, otherDt: Reg): Reg {
  const op = tape.op.bind(tape);
  const weighted = op(
    ops.div,
    op(ops.add, op(ops.mul, slope, otherDt), op(ops.mul, otherSlope, dt)),
    op(ops.add, dt, otherDt),
  );
  // As a multiple of `slope`, which has to lie from 0 to 2.
  const most = op(ops.mul, op(ops.min, op(ops.div, otherSlope, slope), tape.literal(1)), tape.literal(2));
  const multiple = op(ops.max, op(ops.min, op(ops.div, weighted, slope), most), tape.literal(0));
  return choose(tape, otherDt, multiple, tape.literal(1));
}

export class TrackColumn extends Table implements Piecewise {
  constructor(
    readonly tracks: Tracks,
    numbers: ArrayLike<number>,
    readonly interpolate: Interpolation,
  ) {
    super(...copyForTable(numbers));
  }

  get rowCount(): number {
    return this.tracks.rows;
  }

  moves(row: number): boolean {
    const times = this.tracks.times.data;
    return this.data[row] !== this.data[row + 1] && times[row] < times[row + 1];
  }

  emitGuides(tape: TapeBuilder, time: Reg, row: Reg, key: Reg): [Reg, Reg] {
    return emitGuides(this, tape, time, row, key);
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
    const { row, next, age, dt, progress, key } = cursor;
    const [from, to] = [emitNumber(tape, this, row), emitNumber(tape, this, next)];
    const untilNext = (value: Reg): Reg => tape.op(ops.before, tape.op(ops.since, age, dt), value, to);
    let value: Reg;
    if (interpolate === 'step') value = untilNext(from);
    else if (interpolate === 'angle') {
      const turn = tape.op(ops.wrap, tape.op(ops.sub, to, from), tape.literal(-180), tape.literal(180));
      value = tape.op(ops.add, from, tape.op(ops.mul, turn, progress));
      if (!this.tracks.extrapolates) value = untilNext(value);
    } else
      value = tape.op(
        ops.mix,
        from,
        to,
        interpolate === 'smooth' ? this.#emitSmooth(tape, cursor, from, to) : progress,
      );
    return this.tracks.unlessEmpty(tape, key, value);
  }

  /** The eased progress. At a track's ends and beside a jump, the slope is the straight line's. */
  #emitSmooth(tape: TapeBuilder, { row, next, first, last, dt, progress }: Cursor, from: Reg, to: Reg): Reg {
    const { tracks } = this;
    const [zero, one] = [tape.literal(0), tape.literal(1)];
    const slope = tape.op(ops.div, tape.op(ops.sub, to, from), dt);
    const reach = (earlier: Reg, later: Reg): Reg => {
      const otherDt = tracks.between(tape, tape.field(tracks.times, earlier), tape.field(tracks.times, later));
      const rise = tape.op(ops.sub, emitNumber(tape, this, later), emitNumber(tape, this, earlier));
      return tape.op(ops.div, emitTangent(tape, slope, dt, tape.op(ops.div, rise, otherDt), otherDt), tape.literal(3));
    };
    const leaving = reach(tape.op(ops.max, tape.op(ops.sub, row, one), first), row);
    const arriving = tape.op(ops.sub, one, reach(next, tape.op(ops.min, tape.op(ops.add, next, one), last)));
    const inside = tracks.extrapolates ? tape.op(ops.progress, progress, one) : progress;
    const eased = tape.op(ops.bezier, zero, leaving, arriving, one, inside);
    return tracks.extrapolates ? tape.op(ops.add, eased, tape.op(ops.sub, progress, inside)) : eased;
  }
}
