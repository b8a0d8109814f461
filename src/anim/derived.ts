import { fail } from '../base/error.js';
import { type Derive, emitDerived } from '../compiler/link/derivation.js';
import type { BatchSource, Followed } from '../compiler/tape/binding.js';
import { place } from '../compiler/tape/idioms.js';
import type { Lowering } from '../compiler/tape/lowering.js';
import type { Reg } from '../compiler/tape/shape.js';
import { type Anim, type Operand, toOperand, Written } from './anim.js';

/** `count` anims that `derive` writes together, from these operands. */
export function derivedAnims(
  name: string,
  count: number,
  operands: readonly Operand[],
  derive: Derive,
  also?: readonly Followed[],
): Anim[] {
  const emitAll = (lowering: Lowering): Reg[] =>
    lowering.once(derive, () => emitDerived(lowering, name, operands, derive, also));
  return Array.from({ length: count }, (_, at) => new Written(operands, (lowering) => emitAll(lowering)[at]));
}

/** Anims that follow these properties of the sprite at `which` in a batch. */
export function followChosen(properties: readonly BatchSource[], which: unknown): Anim[] {
  if (properties[0].count === 0)
    fail('This batch has no sprites, so none of them can be followed. Check its count first.');
  const derive: Derive = (linker, chosen) => {
    const viewpoint = { index: place(linker.tape, linker.value(chosen), properties[0].count) };
    return properties.map((property) => linker.follow(property, viewpoint));
  };
  return derivedAnims('attrgetter', properties.length, [toOperand(which, "attrgetter's which")], derive, properties);
}
