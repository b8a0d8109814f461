// What sprites, batches, the camera and users' classes have in common: properties that take anims.
import { isList, isRecord } from '../base/check.js';
import type { Clock } from '../base/clock.js';
import { fail, show } from '../base/error.js';
import { revision } from '../base/revision.js';
import { valueOf } from '../cpu/scalar.js';
import type { Binding, Assigned, BatchSource, Source } from '../tape/binding.js';
import { bindingOf } from '../tape/builder.js';
import { type Reg, Trait } from '../tape/shape.js';
import { adviceOnLists, type Anim, AnimFunc, isOperand, type Operand, toOperand } from '../anim/anim.js';
import { refuseCycle } from './cycles.js';
import { Follower, PropertySource } from './follower.js';
import { borrowLowering, type Lowering, type Particles, returnLowering, type Scope } from '../tape/lowering.js';
import type { Field, Schema } from './schema.js';
import { bindByTemplate, IRREGULAR, keepTemplate, templateKey } from '../tape/templates.js';

/** The key under which a public object keeps its host. */
export const HOST = Symbol('leveret.host');

export function hostOf(target: unknown): Host | undefined {
  return (target as { [HOST]?: Host } | null | undefined)?.[HOST];
}

/** Puts an accessor for each field on a class whose instances have a host. */
export function defineFields(prototype: object, { fields }: Schema): void {
  for (const [name, field] of fields) {
    Object.defineProperty(prototype, name, {
      configurable: true,
      get(this: { [HOST]: Host }): number | number[] {
        return this[HOST].readField(field);
      },
      set(this: { [HOST]: Host }, value: unknown) {
        this[HOST].assignField(name, field, value);
      },
    });
  }
}

/** A base class with those accessors. `Typed` declares their read and write types, which differ. */
export function classWithFields<Typed>(schema: Schema): abstract new () => Typed {
  class Fields {}
  defineFields(Fields.prototype, schema);
  return Fields as new () => Typed;
}

const isNumber = (value: unknown): value is number => typeof value === 'number';

export abstract class Host implements Scope {
  /** By property. Made only for those that something has asked to follow. */
  protected sources: (PropertySource | undefined)[] | undefined = undefined;

  abstract get schema(): Schema;
  abstract get clock(): Clock;
  abstract assigned(property: number): Assigned;
  protected abstract store(properties: readonly number[], assignments: readonly Assigned[]): void;

  get count(): number | undefined {
    return undefined;
  }

  get particles(): Particles | undefined {
    return undefined;
  }

  get removed(): boolean {
    return false;
  }

  checkLive(): void {
    if (this.removed)
      fail(`This ${this.schema.kind} has been removed. Make a new one; to hide one for a while, set visible to false.`);
  }

  /** The last chance to refuse an assignment. */
  protected admit(_helds: readonly Assigned[]): void {}

  labelOf(property: number): string {
    return `${this.schema.kind}.${this.schema.names[property]}`;
  }

  startTime(): number {
    return this.clock.time;
  }

  inherit(lowering: Lowering, property: number): Reg {
    return lowering.value(this.snapshot(property));
  }

  /** The property's present value, held still. */
  snapshot(property: number): Operand {
    return this.read(property);
  }

  /** Replaces what a property holds by its equal, as an `Animation` lets go of it. */
  settle(property: number, value: Operand, _ended: boolean): void {
    this.assign([property], [value]);
  }

  read(property: number): number {
    return valueOf(this.assigned(property), this.clock.time);
  }

  readField({ properties, swizzle }: Field): number | number[] {
    this.checkLive();
    return swizzle ? properties.map((property) => this.read(property)) : this.read(properties[0]);
  }

  field(name: unknown, others: readonly string[] = []): Field {
    const { fields, kind } = this.schema;
    return (
      fields.get(name as string) ??
      fail(
        `${kind} has no ${others.length > 0 ? '' : 'animated '}property ${show(name)}. Use: ${[...fields.keys(), ...others].join(', ')}.`,
      )
    );
  }

  assignField(name: string, field: Field, value: unknown): void {
    this.checkLive();
    const operands: Operand[] = [];
    this.#addOperands(operands, name, field, value);
    this.assign(field.properties, operands);
  }

  /** Assigns several fields as one step. `others` are keys that the caller deals with. */
  assignFields(values: unknown, others: readonly string[] = []): void {
    if (!isRecord(values)) fail(`The properties of a ${this.schema.kind} must be an object, not ${show(values)}.`);
    const properties: number[] = [];
    const operands: Operand[] = [];
    for (const name in values) {
      const field = this.schema.fields.get(name) ?? (others.includes(name) ? undefined : this.field(name, others));
      const value = values[name];
      if (!field || value === undefined) continue;
      this.#addOperands(operands, name, field, value);
      for (let at = 0; at < field.properties.length; at++) properties.push(field.properties[at]);
    }
    this.assign(properties, operands);
  }

