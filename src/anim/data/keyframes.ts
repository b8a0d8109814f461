import { knownKeys, oneOf } from '../../base/check.js';
import { clock } from '../../base/clock.js';
import { fail, show } from '../../base/error.js';
import { limits } from '../../base/limits.js';
import { fixFields, refuseWrites } from '../../base/read-only.js';
import { Table } from '../../compiler/math/table.js';
import type { Lowering } from '../../compiler/tape/lowering.js';
import { ops } from '../../compiler/tape/operators.js';
import { ENDLESS, type Reg } from '../../compiler/tape/shape.js';
import { type Anim, type Anims, type Operand, toOperand, type Value, Written } from '../anim.js';
import { type DataColumn, datumReader, isDataColumn, numbersOf } from '../data-columns.js';
import { Each, readColumn } from '../per-sprite.js';
import type { Fits } from '../slot-types.js';
import { type Extend, EXTENDS, loops } from '../timing.js';
import { type Interpolation, parseInterpolation, type TrackRows } from './interpolation.js';
import { type Cursor, TrackColumn, Tracks } from './tracks.js';

/** The options of `keyframes`. */
export interface KeyframesOptions {
  /** Sprite i has the rows from `offsets[i]` up to `offsets[i + 1]`. Default: one track, which all share. */
  offsets?: DataColumn;
  /** What the times count from. Default: the time of the assignment. */
  startt?: Value;
  /** What happens outside each track's own span. Default `'constant'`. */
  extend?: Extend;
}

/** The options of `Keyframes.through`. */
export interface ThroughOptions {
  /** `'smooth'` has no corners and no overshoot, and `'angle'` takes the short way round in degrees. Default `'linear'`. */
  interpolate?: Interpolation;
}

/** Times for columns of values to go through. Make them with `keyframes`. */
export class Keyframes {
  /** The number of tracks. */
  readonly count: number;
  /** 1 from a track's first time to its last, else 0. */
  readonly active: Anim;
  readonly #tracks: Tracks;
  readonly #startt: Operand | undefined;
  readonly #extend: Extend;
  readonly #createdAt = clock.time;

  /** @internal */
  constructor(tracks: Tracks, startt: Operand | undefined, extend: Extend) {
    this.count = tracks.offsets ? tracks.offsets.data.length - 1 : 1;
    this.#tracks = tracks;
    this.#startt = startt;
    this.#extend = extend;
    this.active = new Written([startt], (lowering) => {
      const { tape } = lowering;
      const { key, time, from, to } = this.#emitSpan(lowering);
      const [zero, one] = [tape.literal(0), tape.literal(1)];
      const untilLast = tape.op(ops.before, tape.op(ops.since, to, time), zero, one);
      return tracks.unlessEmpty(tape, key, tape.op(ops.before, tape.op(ops.since, time, from), zero, untilLast));
    });
    fixFields<Keyframes>(this, 'Make other keyframes', 'count', 'active');
    refuseWrites(Keyframes, 'Give it to keyframes()', ['offsets', 'startt', 'extend']);
  }

