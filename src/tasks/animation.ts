import { type Easing, resolveEasing } from '../anim/easing.js';
import { callable, finite, flag, isList, isRecord, knownKeys, nonNegative, numbers } from '../base/check.js';
import { parseColour } from '../base/colour.js';
import { fail, runAll, show } from '../base/error.js';
import { refuseWrites } from '../base/read-only.js';
import { AnimProxy } from '../property/proxy.js';
import { Member } from './group.js';
import { type Goal, type Track, trackFor } from './tracks.js';

/** The options of an `Animation`. */
export interface AnimationOptions {
  /** Default `Animation.defaultDuration`. With 0 it ends on the first update. */
  duration?: number;
  /** Default `Animation.defaultTransition`. */
  transition?: Easing;
  /** The wait before it runs. Start values are read when the wait ends. */
  delay?: number;
  /** The start of every property. Default: the target's own value. */
  initial?: number | (() => number);
  /** Adds the end values to the start values. */
  relative?: boolean;
  /** Writes whole numbers, halves to even. Always on for an integer typed array. */
  roundValues?: boolean;
  /** One target or an array of them, to start on at once. */
  targets?: object | readonly object[];
  /** Called once when it ends, however it ends. */
  callback?: () => void;
  /** Called after each update has set the values. */
  updateCallback?: () => void;
}

/** The options that are settled once it is made. */
const SETTINGS = ['duration', 'transition', 'delay', 'initial', 'relative', 'roundValues', 'targets'];
const KEYS = /* @__PURE__ */ SETTINGS.concat('callback', 'updateCallback');

/**
 * Moves properties of any object to end values, as `update` passes time to it.
 *
 * @example
 * scene.tasks.add(new Animation({ volume: 0 }, { duration: 500, transition: 'outQuad', targets: music }));
 */
export class Animation extends Member {
  /** The duration of animations that give none. */
  static defaultDuration = 1000;
  /** The transition of animations that give none. */
  static defaultTransition: Easing = 'linear';

  /** Resolves to `true` after `finish` or the natural end, and to `false` after `abort`. */
  readonly finished: Promise<boolean>;
  /** Called once when it ends, however it ends. */
  callback: (() => void) | undefined;
  /** Called after each update has set the values. */
  updateCallback: (() => void) | undefined;

  readonly #ends: Pick<Goal, 'name' | 'end' | 'colour'>[];
  readonly #duration: number;
  readonly #ease: (progress: number) => number;
  readonly #initial: AnimationOptions['initial'];
  readonly #relative: boolean;
  readonly #rounded: boolean;
  /** The eased progress, which sprites and batches follow on the GPU. */
  readonly #progress = new AnimProxy(0);
  #resolve!: (finished: boolean) => void;
  #tracks: readonly Track[] = [];
  #begun = false;
  /** Negative during the delay. */
  #elapsed: number;

