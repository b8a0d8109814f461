// The one table of named curves, for anims and for `Animation` alike.
import { fail, show } from '../base/error.js';
import { FunctionCurve } from '../compiler/cpu/functions.js';
import * as curves from '../compiler/math/curves.js';
import type { Lowering } from '../compiler/tape/lowering.js';
import { defineOp, type Op, ops } from '../compiler/tape/operators.js';
import type { Reg } from '../compiler/tape/shape.js';

/** Each method eases in with its first curve. Back and elastic use a second when they ease in and out. */
const METHODS = {
  sine: [curves.sine],
  quad: [curves.quad],
  cubic: [curves.cubic],
  quart: [curves.quart],
  quint: [curves.quint],
  expo: [curves.expo],
  circ: [curves.circ],
  back: [curves.back, curves.back_halved],
  elastic: [curves.elastic, curves.elastic_halved],
  bounce: [curves.bounce],
  exponential: [curves.exponential],
} as const;

/** A family of curves for `ease`, `easeIn` and `easeOut`. */
export type Method =
  | 'sine'
  | 'quad'
  | 'cubic'
  | 'quart'
  | 'quint'
  | 'expo'
  | 'circ'
  | 'back'
  | 'elastic'
  | 'bounce'
  | 'exponential';

type Named = Exclude<Method, 'exponential'>;

/** The name of a curve, in either spelling. */
export type CurveName =
  | 'linear'
  | `${'in' | 'out' | 'in_out'}_${Named}`
  | `${'in' | 'out' | 'inOut'}${Capitalize<Named>}`;

/** A curve's name, the result of `cubicBezier`, `steps` or `spring`, or any function from progress to progress. */
export type Easing = CurveName | ((progress: number) => number);

/** @internal */
export const methodNames = Object.keys(METHODS) as Method[];

/** @internal A curve as an operator on progress and `params`; `op` is undefined for a straight line. */
export interface CurveSpec {
  readonly op: Op | undefined;
  readonly params: readonly number[];
  readonly ease: curves.Curve;
  readonly userCurve?: FunctionCurve;
  /** The progress after which its formula repeats, if it does. */
  readonly period?: number;
}

/** @internal */
export const LINEAR: CurveSpec = { op: undefined, params: [], ease: (progress) => progress };

/** The library's own curve functions, which run on the GPU even when passed as functions. */
const specByFunction = new WeakMap<curves.Curve, CurveSpec>([[LINEAR.ease, LINEAR]]);
const specByName = new Map<string, CurveSpec>([['linear', LINEAR]]);
const byDirection = { in: {}, out: {}, in_out: {} } as Record<curves.Direction, Record<Method, CurveSpec>>;

for (const method of methodNames) {
  for (const direction of ['in', 'out', 'in_out'] as const) {
    const variant = direction === 'in_out' ? METHODS[method].length - 1 : 0;
    const ease = curves.directed(METHODS[method][variant], direction);
    const twin = `curve_${method}${variant ? '_halved' : ''}`;
    const wgsl = ([p]: readonly string[]): string => `directed_${direction}(${p}, ${twin}(inward_${direction}(${p})))`;
    const name = `${direction}_${method}`;
    const spec = { op: defineOp(name, 1, ease, { wgsl }), params: [], ease, period: method === 'sine' ? 4 : undefined };
    byDirection[direction][method] = spec;
    specByFunction.set(ease, spec);
    if (method === 'exponential') continue;
    specByName.set(name, spec);
    specByName.set(
      name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase()),
      spec,
    );
  }
}

/** Every named curve as a plain function of progress, under both spellings. */
export const transitions: Readonly<Record<CurveName, (progress: number) => number>> = /* @__PURE__ */ Object.freeze(
  /* @__PURE__ */ Object.fromEntries(/* @__PURE__ */ Array.from(specByName, ([name, { ease }]) => [name, ease])),
) as Record<CurveName, curves.Curve>;

/** @internal */
export function methodCurve(method: Method, direction: curves.Direction): CurveSpec {
  return byDirection[direction][method];
}

/** @internal Makes a curve with numbers of its own into a function that the GPU can run too. */
export function parametricCurve(op: Op, params: readonly number[]): curves.Curve {
  const [a, b, c, d] = params;
  const ease = (progress: number): number => op.run!(progress, a, b, c, d);
  specByFunction.set(ease, { op, params, ease });
  return ease;
}

/** @internal */
export function resolveEasing(easing: unknown, what: string): CurveSpec {
  if (typeof easing === 'function') {
    const ease = easing as curves.Curve;
    return specByFunction.get(ease) ?? { op: ops.call, params: [], ease, userCurve: new FunctionCurve(ease) };
  }
  const spec = specByName.get(easing as string);
  if (spec) return spec;
  const names = [...specByName.keys()].filter((name) => name === name.toLowerCase());
  fail(`${what} is ${show(easing)}. Use a function, cubicBezier(), steps(), spring(), or one of: ${names.join(', ')}.`);
}

/** @internal */
export function emitCurve(lowering: Lowering, { op, params, userCurve }: CurveSpec, progress: Reg): Reg {
  const { tape } = lowering;
  if (!op) return progress;
  if (!userCurve) return tape.op(op, progress, ...params.map((param) => tape.param(param)));
  userCurve.guard.property ??= lowering.label;
  return tape.input(op, userCurve, progress);
}