  /**
   * An anim through one value for each row. A list of columns gives a tuple. A column may be an `each`, for its options.
   *
   * @example
   * scene.spawn(trips.count, { xy: trips.through([xs, ys], { interpolate: 'smooth' }) });
   */
  through<Place>(column: DataColumn | Anim, options?: ThroughOptions): Fits<Anim, Place>;
  through<const T extends readonly (DataColumn | Anim)[], Place>(
    columns: T,
    options?: ThroughOptions,
  ): Fits<Anims<T>, Place>;
  through(columns: unknown, options: ThroughOptions = {}): unknown {
    knownKeys(options, ['interpolate'], 'through');
    const interpolate = parseInterpolation(options.interpolate);
    const tracks = this.#tracks;
    const anim = (given: unknown, what: string): Anim => {
      const numbers = readColumn(given, what, `${what} needs a finite number in every row`);
      if (numbers.length !== tracks.rows)
        fail(`${what} has ${numbers.length} rows, but there are ${tracks.rows} times. Give one value for each.`);
      const column = new TrackColumn(tracks, numbers, interpolate);
      return new Written([this.#startt], (lowering) =>
        column.emit(
          lowering.tape,
          lowering.once(this, () => this.#emitCursor(lowering)),
        ),
      );
    };
    return Array.isArray(columns) && (isDataColumn(columns[0]) || columns[0] instanceof Each)
      ? columns.map((column, at) => anim(column, `Column ${at} of through`))
      : anim(columns, "through's column");
  }

  /** The time since `startt`, and the first and last time of the sprite's track. */
  #emitSpan(lowering: Lowering): { key: Reg; bounds: TrackRows; time: Reg; from: Reg; to: Reg } {
    const tracks = this.#tracks;
    return lowering.once(tracks, () => {
      const { tape, scope } = lowering;
      const shared = !tracks.offsets || (this.count === 1 && scope.count === undefined);
      if (!shared && lowering.fixedCount('keyframes() with offsets') !== this.count)
        fail(
          `The keyframes have ${this.count} tracks, but ${lowering.label} has ${scope.count} sprites. Spawn keyframes.count of them.`,
        );
      const key = shared ? tape.literal(0) : tape.op(ops.index);
      const bounds = tracks.emitBounds(tape, key);
      const begin = this.#startt === undefined ? lowering.startTime(this.#createdAt) : lowering.time(this.#startt);
      const [from, to] = [bounds.first, bounds.last].map((row) => tape.field(tracks.times, row));
      lowering.endsAt(tape.op(ops.add, begin, to));
      return { key, bounds, time: tape.op(ops.since, lowering.now(), begin), from, to };
    });
  }

  #emitCursor(lowering: Lowering): Cursor {
    const { tape } = lowering;
    const { key, bounds, time, from, to } = this.#emitSpan(lowering);
    if (this.#extend !== 'constant') lowering.endsAt(ENDLESS);
    if (!loops(this.#extend)) return this.#tracks.emitCursor(tape, key, bounds, time);
    // `mod` keeps 64 bits, which a long track needs, where a tween's progress has 32.
    const [age, span] = [tape.op(ops.since, time, from), tape.op(ops.since, to, from)];
    const left =
      this.#extend === 'reverse'
        ? tape.op(ops.abs, tape.op(ops.since, tape.op(ops.mod, age, tape.op(ops.add, span, span)), span))
        : tape.op(
            ops.before,
            age,
            tape.op(ops.mod, tape.op(ops.neg, age), span),
            tape.op(
              ops.before,
              tape.op(ops.since, span, age),
              tape.op(ops.since, span, tape.op(ops.mod, age, span)),
              tape.op(ops.since, span, age),
            ),
          );
    return this.#tracks.emitCursor(tape, key, bounds, tape.op(ops.since, to, left));
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Keyframes';
  }
}

function parseOffsets(column: unknown, rows: number): Table {
  if (!isDataColumn(column) || column.length === 0 || column.length > limits.sprites + 1)
    fail(`offsets must be an array with one more number than there are tracks, not ${show(column)}.`);
  const given = numbersOf(column, datumReader('offsets needs a finite number in every row'));
  for (let at = 0, least = 0; at < given.length; least = given[at++]) {
    const offset = given[at];
    if (!Number.isInteger(offset) || offset < least || offset > rows)
      fail(
        `Offset ${at} must be a whole number from ${least} to ${rows}, the number of times, not ${show(offset)}. Offsets never fall.`,
      );
  }
  return new Table(new Float32Array(given));
}

/** They take 32 bits if that loses nothing. */
function parseTimes(times: ArrayLike<number>, offsets: ArrayLike<number>): Table {
  let exact = true;
  for (let track = 1; track < offsets.length; track++) {
    for (let row = offsets[track - 1], end = offsets[track], previous = -Infinity; row < end; row++) {
      const time = times[row];
      if (time < previous)
        fail(`The time in row ${row} is ${time}, before the ${previous} in the row above. Sort each track by time.`);
      exact &&= Math.fround(time) === time;
      previous = time;
    }
  }
  return new Table(
    times.length === 0 ? new Float32Array(1) : exact ? new Float32Array(times) : new Float64Array(times),
  );
}

/**
 * Times for anims to go through, as one track that all sprites share or as one for each.
 *
 * @example
 * const trips = keyframes(times, { offsets, startt: 0 });
 * const xy = trips.through([xs, ys]);
 * scene.spawn(trips.count, { xy, rot: heading(xy), alpha: trips.active });
 */
export function keyframes(times: DataColumn, options: KeyframesOptions = {}): Keyframes {
  knownKeys(options, ['offsets', 'startt', 'extend'], 'keyframes');
  const numbers = readColumn(times, "keyframes' times", 'keyframes needs a finite time in every row');
  const rows = numbers.length;
  const extend = oneOf(options.extend ?? 'constant', EXTENDS, 'extend');
  const startt = options.startt === undefined ? undefined : toOperand(options.startt, 'startt');

  const offsets = options.offsets === undefined ? undefined : parseOffsets(options.offsets, rows);
  return new Keyframes(
    new Tracks(parseTimes(numbers, offsets?.data ?? [0, rows]), rows, offsets, extend === 'extrapolate'),
    startt,
    extend,
  );
}
