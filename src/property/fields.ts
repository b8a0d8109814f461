// Properties by the names that users write: accessors, swizzles and objects of props.
import { adviceOnLists, type Anim, isOperand, type Operand, toOperand } from '../anim/anim.js';
import { Timed } from '../anim/timing.js';
import { colourOr, isCssColour, unlessColourless, withAlpha } from '../anim/tuples.js';
import { isList, isRecord } from '../base/check.js';
import { fail, show } from '../base/error.js';
import { assign } from './assign.js';
import { type Followable, live, type Properties, STATE } from './properties.js';
import type { Field, Schema } from './schema.js';

/** Puts an accessor for each field on a class whose instances have `Properties`. */
export function defineFields(prototype: object, { fields }: Schema): void {
  for (const [name, field] of fields) {
    Object.defineProperty(prototype, name, {
      configurable: true,
      get(this: { [STATE]: Properties }): number | number[] {
        return readField(this[STATE], field);
      },
      set(this: { [STATE]: Properties }, value: unknown) {
        assignField(this[STATE], name, field, value);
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

/** `others` are the names that the caller knows besides, for the message. */
export function fieldOf({ fields, kind }: Schema, name: unknown, others: readonly string[] = []): Field {
  return (
    fields.get(name as string) ??
    fail(
      `${kind} has no ${others.length > 0 ? '' : 'animated '}property ${show(name)}. Use: ${[...fields.keys(), ...others].join(', ')}.`,
    )
  );
}

export function readField(owner: Properties, { properties, swizzle }: Field): number | number[] {
  live(owner);
  return swizzle ? properties.map((property) => owner.read(property)) : owner.read(properties[0]);
}

export function followField(owner: Followable, name: unknown): Anim | Anim[] {
  const { properties, swizzle } = fieldOf(live(owner).schema, name);
  return swizzle ? properties.map((property) => owner.follower(property)) : owner.follower(properties[0]);
}

export function assignField(owner: Properties, name: string, field: Field, value: unknown): void {
  const properties: number[] = [];
  const operands: Operand[] = [];
  addField(live(owner), properties, operands, name, field, value);
  assign(owner, properties, operands);
}

/** Assigns several fields as one step. `others` are keys that the caller deals with. */
export function assignFields(owner: Properties, values: unknown, others: readonly string[] = []): void {
  const { schema } = owner;
  if (!isRecord(values)) fail(`The properties of a ${schema.kind} must be an object, not ${show(values)}.`);
  const properties: number[] = [];
  const operands: Operand[] = [];
  for (const name in values) {
    const field = schema.fields.get(name) ?? (others.includes(name) ? undefined : fieldOf(schema, name, others));
    const value = values[name];
    if (!field || value === undefined) continue;
    addField(owner, properties, operands, name, field, value);
  }
  assign(owner, properties, operands);
}

/** True if these are a colour's four properties, and hold `transparent`. */
export function holdsTransparent(owner: Properties, properties: readonly number[]): boolean {
  // The first test spares a batch the evaluation that a snapshot may take.
  return (
    properties.length === 4 &&
    properties.every((property) => owner.assigned(property) === 0) &&
    properties.every((property) => owner.snapshot(property) === 0)
  );
}

/** Adds a field's properties to `assigned`, and the value of each to `operands`. */
function addField(
  owner: Properties,
  assigned: number[],
  operands: Operand[],
  name: string,
  { properties, swizzle, spreads }: Field,
  given: unknown,
): void {
  const tuple =
    properties.length < 3 || typeof given !== 'string' ? given : colourOr(given, `${owner.schema.kind}.${name}`);
  const value = properties.length === 4 ? withAlpha(tuple) : tuple;
  const isTuple = swizzle && !(spreads && !isList(value));
  if (isTuple && !(isList(value) && value.length === properties.length)) {
    fail(
      `${owner.schema.kind}.${name} takes a tuple of ${properties.length} values, not ${show(value)}.${owner.count === undefined ? '' : adviceOnLists(value)}`,
    );
  }
  // A fade from `transparent` starts with the colour that it runs to. A number earlier in the step is a missing start.
  if (isCssColour(tuple) && holdsTransparent(owner, properties)) {
    tuple.forEach((member, at) => {
      if (!(member instanceof Timed && member.open && typeof member.target === 'number')) return;
      assigned.push(properties[at]);
      operands.push(member.target);
    });
  }
  let operand: Operand | undefined;
  for (let at = 0; at < properties.length; at++) {
    const member: unknown = isTuple ? unlessColourless((value as unknown[])[at], 0) : (operand ?? value);
    assigned.push(properties[at]);
    operands.push((operand = isOperand(member) ? member : toOperand(member, `${owner.schema.kind}.${name}`)));
  }
}
