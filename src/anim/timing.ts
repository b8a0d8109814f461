// When an anim runs, and how the clock becomes its progress.
import { nonNegative, oneOf, whole } from '../base/check.js';
import { clock } from '../base/clock.js';
import { fail } from '../base/error.js';
import { exactRange, looseRange } from '../compiler/cpu/range.js';
import type { Fill, Lowering } from '../compiler/tape/lowering.js';
import { ops } from '../compiler/tape/operators.js';
import { ENDLESS, type Reg, Trait } from '../compiler/tape/shape.js';
import { IRREGULAR, type PlainScope } from '../compiler/tape/templates.js';
import { Anim, calculate, type Operand, toOperand, type Value } from './anim.js';
import { type CurveSpec, emitCurve } from './easing.js';

/** What an anim does outside its span of time. */
export type Extend = 'constant' | 'extrapolate' | 'repeat' | 'reverse';

/** How an anim or a whole chain goes on. */
export interface LoopOptions {
  /** What happens outside the span. Default `'constant'`. */
  extend?: Extend;
  /** Holds the start this long, whatever `extend` is, then runs. */
  delay?: Value;
  /** For `repeat` and `reverse`: the number of one-way passes. Default: no end. */
  times?: Value;
}

/** When an anim runs. It needs `endt`, `dt` or `t`. */
export interface TimingOptions extends LoopOptions {
  /** The start time. Default: the time of the assignment. */
  startt?: Value;
  /** The end time. */
  endt?: Value;
  /** The duration. */
  dt?: Value;
  /** Gives the progress in place of the clock. */
  t?: Value;
}

/** @internal Only one of `endt` and `dt` is kept. */
export interface Timing {
  readonly startt: Operand | undefined;
  readonly endt: Operand | undefined;
  readonly dt: Operand | undefined;
  readonly delay: Operand | undefined;
  readonly times: Operand | undefined;
  readonly t: Operand | undefined;
  readonly extend: Extend;
  readonly createdAt: number;
  /** True for a link: its times count within its chain. */
  readonly local: boolean;
}

/** @internal */
export const EXTENDS: readonly Extend[] = ['constant', 'extrapolate', 'repeat', 'reverse'];

function optional(value: unknown, what: string): Operand | undefined {
  return value === undefined ? undefined : toOperand(value, what);
}

/** @internal */
export function parseTiming(options: TimingOptions, name: string): Timing {
  let startt = optional(options.startt, 'startt');
  let endt = optional(options.endt, 'endt');
  let dt = optional(options.dt, 'dt');
  const delay = optional(options.delay, 'delay');
  const times = optional(options.times, 'times');
  const t = optional(options.t, 't');
  const extend = options.extend === undefined ? 'constant' : oneOf(options.extend, EXTENDS, 'extend');
  if (typeof dt === 'number') nonNegative(dt, 'dt');
  if (typeof delay === 'number') nonNegative(delay, 'delay');
  if (typeof times === 'number') whole(times, 'times (leave it out for an endless loop)', 1);
  if (times !== undefined && !loops(extend)) fail(`times needs extend 'repeat' or 'reverse', not '${extend}'.`);
  if (t !== undefined && delay !== undefined)
    fail(`${name} got both t and delay. Put the delay on the anim that is t.`);
  if ((dt ?? endt ?? t) === undefined) fail(`${name} needs a duration. Give it dt or endt.`);

  if (typeof startt === 'number' && typeof endt === 'number') {
    if (endt < startt) fail(`endt ${endt} is before startt ${startt}. Swap them, or swap start and end.`);
    if (typeof dt === 'number' && Math.abs(startt + dt - endt) > 1e-9 * dt + 1e-15 * Math.abs(endt)) {
      fail(`startt ${startt}, dt ${dt} and endt ${endt} contradict each other. Give two of the three.`);
    }
    if (typeof dt !== 'object') [dt, endt] = [dt ?? endt - startt, undefined];
  }
  if (endt !== undefined && dt !== undefined) {
    if (startt !== undefined) fail(`${name} got startt, endt and dt, not all plain numbers. Give two of the three.`);
    [startt, endt] = [calculate(ops.sub, endt, dt), undefined];
  }
  return { startt, endt, dt, delay, times, t, extend, createdAt: clock.time, local: false };
}

