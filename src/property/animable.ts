import type { Anim, Anims, Value, Values } from '../anim/anim.js';
import type { Fits, Slot } from '../anim/slot-types.js';
import { finite, isRecord, knownKeys } from '../base/check.js';
import { type Clock, clockOrDefault } from '../base/clock.js';
import { fail, show } from '../base/error.js';
import type { Unsized } from '../base/unsized.js';
import { assignFields, defineFields, followField } from './fields.js';
import { PlainProperties } from './plain-properties.js';
import { STATE } from './properties.js';
import { type Schema, schemaOf } from './schema.js';

/** The declaration of one animated property. */
export interface AnimSlot {
  /** The value that a new object starts with. */
  readonly initial: number;
}

/** The declaration of a tuple of other properties. */
export interface Swizzle<Names extends readonly string[] = readonly string[]> {
  /** The properties that it stands for. */
  readonly names: Names;
}

/** What `Animable` takes: declarations by property name. */
export type AnimableSpec = Readonly<Record<string, AnimSlot | Swizzle>>;

/** Values for any of the properties that `Spec` declares. */
export type AnimableProps<Spec> = {
  [K in keyof Spec]?: Spec[K] extends Swizzle<infer Names> ? Values<Names> | Unsized<Value> : Value;
};

/** The methods of every `Animable` object. */
export interface AnimableMethods<Spec> {
  /** An anim that follows this property, whatever is assigned to it later. A swizzle gives a tuple. */
  attrgetter<K extends keyof Spec, Place>(
    name: K,
  ): Fits<Spec[K] extends Swizzle<infer Names> ? Anims<Names> : Anim, Place>;
  /** Assigns several properties as one step. */
  set(props: AnimableProps<Spec>): void;
}

/** One `Slot` for each member of the tuple `T`. */
export type Slots<T> = { -readonly [K in keyof T]: Slot };

/** An object with the properties that `Spec` declares. */
export type AnimableObject<Spec> = AnimableMethods<Spec> & {
  -readonly [K in keyof Spec]: Spec[K] extends Swizzle<infer Names> ? Slot<Slots<Names>> : Slot;
};

/** The base class that `Animable` makes. Its objects run on `clock`, or else on the default clock. */
export type AnimableClass<Spec> = new (
  props?: AnimableProps<Spec>,
  options?: { clock?: Clock },
) => AnimableObject<Spec>;

/** Declares an animated property of an `Animable` class. */
export function animSlot(initial = 0): AnimSlot {
  return { initial: finite(initial, "animSlot's initial value") };
}

/** Declares a property that reads and writes several others as a tuple. */
export function swizzle<const Names extends readonly string[]>(...names: Names): Swizzle<Names> {
  if (names.length === 0 || new Set(names).size < names.length)
    fail(`swizzle takes the names of different slots, not ${show(names)}.`);
  return { names };
}

function parseSpec(spec: unknown): Schema {
  if (!isRecord(spec)) fail(`Animable takes an object of animSlot() and swizzle() by name, not ${show(spec)}.`);
  const defaults: Record<string, number> = {};
  const swizzles: Record<string, readonly string[]> = {};
  for (const [name, declared] of Object.entries(spec)) {
    if (['attrgetter', 'set', 'constructor', '__proto__'].includes(name))
      fail(`Animable can't declare ${show(name)}, which every object has. Choose another name.`);
    if (isRecord(declared) && typeof declared.initial === 'number') defaults[name] = declared.initial;
    else if (isRecord(declared) && Array.isArray(declared.names)) swizzles[name] = declared.names;
    else fail(`Animable's ${show(name)} must be animSlot() or swizzle(), not ${show(declared)}.`);
  }
  for (const member of Object.values(swizzles).flat()) {
    if (!Object.hasOwn(defaults, member))
      fail(`A swizzle names ${show(member)}, which is no slot. Use: ${Object.keys(defaults).join(', ')}.`);
  }
  return schemaOf('Animable', defaults, swizzles);
}

/**
 * Makes a base class whose properties take anims and read as numbers.
 *
 * @example
 * class Ship extends Animable({ x: animSlot(), y: animSlot(), fuel: animSlot(100), xy: swizzle('x', 'y') }) {}
 * const ship = new Ship({ xy: [1, 2] });
 * ship.fuel = lerp({ end: 0, dt: 5000 });
 */
export function Animable<const Spec extends AnimableSpec>(spec: Spec): AnimableClass<Spec> {
  const schema = parseSpec(spec);
  /** By subclass, so that errors speak of `Ship.fuel`. */
  const schemas = new WeakMap<object, Schema>();

  class Base {
    declare readonly [STATE]: PlainProperties;

    constructor(props: unknown = {}, options: { clock?: Clock } = {}) {
      knownKeys(options, ['clock'], 'An Animable');
      if (!schemas.has(new.target))
        schemas.set(new.target, new.target === Base ? schema : { ...schema, kind: new.target.name || schema.kind });
      Object.defineProperty(this, STATE, {
        value: new PlainProperties(schemas.get(new.target)!, clockOrDefault(options.clock)),
      });
      assignFields(this[STATE], props);
    }

    attrgetter(name: string): Anim | Anim[] {
      return followField(this[STATE], name);
    }

    set(props: unknown): void {
      assignFields(this[STATE], props);
    }
  }
  defineFields(Base.prototype, schema);
  return Base as unknown as AnimableClass<Spec>;
}
