// Everything that decides an emitter's particles: its schedule, its origin and what `atBirth` was given, all by time.
import type { Clock } from '../base/clock.js';
import { limits } from '../base/limits.js';
import { inPass } from '../cpu/pass.js';
import { assignField, fieldOf } from '../property/fields.js';
import { PlainProperties } from '../property/plain-properties.js';
import { type Schema, schemaOf } from '../property/schema.js';
import { type Assigned, BirthValue } from '../tape/binding.js';
import type { BurstRecipes } from './birth-table.js';
import { type Entry, Recording } from './recording.js';
import type { Schedule } from './schedule.js';

const ORIGIN: Schema = schemaOf('emitter.origin', { x: 0, y: 0 }, { xy: ['x', 'y'] });

export class ParticleHistory {
  /** Its anims run on the scene's clock, but its randoms are each particle's own. */
  readonly origin: PlainProperties;
  /** The origin's two, then those of `atBirth`. A new array means that the set has changed. */
  recordings: readonly Recording[];
  /** True while some recording has to be looked at in each update. */
  isLive = false;
  /** The latest time that it has been updated at. Before that, functions are not sampled again. */
  frontier: number;
  #byValue = new Map<BirthValue, Recording>();
  #trimAt = 2 * limits.emitterHistory;

  /** `onChange` is told the time after which births may have changed. */
  constructor(
    readonly clock: Clock,
    capacity: number,
    readonly schedule: Schedule<BurstRecipes>,
    readonly onChange: (time: number) => void,
  ) {
    this.origin = new PlainProperties(ORIGIN, clock, capacity);
    this.frontier = clock.time;
    this.recordings = [new Recording(clock), new Recording(clock)];
    for (const recording of this.recordings) recording.record(-Infinity);
  }

  recordingOf(value: BirthValue): Recording {
    return this.#byValue.get(value)!;
  }

  /** From one number to another it moves in a line, by the next update. Any other change is made at once, or if it is the `first`, for all time. */
  moveOrigin(value: unknown, first: boolean): void {
    const axes = this.recordings.slice(0, 2);
    const wasNumbers = axes.every(({ isNumber }) => isNumber);
    assignField(this.origin, 'xy', fieldOf(ORIGIN, 'xy'), value);
    const jumps = first || !wasNumbers || [0, 1].some((axis) => typeof this.origin.assigned(axis) !== 'number');
    if (jumps && !first) this.sample();
    axes.forEach((recording, axis) => {
      recording.assign(this.origin.assigned(axis));
      if (jumps) inPass(() => this.#record(recording, first ? -Infinity : this.clock.time));
    });
    this.isLive = true;
  }

  /** Records what these give to `atBirth`, and nothing else. Particles from before have the first value that is recorded. */
  recordAll(assignments: readonly Assigned[]): void {
    const values = new Set(
      assignments
        .flatMap((assigned) => (typeof assigned === 'number' ? [] : assigned.inputs))
        .filter((input) => input instanceof BirthValue),
    );
    const previous = this.#byValue;
    if (values.size === previous.size && [...values].every((value) => previous.has(value))) return;
    for (const [value, recording] of previous) if (!values.has(value)) recording.release();
    this.#byValue = new Map(Array.from(values, (value) => [value, previous.get(value) ?? this.#start(value)]));
    this.recordings = [...this.recordings.slice(0, 2), ...this.#byValue.values()];
    this.isLive = true;
    this.onChange(-Infinity);
  }

  /** Records what has changed unannounced since the last update. */
  sample(): void {
    const { time } = this.clock;
    const from = Math.min(time, this.frontier);
    const isNew = time >= this.frontier;
    this.frontier = Math.max(this.frontier, time);
    if (!this.isLive) return;
    inPass(() =>
      this.recordings.forEach((recording, at) => {
        if (recording.isEdited || (recording.polls && isNew)) this.#record(recording, from, at < 2 ? time : undefined);
      }),
    );
    this.isLive = this.recordings.some(({ isLive }) => isLive);
  }

  /** The recipes for a burst that is born now, at the origin or at `place`. */
  present(place: readonly number[] | undefined): BurstRecipes {
    return inPass(
      () => new Map(this.recordings.map((recording, at) => [recording, place?.[at] ?? recording.present()])),
    );
  }

  /** Call it at the frontier, with the serial of the oldest particle held. Returns true if it may have let go of any. */
  forget(oldest: number): boolean {
    const { schedule, frontier, recordings } = this;
    const trims = recordings.some(({ entries }) => entries.length >= this.#trimAt);
    if (trims) {
      const bore = (entry: Entry, next: Entry): boolean => schedule.bornBy(next.from) > schedule.bornBy(entry.from);
      for (const recording of recordings)
        recording.entries = schedule.trim(recording.entries, ({ from }) => from, frontier, oldest, bore);
      this.#trimAt = 2 * Math.max(limits.emitterHistory, ...recordings.map(({ entries }) => entries.length));
    }
    return schedule.forget(frontier, oldest) || trims;
  }

  /** Forgets what lies after the clock's time, as if it had never got there. */
  cut(): void {
    const { time } = this.clock;
    this.schedule.cut(time, this.frontier);
    this.frontier = time;
    inPass(() => this.recordings.forEach((recording) => recording.cut(time)));
  }

  release(): void {
    for (const recording of this.recordings) recording.release();
  }

  #start({ binding }: BirthValue): Recording {
    const recording: Recording = new Recording(this.clock, () =>
      inPass(() => this.#record(recording, this.clock.time)),
    );
    recording.assign(binding);
    inPass(() => recording.record(-Infinity));
    return recording;
  }

  #record(recording: Recording, from: number, until?: number): void {
    if (recording.record(from, until)) this.onChange(from);
  }
}
