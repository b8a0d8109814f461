// When an emitter's particles are born. The answer depends on the clock alone, never on how often it is asked.
import type { Clock } from '../../base/clock.js';
import { fail } from '../../base/error.js';
import { evaluateTiles } from '../../cpu/columns.js';
import { inPass } from '../../cpu/pass.js';
import { looseRange } from '../../cpu/range.js';
import type { ParticleRing } from '../../data/batch.js';
import type { Batches } from '../../data/batches.js';
import { Fuser, pastRounding } from '../../data/fuse.js';
import { HIDDEN, type Pair } from '../../data/materials.js';
import { Property } from '../../data/record.js';
import type { Assigned, Column } from '../../tape/binding.js';
import type { Particles } from '../../tape/lowering.js';
import { ops } from '../../tape/op-table.js';
import { type Reg, Trait } from '../../tape/shape.js';
import { Origin, type Tracer } from './origin.js';

/** Serials travel as 32-bit floats. */
const SERIALS = 2 ** 24;

/** Keeps a birth that falls exactly on a frame from being put off by rounding. */
const SLACK = 1e-9;

export class Births implements Particles, ParticleRing {
  readonly birth: Float64Array<ArrayBuffer>;
  readonly serial: Float32Array<ArrayBuffer>;
  readonly place: readonly [x: Float32Array<ArrayBuffer>, y: Float32Array<ArrayBuffer>];
  readonly columns: readonly Column[];
  readonly origin: Origin;
  born = 0;
  latest = -Infinity;
  #life: Assigned = 0;
  #longestLife = 0;
  #rate = 0;
  /** The steady stream counts from `#since`, when it was `#owed` of the way to a birth, and has had `#streamed` since. */
  #since: number;
  #owed = 0;
  #streamed = 0;
  #updatedAt = NaN;
  /** Bursts that lie ahead, soonest first. */
  readonly #booked: { time: number; count: number }[] = [];

  constructor(
    readonly clock: Clock,
    readonly capacity: number,
    readonly tally: Pick<Batches, 'population' | 'births'>,
  ) {
    // One allocation keeps a small emitter's columns together in the cache.
    const buffer = new ArrayBuffer(20 * capacity);
    const floats = (nth: number): Float32Array<ArrayBuffer> =>
      new Float32Array(buffer, (8 + 4 * nth) * capacity, capacity);
    this.birth = new Float64Array(buffer, 0, capacity);
    this.serial = floats(0);
    this.place = [floats(1), floats(2)];
    this.columns = [this.birth, this.serial, ...this.place];
    this.origin = new Origin(clock, capacity, this);
    this.#since = clock.time;
  }

  /** How many places of the ring have been filled. */
  get filled(): number {
    return Math.min(this.born, this.capacity);
  }

  setLife(life: Assigned): void {
    this.#life = life;
    if (typeof life === 'number') this.#longestLife = life;
    else if (life.program.traits & (Trait.time | Trait.live | Trait.call)) this.#longestLife = Infinity;
    else {
      const [shortest, longest] = looseRange(life.program.shape.code, life.program.root, life, 0, this.capacity);
      if (shortest < 0 && shortest > -Infinity)
        fail(`An emitter's life must be 0 or more for every particle, but can be ${shortest}.`);
      this.#longestLife = longest;
    }
  }

