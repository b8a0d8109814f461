// Chooses the cheapest shaders that do what a run of sprites needs.
import { Feature } from '../data/features.js';
import type { Sheet } from './sheet.js';

/** The entry points of shaders/draw.wgsl, each costlier than the one before. */
export const STAGES = ['plain', 'whole', 'clamped', 'full'] as const;

const SAMPLING = Feature.untextured | Feature.linear | Feature.nearest;

export interface Shading {
  readonly stage: (typeof STAGES)[number];
  /** Each stage is given only the constants that it uses. */
  readonly vertex: Record<string, number>;
  readonly fragment: Record<string, number>;
}

/** A position in `STAGES`, taking no account of `whole`. */
export function costOf(features: number): number {
  if (!(features & (Feature.linear | Feature.nearest))) return 0;
  return features & (Feature.fade | Feature.scroll | Feature.mipmaps) ? 3 : 2;
}

/** `foldsAdd` is for a run that is blended as `normal`. */
export function shadingFor(features: number, foldsAdd: boolean, maySpeck: boolean, sheet: Sheet | null): Shading {
  const kinds = features & SAMPLING;
  const sampling = kinds === Feature.linear || kinds === Feature.nearest ? kinds : 0;
  const folds_add = Number(foldsAdd && (features & Feature.add) !== 0);
  const specks = Number(maySpeck);
  const framed = Number((features & Feature.frames) !== 0);
  const stage = STAGES[costOf(features)];
  // Features may outlast the sprites that had them.
  if (!sheet || stage === 'plain') return { stage: 'plain', vertex: { folds_add }, fragment: { specks } };
  if (stage === 'full')
    return {
      stage,
      vertex: { folds_add, mipmapped: Number((features & Feature.mipmaps) !== 0) },
      fragment: { sampling, specks },
    };
  if (sheet.isOneFrame && sampling && !framed)
    return { stage: 'whole', vertex: { folds_add }, fragment: { sampling, specks } };
  return { stage, vertex: { folds_add, framed }, fragment: { sampling, specks } };
}
