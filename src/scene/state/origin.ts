// Where an emitter's particles are born.
import type { Clock } from '../../base/clock.js';
import { evaluateInto } from '../../cpu/columns.js';
import { readSource } from '../../cpu/scalar.js';
import { assignField, fieldOf } from '../../property/fields.js';
import { PlainProperties } from '../../property/plain-properties.js';
import { type Schema, schemaOf } from '../../property/schema.js';
import type { Assigned, Source } from '../../tape/binding.js';
import { type Rewrite, TapeBuilder } from '../../tape/builder.js';
import type { Particles } from '../../tape/lowering.js';
import { ops } from '../../tape/op-table.js';
import type { Reg } from '../../tape/shape.js';

const SCHEMA: Schema = schemaOf('emitter.origin', { x: 0, y: 0 }, { xy: ['x', 'y'] });

/** Past this many followed anims, the rest are sampled rather than written out. */
const MOST_WRITTEN_OUT = 64;

export interface Tracer {
  /** Fills in the origin of the particles at these places of the ring, as it was at their births. */
  trace(first: number, count: number): void;
}

/** Its anims run on the scene's clock, but its randoms are each particle's own. */
export class Origin implements Tracer {
  readonly properties: PlainProperties;
  /** What could only be sampled, such as a pointer or a plain number, as it was at the last update. */
  #samples = new Map<Source | number, number>();
  #sampledAt: number;
  /** The samples of `x` and `y` themselves, or NaN for one that held an anim. */
  #x = NaN;
  #y = NaN;

  constructor(
    readonly clock: Clock,
    capacity: number,
    readonly ring: Particles & { readonly place: readonly Float32Array<ArrayBuffer>[] },
  ) {
    this.properties = new PlainProperties(SCHEMA, clock, capacity);
    this.#sampledAt = clock.time;
  }

  assign(value: unknown): void {
    assignField(this.properties, 'xy', fieldOf(SCHEMA, 'xy'), value);
  }

  /** True if it is the same two numbers as at the last update, so that it is its own tracer. This counts as an update. */
  staysPut(time: number): boolean {
    if (this.properties.assigned(0) !== this.#x || this.properties.assigned(1) !== this.#y) return false;
    this.#sampledAt = time;
    return true;
  }

  trace(first: number, count: number): void {
    const { 0: xs, 1: ys } = this.ring.place;
    for (let at = first; at < first + count; at++) {
      xs[at] = this.#x;
      ys[at] = this.#y;
    }
  }

  /** Anims are evaluated at the times of the births; samples are joined by straight lines, unless `jump` asks for the newest. */
  tracer(jump = false): Tracer {
    const { time } = this.clock;
    if (this.staysPut(jump ? this.#sampledAt : time)) return this;
    const assignments = [this.properties.assigned(0), this.properties.assigned(1)];
    const tape = new TapeBuilder();
    const birth = tape.input(ops.column, this.ring.birth);
    const share = tape.op(
      ops.progress,
      tape.op(ops.since, birth, tape.param(this.#sampledAt)),
      tape.param(time - this.#sampledAt),
    );
    const samples = new Map<Source | number, number>();
    const sampled = (key: Source | number, value: number): Reg => {
      samples.set(key, value);
      return tape.op(ops.mix, tape.param(jump ? value : (this.#samples.get(key) ?? value)), tape.param(value), share);
    };
    let writtenOut = 0;
    const copied = new Map<readonly number[], Reg[]>();
    const rewrite: Rewrite = (op, input) => {
      if (op === ops.now) return birth;
      if (op === ops.index) return tape.input(ops.column, this.ring.serial);
      if (op !== ops.source) return undefined;
      const source = input as Source;
      const assigned: Assigned =
        source.polled || source.clock !== this.clock || writtenOut++ > MOST_WRITTEN_OUT
          ? readSource(source)
          : source.assigned();
      return typeof assigned === 'number' ? sampled(source, assigned) : tape.splice(assigned, rewrite, copied);
    };
    const roots = assignments.map((assigned, axis) =>
      typeof assigned === 'number' ? sampled(axis, assigned) : tape.splice(assigned, rewrite, copied),
    );
    if (!jump)
      [this.#samples, this.#sampledAt, this.#x, this.#y] = [
        samples,
        time,
        samples.get(0) ?? NaN,
        samples.get(1) ?? NaN,
      ];
    const operands = tape.finish();
    return {
      trace: (first, count) =>
        evaluateInto({ code: operands.shape.code, operands, roots, time, first, count }, this.ring.place),
    };
  }
}
