// An emitter's particles at the clock's time. They fill its slots from the oldest to the newest, so the draw order never changes.
//
// A particle has three numbers. Its serial counts all births, its slot is the serial less the oldest one held, and its place,
// which users know as its index, is the serial modulo the capacity. After 7 births with a capacity of 3, the slots 0, 1 and 2
// hold the serials 4, 5 and 6, whose places are 1, 2 and 0. No state is kept for a particle: its kernel starts from the serial.
import type { Clock } from '../../base/clock.js';
import { fail } from '../../base/error.js';
import { limits } from '../../base/limits.js';
import { evaluateTiles } from '../../compiler/cpu/columns.js';
import { looseRange, pastRounding } from '../../compiler/cpu/range.js';
import { Linker, type Viewpoint } from '../../compiler/link/linker.js';
import { type Assigned, type BirthValue, Source, traitsOf } from '../../compiler/tape/binding.js';
import type { Rewrite } from '../../compiler/tape/builder.js';
import { ifBelow } from '../../compiler/tape/idioms.js';
import { ops } from '../../compiler/tape/operators.js';
import { type Reg, Trait, UNANNOUNCED } from '../../compiler/tape/shape.js';
import type { ParticleRing } from '../store/batch.js';
import type { SceneData } from '../store/scene-data.js';
import { BirthTable, type BurstRecipes } from './birth-table.js';
import { Kills } from './kills.js';
import { ParticleHistory } from './particle-history.js';
import { particleRewrite, SERIALS } from './particle-regs.js';
import type { Recording } from './recording.js';
import { Schedule } from './schedule.js';

/** Slots come into use this many at a time at first, and then by doubling. */
const FIRST_REACH = 256;

/** A number that the kernel is given in each frame. */
class Counter extends Source {
  readonly label = 'an emitter';
  value = 0;

  constructor(readonly clock: Clock) {
    super();
  }

  override get polled(): boolean {
    return true;
  }

  assigned(): number {
    return this.value;
  }
}

/** The longest that any particle can live. It throws if some would have a negative life. */
export function longestLife(life: Assigned, capacity: number): number {
  if (typeof life === 'number') return life;
  if (life.program.traits & (Trait.time | UNANNOUNCED)) return Infinity;
  const [shortest, longest] = looseRange(life.program.shape.code, life.program.root, life, 0, capacity);
  if (shortest < 0 && shortest > -Infinity)
    fail(`An emitter's life must be 0 or more for every particle, but can be ${shortest}.`);
  return longest;
}

/** The particle in a slot, as a linker's tape has it. */
export interface LinkedParticle {
  /** For linking the emitter's properties. */
  readonly viewpoint: Viewpoint;
  readonly origin: readonly [Reg, Reg];
  /** How long it has yet to live: 0 or less for a slot with no living particle. */
  readonly remaining: Reg;
}

export class Births implements ParticleRing {
  reach: number;
  version = 0;
  readonly history: ParticleHistory;
  /** Set by the batch. A change of `layout` needs a new plan, and one of `reach` new draw items. */
  onChange: (change: 'rows' | 'layout' | 'reach') => void = () => {};
  readonly #schedule: Schedule<BurstRecipes>;
  readonly #table: BirthTable;
  /** The serial in the first slot, and the number of slots that have one. */
  readonly #oldest: Counter;
  readonly #filled: Counter;
  #kills: Kills | undefined;
  #life: Assigned = 0;
  #longestLife = 0;
  #forgotten = 0;
  #updatedAt = NaN;
  #coveredAt = NaN;
  #edited = true;
  /** The changes that have been made on a rewound clock. */
  #revisions = 0;

