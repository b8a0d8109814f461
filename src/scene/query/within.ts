import { isTooFar } from '../state/far.js';
import { circlesOf } from './bodies.js';
import { type CheckedRegion, checkRegion, contains, type Region } from './region.js';
import { withScratch } from './scratch.js';
import { type QueryTarget, scenesOfSubject, type Subject, subjectOf } from './target.js';

/** @internal */
export function search(subject: Subject, checked: CheckedRegion): Uint32Array {
  return withScratch(() => {
    const isFar = scenesOfSubject(subject).some((data) => isTooFar(data, checked.centre, checked.pixelsPerUnit));
    const [left, top] = isFar ? checked.centre : [0, 0];
    const region = checked.layOut([left, top]);
    const { indices, x, y } = circlesOf(subject, 0, isFar);
    let count = 0;
    for (let at = 0; at < indices.length; at++)
      if (contains(region, Math.fround(x[at] - left), Math.fround(y[at] - top))) indices[count++] = indices[at];
    return indices.slice(0, count);
  });
}

/**
 * The indices of the sprites whose position in the world is in a region now, rising. Removed, hidden and dead ones are left out.
 * For very many sprites, `renderer.within` spares the main thread.
 *
 * @example
 * for (const index of within(dots, { circle: [400, 300, 50] })) dots.at(index).rgb = 'gold';
 */
export function within(target: QueryTarget, region: Region): Uint32Array {
  return search(subjectOf(target, "within's target"), checkRegion(region));
}
