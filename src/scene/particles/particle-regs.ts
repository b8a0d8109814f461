import { tableOf } from '../../compiler/link/linker.js';
import type { Column } from '../../compiler/tape/binding.js';
import type { Rewrite, TapeBuilder } from '../../compiler/tape/builder.js';
import { ops } from '../../compiler/tape/operators.js';
import type { Reg } from '../../compiler/tape/shape.js';

/** Keys of randoms travel as 32-bit floats. */
export const SERIALS = 2 ** 24;

/** What a tape knows of a particle. */
export interface ParticleRegs {
  readonly birth: Reg;
  /** Its serial, less multiples of `SERIALS`. */
  readonly key: Reg;
  /** Its place in the capacity, which `index` and `each` go by. */
  readonly place: Reg;
}

/** Fills a particle into an anim. In a recipe, the clock is the time of birth. */
export function particleRewrite(tape: TapeBuilder, { birth, key, place }: ParticleRegs, isRecipe: boolean): Rewrite {
  return (op, input) => {
    if (op === ops.birth || (op === ops.now && isRecipe)) return birth;
    if (op === ops.column) return tape.field(tableOf(input as Column), place);
    return op === ops.serial ? key : op === ops.index ? tape.widen(place) : undefined;
  };
}