  constructor(
    readonly data: SceneData,
    readonly capacity: number,
    startt: number,
    rate: number,
  ) {
    const { clock } = data;
    this.reach = Math.min(capacity, FIRST_REACH);
    this.#schedule = new Schedule(startt, rate);
    this.#table = new BirthTable(this.#schedule, capacity, data.tables);
    this.history = new ParticleHistory(clock, capacity, this.#schedule, (time) => this.#edit(time));
    [this.#oldest, this.#filled] = [new Counter(clock), new Counter(clock)];
  }

  get filled(): number {
    return this.#filled.value;
  }

  get life(): Assigned {
    return this.#life;
  }

  set life(life: Assigned) {
    this.#life = life;
    this.#longestLife = longestLife(life, this.capacity);
    this.#changed('layout');
  }

  get rate(): number {
    return this.#schedule.rateAt(this.data.clock.time);
  }

  set rate(rate: number) {
    const previous = this.rate;
    if (rate !== previous && this.data.clock.time < this.#schedule.horizon) this.#cut();
    // A stream that starts now leaves no trail from where the origin was.
    this.#sample(previous === 0);
    if (rate === previous) return;
    this.#reschedule(this.data.clock.time, () => this.#schedule.setRate(this.data.clock.time, rate));
  }

  /** A time after which nothing is born. */
  get endsAt(): number {
    return this.#schedule.endsAt;
  }

  restsAt(): number {
    return this.endsAt === -Infinity ? -Infinity : pastRounding(this.endsAt + this.#longestLife);
  }

  /** The place in the capacity of the particle in a slot, counted from the emitter's first. */
  placeOf(slot: number): number {
    return (this.#oldest.value + slot) % this.capacity;
  }

  burst(count: number, time: number, place: readonly number[] | undefined): void {
    const { capacity } = this;
    const now = this.data.clock.time;
    this.#sample(false);
    if (count === 0) return;
    if (now < this.#schedule.horizon) this.#cut();
    // Particles beyond the capacity are pushed out at once. They only move later ones' places and random keys, which repeat.
    const kept = Math.min(count, capacity + ((count - capacity) % (capacity * SERIALS)));
    const recipes = time > now ? undefined : this.history.present(place);
    this.#reschedule(Math.max(time, now), () => this.#schedule.addBurst(time, now, kept, recipes));
  }

  kill(places: ArrayLike<number>): void {
    const { capacity, data } = this;
    if (places.length === 0) return;
    this.update();
    if (!this.#kills) {
      this.#kills = new Kills(capacity, data.tables);
      this.onChange('layout');
    }
    for (let nth = 0; nth < places.length; nth++) {
      const slot = (places[nth] - this.placeOf(0) + capacity) % capacity;
      if (slot < this.filled) this.#kills.add(this.#oldest.value + slot, data.clock.time);
    }
    this.#changed('rows');
  }

  /** With `resample`, an origin that has moved while the clock stood still counts as having jumped. */
  update(resample = false): void {
    const { time } = this.data.clock;
    this.#sample(resample);
    if (!this.#edited && time === this.#coveredAt) return;
    if (this.#revisions > limits.emitterHistory) this.#cut();
    const born = this.#schedule.bornBy(time);
    let oldest = Math.max(born - this.capacity, 0);
    if (this.#edited) {
      if (time === this.history.frontier) this.history.forget(oldest);
      this.#forgotten = this.#schedule.horizon === -Infinity ? 0 : this.#schedule.bornBy(this.#schedule.horizon);
    }
    oldest = Math.min(born, Math.max(oldest, this.#forgotten));
    this.data.batches.population += born - oldest - this.filled;
    this.#oldest.value = oldest;
    this.#filled.value = born - oldest;
    const change = this.#table.cover(oldest, born, this.history.recordings);
    if (change !== 'same' || this.#edited) this.#changed(change === 'layout' ? 'layout' : 'rows');
    this.#edited = false;
    this.#coveredAt = time;
    if (this.filled <= this.reach) return;
    this.reach = Math.min(this.capacity, 2 ** Math.ceil(Math.log2(this.filled)));
    this.#changed('reach');
  }

  emit(linker: Linker): LinkedParticle {
    const { tape } = linker;
    const [oldest, filled] = [this.#oldest, this.#filled].map((counter) => tape.input(ops.source, counter));
    const serial = tape.op(ops.add, oldest, tape.op(ops.index));
    // Rounding it has the sums below made in 32 bits, where they are exact.
    const slot = tape.op(ops.round, tape.op(ops.index));
    const modulo = (period: number): Reg => {
      const left = tape.op(
        ops.round,
        tape.op(ops.sub, tape.param(period), tape.op(ops.mod, oldest, tape.param(period))),
      );
      const past = tape.op(ops.sub, slot, left);
      return tape.op(ops.before, past, tape.op(ops.add, past, tape.param(period)), past);
    };
    const [birth, row] = this.#table.emitBirth(tape, serial);
    const particle = { birth, key: modulo(SERIALS), place: modulo(this.capacity) };
    const valueOf = (recording: Recording): Reg => this.#table.emitValue(tape, recording, row, particle);
    const own = particleRewrite(tape, particle, false);
    const fillIn: Rewrite = (op, input, imm, args) =>
      op === ops.atBirth ? valueOf(this.history.recordingOf(input as BirthValue)) : own(op, input, imm, args);
    const viewpoint = { fillIn };
    const none = tape.literal(0);
    const natural = tape.op(
      ops.since,
      linker.value(this.#life, viewpoint),
      tape.op(ops.since, tape.op(ops.now), birth),
    );
    const remaining = this.#kills?.emitRemaining(tape, serial, particle.place, natural) ?? natural;
    const [x, y] = this.history.recordings.slice(0, 2).map(valueOf);
    return { viewpoint, origin: [x, y], remaining: ifBelow(tape, slot, tape.op(ops.round, filled), remaining, none) };
  }

  /** The number alive now, and the longest that any of them has yet to live. */
  census(): { alive: number; longest: number } {
    this.update();
    const linker = new Linker(this.data.clock);
    const { remaining } = this.emit(linker);
    const operands = linker.tape.finish();
    const result = { alive: 0, longest: 0 };
    evaluateTiles(
      {
        code: operands.shape.code,
        operands,
        roots: [remaining],
        time: this.data.clock.time,
        first: 0,
        count: this.filled,
      },
      ([tile], _, count) => {
        for (let at = 0; at < count; at++) {
          if (tile[at] > 0) result.alive++;
          if (tile[at] > result.longest) result.longest = tile[at];
        }
      },
    );
    return result;
  }

  /** False if how long a particle has to live can change unannounced. */
  get hasFixedLife(): boolean {
    return !(traitsOf(this.#life) & (Trait.time | Trait.live | Trait.call));
  }

  #sample(again: boolean): void {
    const { time } = this.data.clock;
    if (time === this.#updatedAt && !again) return;
    this.#updatedAt = time;
    this.history.sample();
  }

  /** A clock that is rewound again and again never reaches the frontier, where the oldest changes would be let go. */
  #cut(): void {
    // Before the horizon it starts afresh, and serials are given out again.
    this.#kills?.forgetAfter(this.data.clock.time < this.#schedule.horizon ? -Infinity : this.data.clock.time);
    this.history.cut();
    this.#edit(-Infinity);
    this.#table.invalidate(-1);
    this.#revisions = 0;
  }

  /** Runs an edit of the schedule after this time. */
  #reschedule(time: number, edit: () => void): void {
    this.#edit(time);
    if (this.#kills) this.#kills.keepVictims(this.#schedule, time, edit);
    else edit();
  }

  /** Call it before the schedule changes after this time. */
  #edit(time: number): void {
    this.#table.invalidate(this.#schedule.bornBy(time));
    if (this.data.clock.time < this.history.frontier) this.#revisions++;
    this.#edited = true;
    this.data.batches.ringEdits++;
  }

  #changed(change: 'rows' | 'layout' | 'reach'): void {
    this.version++;
    this.onChange(change);
  }
}
