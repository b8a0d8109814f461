// When an emitter's particles are born: a stream whose rate changes at given times, and bursts.
//
// A particle's serial is the number born before it. It follows from the two lists alone, so the clock can be set anywhere.
// With a rate of 0.1 from time 0 and a burst of 3 at 25, the serials 0 and 1 are born at 10 and 20, 2 to 4 at 25, and 5 at 30.
// Both lists are in order of time, and each entry has the count of those before it, so that a lookup is a binary search.
import { limits } from '../../base/limits.js';
import { countWhile } from '../../base/sorted.js';

/** Keeps a birth that falls exactly on a frame from being put off by rounding. */
const SLACK = 1e-9;

/** From `since` on, the stream has this rate. By then it had spawned `streamed` particles, and the fraction `owed` of the next. */
export interface RateChange {
  readonly since: number;
  readonly rate: number;
  owed: number;
  streamed: number;
}

export interface Burst<Payload> {
  /** When it takes its place among the particles, which for one in the past may be later than its `birth`. */
  readonly at: number;
  readonly birth: number;
  readonly count: number;
  readonly payload: Payload;
  /** The particles in all the bursts before it. */
  before: number;
}

/** Consecutive particles that are of one burst, or of the stream at one rate. */
export type Cohort<Payload> = { readonly end: number } & (
  | { readonly burst: Burst<Payload> }
  | { readonly burst?: undefined; readonly change: RateChange; readonly bursted: number }
);

export class Schedule<Payload> {
  /** Particles that were born by this time have been forgotten. */
  horizon = -Infinity;
  #changes: RateChange[];
  #bursts: Burst<Payload>[] = [];
  #trimAt = 2 * limits.emitterHistory;

  constructor(since: number, rate: number) {
    this.#changes = [{ since, rate, owed: 0, streamed: 0 }];
  }

