// The promises that `finished()` gives out.
import type { Clock } from '../base/clock.js';
import { exactRange } from '../cpu/range.js';
import type { Assigned } from '../tape/binding.js';
import { ENDLESS, Trait, UNTIMED } from '../tape/shape.js';

interface Waiter {
  /** By property: when each anim that it still waits for ends. */
  readonly ends: Map<number, () => number>;
  /** The sprite of a batch that it waits on, if it is only one. */
  readonly index: number | undefined;
  readonly owner: object;
  readonly resolve: (finished: boolean) => void;
  /** True if an end depends on something that can change. */
  readonly moving: boolean;
}

/** It has no end of its own. */
function onlyFollows(assigned: Assigned): boolean {
  return (
    typeof assigned !== 'number' &&
    assigned.program.end === UNTIMED &&
    (assigned.program.traits & (Trait.live | Trait.batch)) !== 0
  );
}

function withoutFollowers(assignments: [number, Assigned][]): [number, Assigned][] {
  const timed = assignments.filter(([, assigned]) => typeof assigned !== 'number' && assigned.program.end !== UNTIMED);
  return timed.length > 0 ? timed : assignments;
}

/** What a promise waits for: a sprite, a batch of `count`, or the sprite at `index` of one. */
export interface WaitTarget {
  readonly owner: object;
  readonly count: number;
  readonly index?: number;
  readonly assigned: (property: number) => Assigned;
}

const endTime = ({ ends }: Waiter): number => Math.max(...Array.from(ends.values(), (end) => end()));

function endOf(assigned: Assigned, time: number, count: number): number {
  if (typeof assigned === 'number' || count === 0) return -Infinity;
  const { shape, end } = assigned.program;
  if (end === ENDLESS) return Infinity;
  if (end === UNTIMED) return onlyFollows(assigned) ? Infinity : -Infinity;
  return exactRange(shape.code, end, assigned, time, count)[1];
}

function hasMovingEnd(assigned: Assigned): boolean {
  if (typeof assigned === 'number' || assigned.program.end < 0) return false;
  return (assigned.program.shape.code[assigned.program.end].traits & (Trait.time | Trait.live | Trait.batch)) !== 0;
}

export class Waiters {
  readonly #all = new Set<Waiter>();
  readonly #byOwner = new Map<object, Set<Waiter>>();
  /** No waiter is due before this. */
  #next = Infinity;

  constructor(readonly clock: Clock) {}

  wait(
    { owner, count, index, assigned }: WaitTarget,
    properties: readonly number[],
    passOverFollowers: boolean,
  ): Promise<boolean> {
    const { clock } = this;
    const all = properties.map((property): [number, Assigned] => [property, assigned(property)]);
    const assignments = new Map(passOverFollowers ? withoutFollowers(all) : all);
    const ends = new Map<number, () => number>();
    for (const [property, assigned] of assignments) {
      const end = endOf(assigned, clock.time, count);
      if (end > clock.time)
        ends.set(property, hasMovingEnd(assigned) ? () => endOf(assigned, clock.time, count) : () => end);
    }
    if (ends.size === 0) return Promise.resolve(true);
    const moving = [...assignments.values()].some(hasMovingEnd);
    return this.#add(owner, ends, moving, index);
  }

  /** For an end that has to be asked for at each update. */
  waitUntil(owner: object, end: () => number): Promise<boolean> {
    return end() <= this.clock.time ? Promise.resolve(true) : this.#add(owner, new Map([[-1, end]]), true);
  }

  #add(owner: object, ends: Waiter['ends'], moving: boolean, index?: number): Promise<boolean> {
    return new Promise((resolve) => {
      const waiter = { ends, index, owner, resolve, moving };
      this.#next = Math.min(this.#next, moving ? -Infinity : endTime(waiter));
      this.#all.add(waiter);
      this.#byOwner.set(owner, (this.#byOwner.get(owner) ?? new Set<Waiter>()).add(waiter));
    });
  }

  /**
   * This property's anim is going away, or all are if none is given. Those who wait for it get `false`,
   * unless it had ended or `ended` says so, in which case they go on waiting for the rest.
   * In a batch, `affects` chooses among those who wait on one of its sprites, or on all.
   */
  interrupt(owner: object, property?: number, ended = false, affects?: (index: number | undefined) => boolean): void {
    const waiters = this.#all.size > 0 ? this.#byOwner.get(owner) : undefined;
    if (!waiters) return;
    const { time } = this.clock;
    for (const waiter of waiters) {
      if (affects && !affects(waiter.index)) continue;
      const end = property === undefined ? endTime(waiter) : waiter.ends.get(property)?.();
      if (end === undefined) continue;
      if (property !== undefined) waiter.ends.delete(property);
      if (end > time && !ended) this.#settle(waiter, false);
      else if (endTime(waiter) <= time) this.#settle(waiter, true);
      else this.#next = Math.min(this.#next, endTime(waiter));
    }
  }

  /** Settles those that are due, in the order of their ends. */
  update(): void {
    const { time } = this.clock;
    if (time < this.#next) return;
    this.#next = Infinity;
    const due: [end: number, waiter: Waiter][] = [];
    for (const waiter of this.#all) {
      const end = endTime(waiter);
      if (end <= time) due.push([end, waiter]);
      else this.#next = Math.min(this.#next, waiter.moving ? -Infinity : end);
    }
    for (const [, waiter] of due.sort(([a], [b]) => a - b)) this.#settle(waiter, true);
  }

  #settle(waiter: Waiter, finished: boolean): void {
    this.#all.delete(waiter);
    const siblings = this.#byOwner.get(waiter.owner)!;
    siblings.delete(waiter);
    if (siblings.size === 0) this.#byOwner.delete(waiter.owner);
    waiter.resolve(finished);
  }
}
