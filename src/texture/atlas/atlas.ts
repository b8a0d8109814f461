import { type Anim, calculate, type Operand, toOperand, type Value } from '../../anim/anim.js';
import { flipbook } from '../../anim/flipbook.js';
import { asSlot, type Fits } from '../../anim/slot-types.js';
import { isList, knownKeys, oneOf, positive, whole } from '../../base/check.js';
import { fail, show } from '../../base/error.js';
import { failUnknown } from '../../base/nearest.js';
import { fixFields } from '../../base/read-only.js';
import { ops } from '../../compiler/tape/operators.js';
import { type Frame, type Pages, Texture, type TextureOptions } from '../texture.js';
import { numberedRuns } from './numbered-frames.js';

/** The order in which a flipbook shows its frames. Ping-pong does not double the frame at which it turns. */
export type PlayDirection = 'forward' | 'reverse' | 'pingpong' | 'pingpong_reverse';

/** @internal */
export const DIRECTIONS: readonly PlayDirection[] = ['forward', 'reverse', 'pingpong', 'pingpong_reverse'];

/** A named run of frames: an Aseprite tag, or one of TexturePacker's animations. */
export interface AtlasAnimation {
  /** Positions in the atlas's `frames`. */
  readonly frames: readonly number[];
  /** The order in which they show. */
  readonly direction: PlayDirection;
  /** The number of one-way passes, or undefined for no end. */
  readonly repeat: number | undefined;
}

/** The options of `Atlas.play`. In a batch, `startt`, `delay`, `speed` and `dt` may be per-sprite numbers. */
export interface PlayOptions {
  /** The start time; move it to shift a loop's phase. Default: the time of the assignment. */
  startt?: Value;
  /** Holds the first frame this long. */
  delay?: Value;
  /** Multiplies the pace. Default 1. */
  speed?: Value;
  /** Stretches one pass through the frames to this duration. */
  dt?: Value;
  /** How long every frame shows. Default: each frame's own duration, or else 100. */
  frameDuration?: number;
  /** Default: the tag's, or else `'forward'`. */
  direction?: PlayDirection;
  /** The number of one-way passes. Default: the tag's, or else no end. */
  times?: number;
  /** Overrules the tag: `'constant'` plays once, `'repeat'` loops, `'reverse'` goes to and fro. */
  extend?: 'constant' | 'repeat' | 'reverse';
}

const PLAY_KEYS = ['startt', 'delay', 'speed', 'dt', 'frameDuration', 'direction', 'times', 'extend'];
const DEFAULT_DURATION = 100;

/** @internal */
export interface AtlasContents {
  readonly names: readonly string[];
  readonly frames: readonly Frame[];
  readonly animations: Readonly<Record<string, AtlasAnimation>>;
  /** Why each of the animations that are left out can't be played. */
  readonly faults?: ReadonlyMap<string, string>;
}

function pace(value: Value, what: string): Operand {
  return typeof value === 'number' ? positive(value, what) : toOperand(value, what);
}

/** A texture with named frames. Make one with `loadAtlas`, `gridAtlas` or `packAtlas`. */
export class Atlas extends Texture {
  /** The frames' names, in the order of `frames`. */
  readonly names: readonly string[];
  /** The runs of frames that `play` knows by name. */
  readonly animations: Readonly<Record<string, AtlasAnimation>>;
  readonly #faults: AtlasContents['faults'];
  readonly #indexByName = new Map<string, number>();
  #numberedRuns: Map<string, number[]> | undefined;

  /** @internal */
  constructor(pages: Pages, { names, frames, animations, faults }: AtlasContents, options: Required<TextureOptions>) {
    super(pages, frames, options);
    this.names = names;
    this.animations = animations;
    fixFields<Atlas>(this, 'Give play a list of frames, or make another atlas', 'names', 'animations');
    this.#faults = faults;
    for (let at = names.length - 1; at >= 0; at--) this.#indexByName.set(names[at], at);
  }

  /** The number to give a sprite's `frame` for the frame of this name. */
  index(name: string): number {
    return this.#indexByName.get(name) ?? failUnknown('frame', name, this.names);
  }

  /**
   * An anim for `frame` that plays a named animation, or a list of frames by name or number.
   * Frames whose names differ only in a last number are an animation too: `walk` for `walk0000` and `walk0001`.
   *
   * @example
   * scene.spawn(1000, { texture: atlas, frame: atlas.play('walk', { startt: random(-1000, 0) }) });
   */
  play<Place>(nameOrFrames: string | readonly (string | number)[], options: PlayOptions = {}): Fits<Anim, Place> {
    knownKeys(options, PLAY_KEYS, 'play');
    const { startt, delay, frameDuration, extend } = options;
    const animation = this.#animation(nameOrFrames);
    const direction = oneOf(options.direction ?? animation.direction, DIRECTIONS, 'direction');
    if (extend !== undefined) oneOf(extend, ['constant', 'repeat', 'reverse'], "play's extend");
    if (frameDuration !== undefined) positive(frameDuration, 'frameDuration');
    const ownTimes = extend === undefined ? animation.repeat : extend === 'constant' ? 1 : undefined;
    const times = options.times === undefined ? ownTimes : whole(options.times, 'times', 1);

    const pass = direction.endsWith('reverse') ? [...animation.frames].reverse() : animation.frames;
    const turns = (extend === 'reverse' || direction.startsWith('pingpong')) && pass.length > 1;
    const frames = turns ? [...pass, ...pass.slice(1, -1).reverse()] : pass;
    const shown = times === undefined ? undefined : turns ? 1 + times * (pass.length - 1) : times * pass.length;
    const durations = frames.map((frame) => frameDuration ?? this.frames[frame].duration ?? DEFAULT_DURATION);
    const passDuration = durations.slice(0, pass.length).reduce((sum, duration) => sum + duration);
    if (passDuration === 0)
      fail(`Every frame of ${show(nameOrFrames)} has a duration of 0. Give play a frameDuration.`);

    let speed = pace(options.speed ?? 1, 'speed');
    if (options.dt !== undefined)
      speed = calculate(ops.mul, speed, calculate(ops.div, passDuration, pace(options.dt, "play's dt")));
    return asSlot<Anim, Place>(flipbook({ frames, durations, shown }, speed, { startt, delay }));
  }

  #animation(wanted: string | readonly (string | number)[]): AtlasAnimation {
    const fault = this.#faults?.get(wanted as string);
    if (fault) fail(`${show(wanted)} of ${this.pages.origin} can't be played: ${fault}`);
    if (typeof wanted === 'string') return this.animations[wanted] ?? this.#animation(this.#numberedRun(wanted));
    if (!isList(wanted) || wanted.length === 0)
      fail(`play takes an animation's name or a list of one frame or more, not ${show(wanted)}.`);
    const frames = Array.from(wanted, (frame) =>
      typeof frame === 'string' ? this.index(frame) : whole(frame, "A frame's number", 0, this.frames.length - 1),
    );
    return { frames, direction: 'forward', repeat: undefined };
  }

  #numberedRun(name: string): number[] {
    const runs = (this.#numberedRuns ??= numberedRuns(this.names));
    const listed = Object.keys(this.animations);
    return runs.get(name) ?? failUnknown('animation', name, listed.length > 0 ? listed : runs.keys());
  }

  /** @internal */
  override get [Symbol.toStringTag](): string {
    return 'Atlas';
  }
}

/** @internal Without a prototype, so that any name, `__proto__` too, is only a name. */
export function noAnimations(): Record<string, AtlasAnimation> {
  return Object.create(null) as Record<string, AtlasAnimation>;
}
