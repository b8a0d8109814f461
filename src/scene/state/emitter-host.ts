import { type Operand, toOperand } from '../../anim/anim.js';
import type { Schema } from '../../property/schema.js';
import { nonNegative, positive } from '../../base/check.js';
import { fail } from '../../base/error.js';
import { evaluateTiles } from '../../cpu/columns.js';
import { looseRange } from '../../cpu/range.js';
import type { DrawItem } from '../../data/draw-item.js';
import { Fuser, pastRounding } from '../../data/fuse.js';
import { HIDDEN } from '../../data/materials.js';
import { ANIMATED, Property } from '../../data/record.js';
import type { Assigned } from '../../tape/binding.js';
import { ops } from '../../tape/op-table.js';
import { type Reg, Trait } from '../../tape/shape.js';
import { PLAIN_NAMES } from './appearance.js';
import { Births } from './births.js';
import { FusedHost } from './block-host.js';
import { type Home, SPRITE_SCHEMA } from './sprite-host.js';

/** `life` is bound as one more property, which only the emitter itself assigns. */
const LIFE = ANIMATED;
const SCHEMA: Schema = { ...SPRITE_SCHEMA, kind: 'emitter', names: [...SPRITE_SCHEMA.names, 'life'] };
const OTHER_KEYS = [...PLAIN_NAMES, 'capacity', 'life', 'rate', 'origin'];

export class EmitterHost extends FusedHost {
  readonly births: Births;
  readonly #assignments: Assigned[] = [...SCHEMA.defaults];
  readonly #life: Assigned;
  readonly #longestLife: number;

  constructor(home: Home, capacity: number, props: Record<string, unknown>) {
    super(home, capacity);
    const life =
      typeof props.life === 'number'
        ? positive(props.life, "An emitter's life")
        : toOperand(props.life, "An emitter's life");
    const rate = nonNegative(props.rate ?? 0, "An emitter's rate");
    this.births = new Births(this.clock, capacity, home.data.batches);
    [this.#life] = this.bind([LIFE], [life]);
    this.#longestLife = this.#measure(this.#life);
    if (props.origin !== undefined) this.assignOrigin(props.origin);
    this.set(props, OTHER_KEYS);
    this.enter();
    this.births.rate = rate;
  }

  #measure(life: Assigned): number {
    if (typeof life === 'number') return life;
    const { shape, root, traits } = life.program;
    const [shortest, longest] = looseRange(shape.code, root, life, 0, this.count);
    if (traits & (Trait.time | Trait.live | Trait.call)) return Infinity;
    if (shortest < 0 && shortest > -Infinity)
      fail(`An emitter's life must be 0 or more for every particle, but can be ${shortest}.`);
    return longest;
  }

  override get schema(): Schema {
    return SCHEMA;
  }

  override get particles(): Births {
    return this.births;
  }

  override get ring(): Births {
    return this.births;
  }

  /** Particles' anims run on their age. */
  override startTime(): number {
    return 0;
  }

  assigned(property: number): Assigned {
    return this.#assignments[property];
  }

  protected storeOne(property: number, assigned: Assigned): void {
    this.#assignments[property] = assigned;
    this.replan(property);
  }

  override snapshot(property: number): Operand {
    return property === LIFE ? this.failToRead(property) : super.snapshot(property);
  }

  protected override failToRead(property: number): never {
    fail(
      `${this.labelOf(property)} differs from particle to particle, so it is no one number to read or to start from. Give the anim a start.`,
    );
  }

  /** Particles that are already due are born where the origin was. */
  assignOrigin(value: unknown): void {
    const { origin } = this.births;
    if (this.slot >= 0 && typeof origin.assigned(0) !== 'number') this.births.update();
    origin.assignField('xy', origin.field('xy'), value);
  }

  /** `ifAlive` for the particles between birth and death, and 0 for the rest. */
  #whileAlive(fuser: Fuser, ifAlive: Reg): Reg {
    const { tape } = fuser;
    const age = tape.op(ops.since, tape.op(ops.now), tape.input(ops.column, this.births.birth));
    const hidden = tape.literal(HIDDEN);
    const overdue = tape.op(ops.sub, tape.op(ops.progress, age, fuser.value(this.#life)), tape.literal(1));
    return tape.op(ops.before, age, hidden, tape.op(ops.before, overdue, ifAlive, hidden));
  }

  protected override roots(fuser: Fuser): Reg[] {
    const { tape } = fuser;
    const roots = super.roots(fuser);
    this.births.place.forEach(
      (column, axis) => (roots[axis] = tape.op(ops.add, roots[axis], tape.input(ops.column, column))),
    );
    roots[Property.material] = this.#whileAlive(fuser, roots[Property.material]);
    return roots;
  }

  countAlive(): number {
    this.births.update();
    const fuser = new Fuser(this.clock);
    const roots = [this.#whileAlive(fuser, fuser.tape.literal(1))];
    const operands = fuser.tape.finish();
    let alive = 0;
    evaluateTiles(
      { code: operands.shape.code, operands, roots, time: this.clock.time, first: 0, count: this.births.filled },
      ([tile], _, count) => {
        for (let at = 0; at < count; at++) alive += tile[at];
      },
    );
    return alive;
  }

  restsAt(): number {
    return this.births.born === 0 ? -Infinity : pastRounding(this.births.latest + this.#longestLife);
  }

  override remove(): void {
    this.home.data.batches.population -= this.births.filled;
    super.remove();
  }

  protected items(): DrawItem[] {
    return [this.item(0, this.count, this.appearance, this.material!)];
  }
}
