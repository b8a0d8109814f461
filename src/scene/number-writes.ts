// Accessors that let a number go straight into a single sprite's strip. They are small enough for the JIT to inline
// into the caller's loop, which is what keeps the number from being boxed. Anything else takes the general path.
import { isFinite32 } from '../base/check.js';
import { assignField, fieldOf, readField } from '../property/fields.js';
import { STATE } from '../property/properties.js';
import type { Field } from '../property/schema.js';
import { MemberState } from './state/member-state.js';
import type { SingleState } from './state/single-state.js';
import { SPRITE_SCHEMA } from './state/sprite-state.js';
import { Property } from './store/record.js';

interface Owner {
  readonly [STATE]: SingleState | MemberState;
}

function scalarAccessors(name: string, field: Field): PropertyDescriptor {
  const [property] = field.properties;
  const bit = 1 << property;
  return {
    get(this: Owner): number {
      const state = this[STATE];
      return (state.guarded & bit) === 0 ? (state as SingleState).numberAt(property) : +readField(state, field);
    },
    set(this: Owner, value: unknown) {
      const state = this[STATE];
      if (isFinite32(value) && (state.guarded & bit) === 0) (state as SingleState).writeNumber(property, value);
      else assignField(state, name, field, value);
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
      return readField(this[STATE], field);
    },
    set(this: Owner, value: number | number[]) {
      const state = this[STATE];
      if (state.guarded & bits || !isNumbers(value)) assignField(state, name, field, value);
      else
        for (let at = 0; at < length; at++)
          (state as SingleState).writeNumber(first + at, typeof value === 'number' ? value : value[at]);
    },
  };
}

export function defineNumberWrites(prototype: object): void {
  for (const [name, field] of SPRITE_SCHEMA.fields)
    Object.defineProperty(prototype, name, {
      configurable: true,
      ...(field.swizzle ? tupleAccessors : scalarAccessors)(name, field),
    });
  const field = fieldOf(SPRITE_SCHEMA, 'z');
  Object.defineProperty(prototype, 'z', {
    set(this: Owner, z: unknown) {
      const state = this[STATE];
      if (isFinite32(z) && (state.guarded & (1 << Property.z)) === 0) (state as SingleState).writeZ(z);
      else assignField(state, 'z', field, z);
    },
  });
}
