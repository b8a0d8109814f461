// Joins stretches of the draw order into runs, one draw call each.
import type { Blend } from '../data/draw-item.js';
import type { Segments } from './segments.js';
import { costOf } from './shading.js';
import type { Sheet } from './sheet.js';
import type { Stretch } from './stretches.js';

/** This many sprites are worth a draw call of their own, if it spares them their neighbours' costlier shaders. */
const MANY = 32_768;

export interface Run {
  readonly page: number;
  readonly blend: Blend;
  sheet: Sheet | null;
  features: number;
  count: number;
}

const sharesSheet = (run: Run, { sheet }: Stretch): boolean => run.sheet === sheet || !run.sheet || !sheet;

function join(run: Run, { sheet, features, count }: Stretch): void {
  run.sheet ??= sheet;
  run.features |= features;
  run.count += count;
}

function isWorthSharing(run: Run, { features, count }: Stretch): boolean {
  const [ours, theirs] = [costOf(features), costOf(run.features)];
  return ours === theirs || (ours < theirs ? count : run.count) < MANY;
}

export function runsInOrder(stretches: readonly Stretch[], segments: Segments): Run[] {
  const runs: Run[] = [];
  for (const stretch of stretches) {
    const run = runs.at(-1);
    if (
      run?.page === stretch.page &&
      run.blend === stretch.blend &&
      sharesSheet(run, stretch) &&
      isWorthSharing(run, stretch)
    )
      join(run, stretch);
    else runs.push({ ...stretch });
    segments.add(stretch, runs.length - 1, 0);
  }
  return runs;
}
