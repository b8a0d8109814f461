import { isFinite32, isRecord, knownKeys, oneOf } from '../base/check.js';
import { fail, show } from '../base/error.js';
import type { Unsized } from '../base/unsized.js';
import type { Direction } from '../compiler/math/curves.js';
import type { Fill, Lowering } from '../compiler/tape/lowering.js';
import { ops } from '../compiler/tape/operators.js';
import type { Reg } from '../compiler/tape/shape.js';
import { IRREGULAR, type PlainScope } from '../compiler/tape/templates.js';
import { type Anim, type Anims, isSealed, type Operand, toOperand, type Value, type Values } from './anim.js';
import { type CurveSpec, type Easing, LINEAR, type Method, methodCurve, methodNames, resolveEasing } from './easing.js';
import { asSlot, type Fits, type FitsAnyLength } from './slot-types.js';
import { parseTiming, Progress, Timed, type Timing, type TimingOptions } from './timing.js';
import { COLOURLESS, colourOr, spread } from './tuples.js';

/** The options of `lerp` and `bezier3`. */
export interface LerpOptions extends TimingOptions {
  /** The curve. Default `'linear'`. */
  easing?: Easing;
}

/** The options of `ease`, `easeIn` and `easeOut`. */
export interface EaseOptions extends TimingOptions {
  /** The family of curves. Default `'sine'`. */
  method?: Method;
}

/** A function that makes an anim from a start to an end, or a tuple of anims from tuples. */
export interface Tweener<Options> {
  <Place>(start: Value, end: Value, options: Options): Fits<Anim, Place>;
  <const T extends readonly Value[], Place>(
    start: T,
    end: NoInfer<Values<T>> | Unsized<Value>,
    options: Options,
  ): Fits<Anims<T>, Place>;
  /** A missing `start` is the property's value at the assignment. `end` may be missing only in the `t` of another anim. */
  <Place>(options: Options & { start?: Value; end?: Value }): Fits<Anim, Place>;
  <const T extends readonly Value[], Place>(
    options: Options & { start?: NoInfer<Values<T>> | Unsized<Value>; end: T },
  ): Fits<Anims<T>, Place>;
  /** A CSS colour is a tuple of three, or of four where it goes to `rgba`. */
  <Place>(start: string | readonly Value[], end: string, options: Options): FitsAnyLength<Anim[], Place>;
  <Place>(start: string, end: readonly Value[], options: Options): FitsAnyLength<Anim[], Place>;
  <Place>(
    options: Options & ({ start?: string | readonly Value[]; end: string } | { start: string; end: readonly Value[] }),
  ): FitsAnyLength<Anim[], Place>;
}

/** @internal A hold has one point, a straight run two, a Bézier four. */
export class Tween extends Timed {
  constructor(
    readonly points: readonly (Operand | undefined)[],
    readonly progress: Progress,
  ) {
    super();
    this.contain(progress);
    for (let at = 0; at < points.length; at++) if (typeof points[at] === 'object') this.contain(points[at]);
    this.open = progress.open || points[0] === undefined || points[points.length - 1] === undefined;
  }

  get timing(): Timing {
    return this.progress.timing;
  }

  get first(): Operand | undefined {
    return this.points[0];
  }

  get final(): Operand | undefined {
    return this.points[this.points.length - 1];
  }

  override get moves(): boolean {
    return super.moves && this.points.some((point) => point !== this.points[0]);
  }

  override get isData(): boolean {
    return this.points.every(isSealed) && this.timing.t === undefined && !this.progress.curve.userCurve;
  }

  override get tuple(): object | undefined {
    return this.signature === IRREGULAR ? super.tuple : this.progress;
  }

  override get signature(): number {
    return this.size === 2 && this.points.length === 2 && this.points[1] !== undefined
      ? this.progress.signature
      : IRREGULAR;
  }

  override listParams(params: number[], at: number, scope: PlainScope, property: number, leads: boolean): number {
    const own = leads ? this.progress.listParams(params, at, scope) : at;
    params[own] = (this.points[0] as number | undefined) ?? scope.read(property);
    params[own + 1] = this.points[1] as number;
    return own + 2;
  }

  placed(timing: Timing, start: Operand | undefined): Timed {
    return new Tween([this.points[0] ?? start, ...this.points.slice(1)], new Progress(timing, this.progress.curve));
  }

  emit(lowering: Lowering, fill: Fill): Reg {
    const { tape } = lowering;
    const points = this.points.includes(COLOURLESS) ? withColour(this.points) : this.points;
    const progress = lowering.value(this.progress);
    const start = this.emitPoint(lowering, points[0], fill);
    if (points.length === 1) return start;
    if (points.length === 4) {
      const [p1, p2, p3] = points.slice(1).map((point) => this.emitPoint(lowering, point, fill));
      return tape.op(ops.bezier, start, p1, p2, p3, progress);
    }
    if (this.final === undefined && fill !== 'unit') fail(`The anim for ${lowering.label} has no end. Give it one.`);
    return tape.op(
      ops.mix,
      start,
      this.final === undefined ? tape.literal(1) : this.emitPoint(lowering, points[1], fill),
      progress,
    );
  }
}

/** Each point that is `transparent` takes the colour of the nearest that is not, which may be the missing start. */
function withColour(points: Tween['points']): Tween['points'] {
  const coloured = [...points.keys()].filter((at) => points[at] !== COLOURLESS);
  return points.map((_, at) => points[coloured.toSorted((a, b) => Math.abs(a - at) - Math.abs(b - at))[0] ?? at]);
}

