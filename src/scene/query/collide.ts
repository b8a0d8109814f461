// Circles are classed by size. Each pair is found by the smaller one, in a grid that suits the larger, so no mix of sizes is slow.
import { isList, isRecord, knownKeys, nonNegative, numbers } from '../../base/check.js';
import { Drawable } from '../drawable.js';
import { isTooFar } from '../state/far.js';
import { SceneData } from '../store/scene-data.js';
import { type Circles, circlesOf } from './bodies.js';
import { HashGrid, type SizeClass } from './hash-grid.js';
import { PairList } from './pair-list.js';
import { withScratch, words } from './scratch.js';
import { type QueryTarget, scenesOfSubject, type Subject, subjectOf } from './target.js';

/** The options of `collide`. */
export interface CollideOptions {
  /** Every circle's radius, or one for each side. Default: half the longer side of each sprite as it is drawn. */
  radius?: number | readonly [a: number, b: number];
}

/** A class has radii within a factor of four: its rank is the top of their 32 bits. */
const RANK_SHIFT = 24;
const RANKS = 128;

/** Neighbours are mostly of one class, so it works through stretches of those. */
function classesOf({ radii, indices: { length } }: Circles): SizeClass[] {
  const bits = new Uint32Array(radii.buffer, radii.byteOffset, length);
  const byRank: { rank: number; largest: number; count: number; stretches: number[] }[] = [];
  for (let first = 0, end = 0; first < length; first = end) {
    const rank = bits[first] >>> RANK_SHIFT;
    let most = bits[first];
    for (; end < length && bits[end] >>> RANK_SHIFT === rank; end++) if (bits[end] > most) most = bits[end];
    const found = (byRank[rank % RANKS] ??= { rank: rank % RANKS, largest: 0, count: 0, stretches: [] });
    found.largest = Math.max(found.largest, radii[bits.indexOf(most, first)]);
    found.count += end - first;
    found.stretches.push(first, end);
  }
  return Object.values(byRank).map(({ rank, largest, count, stretches }) => {
    const members = words(count);
    for (let nth = 0, to = 0; nth < stretches.length; nth += 2)
      for (let at = stretches[nth], end = stretches[nth + 1]; at < end; at++) members[to++] = at;
    return { rank, largest, members };
  });
}

function searchClass(
  circles: Circles,
  sizeClass: SizeClass,
  others: Circles,
  smaller: readonly SizeClass[],
  found: (other: number, own: number) => void,
): void {
  const reach = smaller.at(-1)?.largest;
  if (reach === undefined || reach + sizeClass.largest === 0) return;
  const grid = new HashGrid(circles, sizeClass, reach);
  for (const { members } of smaller) grid.search(others, members, found);
}

function pairsBetween(a: Circles, b: Circles): Uint32Array {
  const pairs = new PairList();
  const [ofA, ofB] = [classesOf(a), classesOf(b)];
  // Of two classes of one rank, the one with fewer members gets the grid.
  for (const own of ofB) {
    const smaller = ofA.filter(({ rank, members }) => (rank - own.rank || own.members.length - members.length) <= 0);
    searchClass(b, own, a, smaller, (i, j) => pairs.add(i, j));
  }
  for (const own of ofA) {
    const smaller = ofB.filter(({ rank, members }) => (rank - own.rank || own.members.length - members.length) < 0);
    searchClass(a, own, b, smaller, (j, i) => pairs.add(i, j));
  }
  return pairs.finish(a.indices, b.indices);
}

/** It goes by the last circle of each side, as if their touch were 16 pixels. */
function seemsFar(sides: readonly Circles[], scenes: readonly SceneData[]): boolean {
  const last = sides.map(({ indices: { length }, x, y, radii }) =>
    [x, y, radii].map((column) => Math.abs(column[length - 1] ?? 0)),
  );
  const [x, y, radius] = [0, 1, 2].map((part) => Math.max(...last.map((circle) => circle[part])));
  return radius > 0 && scenes.some((data) => isTooFar(data, [x, y], [8 / radius, 8 / radius]));
}

function pairsWithin(circles: Circles): Uint32Array {
  const pairs = new PairList();
  const classes = classesOf(circles);
  classes.forEach((own, nth) => {
    searchClass(circles, own, circles, classes.slice(0, nth), (i, j) => pairs.add(Math.min(i, j), Math.max(i, j)));
    searchClass(circles, own, circles, [own], (i, j) => i < j && pairs.add(i, j));
  });
  return pairs.finish(circles.indices, circles.indices);
}

/**
 * The pairs of sprites whose circles overlap now, as `[i, j, i, j, …]`, rising by i and then by j.
 * Without `b`, those within `a`, with i < j. Removed, hidden and dead ones are left out.
 *
 * @example
 * const pairs = collide(bullets, enemies);
 * for (let at = 0; at < pairs.length; at += 2) enemies.at(pairs[at + 1]).red = 0;
 */
export function collide(a: QueryTarget, b?: QueryTarget | null, options?: CollideOptions): Uint32Array;
export function collide(a: QueryTarget, options: CollideOptions): Uint32Array;
export function collide(
  a: QueryTarget,
  b?: QueryTarget | CollideOptions | null,
  options?: CollideOptions,
): Uint32Array {
  if (isRecord(b) && !(b instanceof Drawable) && options === undefined) return collide(a, undefined, b);
  knownKeys((options ??= {}), ['radius'], 'collide');
  const { radius } = options;
  const radii = isList(radius) ? numbers(radius, 2, "collide's radius") : [radius, radius];
  for (const given of radii) if (given !== undefined) nonNegative(given, "collide's radius");
  const first = subjectOf(a, "collide's first target");
  const second = b === undefined || b === null ? undefined : subjectOf(b, "collide's second target");
  const sides: [Subject, number | undefined][] = second
    ? [
        [first, radii[0]],
        [second, radii[1]],
      ]
    : [[first, radii[0] === undefined ? undefined : (radii[0] + radii[1]!) / 2]];
  return withScratch(() => {
    const scenes = sides.flatMap(([subject]) => scenesOfSubject(subject));
    const gather = (isFar: boolean): Circles[] => sides.map(([subject, radius]) => circlesOf(subject, radius, isFar));
    const isFar = scenes.some((data) => data.isFar);
    const found = gather(isFar);
    const [ofFirst, ofSecond] = !isFar && seemsFar(found, scenes) ? gather(true) : found;
    return ofSecond ? pairsBetween(ofFirst, ofSecond) : pairsWithin(ofFirst);
  });
}
