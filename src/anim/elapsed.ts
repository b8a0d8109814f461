import { clock } from '../base/clock.js';
import type { Lowering } from '../compiler/tape/lowering.js';
import { ops } from '../compiler/tape/operators.js';
import { ENDLESS, type Reg } from '../compiler/tape/shape.js';
import { Anim } from './anim.js';
import { asSlot, type Fits } from './slot-types.js';

class Elapsed extends Anim {
  readonly #createdAt = clock.time;

  emit(lowering: Lowering): Reg {
    lowering.endsAt(ENDLESS);
    return lowering.tape.op(ops.since, lowering.now(), lowering.startTime(this.#createdAt));
  }
}

/** The time since the anim was assigned. In an emitter, each particle's age. */
export function elapsed<Place>(): Fits<Anim, Place> {
  return asSlot<Anim, Place>(new Elapsed());
}
