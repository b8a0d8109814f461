// The promises that `finished()` gives out.
import type { Clock } from '../../base/clock.js';
import { TimeQueue } from '../../base/time-queue.js';
import { exactRange } from '../../compiler/cpu/range.js';
import type { Assigned } from '../../compiler/tape/binding.js';
import { ENDLESS, Trait, UNTIMED } from '../../compiler/tape/shape.js';

/** In place of an index: it waits on a single sprite, or on all of a batch. */
const WHOLE = -1;

interface Waiter {
  /** By property: when each anim that it still waits for ends. */
  readonly ends: Map<number, () => number>;
  /** Rises in the order in which they began to wait. */
  readonly serial: number;
  /** The sprite of a batch that it waits on, or `WHOLE`. */
  readonly index: number;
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

/** An assignment visits only the waiters that it concerns, and an update only those that are due or whose end can move. */
export class Waiters {
  /** By owner, then by index. */
  readonly #byOwner = new Map<object, Map<number, Set<Waiter>>>();
  readonly #fixed = new TimeQueue<Waiter>();
  readonly #moving = new Set<Waiter>();
  #serial = 0;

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

  #add(owner: object, ends: Waiter['ends'], moving: boolean, index = WHOLE): Promise<boolean> {
    return new Promise((resolve) => {
      const waiter = { ends, serial: this.#serial++, index, owner, resolve, moving };
      const byIndex = this.#byOwner.get(owner) ?? new Map<number, Set<Waiter>>();
      this.#byOwner.set(owner, byIndex.set(index, (byIndex.get(index) ?? new Set<Waiter>()).add(waiter)));
      if (moving) this.#moving.add(waiter);
      else this.#fixed.set(waiter, endTime(waiter));
    });
  }

  /**
   * This property's anim is going away, or all are if none is given. Those who wait for it get `false`,
   * unless it had ended or `ended` says so, in which case they go on waiting for the rest.
   * In a batch, `which` is the one sprite that this concerns, or else chooses among them.
   */
  interrupt(owner: object, property?: number, ended = false, which?: number | ((index: number) => boolean)): void {
    const byIndex = this.#byOwner.size > 0 ? this.#byOwner.get(owner) : undefined;
    if (!byIndex) return;
    const { time } = this.clock;
    const indices = typeof which === 'number' ? [which] : [...byIndex.keys()].filter((index) => which?.(index) ?? true);
    const waiters = indices.flatMap((index) => [...(byIndex.get(index) ?? [])]);
    for (const waiter of waiters.sort((a, b) => a.serial - b.serial)) {
      const end = property === undefined ? endTime(waiter) : waiter.ends.get(property)?.();
      if (end === undefined) continue;
      if (property !== undefined) waiter.ends.delete(property);
      if (end > time && !ended) this.#settle(waiter, false);
      else if (endTime(waiter) <= time) this.#settle(waiter, true);
      else if (!waiter.moving) this.#fixed.set(waiter, endTime(waiter));
    }
  }

  /** Settles those that are due, in the order of their ends. */
  update(): void {
    const { time } = this.clock;
    if (this.#moving.size === 0 && !this.#fixed.dueBy(time)) return;
    const candidates = [...this.#moving];
    for (let waiter = this.#fixed.dueBy(time); waiter; waiter = this.#fixed.dueBy(time)) {
      this.#fixed.delete(waiter);
      candidates.push(waiter);
    }
    const due = candidates.map((waiter) => ({ waiter, end: endTime(waiter) })).filter(({ end }) => end <= time);
    for (const { waiter } of due.sort((a, b) => a.end - b.end || a.waiter.serial - b.waiter.serial))
      this.#settle(waiter, true);
  }

  #settle(waiter: Waiter, finished: boolean): void {
    const { owner, index } = waiter;
    const byIndex = this.#byOwner.get(owner);
    const siblings = byIndex?.get(index);
    // Finding an end may call a user's function, which may have settled it.
    if (!siblings?.delete(waiter)) return;
    if (siblings.size === 0) byIndex!.delete(index);
    if (byIndex!.size === 0) this.#byOwner.delete(owner);
    this.#fixed.delete(waiter);
    this.#moving.delete(waiter);
    waiter.resolve(finished);
  }
}
