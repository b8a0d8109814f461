// When an emitter's particles are born. The answer depends on the clock alone, never on how often it is asked.
import type { Particles } from '../../tape/lowering.js';
import type { Clock } from '../../base/clock.js';
import { inPass } from '../../cpu/pass.js';
import type { ParticleRing } from '../../data/batch.js';
import type { Batches } from '../../data/batches.js';
import type { Pair } from '../../data/materials.js';
import type { Column } from '../../tape/binding.js';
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
