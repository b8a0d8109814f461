// Joins what several properties hold into one tape, with the batches that they follow written out in place.
import type { Clock } from '../base/clock.js';
import { looseRange } from '../cpu/range.js';
import { sourceOfClock } from '../inline/clock-source.js';
import { type Assigned, type BatchSource, followedBy, Source } from '../tape/binding.js';
import { type Rewrite, TapeBuilder } from '../tape/builder.js';
import { ops } from '../tape/op-table.js';
import { ENDLESS, type Reg, Trait, UNTIMED } from '../tape/shape.js';
import { FOLDS, outputOf } from './record.js';

export class Fuser {
  readonly tape = new TapeBuilder(true);
  /** Replaces what only an emitter knows. */
  fillIn: Rewrite | undefined;
  readonly #upstream = new Map<BatchSource, Reg>();
  readonly #copied = new Map<readonly number[], Reg[]>();

  constructor(readonly clock: Clock) {}

  value(assigned: Assigned, clock = this.clock): Reg {
    const rewrite: Rewrite = (op, input, imm) => {
      if (op === ops.now && clock !== this.clock) return this.tape.input(ops.source, sourceOfClock(clock));
      if (op !== ops.batch) return this.fillIn?.(op, input, imm);
      const followed = input as BatchSource;
      if (!this.#upstream.has(followed)) this.#upstream.set(followed, this.value(followed.assigned(), followed.clock));
      return this.#upstream.get(followed);
    };
    return this.tape.splice(assigned, rewrite, this.#copied);
  }

  /** The value as a sprite's record stores it. */
  stored(property: number, assigned: Assigned): Reg {
    const value = this.value(assigned);
    const rule = FOLDS[outputOf(property, assigned)];
    return rule ? this.tape.op(ops.fold, value, this.tape.literal(rule[0]), this.tape.literal(rule[1])) : value;
  }
}

/** The batch properties that these follow, directly or not, each with its distance along the longest line. */
export function upstreamOf(assignments: readonly Assigned[]): Map<BatchSource, number> {
  const depths = new Map<BatchSource, number>();
  const depthOf = (assigned: Assigned): number => {
    let deepest = 0;
    for (const followed of followedBy(assigned)) {
      if (followed instanceof Source) continue;
      if (!depths.has(followed)) depths.set(followed, 1 + depthOf(followed.assigned()));
      deepest = Math.max(deepest, depths.get(followed)!);
    }
    return deepest;
  };
  for (const assigned of assignments)
    if (typeof assigned !== 'number' && assigned.program.traits & Trait.batch) depthOf(assigned);
  return depths;
}

/** A time from which the clock no longer changes this value for any of `count` sprites. */
export function restTime(assigned: Assigned, count: number): number {
  if (typeof assigned === 'number' || assigned.program.end === UNTIMED) return -Infinity;
  const { shape, end } = assigned.program;
  if (end === ENDLESS || shape.code[end].traits & (Trait.time | Trait.live | Trait.batch | Trait.call)) return Infinity;
  return pastRounding(looseRange(shape.code, end, assigned, 0, count)[1]);
}

/** An end time is a rounded sum, and the anim may be a hair short of its end there. */
export function pastRounding(time: number): number {
  return time + Math.abs(time) * 2 ** -50;
}