const TIMING_KEYS = ['startt', 'endt', 'dt', 'extend', 'delay', 'times', 't'];
const isMissing = (value: unknown): boolean => value === undefined;

function tweens(points: unknown[], progress: Progress, name: string): Tween | Tween[] {
  const nameOf = (at: number): string => (at === 0 ? 'start' : at === points.length - 1 ? 'end' : 'A control point');
  return spread(
    points.map((point, at) => colourOr(point, nameOf(at))),
    name,
    isMissing,
    (members) => {
      for (let at = 0; at < members.length; at++) {
        if (members[at] === undefined) continue;
        members[at] = toOperand(members[at], nameOf(at));
      }
      return new Tween(members as (Operand | undefined)[], progress);
    },
  );
}

/** As `tweens`, but quicker for the usual case: a run between numbers, or between tuples of them. */
function runs(start: unknown, end: unknown, progress: Progress, name: string): Tween | Tween[] {
  if (isFinite32(end) && (start === undefined || isFinite32(start))) return new Tween([start, end], progress);
  if (isNumbers(end) && (start === undefined || (isNumbers(start) && start.length === end.length)))
    return end.map((last, at) => new Tween([start?.[at], last], progress));
  return tweens([start, end], progress, name);
}

function isNumbers(value: unknown): value is number[] {
  if (!Array.isArray(value)) return false;
  for (let at = 0; at < value.length; at++) if (!isFinite32(value[at])) return false;
  return value.length > 0;
}

function tweener<Options extends TimingOptions>(
  name: string,
  ownKeys: readonly string[],
  curveOf: (options: Options) => CurveSpec,
): Tweener<Options> {
  const keys = [...TIMING_KEYS, ...ownKeys];
  const keysWithPoints = ['start', 'end', ...keys];
  const make = (start: unknown, end?: unknown, last?: unknown): unknown => {
    const oneObject = end === undefined && last === undefined && isRecord(start);
    const options = (oneObject ? start : last) as Options & { start?: unknown; end?: unknown };
    knownKeys(options, oneObject ? keysWithPoints : keys, name);
    if (!oneObject && end === undefined)
      fail(`${name}'s end must be a finite number, an anim or a function, not undefined.`);
    const progress = new Progress(parseTiming(options, name), curveOf(options));
    return oneObject ? runs(options.start, options.end, progress, name) : runs(start, end, progress, name);
  };
  return make as Tweener<Options>;
}

function easingOf({ easing }: LerpOptions): CurveSpec {
  return easing === undefined ? LINEAR : resolveEasing(easing, 'easing');
}

function byMethod(name: string, direction: Direction): Tweener<EaseOptions> {
  return tweener(name, ['method'], ({ method = 'sine' }) =>
    methodCurve(oneOf(method, methodNames, 'method'), direction),
  );
}

/**
 * An anim from `start` to `end`.
 *
 * @example
 * sprite.x = lerp(0, 100, { dt: 1000 });
 * sprite.xy = lerp({ end: [300, 200], dt: 500, easing: 'outBack' });
 */
export const lerp: Tweener<LerpOptions> = /* @__PURE__ */ tweener('lerp', ['easing'], easingOf);
/** As `lerp`, easing in and out by `method`. */
export const ease: Tweener<EaseOptions> = /* @__PURE__ */ byMethod('ease', 'in_out');
/** As `lerp`, easing in by `method`. */
export const easeIn: Tweener<EaseOptions> = /* @__PURE__ */ byMethod('easeIn', 'in');
/** As `lerp`, easing out by `method`. */
export const easeOut: Tweener<EaseOptions> = /* @__PURE__ */ byMethod('easeOut', 'out');
/** As `lerp`, along (eᵖ − 1) / (e − 1). */
export const exponential: Tweener<TimingOptions> = /* @__PURE__ */ tweener('exponential', [], () =>
  methodCurve('exponential', 'in'),
);
/** As `lerp`, along 1 − cos(pπ/2). */
export const cosine: Tweener<TimingOptions> = /* @__PURE__ */ tweener('cosine', [], () => methodCurve('sine', 'in'));
/** As `lerp`, along sin(pπ/2). */
export const sine: Tweener<TimingOptions> = /* @__PURE__ */ tweener('sine', [], () => methodCurve('sine', 'out'));

/** A cubic Bézier with these four control values, timed as `lerp` is. Tuples make a path. */
export function bezier3<Place>(p0: Value, p1: Value, p2: Value, p3: Value, options: LerpOptions): Fits<Anim, Place>;
export function bezier3<const T extends readonly Value[], Place>(
  p0: T,
  p1: NoInfer<Values<T>> | Unsized<Value>,
  p2: NoInfer<Values<T>> | Unsized<Value>,
  p3: NoInfer<Values<T>> | Unsized<Value>,
  options: LerpOptions,
): Fits<Anims<T>, Place>;
export function bezier3(p0: unknown, p1: unknown, p2: unknown, p3: unknown, options: LerpOptions): unknown {
  knownKeys(options, [...TIMING_KEYS, 'easing'], 'bezier3');
  if ([p1, p2, p3].some(isMissing)) fail(`bezier3 needs four control values, but got ${show([p0, p1, p2, p3])}.`);
  return tweens([p0, p1, p2, p3], new Progress(parseTiming(options, 'bezier3'), easingOf(options)), 'bezier3');
}

/** A link of a `chain` that keeps the previous link's end for `dt`. */
export function hold<Place>(dt: Value): Fits<Anim, Place> {
  return asSlot<Anim, Place>(new Tween([undefined], new Progress(parseTiming({ dt }, 'hold'), LINEAR)));
}
