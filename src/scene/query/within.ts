import { circlesOf } from './bodies.js';
import { contains, layOutRegion, type Region } from './region.js';
import { withScratch } from './scratch.js';
import { type QueryTarget, type Subject, subjectOf } from './target.js';

/** @internal */
export function search(subject: Subject, region: Float32Array): Uint32Array {
  return withScratch(() => {
    const { indices, x, y } = circlesOf(subject, 0);
    let count = 0;
    for (let at = 0; at < indices.length; at++) if (contains(region, x[at], y[at])) indices[count++] = indices[at];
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
  return search(subjectOf(target, "within's target"), layOutRegion(region));
}
