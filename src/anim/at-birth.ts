import { fail } from '../base/error.js';
import { BirthValue } from '../compiler/tape/binding.js';
import { bindingOf } from '../compiler/tape/builder.js';
import { borrowLowering, type Lowering, returnLowering } from '../compiler/tape/lowering.js';
import { ops } from '../compiler/tape/operators.js';
import type { Reg } from '../compiler/tape/shape.js';
import { type Anim, type Anims, type Operand, toOperand, type Value, Written } from './anim.js';
import type { Fits } from './slot-types.js';
import { mapTuple } from './tuples.js';

function emitAtBirth(outer: Lowering, value: Operand): Reg {
  const { scope, property } = outer;
  if (!scope.particles)
    fail(
      `atBirth gives what something was when a particle was born, but ${outer.label} is no emitter's. Use the value itself.`,
    );
  if (scope.particles === 'newborn' || typeof value === 'number') return outer.value(value);
  const { count, clock } = scope;
  const lowering = borrowLowering({
    count,
    clock,
    particles: 'newborn',
    labelOf: (at) => scope.labelOf(at),
    snapshot: (at) => scope.snapshot(at),
  });
  try {
    const root = lowering.root(value, property);
    return outer.tape.input(ops.atBirth, new BirthValue(value, bindingOf(lowering.finish(), root)));
  } finally {
    returnLowering(lowering);
  }
}

/**
 * In an emitter: what an anim, a proxy or a function was when each particle was born.
 *
 * @example
 * const damage = new AnimProxy(0);
 * const numbers = scene.emitter({ capacity: 500, life: 800, texture: digits, frame: atBirth(damage) });
 * damage.value = 12;
 * numbers.burst(1, [x, y]);
 */
export function atBirth<Place>(value: Value): Fits<Anim, Place>;
export function atBirth<const T extends readonly Value[], Place>(value: T): Fits<Anims<T>, Place>;
export function atBirth(value: unknown): unknown {
  return mapTuple(value, 'atBirth', (members) =>
    members
      .map((member) => toOperand(member, "atBirth's value"))
      .map((operand) => new Written([operand], (lowering) => emitAtBirth(lowering, operand))),
  );
}
