// Everything that decides an emitter's particles: its schedule, its origin and what `atBirth` was given, all by time.
import { isFinite32, isList } from '../../base/check.js';
import type { Clock } from '../../base/clock.js';
import { limits } from '../../base/limits.js';
import { inPass } from '../../compiler/cpu/pass.js';
import { bindingFor } from '../../compiler/link/linker.js';
import {
  type Assigned,
  type Binding,
  BirthValue,
  Followed,
  inputsReadBy,
  sameKind,
} from '../../compiler/tape/binding.js';
import { assignField, fieldOf } from '../../property/fields.js';
import { PlainProperties } from '../../property/plain-properties.js';
import { type Schema, schemaOf } from '../../property/schema.js';
import type { BurstRecipes } from './birth-table.js';
import { type Entry, Recording, type RecordingOwner } from './recording.js';
import type { Schedule } from './schedule.js';

const ORIGIN: Schema = schemaOf('emitter.origin', { x: 0, y: 0 }, { xy: ['x', 'y'] });

/** It is bound as `atBirth` is: on the clock at each birth, with each particle's own randoms. */
class Origin extends PlainProperties {
  readonly particles = 'newborn';
}

/** The values of `atBirth` that these read, also by way of `ago` and the like. */
function birthValuesOf(assigned: Assigned): BirthValue[] {
  return (typeof assigned === 'number' ? [] : inputsReadBy(assigned)).flatMap((input) =>
    input instanceof BirthValue
      ? input
      : input instanceof Followed && input.derivedFrom
        ? birthValuesOf(input.assigned())
        : [],
  );
}

const sameBinding = (a: Binding, b: Binding): boolean =>
  sameKind(a, b) && a.params.every((param, at) => param === b.params[at]);

export class ParticleHistory implements RecordingOwner {
  readonly origin: PlainProperties;
  /** The origin's two, then those of `atBirth`. A new array means that the set has changed. */
  recordings: readonly Recording[];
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
    this.origin = new Origin(ORIGIN, clock, capacity);
    this.frontier = clock.time;
    this.recordings = [new Recording(this, true), new Recording(this, true)];
  }

  recordingOf(value: BirthValue): Recording {
    return this.#byValue.get(value)!;
  }

  /** The first origin holds for all earlier time too. */
  startAt(origin: unknown): void {
    assignField(this.origin, 'xy', fieldOf(ORIGIN, 'xy'), origin);
    inPass(() =>
      [0, 1].forEach((axis) => this.recordings[axis].start(bindingFor(this.origin.sourceOf(axis)), -Infinity)),
    );
  }

  /** From one pair of numbers to another it moves in a line, by the next update. Any other change is made at once. */
  moveOrigin(origin: unknown): void {
    const isNumbers = (): boolean =>
      typeof this.origin.assigned(0) === 'number' && typeof this.origin.assigned(1) === 'number';
    const glides = isNumbers() && isList(origin) && isFinite32(origin[0]) && isFinite32(origin[1]);
    if (!glides) this.sample();
    assignField(this.origin, 'xy', fieldOf(ORIGIN, 'xy'), origin);
    if (!glides) inPass(() => [0, 1].forEach((axis) => this.recordings[axis].jump()));
  }

  /**
   * Records what these give to `atBirth`, and nothing else. What was being recorded already keeps its history.
   * For the rest, particles from before have the first value that is recorded.
   */
  recordAll(assignments: readonly Assigned[]): void {
    const values = new Set(assignments.flatMap(birthValuesOf));
    const previous = [...this.#byValue];
    if (values.size === previous.length && previous.every(([value]) => values.has(value))) return;
    const next = new Map<BirthValue, Recording>();
    for (const value of values) {
      const same = previous.find(([{ binding }]) => sameBinding(binding, value.binding));
      if (same) next.set(value, same[1]);
    }
    const isFree = (recording: Recording): boolean => ![...next.values()].includes(recording);
    for (const value of values) {
      if (next.has(value)) continue;
      // An anim with no `startt` starts again with each assignment, for the births from then on.
      const earlier = previous.find(([{ anim }, recording]) => anim === value.anim && isFree(recording))?.[1];
      next.set(value, earlier ?? new Recording(this, false));
      inPass(() => next.get(value)!.start(value.binding, earlier ? this.clock.time : -Infinity));
    }
    for (const [, recording] of previous) if (isFree(recording)) recording.release();
    this.#byValue = next;
    this.recordings = [...this.recordings.slice(0, 2), ...new Set(next.values())];
    this.onChange(-Infinity);
  }

  /** Records what has changed since the last update. */
  sample(): void {
    const { time } = this.clock;
    const from = Math.min(time, this.frontier);
    const isNew = time >= this.frontier;
    this.frontier = Math.max(this.frontier, time);
    for (const recording of this.recordings)
      if (recording.hasNews || (recording.polls && isNew)) inPass(() => recording.update(from));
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
      const spawnedAny = (entry: Entry, next: Entry): boolean =>
        schedule.bornBy(next.from) > schedule.bornBy(entry.from);
      for (const recording of recordings)
        recording.entries = schedule.trim(recording.entries, ({ from }) => from, frontier, oldest, spawnedAny);
      this.#trimAt = 2 * Math.max(limits.emitterHistory, ...recordings.map(({ entries }) => entries.length));
    }
    return schedule.forget(frontier, oldest) || trims;
  }

  /** Forgets what lies after the clock's time, as if it had never got there. */
  cut(): void {
    const { time } = this.clock;
    this.schedule.cut(time, this.frontier);
    this.frontier = time;
    inPass(() => this.recordings.forEach((recording) => recording.cut()));
  }

  release(): void {
    for (const recording of this.recordings) recording.release();
  }
}
