// Picks through a stack of scenes and layers.

import { Sprite } from '../scene/sprite.js';
import type { Backend, Hit } from './shared/backend.js';
import type { Probe } from './shared/probe.js';
import type { Viewport } from './shared/view-floats.js';
import type { Viewer } from './shared/viewer.js';

/** The topmost sprite that covers the point, or else the nearest. An opaque layer hides what lies beneath it. */
export async function pickAmong(
  backend: Backend,
  viewers: readonly Viewer[],
  canvas: Viewport,
  probe: Probe,
): Promise<Sprite | null> {
  const searches: Promise<Hit>[] = [];
  for (const viewer of viewers.toReversed()) {
    const alpha = viewer.alphaAt ? viewer.alphaAt(probe.point, canvas) : 1;
    if (alpha === undefined || alpha < probe.minAlpha) continue;
    searches.push(backend.pick(viewer, { ...probe, minAlpha: probe.minAlpha / alpha || 0 }));
    if (viewer.isOpaque) break;
  }
  const hits = (await Promise.all(searches)).map((hit) => ({ ...hit, sprite: hit.sprite() }));
  return hits.filter(({ sprite }) => sprite).sort((a, b) => a.distance - b.distance)[0]?.sprite ?? null;
}
