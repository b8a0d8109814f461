import { finite, flag, knownKeys } from '../base/check.js';
import { fail, show } from '../base/error.js';
import { FunctionSource } from '../compiler/cpu/functions.js';
import type { Fill, Lowering } from '../compiler/tape/lowering.js';
import { ops } from '../compiler/tape/operators.js';
import type { Reg } from '../compiler/tape/shape.js';
import { IRREGULAR, type PlainScope } from '../compiler/tape/templates.js';
import { Anim, type Anims, type Operand, toOperand, type Value } from './anim.js';
import type { Fits } from './slot-types.js';
import { spread } from './tuples.js';

/** Any indexable pair: the low bound, which is included, and the high one, which is not. */
export interface Bounds {
  readonly [side: number]: Value;
}

/** The options of `wrap`. */
export interface WrapOptions {
  /** With `false`, the bounds are read again at every evaluation. Default `true`. */
  static?: boolean;
}

class LiveBound extends Anim {
  readonly #source: FunctionSource;

  constructor(bounds: Bounds, side: number) {
    super();
    this.#source = new FunctionSource(() => bounds[side], `reading of wrap's bounds[${side}]`, false);
    this.#source.guard.seed(bounds[side] as number);
  }

  emit(lowering: Lowering): Reg {
    this.#source.guard.property ??= lowering.label;
    return lowering.tape.input(ops.source, this.#source);
  }
}

/** One pair for each bounds object, however many anims wrap to it. */
const liveBounds = new WeakMap<Bounds, Operand[]>();

/** Above the bits of a tween's signature. It leaves `IRREGULAR` as it is. */
const WRAPPED = 1 << 20;

class Wrap extends Anim {
  constructor(
    readonly parent: Operand,
    readonly low: Operand,
    readonly high: Operand,
  ) {
    super();
    this.contain(parent);
    this.contain(low);
    this.contain(high);
    this.open = typeof parent !== 'number' && parent.open;
  }

  override get signature(): number {
    const { parent } = this;
    // A tween is two anims, so a size of 3 is a tween within plain bounds.
    return typeof parent === 'object' && parent.size === 2 && this.size === 3 ? parent.signature | WRAPPED : IRREGULAR;
  }

  override listParams(params: number[], at: number, scope: PlainScope, property: number): number {
    const own = (this.parent as Anim).listParams(params, at, scope, property, true);
    params[own] = this.low as number;
    params[own + 1] = this.high as number;
    return own + 2;
  }

  emit(lowering: Lowering, fill: Fill): Reg {
    return lowering.tape.op(
      ops.wrap,
      lowering.value(this.parent, fill),
      lowering.value(this.low),
      lowering.value(this.high),
    );
  }
}

/**
 * `parent` folded into the bounds, so that what leaves on one side comes back on the other.
 *
 * @example
 * sprite.x = wrap([0, 800], lerp(0, 100, { dt: 1000, extend: 'extrapolate' }));
 */
export function wrap<Place>(bounds: Bounds, parent: Value, options?: WrapOptions): Fits<Anim, Place>;
export function wrap<const T extends readonly Value[], Place>(
  bounds: Bounds,
  parent: T,
  options?: WrapOptions,
): Fits<Anims<T>, Place>;
export function wrap(bounds: Bounds, parent: unknown, options?: WrapOptions): unknown {
  if (options !== undefined) knownKeys(options, ['static'], 'wrap');
  if (typeof bounds !== 'object' || bounds?.[0] === undefined || bounds[1] === undefined || bounds[2] !== undefined) {
    fail(`wrap's bounds must be a pair such as [0, 800], not ${show(bounds)}.`);
  }
  let sides = [toOperand(bounds[0], "wrap's low bound"), toOperand(bounds[1], "wrap's high bound")];
  const { 0: low, 1: high } = sides;
  if (typeof low === 'number' && typeof high === 'number' && finite(high - low, "The width of wrap's bounds") <= 0) {
    fail(`wrap's bounds [${low}, ${high}] are empty. The second must be above the first.`);
  }
  if (!flag(options?.static ?? true, "wrap's static")) {
    sides =
      liveBounds.get(bounds) ?? sides.map((side, at) => (typeof side === 'number' ? new LiveBound(bounds, at) : side));
    liveBounds.set(bounds, sides);
  }
  if (parent instanceof Anim) return new Wrap(parent, sides[0], sides[1]);
  return spread(
    [parent],
    'wrap',
    () => true,
    ([member]) => new Wrap(toOperand(member, "wrap's parent"), sides[0], sides[1]),
  );
}
