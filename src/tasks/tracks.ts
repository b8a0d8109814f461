// How an `Animation` reaches one property of one target.
import { combine, type Operand } from '../anim/anim.js';
import { finite } from '../base/check.js';
import { fail, show } from '../base/error.js';
import { mix, round } from '../compiler/math/ops.js';
import { followedBy } from '../compiler/tape/binding.js';
import { ops } from '../compiler/tape/operators.js';
import { assign } from '../property/assign.js';
import { fieldOf, holdsTransparent } from '../property/fields.js';
import { live, type Properties, propertiesOf, STATE } from '../property/properties.js';
import type { AnimProxy } from '../property/proxy.js';

export interface Goal {
  readonly name: string;
  readonly end: number | readonly number[];
  /** For an end that was given as a CSS colour: which kind. */
  readonly colour?: 'visible' | 'transparent';
  readonly relative: boolean;
  readonly rounded: boolean;
}

export interface Track {
  /** Throws now for what `prepare` would refuse after a delay. */
  check(): void;
  /** Reads the start value. Nothing is written until every track has read its own. */
  prepare(initial: number | undefined): void;
  begin(): void;
  /** `x` is the eased progress. */
  show(x: number): void;
  /** Lets go of the target, which stays as it is at `x`. */
  release(x: number): void;
}

const FLOAT_ARRAYS = /^\[object Float/;

function isWritable(target: object, name: string): boolean {
  for (let owner: object | null = target; owner; owner = Object.getPrototypeOf(owner) as object | null) {
    const found = Object.getOwnPropertyDescriptor(owner, name);
    if (found) return found.set !== undefined || found.writable === true || typeof found.value === 'function';
  }
  return true;
}

function plainTrack(target: Record<string, unknown>, { name, end, relative, rounded }: Goal): Track {
  if (!(name in target)) fail(`The Animation's target has no property ${show(name)}. Add it, or check the spelling.`);
  if (typeof end !== 'number')
    fail(`The end value of ${show(name)} must be a number on this target, not ${show(end)}.`);
  if (!isWritable(target, name))
    fail(`The target's ${show(name)} is read-only. Animate a property that can be set, or a method.`);
  const method = typeof target[name] === 'function' ? (target[name] as (value: number) => void) : undefined;
  const whole = rounded || (ArrayBuffer.isView(target) && !FLOAT_ARRAYS.test(Object.prototype.toString.call(target)));
  let start = 0;
  const write = (x: number): void => {
    const exact = mix(start, relative ? start + end : end, x);
    const value = whole ? round(exact) : exact;
    if (method) method.call(target, value);
    else target[name] = value;
  };
  const read = (): number => (method ? 0 : finite(target[name], `The target's ${show(name)}`));
  return {
    check: read,
    prepare(initial) {
      start = initial ?? read();
    },
    begin() {},
    show: write,
    release() {},
  };
}

/** Assigns an anim that follows `progress` once, so that updates cost the same for any number of sprites. */
function animTrack(state: Properties, { name, end, colour, relative, rounded }: Goal, progress: AnimProxy): Track {
  live(state);
  const { properties, swizzle, spreads } = fieldOf(state.schema, name);
  const ends = typeof end === 'number' && (!swizzle || spreads) ? properties.map(() => end) : end;
  if (typeof ends === 'number' || ends.length !== properties.length || (!swizzle && typeof end !== 'number')) {
    fail(
      `The end value of ${show(name)} must be ${swizzle ? `${properties.length} numbers` : 'a number'}, not ${show(end)}.`,
    );
  }
  let starts: Operand[] = [];
  const valueAt = (at: number, x: Operand): Operand => {
    const start = starts[at];
    // As in CSS, `transparent` has the other end's colour.
    if (colour === 'transparent' && at < 3) return typeof x === 'number' ? start : combine(ops.mix, start, start, x);
    if (typeof x === 'number' && (typeof start === 'number' || (x === 1 && !relative))) {
      const from = typeof start === 'number' ? start : 0;
      const value = mix(from, relative ? from + ends[at] : ends[at], x);
      return rounded ? round(value) : value;
    }
    const anim = combine(ops.mix, start, relative ? combine(ops.add, start, ends[at]) : ends[at], x);
    return rounded ? combine(ops.round, anim) : anim;
  };
  const source = progress[STATE].sourceOf(0);
  return {
    check() {},
    prepare(initial) {
      if (state.removed) return;
      const fadesIn = colour === 'visible' && !relative && holdsTransparent(state, properties);
      starts = properties.map((property, at) => initial ?? (fadesIn && at < 3 ? ends[at] : state.snapshot(property)));
    },
    begin() {
      if (!state.removed)
        assign(
          state,
          properties,
          properties.map((_, at) => valueAt(at, progress)),
        );
    },
    show() {},
    release(x) {
      // What was assigned since wins; the rest lets go of the progress.
      properties.forEach((property, at) => {
        if (!state.removed && followedBy(state.assigned(property)).includes(source))
          assign(state, [property], [valueAt(at, x)], x === 1 ? 'finish' : 'abort');
      });
    },
  };
}

export function trackFor(target: object, goal: Goal, progress: AnimProxy): Track {
  const state = propertiesOf(target);
  return state?.schema.fields.has(goal.name)
    ? animTrack(state, goal, progress)
    : plainTrack(target as Record<string, unknown>, goal);
}
