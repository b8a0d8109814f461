import type { Value } from '../anim/anim.js';
import { finite, nonNegative, numbers, whole } from '../base/check.js';
import type { Unsized } from '../base/unsized.js';
import { live, STATE } from '../property/properties.js';
import { Drawable, type SpriteProps } from './drawable.js';
import type { Births } from './state/births.js';
import type { EmitterState } from './state/emitter-state.js';

/** The options of `scene.emitter`. Each particle's anims count from its birth, and its `random`s are drawn anew. */
export interface EmitterProps extends SpriteProps {
  /** The most particles that it holds. When it is full, the oldest go. */
  capacity: number;
  /** How long a particle lives: a number, or a per-sprite number such as `random(500, 900)`. */
  life: Value;
  /** Births for each unit of time. Default 0, for bursts only. */
  rate?: number;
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
    return live(this[STATE]).particles;
  }

  /** The most particles that it holds. */
  get capacity(): number {
    return this[STATE].count;
  }

  /** Births for each unit of time. */
  get rate(): number {
    return this.#births.rate;
  }
  set rate(rate: number) {
    this.#births.rate = nonNegative(rate, "An emitter's rate");
  }

  /** Where particles are born. */
  get origin(): [number, number] {
    const origin = this.#births.origin.properties;
    return [origin.read(0), origin.read(1)];
  }
  set origin(origin: readonly [Value, Value] | Unsized<Value>) {
    this.#births.moveOrigin(origin);
  }

  /** The number of particles alive now. Reading it looks at every particle held. */
  get alive(): number {
    return this.#births.countAlive();
  }

  /** Bears `count` particles at once: now, at the origin, unless `at` is another place `[x, y]` or another time. */
  burst(count: number, at?: readonly [number, number] | Unsized<number> | number): void {
    const births = this.#births;
    whole(count, "burst's count", 0);
    const time = typeof at === 'number' ? finite(at, "burst's time") : births.clock.time;
    births.burst(
      count,
      time,
      at === undefined || typeof at === 'number' ? undefined : (numbers(at, 2, "burst's place") as [number, number]),
    );
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Emitter';
  }
}
