// What sprites, batches, the camera and users' classes have in common: properties that take anims.
// Each kind of object implements this one interface. assign.ts and fields.ts do the rest, the same for all.
import type { Anim, Operand } from '../anim/anim.js';
import type { Clock } from '../base/clock.js';
import { fail } from '../base/error.js';
import type { Assigned, Followed } from '../compiler/tape/binding.js';
import type { Scope } from '../compiler/tape/lowering.js';
import type { Schema } from './schema.js';

/** The key under which a public object keeps its `Properties`. */
export const STATE = Symbol('leveret.state');

/** Why a property gets something new: by a user's assignment, or because an `Animation` lets go of it. */
export type Cause = 'assignment' | 'finish' | 'abort';

export interface Properties extends Scope {
  readonly schema: Schema;
  readonly clock: Clock;
  readonly removed: boolean;
  assigned(property: number): Assigned;
  read(property: number): number;
  snapshot(property: number): Operand;
  /** Keeps what was bound, and tells its followers. If it throws, it has changed nothing. */
  store(properties: readonly number[], assignments: readonly Assigned[], cause: Cause): void;
  /** False if nothing has asked to follow it, so that no assignment to it can close a cycle. */
  isFollowed(property: number): boolean;
  /** True if assigning the property decides the value of `followed`. */
  decides(property: number, followed: Followed): boolean;
}

export interface Followable extends Properties {
  /** An anim that follows the property. */
  follower(property: number): Anim;
}

export function propertiesOf(target: unknown): Properties | undefined {
  return (target as { [STATE]?: Properties } | null | undefined)?.[STATE];
}

/** Returns its argument, unless that has been removed. */
export function live<T extends Pick<Properties, 'removed' | 'schema'>>(owner: T): T {
  if (owner.removed)
    fail(`This ${owner.schema.kind} has been removed. Make a new one; to hide one for a while, set visible to false.`);
  return owner;
}
