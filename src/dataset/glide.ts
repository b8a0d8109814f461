import { type CurveSpec, emitCurve } from '../anim/easing.js';
import { ClockSource } from '../compiler/link/clock-source.js';
import { mix, progress } from '../compiler/math/ops.js';
import { Lowering } from '../compiler/tape/lowering.js';
import { ops } from '../compiler/tape/operators.js';
import type { Reg } from '../compiler/tape/shape.js';
import { clockUntil, type Owner, PlaceTable } from './place-table.js';
// Values that go from where they are to each new target.
//
// A place has a leg: [start, from, to], and its dt too if that differs between rows. With a delay it has a second leg,
// the earlier one, which is in force until the first one starts.

export interface GlideTiming {
  /** For a number that differs between rows, the function that gives a place's. */
  readonly dt: number | ((place: number) => number);
  readonly delay: number | ((place: number) => number);
  readonly curve: CurveSpec;
}

const Leg = { start: 0, from: 1, to: 2, dt: 3 } as const;

export class Glide {
  readonly #cells: PlaceTable;
  readonly #legLength: number;
  readonly #time: ClockSource;
  #endsAt: number;

  constructor(
    readonly owner: Owner,
    readonly timing: GlideTiming,
  ) {
    this.#legLength = typeof timing.dt === 'number' ? 3 : 4;
    this.#cells = new PlaceTable(owner, this.#legLength * (timing.delay === 0 ? 1 : 2));
    this.#endsAt = owner.clock.time;
    this.#time = clockUntil(owner.clock, () => this.#endsAt);
  }

  /** Has a place go from one value to another, with no delay and nothing before it. */
  start(place: number, from: number, to: number, time = this.owner.clock.time): void {
    const { table, stride } = this.#cells;
    const { dt } = this.timing;
    for (let leg = place * stride; leg < (place + 1) * stride; leg += this.#legLength) {
      table.data[leg + Leg.start] = time;
      table.data[leg + Leg.from] = from;
      table.data[leg + Leg.to] = to;
    }
    table.edited(place * stride, (place + 1) * stride);
    if (from !== to) this.#endsAt = Math.max(this.#endsAt, time + (dt as number));
  }

  /** `targets` is by place, or one number. A place that has that target already goes on as it was. */
  retarget(places: Int32Array, targets: Float64Array | number): void {
    if (typeof targets === 'object' && this.#cells.stride === 3) return this.#retargetAtOnce(places, targets);
    const { dt, delay } = this.timing;
    const { table, stride } = this.#cells;
    const [{ data }, now, length] = [table, this.owner.clock.time, this.#legLength];
    for (const place of places) {
      const [leg, to] = [place * stride, typeof targets === 'number' ? targets : targets[place]];
      if (data[leg + Leg.to] === to) continue;
      const start = now + (typeof delay === 'number' ? delay : delay(place));
      const duration = typeof dt === 'number' ? dt : dt(place);
      // A leg that is still waiting is replaced, and the one before it goes on.
      if (delay !== 0 && data[leg + Leg.start] <= now) data.copyWithin(leg + length, leg, leg + length);
      data[leg + Leg.from] = this.#valueAt(delay === 0 ? leg : leg + length, start);
      data[leg + Leg.start] = start;
      data[leg + Leg.to] = to;
      if (typeof dt !== 'number') data[leg + Leg.dt] = duration;
      table.edited(leg, leg + stride);
      this.#endsAt = Math.max(this.#endsAt, start + duration);
    }
  }

  emit(lowering: Lowering, place: Reg): Reg {
    const { tape } = lowering;
    const { dt, delay, curve } = this.timing;
    const time = tape.input(ops.source, this.#time);
    const emitLeg = (leg: number): [age: Reg, value: Reg] => {
      const cell = (at: number): Reg => this.#cells.emitCell(tape, place, tape.literal(leg + at));
      const age = tape.op(ops.since, time, cell(Leg.start));
      const progress = tape.op(ops.progress, age, typeof dt === 'number' ? tape.param(dt) : cell(Leg.dt));
      return [age, tape.op(ops.mix, cell(Leg.from), cell(Leg.to), emitCurve(lowering, curve, progress))];
    };
    const [age, value] = emitLeg(0);
    return delay === 0 ? value : tape.op(ops.before, age, emitLeg(this.#legLength)[1], value);
  }

  /** The usual case, which may have a million rows. Those that started together share the work of the curve. */
  #retargetAtOnce(places: Int32Array, targets: Float64Array): void {
    const { table } = this.#cells;
    const { data } = table;
    const [now, dt] = [this.owner.clock.time, this.timing.dt as number];
    let [started, eased] = [NaN, 0];
    for (let at = 0; at < places.length; at++) {
      const leg = 3 * places[at];
      const to = targets[places[at]];
      if (data[leg + Leg.to] === to) continue;
      if (data[leg + Leg.start] !== started) eased = this.#ease(progress(now - (started = data[leg + Leg.start]), dt));
      data[leg + Leg.from] = mix(data[leg + Leg.from], data[leg + Leg.to], eased);
      data[leg + Leg.start] = now;
      data[leg + Leg.to] = to;
      table.edited(leg, leg + 3);
    }
    if (!Number.isNaN(started)) this.#endsAt = Math.max(this.#endsAt, now + dt);
  }

  #valueAt(leg: number, time: number): number {
    const { data } = this.#cells.table;
    const { dt } = this.timing;
    const done = progress(time - data[leg + Leg.start], typeof dt === 'number' ? dt : data[leg + Leg.dt]);
    return mix(data[leg + Leg.from], data[leg + Leg.to], this.#ease(done));
  }

  #ease(done: number): number {
    const { userCurve, ease } = this.timing.curve;
    return userCurve ? userCurve.ease(done) : ease(done);
  }
}
