// Most anims on single values are tweens of plain numbers, and differ only in those. Such an anim has a signature that
// settles its instructions, so only the first with each signature is lowered, and the rest just list their numbers.
import type { Clock } from '../../base/clock.js';
import type { Assigned, Binding } from './binding.js';
import { NO_INPUTS } from './builder.js';
import type { Program } from './shape.js';

/** In place of a signature: it has to be lowered. */
export const IRREGULAR = -1;

const MOST_TEMPLATES = 256;
const MOST_MEMBERS = 4;

/** More than any template has. The −0 makes it an array of doubles from the start. */
const ZEROS = Array.from({ length: 32 }, () => -0);

/** Where a plain anim is being assigned. */
export interface PlainScope {
  readonly clock: Clock;
  read(property: number): number;
}

export interface Templated {
  /** Below 2²⁴. The members of a tuple have the same. */
  readonly signature: number;
  /**
   * Writes from `at` on the parameters that lowering would, in its order, and returns where they end.
   * Only a tuple's first member `leads` with the shared ones.
   */
  listParams(params: number[], at: number, scope: PlainScope, property: number, leads: boolean): number;
}

/** The programs of a tuple's members, by key. */
const templates = new Map<number, readonly Program[]>();

/** For the tuple from `first` up to `end`. Its members are all one anim, or else all different. */
export function templateKey(anims: readonly Templated[], first: number, end: number): number {
  const { signature } = anims[first];
  if (signature === IRREGULAR || end - first > MOST_MEMBERS) return IRREGULAR;
  let repeats = 0;
  for (let at = first + 1; at < end; at++) if (anims.indexOf(anims[at], first) < at) repeats++;
  if (repeats > 0 && repeats < end - first - 1) return IRREGULAR;
  return (signature << 3) | (repeats > 0 ? 4 : 0) | (end - first - 1);
}

/** Fills in `assignments` for the tuple that starts at `first`. Returns false if there is no template for it yet. */
export function bindByTemplate(
  key: number,
  anims: readonly Templated[],
  first: number,
  scope: PlainScope,
  property: number,
  assignments: Assigned[],
): boolean {
  const programs = templates.get(key);
  if (!programs) return false;
  // Pushing onto an empty array would allocate room for many more.
  const params = ZEROS.slice(0, programs[0].shape.paramCount);
  let count = 0;
  for (let member = 0; member < programs.length; member++) {
    if (member === 0 || anims[first + member] !== anims[first])
      count = anims[first + member].listParams(params, count, scope, property + member, member === 0);
    assignments[first + member] = { program: programs[member], params, inputs: NO_INPUTS };
  }
  return true;
}

export function keepTemplate(key: number, members: readonly Binding[]): void {
  if (templates.size >= MOST_TEMPLATES) templates.clear();
  templates.set(
    key,
    members.map(({ program }) => program),
  );
}
