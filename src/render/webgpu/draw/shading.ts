// Chooses the cheapest shaders that do what a run of sprites needs.
import { Feature } from '../../../scene/store/features.js';
import type { Sheet } from '../../shared/sheet.js';

const SAMPLING = Feature.untextured | Feature.linear | Feature.nearest | Feature.marks;

export interface Shading {
  /** The entry points of draw.wgsl. */
  readonly stage: 'plain' | 'marked' | 'whole' | 'clamped' | 'full';
  /** Each stage is given only the constants that it uses. */
  readonly vertex: Record<string, number>;
  readonly fragment: Record<string, number>;
}

/** Rises with what each pixel costs. */
export function costOf(features: number): number {
  const textured = !(features & (Feature.linear | Feature.nearest))
    ? 0
    : features & (Feature.fade | Feature.scroll | Feature.mipmaps)
      ? 2
      : 1;
  return textured + (features & Feature.marks ? 3 : 0);
}

/** `foldsAdd` is for a run that is blended as `normal`. */
export function shadingFor(features: number, foldsAdd: boolean, maySpeck: boolean, sheet: Sheet | null): Shading {
  const kinds = features & SAMPLING;
  const sampling = kinds === Feature.linear || kinds === Feature.nearest || kinds === Feature.marks ? kinds : 0;
  const has = (feature: number): number => Number((features & feature) !== 0);
  const [folds_add, specks, framed, marks] = [
    foldsAdd ? has(Feature.add) : 0,
    Number(maySpeck),
    has(Feature.frames),
    has(Feature.marks),
  ];
  const aligns = has(Feature.nearest | Feature.text);
  // Features may outlast the sprites that had them.
  if (!sheet || !has(Feature.linear | Feature.nearest))
    return marks
      ? { stage: 'marked', vertex: { folds_add, sampling }, fragment: { sampling, specks } }
      : { stage: 'plain', vertex: { folds_add }, fragment: { specks } };
  if (has(Feature.fade | Feature.scroll | Feature.mipmaps))
    return {
      stage: 'full',
      vertex: { folds_add, aligns, marks, mipmapped: has(Feature.mipmaps) },
      fragment: { sampling, specks, marks },
    };
  if (sheet.isOneFrame && sampling && !framed)
    return { stage: 'whole', vertex: { folds_add, aligns }, fragment: { sampling, specks } };
  return { stage: 'clamped', vertex: { folds_add, aligns, framed, marks }, fragment: { sampling, specks, marks } };
}
