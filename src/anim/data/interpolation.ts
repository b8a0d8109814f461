// How a value goes through rows of times and numbers, wherever those are kept: in keyframes, a path or a dataset's history.

import { oneOf } from '../../base/check.js';
import { TapeBuilder } from '../../compiler/tape/builder.js';
import { choose } from '../../compiler/tape/idioms.js';
import { ops } from '../../compiler/tape/operators.js';
import type { Reg } from '../../compiler/tape/shape.js';

/** How a value goes from one row to the next. */
export type Interpolation = 'linear' | 'step' | 'smooth' | 'angle';

export const parseInterpolation = (given: unknown): Interpolation =>
  oneOf(given ?? 'linear', ['linear', 'step', 'smooth', 'angle'], 'interpolate');

/** Times that never fall. */
export interface Times {
  readonly extrapolates: boolean;
  timeAt(tape: TapeBuilder, row: Reg): Reg;
  between(tape: TapeBuilder, earlier: Reg, later: Reg): Reg;
}

/** A number for each of those times. */
export interface Series {
  readonly times: Times;
  valueAt(tape: TapeBuilder, row: Reg): Reg;
}

/** The rows of one track. Only an empty track has `last` before `first`. */
export interface TrackRows {
  readonly first: Reg;
  readonly last: Reg;
}

/** A moment between a row and the next, which in a track of one row is the same. */
export interface Segment extends TrackRows {
  readonly time: Reg;
  readonly row: Reg;
  readonly next: Reg;
  readonly age: Reg;
  readonly dt: Reg;
  readonly progress: Reg;
}

export function emitSegment(tape: TapeBuilder, times: Times, bounds: TrackRows, time: Reg, row: Reg): Segment {
  const next = tape.op(ops.min, tape.op(ops.add, row, tape.literal(1)), bounds.last);
  const from = times.timeAt(tape, row);
  const age = tape.op(ops.since, time, from);
  const dt = times.between(tape, from, times.timeAt(tape, next));
  const progress = times.extrapolates
    ? tape.op(ops.add, tape.op(ops.div, age, dt), tape.op(ops.instant, age, dt))
    : tape.op(ops.progress, age, dt);
  return { ...bounds, time, row, next, age, dt, progress };
}

export function emitInterpolated(tape: TapeBuilder, series: Series, segment: Segment, interpolate: Interpolation): Reg {
  const { row, next, age, dt, progress } = segment;
  const [from, to] = [series.valueAt(tape, row), series.valueAt(tape, next)];
  const untilNext = (value: Reg): Reg => tape.op(ops.before, tape.op(ops.since, age, dt), value, to);
  if (interpolate === 'step') return untilNext(from);
  if (interpolate === 'linear') return tape.op(ops.mix, from, to, progress);
  if (interpolate === 'smooth') return tape.op(ops.mix, from, to, emitSmooth(tape, series, segment, from, to));
  const turn = tape.op(ops.wrap, tape.op(ops.sub, to, from), tape.literal(-180), tape.literal(180));
  const value = tape.op(ops.add, from, tape.op(ops.mul, turn, progress));
  return series.times.extrapolates ? value : untilNext(value);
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

/** The eased progress. At a track's ends and beside a jump, the slope is the straight line's. */
function emitSmooth(tape: TapeBuilder, series: Series, segment: Segment, from: Reg, to: Reg): Reg {
  const { row, next, first, last, dt, progress } = segment;
  const { times } = series;
  const [zero, one] = [tape.literal(0), tape.literal(1)];
  const slope = tape.op(ops.div, tape.op(ops.sub, to, from), dt);
  const reach = (earlier: Reg, later: Reg): Reg => {
    const otherDt = times.between(tape, times.timeAt(tape, earlier), times.timeAt(tape, later));
    const rise = tape.op(ops.sub, series.valueAt(tape, later), series.valueAt(tape, earlier));
    return tape.op(ops.div, emitTangent(tape, slope, dt, tape.op(ops.div, rise, otherDt), otherDt), tape.literal(3));
  };
  const leaving = reach(tape.op(ops.max, tape.op(ops.sub, row, one), first), row);
  const arriving = tape.op(ops.sub, one, reach(next, tape.op(ops.min, tape.op(ops.add, next, one), last)));
  const inside = times.extrapolates ? tape.op(ops.progress, progress, one) : progress;
  const eased = tape.op(ops.bezier, zero, leaving, arriving, one, inside);
  return times.extrapolates ? tape.op(ops.add, eased, tape.op(ops.sub, progress, inside)) : eased;
}
