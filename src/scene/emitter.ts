import type { Value } from '../anim/anim.js';
import { finite, isArrayLike, nonNegative, numbers, whole } from '../base/check.js';
import { fail, show } from '../base/error.js';
import { refuseWrites } from '../base/read-only.js';
import type { Unsized } from '../base/unsized.js';
import { live, STATE } from '../property/properties.js';
import { Drawable, type SpriteProps } from './drawable.js';
import type { Births } from './particles/births.js';
import { type EmitterState, LIFE } from './state/emitter-state.js';

/** The options of `scene.emitter`. Each particle's anims count from its birth, and its `random`s are drawn anew. */
export interface EmitterProps extends SpriteProps {
  /** The most particles that it holds. When it is full, the oldest go. */
  capacity: number;
  /** How long a particle lives: a number, or a per-sprite number such as `random(500, 900)`. */
  life: Value;
  /** Births for each unit of time. Default 0, for bursts only. */
  rate?: number;
  /** When the stream starts. One in the past makes it look as if it had been running. Default: now. */
  startt?: number;
  /** Where particles are born; their `x` and `y` are relative to it. Default `[0, 0]`. */
  origin?: readonly [Value, Value] | Unsized<Value>;
}

/** A source of particles, from `scene.emitter`. Assigning a property sets it for every particle, born or not. */
export class Emitter extends Drawable {
  /** @internal */
  readonly [STATE]: EmitterState;

  /** @internal */
  constructor(state: EmitterState) {
    super();
    this[STATE] = state;
  }

  get #births(): Births {
    return live(this[STATE]).births;
  }

  /** The most particles that it holds. */
  get capacity(): number {
    return this[STATE].count;
  }

  /** Births for each unit of time, as it is at the clock's time. A change keeps its time when the clock is rewound. */
  get rate(): number {
    return this.#births.rate;
  }
  set rate(rate: number) {
    this.#births.rate = nonNegative(rate, "An emitter's rate");
  }

  /** How long a particle lives. Assigning it changes every particle, born or not. Reading throws if it is a per-sprite number. */
  get life(): number {
    return live(this[STATE]).read(LIFE);
  }

  set life(life: Value) {
    this.set({ life: life ?? null });
  }

  /** Where particles are born. */
  get origin(): [number, number] {
    const origin = this.#births.history.origin;
    return [origin.read(0), origin.read(1)];
  }
  set origin(origin: readonly [Value, Value] | Unsized<Value>) {
    this.#births.history.moveOrigin(origin);
  }

  /** The number of particles alive now. Reading it looks at every particle held. */
  get alive(): number {
    return this.#births.census().alive;
  }

  /** Assigns several properties as one step: if one is refused, none changes. */
  override set(props: SpriteProps): void {
    live(this[STATE]).assign(props);
  }

  /** Bears `count` particles at once: now, at the origin, unless `at` is another place `[x, y]` or another time. */
  burst(count: number, at?: readonly [number, number] | Unsized<number> | number): void {
    const births = this.#births;
    whole(count, "burst's count", 0);
    const time = typeof at === 'number' ? finite(at, "burst's time") : births.data.clock.time;
    births.burst(
      count,
      time,
      at === undefined || typeof at === 'number' ? undefined : (numbers(at, 2, "burst's place") as [number, number]),
    );
  }

  /** Ends these particles now. Indices are places in the capacity, as queries give them. */
  kill(indices: ArrayLike<number>): void {
    const births = this.#births;
    if (!isArrayLike(indices))
      fail(`kill takes an array of indices, not ${show(indices)}. For one particle, give [index].`);
    for (let at = 0; at < indices.length; at++) whole(indices[at], 'Each index for kill', 0, births.capacity - 1);
    births.kill(indices);
  }

  /** Resolves to `true` once `rate` is 0, no burst is booked and no particle is alive, and to `false` if it is removed first. */
  finished(): Promise<boolean> {
    return live(this[STATE]).finished();
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Emitter';
  }
}

refuseWrites(Emitter, 'Change its rate or its life, or make another', ['startt']);