  /** A time after which nothing is born. */
  get endsAt(): number {
    const { rate, since } = this.#changes[this.#changes.length - 1];
    return rate > 0
      ? Infinity
      : Math.max(this.#changes.length > 1 ? since : -Infinity, this.#bursts.at(-1)?.at ?? -Infinity);
  }

  rateAt(time: number): number {
    return this.#changes[Math.max(0, this.#changesBy(time) - 1)].rate;
  }

  /** The particles that the stream has spawned by this time. */
  streamedBy(time: number): number {
    const changes = this.#changes;
    const count = this.#changesBy(time);
    if (count === 0) return changes[0].streamed;
    const { since, rate, owed, streamed } = changes[count - 1];
    const due = rate > 0 ? streamed + Math.floor(owed + (time - since) * rate + SLACK) : streamed;
    // Changes that spawned nothing may have been dropped after this one.
    return count < changes.length ? Math.min(due, changes[count].streamed) : due;
  }

  bornBy(time: number): number {
    return (
      this.streamedBy(time) +
      (this.#bursts.length > 0 ? this.#burstedIn(countWhile(this.#bursts, ({ at }) => at <= time)) : 0)
    );
  }

  /** The cohort of the particle with this serial, which must be due at some time. */
  cohortOf(serial: number): Cohort<Payload> {
    const bursts = this.#bursts;
    const firstOf = ({ before, at }: Burst<Payload>): number => before + this.streamedBy(at);
    const count = countWhile(bursts, (burst) => firstOf(burst) <= serial);
    const burst = count > 0 ? bursts[count - 1] : undefined;
    if (burst && serial < firstOf(burst) + burst.count) return { burst, end: firstOf(burst) + burst.count };
    const bursted = this.#burstedIn(count);
    const changes = countWhile(this.#changes, ({ streamed }) => streamed <= serial - bursted);
    const end = Math.min(
      count < bursts.length ? firstOf(bursts[count]) : Infinity,
      bursted + (this.#changes[changes]?.streamed ?? Infinity),
    );
    return { change: this.#changes[changes - 1], bursted, end };
  }

  /** Gives a function that finds this particle's serial after an edit, or undefined if none is born at its time any more. */
  tracker(serial: number): () => number | undefined {
    const cohort = this.cohortOf(serial);
    if (cohort.burst) {
      const { burst, end } = cohort;
      return () => burst.before + this.streamedBy(burst.at) + burst.count + serial - end;
    }
    const { since, rate, owed, streamed } = cohort.change;
    const birth = since + (serial - cohort.bursted - streamed + 1 - owed) / rate;
    const margin = Math.abs(birth) * 2 ** -48 + (2 * SLACK) / rate;
    return () => {
      const earlier = this.streamedBy(birth - margin);
      const bursts = countWhile(this.#bursts, ({ at }) => this.streamedBy(at) <= earlier);
      return this.streamedBy(birth + margin) > earlier ? earlier + this.#burstedIn(bursts) : undefined;
    };
  }

  /** Later changes keep their times. One before the start takes effect at the start. */
  setRate(time: number, rate: number): void {
    const changes = this.#changes;
    const since = Math.max(time, changes[0].since, this.horizon);
    const count = this.#changesBy(since);
    const replaces = changes[count - 1].since === since;
    changes.splice(count - Number(replaces), Number(replaces), { ...changes[count - 1], since, rate });
    for (let at = count; at < changes.length; at++) {
      const [previous, change] = [changes[at - 1], changes[at]];
      const due = previous.owed + (change.since - previous.since) * previous.rate;
      const born = previous.rate > 0 ? Math.floor(due + SLACK) : 0;
      change.owed = Math.max(0, due - born);
      change.streamed = previous.streamed + born;
    }
  }

  /** One in the past comes after whatever has been born since, so that those keep their serials. */
  addBurst(birth: number, now: number, count: number, payload: Payload): void {
    const bursts = this.#bursts;
    const at = Math.max(birth < now && this.bornBy(birth) < this.bornBy(now) ? now : birth, this.horizon);
    const position = countWhile(bursts, (burst) => burst.at <= at);
    bursts.splice(position, 0, { at, birth, count, payload, before: this.#burstedIn(position) });
    for (let later = position + 1; later < bursts.length; later++) bursts[later].before += count;
  }

  /**
   * Drops old events from a list in order of time. It keeps the latest `emitterHistory`, and any older one under which
   * a particle was born that is still held. Once the event of a particle is gone, the clock can't show the time before
   * the next event, so that becomes the horizon.
   */
  trim<T>(
    events: readonly T[],
    timeOf: (event: T) => number,
    now: number,
    oldest: number,
    spawnedAny: (event: T, next: T) => boolean,
  ): T[] {
    const spare = countWhile(events, (event) => timeOf(event) <= now) - limits.emitterHistory;
    return events.filter((event, at) => {
      if (at >= spare) return true;
      if (!spawnedAny(event, events[at + 1])) return false;
      const end = timeOf(events[at + 1]);
      if (this.bornBy(end) > oldest) return true;
      this.horizon = Math.max(this.horizon, end);
      return false;
    });
  }

  /** Drops what lies after `now`, but for bursts that are booked for after `until`. Before the horizon, it starts afresh. */
  cut(now: number, until: number): void {
    const afresh = now < this.horizon;
    const kept = this.#bursts.filter(({ at }) => at <= now || at > until);
    let before = afresh ? 0 : this.#burstedIn(0);
    for (const burst of kept) before = (burst.before = before) + burst.count;
    this.#bursts = kept;
    this.#changes = afresh
      ? [{ since: now, rate: this.rateAt(now), owed: 0, streamed: 0 }]
      : this.#changes.slice(0, Math.max(1, this.#changesBy(now)));
    if (afresh) this.horizon = -Infinity;
  }

  /** Call it at the latest time so far, with the serial of the oldest particle held. Returns true if it may have dropped events. */
  forget(now: number, oldest: number): boolean {
    if (Math.max(this.#changes.length, this.#bursts.length) < this.#trimAt) return false;
    const changes = this.trim(
      this.#changes,
      ({ since }) => since,
      now,
      oldest,
      (change, next) => next.streamed > change.streamed,
    );
    this.#bursts = this.trim(
      this.#bursts,
      ({ at }) => at,
      now,
      oldest,
      () => true,
    );
    this.#changes = changes;
    this.#trimAt = 2 * Math.max(changes.length, this.#bursts.length, limits.emitterHistory);
    return true;
  }

  #changesBy(time: number): number {
    const changes = this.#changes;
    return changes[changes.length - 1].since <= time
      ? changes.length
      : countWhile(changes, ({ since }) => since <= time);
  }

  /** The particles in the first `count` bursts, with those that have been forgotten. */
  #burstedIn(count: number): number {
    const bursts = this.#bursts;
    return count > 0 ? bursts[count - 1].before + bursts[count - 1].count : (bursts[0]?.before ?? 0);
  }
}
