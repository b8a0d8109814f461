// Accessors that let a number go straight into a single sprite's strip. They are small enough for the JIT to inline
// into the caller's loop, which is what keeps the number from being boxed. Anything else takes the general path.
import { HOST } from '../property/host.js';
import type { Field } from '../property/schema.js';
import { isFinite32 } from '../base/check.js';
import type { SingleHost } from './state/single-host.js';
import { SPRITE_SCHEMA, type SpriteHost } from './state/sprite-host.js';

interface Owner {
  readonly [HOST]: SpriteHost;
}

function scalarAccessors(name: string, field: Field): PropertyDescriptor {
  const [property] = field.properties;
  const bit = 1 << property;
  return {
    get(this: Owner): number {
      const host = this[HOST];
      return host.holdsPlainNumbers(bit) ? (host as SingleHost).numberAt(property) : +host.readField(field);
    },
    set(this: Owner, value: unknown) {
      const host = this[HOST];
      if (isFinite32(value) && host.holdsPlainNumbers(bit)) (host as SingleHost).writeNumber(property, value);
      else host.assignField(name, field, value);
    },
  };
}

function tupleAccessors(name: string, field: Field): PropertyDescriptor {
  const { properties, spreads } = field;
  const { length, 0: first } = properties;
  const bits = ((1 << length) - 1) << first;
  const isNumbers = (value: unknown): boolean => {
    if (!Array.isArray(value) || value.length !== length) return spreads === true && isFinite32(value);
    for (let at = 0; at < length; at++) if (!isFinite32(value[at])) return false;
    return true;
  };
  return {
    get(this: Owner): unknown {
      return this[HOST].readField(field);
    },
    set(this: Owner, value: number | number[]) {
      const host = this[HOST];
      if (!host.holdsPlainNumbers(bits) || !isNumbers(value)) host.assignField(name, field, value);
      else
        for (let at = 0; at < length; at++)
          (host as SingleHost).writeNumber(first + at, typeof value === 'number' ? value : value[at]);
    },
  };
}

export function defineNumberWrites(prototype: object): void {
  for (const [name, field] of SPRITE_SCHEMA.fields)
    Object.defineProperty(prototype, name, {
      configurable: true,
      ...(field.swizzle ? tupleAccessors : scalarAccessors)(name, field),
    });
  Object.defineProperty(prototype, 'z', {
    configurable: true,
    get(this: Owner): unknown {
      return this[HOST].readPlain('z');
    },
    set(this: Owner, z: unknown) {
      const host = this[HOST];
      if (!host.tryWriteZ(z)) host.assignPlain('z', z);
    },
  });
}