/** @internal */
export function loops(extend: Extend): boolean {
  return extend === 'repeat' || extend === 'reverse';
}

/** @internal */
export function partsOf({ startt, endt, dt, delay, times, t }: Timing): (Operand | undefined)[] {
  return [startt, endt, dt, delay, times, t];
}

/** @internal A timing as instructions. */
export interface Interval {
  /** The time since the run began, the delay left out. */
  readonly age: Reg;
  readonly dt: Reg;
  /** When the run begins. */
  readonly begin: Reg;
  /** How long all its passes take. */
  readonly total: Reg;
  /** Negative without `times`. */
  readonly times: Reg;
}

function refuseNegative(lowering: Lowering, reg: Reg, what: string): void {
  const { label, scope } = lowering;
  lowering.checkLater((tape) => {
    const { code } = tape.shape;
    // What changes with time can't be judged now; the operators treat a negative duration as 0.
    if (code[reg].traits & (Trait.time | Trait.live | Trait.call)) return;
    const count = scope.count ?? 1;
    let [low] = looseRange(code, reg, tape, 0, count);
    if (low < 0 && !(scope.particles && low > -Infinity)) [low] = exactRange(code, reg, tape, 0, count);
    if (low < 0) fail(`${what} in the anim for ${label} must be 0 or more, but comes to ${low}.`);
  });
}

/** @internal A plain number has been checked already. */
export function emitNonNegative(lowering: Lowering, operand: Operand, what: string): Reg {
  const reg = lowering.value(operand);
  if (typeof operand !== 'number') refuseNegative(lowering, reg, what);
  return reg;
}

/** @internal */
export function emitInterval(lowering: Lowering, timing: Timing): Interval {
  const { tape } = lowering;
  let age: Reg;
  let begin: Reg;
  let dt: Reg;
  if (timing.t === undefined) {
    const now = timing.local ? lowering.localTime : lowering.now();
    begin = timing.startt === undefined ? lowering.startTime(timing.createdAt) : lowering.time(timing.startt);
    if (timing.dt === undefined) {
      dt = tape.op(ops.since, lowering.time(timing.endt!), begin);
      refuseNegative(lowering, dt, 'The time from the start to endt');
    } else {
      dt = emitNonNegative(lowering, timing.dt, 'dt');
    }
    // A particle's clock is its age already.
    age = lowering.scope.particles === 'aged' && timing.startt === undefined ? now : tape.op(ops.since, now, begin);
    if (timing.delay !== undefined) {
      const delay = emitNonNegative(lowering, timing.delay, 'delay');
      age = tape.op(ops.since, age, delay);
      begin = tape.op(ops.add, begin, delay);
    }
  } else {
    age = lowering.value(timing.t, 'unit');
    begin = dt = tape.literal(1);
  }
  const times = timing.times === undefined ? -1 : emitNonNegative(lowering, timing.times, 'times');
  return { age, dt, begin, times, total: times < 0 ? dt : tape.op(ops.mul, dt, times) };
}

/** @internal Maps the age to progress by `extend`, heedless of `delay` and `times`. */
export function emitExtended(lowering: Lowering, timing: Timing, { age, dt }: Interval): Reg {
  const { tape } = lowering;
  if (timing.extend === 'constant') return tape.op(ops.progress, age, dt);
  let progress = tape.op(ops.div, age, dt);
  if (timing.t === undefined && !(typeof timing.dt === 'number' && timing.dt > 0)) {
    progress = tape.op(ops.add, progress, tape.op(ops.instant, age, dt));
  }
  return timing.extend === 'extrapolate' ? progress : tape.op(ops[timing.extend], progress);
}

/** @internal The progress at which the last of `times` passes ends. */
export function emitFinalProgress({ tape }: Lowering, { extend }: Timing, { times }: Interval): Reg {
  if (extend === 'reverse') return tape.op(ops.reverse, times);
  // A whole number of passes ends at 1, not 0: times − ceil(times) + 1.
  return tape.op(ops.add, tape.op(ops.add, times, tape.op(ops.floor, tape.op(ops.neg, times))), tape.literal(1));
}

