import { finite, flag } from './check.js';
import { fail, show } from './error.js';
import { revision } from './revision.js';

/**
 * A source of time, in any unit. Anims are pure functions of it, so it may be set anywhere, backwards too.
 *
 * A proxy or an `Animable` runs on the default clock, whatever follows it, unless it is given this one too.
 *
 * @example
 * const scene = new Scene({ clock: new Clock() });
 * const aim = new AnimProxy(0, { clock: scene.clock });
 * scene.clock.speed = 0.5;
 */
export class Clock {
  #time = 0;
  #speed = 1;
  #paused = false;

  /** The present time. */
  get time(): number {
    return this.#time;
  }
  set time(time: number) {
    this.#time = finite(time, 'The time');
    revision.count++;
  }

  /** What `advance` multiplies its step by. A negative speed plays backwards. */
  get speed(): number {
    return this.#speed;
  }
  set speed(speed: number) {
    this.#speed = finite(speed, "A clock's speed");
  }

  /** While true, `advance` does nothing. */
  get paused(): boolean {
    return this.#paused;
  }
  set paused(paused: boolean) {
    this.#paused = flag(paused, "A clock's paused");
  }

  /** Moves on by `dt` times `speed`, unless paused. Returns the new time. */
  advance(dt: number): number {
    finite(dt, "advance's dt");
    if (!this.#paused) this.time = this.#time + dt * this.#speed;
    return this.#time;
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Clock';
  }
}

/** The default clock. */
export const clock: Clock = new Clock();

/** Sets the default clock. */
export function setTime(time: number): void {
  clock.time = time;
}

/** Reads the default clock. */
export function getTime(): number {
  return clock.time;
}

/** Adds to the default clock, whatever its `speed` and `paused`. Returns the new time. */
export function addTime(dt: number): number {
  clock.time += finite(dt, "addTime's dt");
  return clock.time;
}

export function clockOrDefault(given: unknown): Clock {
  if (given === undefined) return clock;
  if (!(given instanceof Clock)) fail(`clock must be a Clock, not ${show(given)}. Make one with new Clock().`);
  return given;
}