  /** `props` maps property names to end values. A swizzle of a sprite or an `Animable` takes a tuple, and a colour a CSS one. */
  constructor(props: Readonly<Record<string, number | readonly number[] | string>>, options: AnimationOptions = {}) {
    super();
    refuseWrites(Animation, 'Give it to the constructor of a new one', SETTINGS);
    if (!isRecord(props) || Object.keys(props).length === 0) {
      fail(
        `An Animation needs one property or more to move, such as { x: 100 }, but got ${isRecord(props) ? 'none' : show(props)}.`,
      );
    }
    this.#ends = Object.entries(props).map(([name, end]) => {
      const what = `The end value of ${show(name)}`;
      if (typeof end !== 'string' || !/^rgba?$/.test(name))
        return { name, end: isList(end) ? numbers(end, end.length, what) : finite(end, what) };
      const rgba = parseColour(end, what);
      return { name, end: rgba.slice(0, name.length), colour: rgba.some(Boolean) ? 'visible' : 'transparent' };
    });
    knownKeys(options, KEYS, 'Animation');
    const {
      duration = Animation.defaultDuration,
      transition = Animation.defaultTransition,
      delay = 0,
      initial,
    } = options;
    this.#duration = nonNegative(duration, "An Animation's duration");
    this.#ease = resolveEasing(transition, 'transition').ease;
    this.#elapsed = 0 - nonNegative(delay, "An Animation's delay");
    this.#initial =
      initial === undefined || typeof initial === 'function' ? initial : finite(initial, "An Animation's initial");
    this.#relative = flag(options.relative ?? false, 'relative');
    this.#rounded = flag(options.roundValues ?? false, 'roundValues');
    if (options.callback !== undefined) this.callback = callable(options.callback, 'callback');
    if (options.updateCallback !== undefined) this.updateCallback = callable(options.updateCallback, 'updateCallback');
    this.finished = new Promise((resolve) => (this.#resolve = resolve));
    if (options.targets !== undefined) this.start(options.targets);
  }

  /** Starts on one target or an array of them. Throws if already started, or if a target lacks a property. */
  start(targets: object | readonly object[], options: { relative?: boolean } = {}): this {
    if (this.animated || this.ended) fail('This Animation has already been started or ended. Make a new one.');
    knownKeys(options, ['relative'], 'start');
    const relative = flag(options.relative ?? this.#relative, 'relative');
    // An array of numbers is a target itself, whose properties are its indices.
    const list: unknown[] = Array.isArray(targets) && typeof targets[0] !== 'number' ? [...targets] : [targets];
    if (list.length === 0) fail('An Animation needs one target or more, but got an empty array.');
    const tracks = list.flatMap((target) => {
      if (Object(target) !== target) fail(`An Animation's target must be an object, not ${show(target)}.`);
      return this.#ends.map((end) =>
        trackFor(target as object, { ...end, relative, rounded: this.#rounded }, this.#progress),
      );
    });
    if (this.#elapsed >= 0) this.#begin(tracks);
    else if (this.#initial === undefined) for (const track of tracks) track.check();
    this.#tracks = tracks;
    this.animated = list as object[];
    for (const group of this.groups) group.noteTargets(this);
    return this;
  }

  /** Sets the values, then calls `updateCallback`. Does nothing before `start`, and throws after the end. */
  update(dt: number): void {
    nonNegative(dt, "update's dt");
    if (this.ended) fail("This Animation has ended, so it can't update. Check isFinished, or keep it in a Group.");
    if (!this.animated) return;
    this.#elapsed += dt;
    if (this.#elapsed < 0) return;
    if (this.#elapsed >= this.#duration) return this.finish();
    const x = finite(this.#ease(this.#elapsed / this.#duration), "The result of an Animation's transition");
    if (!this.#begun) this.#begin(this.#tracks);
    this.#progress.value = x;
    runAll(this.#tracks, (track) => {
      if (!this.ended) track.show(x);
    });
    if (!this.ended) this.updateCallback?.();
  }

  /** Sets the end values, calls `updateCallback`, then `callback`, and leaves its groups. */
  finish(): void {
    this.#end(true, [
      () => {
        if (!this.#begun && this.animated) this.#begin(this.#tracks);
        this.#progress.value = 1;
        runAll(this.#tracks, (track) => {
          track.show(1);
          track.release(1);
        });
      },
      () => this.updateCallback?.(),
    ]);
  }

  /** Leaves the values where they are, calls only `callback`, and leaves its groups. */
  abort(): void {
    this.#end(false, [() => runAll(this.#tracks, (track) => track.release(this.#progress.value))]);
  }

  #begin(tracks: readonly Track[]): void {
    const initial = this.#initial;
    const start = typeof initial === 'function' ? finite(initial(), "The result of an Animation's initial") : initial;
    for (const track of tracks) track.prepare(start);
    for (const track of tracks) track.begin();
    this.#begun = true;
  }

  #end(finished: boolean, steps: (() => void)[]): void {
    if (this.ended) return;
    this.end();
    this.#resolve(finished);
    runAll([...steps, () => this.callback?.()], (step) => step());
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Animation';
  }
}
