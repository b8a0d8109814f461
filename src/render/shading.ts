// Chooses the cheapest shaders that do what a run of sprites needs.
import { Need } from '../data/needs.js';
import type { Sheet } from './sheet.js';

/** The entry points of shaders/draw.wgsl, each costlier than the one before. */
export const STAGES = ['plain', 'whole', 'clamped', 'full'] as const;

const SAMPLING = Need.untextured | Need.linear | Need.nearest;

export interface Shading {
  readonly stage: (typeof STAGES)[number];
  /** Each stage is given only the constants that it uses. */
  readonly vertex: Record<string, number>;
  readonly fragment: Record<string, number>;
}

/** A position in `STAGES`, taking no account of `whole`. */
export function costOf(needs: number): number {
  if (!(needs & (Need.linear | Need.nearest))) return 0;
  return needs & (Need.fade | Need.scroll | Need.mipmaps) ? 3 : 2;
}

/** `foldsAdd` is for a run that is blended as `normal`. */
export function shadingFor(needs: number, foldsAdd: boolean, maySpeck: boolean, sheet: Sheet | null): Shading {
  const kinds = needs & SAMPLING;
  const sampling = kinds === Need.linear || kinds === Need.nearest ? kinds : 0;
  const folds_add = Number(foldsAdd && (needs & Need.add) !== 0);
  const specks = Number(maySpeck);
  const framed = Number((needs & Need.frames) !== 0);
  const stage = STAGES[costOf(needs)];
  // Needs may outlast the sprites that had them.
  if (!sheet || stage === 'plain') return { stage: 'plain', vertex: { folds_add }, fragment: { specks } };
  if (stage === 'full')
    return {
      stage,
      vertex: { folds_add, mipmapped: Number((needs & Need.mipmaps) !== 0) },
      fragment: { sampling, specks },
    };
  if (sheet.isOneFrame && sampling && !framed)
    return { stage: 'whole', vertex: { folds_add }, fragment: { sampling, specks } };
  return { stage, vertex: { folds_add, framed }, fragment: { sampling, specks } };
}
