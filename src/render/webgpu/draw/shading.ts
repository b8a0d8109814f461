// Chooses the cheapest shaders that do what a run of sprites needs.
import type { Blend } from '../../../scene/store/blend.js';
import { Feature } from '../../../scene/store/features.js';
import { Property } from '../../../scene/store/record.js';
import type { Sheet } from '../../shared/sheet.js';
import { RecordLayout } from '../compute/record-layout.js';
import type { TargetKind } from './target.js';

/** What only the costliest stage does with a texture. */
const FULL = Feature.fade | Feature.scroll | Feature.mipmaps | Feature.flash;
const SAMPLING = Feature.untextured | Feature.linear | Feature.nearest | Feature.marks;

/** What all the runs of a shot have in common. */
export interface DrawStyle extends TargetKind {
  readonly layout: RecordLayout;
  /** The constant of that name in sprite.wgsl. */
  readonly uses: number;
  /** True if the camera stretches every direction alike. */
  readonly keepsCircles: boolean;
}

interface Needs extends Record<'sampling' | 'textured' | 'shapes' | 'circles', number> {
  has(this: void, feature: number): number;
}

interface Sprites {
  readonly features: number;
  readonly blend: Blend;
  readonly sheet: Sheet | null;
}

export interface Shading {
  /** The entry points of draw.wgsl. */
  readonly stage: 'plain' | 'dot' | 'marked' | 'whole' | 'clamped' | 'full';
  /** Each stage is given only the constants that it uses. */
  readonly vertex: Record<string, number>;
  readonly fragment: Record<string, number>;
}

/** Rises with what each pixel costs. */
export function costOf(features: number): number {
  const textured = !(features & (Feature.linear | Feature.nearest)) ? 0 : features & FULL ? 2 : 1;
  return textured + (features & Feature.marks ? 3 : 0);
}

/** What a run's sprites have, as the constants of the shaders. `sampling` is 0 if they differ in it. */
function needsOf({ features, sheet }: Sprites, { layout, keepsCircles }: DrawStyle): Needs {
  const kinds = features & SAMPLING;
  const has = (feature: number): number => Number((features & feature) !== 0);
  const shapes = layout.has(Property.frame) ? has(Feature.marks) & has(Feature.anyFrame) : 0;
  return {
    has,
    shapes,
    circles: Number(keepsCircles && !shapes && !has(Feature.oblong) && !layout.has(Property.scaleY)),
    sampling: kinds === Feature.linear || kinds === Feature.nearest || kinds === Feature.marks ? kinds : 0,
    // Features may outlast the sprites that had them.
    textured: sheet ? has(Feature.linear | Feature.nearest) : 0,
  };
}

export function splattingFor(run: Sprites, style: DrawStyle): Record<string, number> {
  const { has, sampling, textured, shapes, circles } = needsOf(run, style);
  const [plain, marks, mipmapped, aligns] = [
    Feature.untextured,
    Feature.marks,
    Feature.mipmaps,
    Feature.nearest | Feature.text,
  ].map(has);
  return { sampling, textured, shapes, circles, plain, marks, mipmapped, aligns, flashes: has(Feature.flash) };
}

export function shadingFor(run: Sprites, style: DrawStyle, maySpeck: boolean): Shading {
  const { has, sampling, textured, shapes, circles } = needsOf(run, style);
  const [folds_add, specks, framed, marks] = [
    run.blend === 'normal' ? has(Feature.add) : 0,
    Number(maySpeck),
    has(Feature.frames),
    has(Feature.marks),
  ];
  const aligns = has(Feature.nearest | Feature.text);
  if (sampling === Feature.marks && circles) return { stage: 'dot', vertex: { folds_add, shapes }, fragment: {} };
  if (!textured)
    return marks
      ? { stage: 'marked', vertex: { folds_add, sampling, shapes }, fragment: { sampling, specks, shapes } }
      : { stage: 'plain', vertex: { folds_add }, fragment: { specks } };
  if (has(FULL))
    return {
      stage: 'full',
      vertex: { folds_add, aligns, marks, mipmapped: has(Feature.mipmaps) },
      fragment: { sampling, specks, marks, flashes: has(Feature.flash) },
    };
  if (run.sheet!.isOneFrame && sampling && !framed)
    return { stage: 'whole', vertex: { folds_add, aligns }, fragment: { sampling, specks } };
  return { stage: 'clamped', vertex: { folds_add, aligns, framed, marks }, fragment: { sampling, specks, marks } };
}
