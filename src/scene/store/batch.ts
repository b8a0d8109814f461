import { Dependencies } from '../../compiler/link/dependencies.js';
import type { Tape } from '../../compiler/tape/builder.js';
import { type Reg, Trait, UNANNOUNCED } from '../../compiler/tape/shape.js';
import { STORED } from './record.js';

/** Everything that a batch or an emitter stores, as one tape. */
export interface BatchPlan {
  readonly tape: Tape;
  /** By property. */
  readonly roots: readonly Reg[];
  /** By property: rises with each assignment to it. */
  readonly versions: readonly number[];
  /** The batches that it follows, which are linked into the tape. */
  readonly dependencies: Dependencies;
}

/** An emitter's particles, which fill its slots from the first on. */
export interface ParticleRing {
  /** How many slots have been in use. */
  readonly reach: number;
  /** Rises when its kernel has to run again, whatever the time. */
  readonly version: number;
  /** Brings it up to the clock. */
  update(resample: boolean): void;
}

/** A batch or an emitter: consecutive slots that one tape fills. */
export interface BatchData {
  readonly slot: number;
  readonly count: number;
  /** How many of its slots, from the first on, have been in use. */
  readonly reach: number;
  readonly ring: ParticleRing | undefined;
  /** The present plan. A new object means that something was assigned. */
  plan(): BatchPlan;
  /** A time from which the clock changes nothing. */
  restsAt(): number;
  /** Works off its changes before a frame. Returns true if it follows other batches, and so may change unannounced. */
  refresh(): boolean;
}

export const PROPERTIES = Array.from({ length: STORED }, (_, property) => property);

export const traitsAt = ({ tape, roots }: BatchPlan, property: number): number =>
  tape.shape.code[roots[property]].traits;

/** The properties whose records are out of date, if they were last made from `written` at the time `then`. */
export function staleProperties(
  batch: BatchData,
  plan: BatchPlan,
  now: number,
  written: BatchPlan | undefined,
  then: number,
): number[] {
  const ticked = now !== then && !(Math.min(now, then) >= batch.restsAt());
  const changes = UNANNOUNCED | (ticked ? Trait.time : 0);
  // A plan has the batches that it follows written into it, so what they changed is not known by property.
  const unknown = plan !== written && plan.dependencies.size + (written?.dependencies.size ?? 0) > 0;
  return PROPERTIES.filter(
    (property) =>
      unknown || plan.versions[property] !== written?.versions[property] || traitsAt(plan, property) & changes,
  );
}
