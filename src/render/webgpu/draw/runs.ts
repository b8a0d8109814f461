// Joins stretches of the draw order into runs, one draw call each.
import { fail } from '../../../base/error.js';
import type { Blend } from '../../../scene/store/blend.js';
import type { Sheet } from '../../shared/sheet.js';
import type { Segments } from './segments.js';
import { costOf } from './shading.js';
import type { Stretch } from './stretches.js';

/** This many sprites are worth a draw call of their own, if it spares them their neighbours' costlier shaders. */
const MANY = 32_768;

/** Past this many rounds, drawing every sprite three times is quicker. */
const MOST_ROUNDS = 128;
/** A kind has to fit in a sprite's tag. */
const MOST_KINDS = 256;

export interface Run {
  readonly page: number;
  /** The render pass that it is drawn in. */
  readonly pass: number;
  readonly blend: Blend;
  sheet: Sheet | null;
  features: number;
  count: number;
  parts: number;
  /** If it is splatted, the buffer that its light goes to. */
  readonly light?: number;
  /** True if it mixes blend modes, and so is drawn once for each of red, green and blue. */
  byChannel?: boolean;
}

const sharesSheet = (run: Run, { sheet }: Stretch): boolean => run.sheet === sheet || !run.sheet || !sheet;

function join(run: Run, { sheet, features, count, parts }: Stretch): void {
  run.parts += parts;
  run.sheet ??= sheet;
  run.features |= features;
  run.count += count;
}

function isWorthSharing(run: Run, { features, count }: Stretch): boolean {
  const [ours, theirs] = [costOf(features), costOf(run.features)];
  return ours === theirs || (ours < theirs ? count : run.count) < MANY;
}

/** A new render pass begins after every `passSprites` positions of the order. */
export function runsInOrder(stretches: readonly Stretch[], segments: Segments, passSprites: number): Run[] {
  const runs: Run[] = [];
  const add = (stretch: Stretch): void => {
    const [run, pass] = [runs.at(-1), Math.floor(segments.positions / passSprites)];
    const joins =
      run?.page === stretch.page && run.pass === pass && run.blend === stretch.blend && run.light === stretch.light;
    if (joins && sharesSheet(run, stretch) && isWorthSharing(run, stretch)) join(run, stretch);
    else runs.push({ ...stretch, pass });
    segments.add(stretch, runs.length - 1, 0);
  };
  for (const stretch of stretches) {
    for (let done = 0, count = 0; done < stretch.count; done += count) {
      count = Math.min(stretch.count - done, passSprites - (segments.positions % passSprites));
      add(count === stretch.count ? stretch : { ...stretch, first: stretch.first + done, count });
    }
  }
  return runs;
}

function kindsOf(stretches: readonly Stretch[], byChannel: boolean): { kinds: Run[]; kindAt: Run[]; rounds: number } {
  const kinds: Run[] = [];
  const kindAt = stretches.map((stretch) => {
    const blend = byChannel ? 'normal' : stretch.blend;
    const kind = kinds.find((known) => known.blend === blend && sharesSheet(known, stretch));
    if (kind) join(kind, stretch);
    return kind ?? kinds[kinds.push({ ...stretch, pass: 0, blend, byChannel }) - 1];
  });
  // A round can end only after a part of some kind other than the first.
  kinds.sort((a, b) => b.parts - a.parts);
  return { kinds, kindAt, rounds: kinds.slice(1).reduce((sum, { parts }) => sum + parts, 1) };
}

/** For a list that the GPU will sort: the kinds of run, and how often to draw each in turn so that any order is covered. */
export function runsToSort(
  stretches: readonly Stretch[],
  segments: Segments,
  opaque: boolean,
): { kinds: Run[]; rounds: number } {
  const usual = kindsOf(stretches, false);
  const mixed = opaque && usual.rounds > MOST_ROUNDS ? kindsOf(stretches, true) : usual;
  const { kinds, kindAt, rounds } = 3 * mixed.rounds < usual.rounds ? mixed : usual;
  if (kinds.length > MOST_KINDS)
    fail(
      `A scene with an animated z has ${kinds.length} pairs of a blend mode and a texture too large to share; the limit is ${MOST_KINDS}. Split them into images of up to 4,096 a side.`,
    );
  stretches.forEach((stretch, at) => segments.add(stretch, 0, kinds.indexOf(kindAt[at])));
  return { kinds, rounds };
}