/** @internal The eased progress, which the members of a tuple share. */
export class Progress extends Anim {
  readonly #signature: number;

  constructor(
    readonly timing: Timing,
    readonly curve: CurveSpec,
  ) {
    super();
    const { startt, endt, dt, delay, times, t } = timing;
    const anyAnim =
      typeof startt === 'object' ||
      typeof endt === 'object' ||
      typeof dt === 'object' ||
      typeof delay === 'object' ||
      typeof times === 'object' ||
      typeof t === 'object';
    if (anyAnim) for (const part of partsOf(timing)) this.contain(part);
    this.open = timing.local;
    const plain = !anyAnim && !timing.local && t === undefined && dt !== undefined && !curve.userCurve;
    const flags = (dt === 0 ? 1 : 0) | (delay === undefined ? 0 : 2) | (times === undefined ? 0 : 4);
    this.#signature = plain
      ? ((curve.op ? curve.op.id : 0) << 5) | (EXTENDS.indexOf(timing.extend) << 3) | flags
      : IRREGULAR;
  }

  override get signature(): number {
    return this.#signature;
  }

  override listParams(params: number[], at: number, scope: PlainScope): number {
    const { startt, dt, delay, times } = this.timing;
    params[at++] = (startt as number | undefined) ?? scope.clock.time;
    params[at++] = dt as number;
    if (delay !== undefined) params[at++] = delay as number;
    if (times !== undefined) params[at++] = times as number;
    for (let nth = 0; nth < this.curve.params.length; nth++) params[at++] = this.curve.params[nth];
    return at;
  }

  emit(lowering: Lowering): Reg {
    const { tape } = lowering;
    const { timing } = this;
    const interval = emitInterval(lowering, timing);
    let progress = emitExtended(lowering, timing, interval);
    if (interval.times >= 0) {
      const overtime = tape.op(ops.since, interval.age, interval.total);
      progress = tape.op(ops.before, overtime, progress, emitFinalProgress(lowering, timing, interval));
    }
    if (timing.extend !== 'constant' && (timing.delay ?? timing.times) !== undefined) {
      progress = tape.op(ops.before, interval.age, tape.literal(0), progress);
    }
    if (timing.extend === 'extrapolate' && this.curve.period) {
      // A wave that runs for weeks needs its whole periods taken off exactly.
      const period = tape.literal(this.curve.period);
      progress = tape.op(ops.mul, tape.op(ops.repeat, tape.op(ops.div, progress, period)), period);
    }
    if (!timing.local && timing.t === undefined) {
      lowering.endsAt(isEndless(timing) ? ENDLESS : tape.op(ops.add, interval.begin, interval.total));
    }
    return emitCurve(lowering, this.curve, progress);
  }
}

function isEndless({ extend, times, dt }: Timing): boolean {
  return extend !== 'constant' && times === undefined && dt !== 0;
}

/** @internal An anim with a span of time, which can be a link of a chain. */
export abstract class Timed extends Anim {
  abstract readonly timing: Timing;
  /** Its values at progress 0 and 1. Undefined stands for the missing start. */
  abstract readonly first: Operand | undefined;
  abstract readonly final: Operand | undefined;

  /** The first value that it runs to. */
  get target(): Operand | undefined {
    return this.final;
  }

  /** A copy with other times, and `start` in place of a missing one. */
  abstract placed(timing: Timing, start: Operand | undefined): Timed;

  get endless(): boolean {
    return isEndless(this.timing);
  }

  /** False if it is sure to stand still. */
  get moves(): boolean {
    return this.timing.dt !== 0;
  }

  /** True if it is numbers through and through, and so can be a row of a table. */
  get isData(): boolean {
    return false;
  }

  protected emitPoint(lowering: Lowering, point: Operand | undefined, fill: Fill): Reg {
    return point === undefined ? lowering.missingStart(fill) : lowering.value(point);
  }
}