  #addOperands(operands: Operand[], name: string, { properties, swizzle, spreads }: Field, value: unknown): void {
    const isTuple = swizzle && !(spreads && !isList(value));
    if (isTuple && !(isList(value) && value.length === properties.length)) {
      fail(
        `${this.schema.kind}.${name} takes a tuple of ${properties.length} values, not ${show(value)}.${this.count === undefined ? '' : adviceOnLists(value)}`,
      );
    }
    let operand: Operand | undefined;
    for (let at = 0; at < properties.length; at++) {
      const member: unknown = isTuple ? (value as unknown[])[at] : (operand ?? value);
      operands.push((operand = isOperand(member) ? member : toOperand(member, `${this.schema.kind}.${name}`)));
    }
  }

  /** All or nothing: whatever can fail does so before the first property changes. */
  assign(properties: readonly number[], operands: readonly Operand[]): void {
    const assignments = this.bind(properties, operands);
    this.checkLive();
    if (this.isFollowed(properties)) refuseCycle(this, properties, assignments);
    this.admit(assignments);
    for (let at = 0; at < properties.length; at++) {
      const operand = operands[at];
      const assigned = assignments[at];
      if (typeof operand === 'object' && typeof assigned === 'object') {
        if (assigned.program.traits & Trait.live && operand instanceof AnimFunc)
          operand.fallBackTo(this.#plainValue(properties[at]));
        if (!(assigned.program.traits & Trait.sprite)) {
          operand.played = assigned;
          operand.playedOn = this.clock;
        }
      }
    }
    this.store(properties, assignments);
    revision.count++;
    if (this.sources) for (const property of properties) this.sources[property]?.changed();
  }

  /** The property's value, where that can be had without calling anyone's function or looking at each sprite. */
  #plainValue(property: number): number {
    const assigned = this.assigned(property);
    const costly = typeof assigned !== 'number' && assigned.program.traits & (Trait.sprite | Trait.live | Trait.call);
    return costly ? this.schema.defaults[property] : valueOf(assigned, this.clock.time);
  }

  /**
   * What shares a tape is stored and worked out once. That is all the properties of a batch, and of a single value,
   * the members of a tuple.
   */
  bind(properties: readonly number[], operands: readonly Operand[]): readonly Assigned[] {
    const assignments = operands.slice() as Assigned[];
    if (this.count !== undefined) {
      if (!operands.every(isNumber)) this.#lower(properties, operands, 0, operands.length, assignments);
      return assignments;
    }
    for (let first = 0, end = 0; first < operands.length; first = end) {
      end = this.#tupleEnd(properties, operands, first);
      if (typeof operands[first] === 'number') continue;
      const anims = operands as readonly Anim[];
      let key = templateKey(anims, first, end);
      // A missing start may be a number assigned earlier in the same step, and is each member's own.
      for (let at = first; at < end; at++)
        if (anims[at].open && (properties.indexOf(properties[at]) < at || (at > first && anims[at] === anims[first])))
          key = IRREGULAR;
      if (key !== IRREGULAR && bindByTemplate(key, anims, first, this, properties[first], assignments)) continue;
      this.#lower(properties, operands, first, end, assignments);
      if (key !== IRREGULAR) keepTemplate(key, assignments.slice(first, end) as Binding[]);
    }
    return assignments;
  }

  #lower(
    properties: readonly number[],
    operands: readonly Operand[],
    first: number,
    end: number,
    assignments: Assigned[],
  ): void {
    const lowering = borrowLowering(this, this.count !== undefined || end > first + 1);
    const { roots, ends } = lowering;
    try {
      for (let at = first; at < end; at++) {
        const operand = operands[at];
        if (typeof operand === 'number') continue;
        const earlier = operand.open && at > 0 ? operands[properties.lastIndexOf(properties[at], at - 1)] : undefined;
        roots[at] = lowering.root(operand, properties[at], isNumber(earlier) ? earlier : undefined);
        ends[at] = lowering.end;
      }
      const tape = lowering.finish();
      for (let at = first; at < end; at++)
        if (typeof operands[at] !== 'number') assignments[at] = bindingOf(tape, roots[at], ends[at]);
    } finally {
      returnLowering(lowering);
    }
  }

  /** A tuple lies within one swizzle. */
  #tupleEnd(properties: readonly number[], operands: readonly Operand[], first: number): number {
    const { continuesTuple } = this.schema;
    let end = first + 1;
    while (end < operands.length && properties[end] === properties[end - 1] + 1 && continuesTuple[properties[end]]) {
      const previous = operands[end - 1];
      const next = operands[end];
      if (typeof previous === 'number' || typeof next === 'number' || (next.tuple ?? null) !== previous.tuple) break;
      end++;
    }
    return end;
  }

  /** False if nothing can be following these properties, so that no assignment to them can close a cycle. */
  protected isFollowed(properties: readonly number[]): boolean {
    return this.sources !== undefined && properties.some((property) => this.sources![property]);
  }

  /** True if assigning `property` decides the value of `followed`. */
  isSelf(property: number, followed: Source | BatchSource): boolean {
    return this.sources?.[property] === followed;
  }

  sourceOf(property: number): PropertySource {
    return ((this.sources ??= [])[property] ??= new PropertySource(this, property));
  }

  protected follower(property: number): Anim {
    return new Follower(this.sourceOf(property));
  }

  attrgetter(name: unknown): Anim | Anim[] {
    this.checkLive();
    const { properties, swizzle } = this.field(name);
    return swizzle ? properties.map((property) => this.follower(property)) : this.follower(properties[0]);
  }

  /** Lets whatever follows this host keep its present values. */
  freezeSources(): void {
    const followed = this.sources?.filter((source) => source !== undefined) ?? [];
    const values = followed.map(({ property }) => this.read(property));
    followed.forEach((source, at) => source.freeze(values[at]));
    revision.count++;
  }

  /** Vue leaves an object with a tag of its own unproxied, as private members need. Every public class has one. */
  get [Symbol.toStringTag](): string {
    return 'Host';
  }
}
