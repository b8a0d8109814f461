import { fail } from '../base/error.js';
import { type Assigned, BatchSource, type Followed, followedBy, Source } from '../compiler/tape/binding.js';
import type { Properties } from './properties.js';

/** A long cycle is named by its two ends. */
const NAMED_AT_EACH_END = 5;

/** Throws if giving these properties what they are about to hold would make one depend on itself. */
export function refuseCycle(owner: Properties, properties: readonly number[], assignments: readonly Assigned[]): void {
  const next = (followed: Followed): Followed[] => {
    const assigned = properties.findLastIndex((property) => owner.decides(property, followed));
    if (assigned >= 0) return followedBy(assignments[assigned]);
    if (followed.derivedFrom) return [...followed.derivedFrom];
    if (followed instanceof BatchSource)
      return [followed.assigned(), ...followed.overrides.values()].flatMap(followedBy);
    return (followed as Source).polled ? [] : followedBy(followed.assigned());
  };

  properties.forEach((property, at) => {
    const cameFrom = new Map<Followed, Followed | undefined>(
      followedBy(assignments[at]).map((followed) => [followed, undefined]),
    );
    // A Map's iterator also visits what is added on the way, which makes this a breadth-first search.
    for (const followed of cameFrom.keys()) {
      if (owner.decides(property, followed)) {
        const path = [];
        for (let step: Followed | undefined = followed; step; step = cameFrom.get(step)) path.push(step.label);
        path.push(owner.labelOf(property));
        const unnamed = path.length - 2 * NAMED_AT_EACH_END;
        if (unnamed > 1) path.splice(NAMED_AT_EACH_END, unnamed, `(${unnamed} more)`);
        fail(
          `This assignment would close a cycle: ${path.reverse().join(' → ')}. Read one of them as a number instead of following it.`,
        );
      }
      for (const further of next(followed)) if (!cameFrom.has(further)) cameFrom.set(further, followed);
    }
  });
}