  restsAt(): number {
    return this.born === 0 ? -Infinity : pastRounding(this.latest + this.#longestLife);
  }

  /** Moves each particle by its origin, and hides the dead and the unborn. */
  applyTo(fuser: Fuser, roots: Reg[]): void {
    const { tape } = fuser;
    this.place.forEach((column, axis) => (roots[axis] = tape.op(ops.add, roots[axis], tape.input(ops.column, column))));
    roots[Property.material] = this.#whileAlive(fuser, roots[Property.material]);
  }

  countAlive(): number {
    this.update();
    const fuser = new Fuser(this.clock);
    const roots = [this.#whileAlive(fuser, fuser.tape.literal(1))];
    const operands = fuser.tape.finish();
    let alive = 0;
    evaluateTiles(
      { code: operands.shape.code, operands, roots, time: this.clock.time, first: 0, count: this.filled },
      ([tile], _, count) => {
        for (let at = 0; at < count; at++) alive += tile[at];
      },
    );
    return alive;
  }

  /** `ifAlive` for the particles between birth and death, and 0 for the rest. */
  #whileAlive(fuser: Fuser, ifAlive: Reg): Reg {
    const { tape } = fuser;
    const age = tape.op(ops.since, tape.op(ops.now), tape.input(ops.column, this.birth));
    const hidden = tape.literal(HIDDEN);
    const overdue = tape.op(ops.sub, tape.op(ops.progress, age, fuser.value(this.#life)), tape.literal(1));
    return tape.op(ops.before, age, hidden, tape.op(ops.before, overdue, ifAlive, hidden));
  }

  /** Particles that are already due are born where the origin was. */
  moveOrigin(value: unknown): void {
    if (typeof this.origin.properties.assigned(0) !== 'number') this.update();
    this.origin.assign(value);
  }

  get rate(): number {
    return this.#rate;
  }

  set rate(rate: number) {
    // A stream that starts now owes nothing to where the origin was.
    this.update(this.#rate === 0);
    // On a rewound clock, the new rate starts where the old one had got to.
    const time = Math.max(this.clock.time, this.#rate > 0 ? this.#timeOf(this.#streamed) : this.#since);
    this.#owed = Math.max(0, this.#owed + (time - this.#since) * this.#rate - this.#streamed);
    [this.#since, this.#streamed, this.#rate] = [time, 0, rate];
  }

  /** With `resample`, an origin that has moved while the clock stood still counts as having jumped. */
  update(resample = false): void {
    const { time } = this.clock;
    if (time === this.#updatedAt && !resample) return;
    this.#updatedAt = time;
    if (this.#booked.length === 0 && this.origin.staysPut(time)) this.#stream(time, this.origin);
    else inPass(() => this.#catchUp(time));
  }

  #catchUp(time: number): void {
    const tracer = this.origin.tracer();
    while (this.#booked[0]?.time <= time) {
      const burst = this.#booked.shift()!;
      this.#stream(burst.time, tracer);
      this.#bear(burst.count, burst.time, tracer);
    }
    this.#stream(time, tracer);
  }

  burst(count: number, time: number, place: Pair | undefined): void {
    this.update();
    if (time > this.clock.time) {
      this.#booked.splice(this.#booked.findLastIndex((burst) => burst.time <= time) + 1, 0, { time, count });
      return;
    }
    const fixed: Tracer = {
      trace: (first, size) => this.place.forEach((column, axis) => column.fill(place![axis], first, first + size)),
    };
    inPass(() => this.#bear(count, time, place ? fixed : this.origin.tracer(true)));
  }

  #timeOf(streamed: number): number {
    return this.#since + Math.max(0, streamed - this.#owed) / this.#rate;
  }

  #stream(until: number, tracer: Tracer): void {
    const before = this.#streamed;
    const due = Math.floor(this.#owed + (until - this.#since) * this.#rate + SLACK);
    if (this.#rate === 0 || due <= before) return;
    this.#streamed = due;
    this.#bear(due - before, until, tracer, before);
  }

  /**
   * Bears them at `time`, or with `streamed`, as the stream's next ones up to then.
   * Those that the newer ones would push straight out again are counted but never written.
   */
  #bear(count: number, time: number, tracer: Tracer, streamed = -1): void {
    const { capacity, birth, serial, filled, tally } = this;
    const written = Math.min(count, capacity);
    const skipped = count - written;
    // Only the count modulo the capacity and the serials matters, and it has to stay a safe integer.
    const start = this.born + (skipped % (capacity * SERIALS));
    const first = start % capacity;
    const firstSerial = start % SERIALS;
    for (let nth = 0; nth < written; nth++) {
      const place = first + nth < capacity ? first + nth : first + nth - capacity;
      birth[place] = streamed < 0 ? time : Math.min(time, this.#timeOf(streamed + skipped + nth + 1));
      if (birth[place] > this.latest) this.latest = birth[place];
      serial[place] = (firstSerial + nth) & (SERIALS - 1);
    }
    const beforeWrap = Math.min(written, capacity - first);
    tracer.trace(first, beforeWrap);
    if (written > beforeWrap) tracer.trace(0, written - beforeWrap);
    this.born = start + written;
    tally.population += this.filled - filled;
    tally.births++;
  }
}
