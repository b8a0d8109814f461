// The promises that `finished()` gives out.
import type { Clock } from '../base/clock.js';
import { exactRange } from '../cpu/range.js';
import type { Held } from '../tape/binding.js';
import { ENDLESS, Trait, UNTIMED } from '../tape/shape.js';

export interface Waiter {
  /** One bit for each property that it waits on. */
  readonly properties: number;
  /** The sprite of a batch that it waits on, if it is only one. */
  readonly index: number | undefined;
  readonly home: Set<Waiter>;
  readonly resolve: (finished: boolean) => void;
  /** True if its end depends on something that can change. */
  readonly moving: boolean;
  endTime(): number;
}

function endOf(held: Held, time: number, count: number): number {
  if (typeof held === 'number' || count === 0) return -Infinity;
  const { shape, end, traits } = held.program;
  if (end === ENDLESS) return Infinity;
  // What only follows something else has no end of its own.
  if (end === UNTIMED) return traits & (Trait.live | Trait.peer) ? Infinity : -Infinity;
  return exactRange(shape.code, end, held, time, count)[1];
}

function hasMovingEnd(held: Held): boolean {
  if (typeof held === 'number' || held.program.end < 0) return false;
  return (held.program.shape.code[held.program.end].traits & (Trait.time | Trait.live | Trait.peer)) !== 0;
}

export class Waiters {
  readonly #all = new Set<Waiter>();
  /** No waiter is due before this. */
  #next = Infinity;

  constructor(readonly clock: Clock) {}

  wait(home: Set<Waiter>, helds: ReadonlyMap<number, Held>, count: number, index?: number): Promise<boolean> {
    const latest = (): number => Math.max(...Array.from(helds.values(), (held) => endOf(held, this.clock.time, count)));
    const end = latest();
    if (end <= this.clock.time) return Promise.resolve(true);
    const moving = [...helds.values()].some(hasMovingEnd);
    this.#next = Math.min(this.#next, moving ? -Infinity : end);
    return new Promise((resolve) => {
      const properties = [...helds.keys()].reduce((bits, property) => bits | (1 << property), 0);
      const waiter = { properties, index, home, resolve, moving, endTime: moving ? latest : (): number => end };
      this.#all.add(waiter);
      home.add(waiter);
    });
  }

  /** Settles those whose anim is going away: `true` only if it had ended, or `ended` says so. */
  interrupt(home: Set<Waiter> | undefined, affected: (waiter: Waiter) => boolean, ended = false): void {
    for (const waiter of home ?? [])
      if (affected(waiter)) this.#settle(waiter, ended || waiter.endTime() <= this.clock.time);
  }

  /** Settles those that are due, in the order of their ends. */
  update(): void {
    const { time } = this.clock;
    if (time < this.#next) return;
    this.#next = Infinity;
    const due: [end: number, waiter: Waiter][] = [];
    for (const waiter of this.#all) {
      const end = waiter.endTime();
      if (end <= time) due.push([end, waiter]);
      else this.#next = Math.min(this.#next, waiter.moving ? -Infinity : end);
    }
    for (const [, waiter] of due.sort(([a], [b]) => a - b)) this.#settle(waiter, true);
  }

  #settle(waiter: Waiter, finished: boolean): void {
    this.#all.delete(waiter);
    waiter.home.delete(waiter);
    waiter.resolve(finished);
  }
}
