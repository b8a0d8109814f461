import fc from 'fast-check';
import * as L from 'leveret';
import { expect, test } from 'vitest';
import { HashGrid } from '../../src/scene/query/hash-grid.js';
import { withScratch } from '../../src/scene/query/scratch.js';
import { type Disc, KINDS, makeRegion, makeTarget } from '../support/query-scene.js';

const { Clock, collide, each, index, limits, Scene, within } = L;

const seed = fc.integer({ min: 1, max: 1e9 });
const recipe = fc.tuple(fc.constantFrom(...KINDS), fc.integer({ min: 1, max: 120 }), seed);

function targets(...recipes: [(typeof KINDS)[number], number, number][]) {
  const scene = new Scene({ clock: new Clock() });
  Object.assign(scene.camera, { rot: 90, zoom: 2 });
  const made = recipes.map((recipe) => makeTarget(L, scene, ...recipe));
  scene.clock.time = 100;
  return made;
}

const overlaps = (a: Disc[], b: Disc[], reach?: number) =>
  a.flatMap((i) =>
    b.flatMap((j) =>
      Math.hypot(i.x - j.x, i.y - j.y) < (reach ?? i.radius + j.radius) && (a !== b || i.index < j.index)
        ? [i.index, j.index]
        : [],
    ),
  );

test('within finds what a look at every sprite finds', () => {
  let found = 0;
  const property = fc.property(recipe, seed, (recipe, seed) => {
    const [{ target, discs }] = targets(recipe);
    const { region, has } = makeRegion(seed);
    expect(within(target, region)).toEqual(Uint32Array.from(discs.filter(has), (disc) => disc.index));
    found += discs.filter(has).length;
  });
  fc.assert(property, { seed: 17, numRuns: 300 });
  expect(found).toBeGreaterThan(1000);
});

test('collide finds what a look at every pair finds', () => {
  const radius = fc.constantFrom<L.CollideOptions['radius']>(undefined, undefined, 1.3, [0, 5.1], [9.2, 0.4]);
  const property = fc.property(recipe, recipe, radius, (first, second, radius) => {
    const [a, b] = targets(first, second);
    const reach = typeof radius === 'number' ? 2 * radius : radius && radius[0] + radius[1];
    // Radii are rounded to 32 bits, so circles that all but touch may go either way.
    const near = (discs: Disc[], others: Disc[]) =>
      discs.some((i) => others.some((j) => Math.abs(Math.hypot(i.x - j.x, i.y - j.y) - i.radius - j.radius) < 1e-4));
    fc.pre(radius !== undefined || !near(a.discs, [...a.discs, ...b.discs]));
    expect([...collide(a.target, b.target, { radius })]).toEqual(overlaps(a.discs, b.discs, reach));
    expect([...collide(a.target, { radius })]).toEqual(overlaps(a.discs, a.discs, reach));
  });
  fc.assert(property, { seed: 17, numRuns: 200 });
});

test('edges are inside a region, and circles that only touch do not overlap', () => {
  const row = new Scene().spawn(4, { x: index.div(10) });
  expect([...within(row, { rect: [0.2, 0, 0.1, 0] })]).toEqual([1, 2]);
  expect([
    ...within(row, {
      polygon: [
        [0, 0],
        [1, 1],
      ],
    }),
  ]).toEqual([]);
  const apart = new Scene().spawn(3, { x: each([0, 20, 39]) });
  expect([...collide(apart)]).toEqual([1, 2]);
});

test('sprites far out, of no size or of a vast one collide rightly', () => {
  const batch = new Scene().spawn(5, { x: each([1e30, 1e30, -1e30, 0, 0]), scale: each([1e-9, 1e-9, 1, 0, 0]) });
  expect([...collide(batch)]).toEqual([0, 1]);
  batch.at(2).scale = 1.5e29;
  expect([...collide(batch)]).toEqual([0, 1, 2, 3, 2, 4]);
});

test.each([3, 1e9, 1e20])('circles that are %d apart meet only a few others in the grid', (gap) => {
  const members = Uint32Array.from({ length: 2000 }, (_, at) => at);
  const [x, y] = [Float32Array.from(members, (at) => at * gap), new Float32Array(2000)];
  const circles = { indices: members, x, y, radii: new Float32Array(2000).fill(0.5) };
  let compared = 0;
  let found = 0;
  const radii = new Proxy(circles.radii, { get: (target, at) => (compared++, target[at]) });
  withScratch(() =>
    new HashGrid(circles, { rank: 0, members, largest: 0.5 }, 0.5).search(
      { ...circles, radii },
      members,
      () => found++,
    ),
  );
  expect(found).toBe(2000);
  expect(compared).toBeLessThan(3 * 2000);
});

test("a wrapped emitter's indices are the places that kill takes", () => {
  const scene = new Scene({ clock: new Clock() });
  const emitter = scene.emitter({ capacity: 3, life: 10 });
  for (const x of [0, 10, 20, 30, 40]) emitter.burst(1, [x, 0]);
  const hits = within(emitter, { rect: [15, -1, 35, 1] });
  expect([...hits]).toEqual([0, 2]);
  emitter.kill(hits);
  expect([...collide(emitter, scene.sprite({ size: 200 }))]).toEqual([1, 0]);
  emitter.remove();
  expect(within(emitter, { circle: [0, 0, 99] })).toHaveLength(0);
});

test.each([
  [undefined, /region takes/],
  [{}, /one of rect, circle and polygon, but this has 0/],
  [{ rect: [0, 0, 1, 1], circle: [0, 0, 1] }, /has 2/],
  [{ box: [0, 0, 1, 1] }, /no option 'box'/],
  [{ rect: [0, 0, 1] }, /rect must be 4 numbers/],
  [{ circle: [0, NaN, 1] }, /circle.*NaN/],
  [{ circle: [0, 0, -1] }, /radius.*-1/],
  [{ polygon: [0, 0, 1, 1, 2, 0] }, /corner 0.*2 numbers/],
  [
    {
      polygon: [
        [0, 0],
        [1, Infinity],
        [2, 0],
      ],
    },
    /corner 1.*Infinity/,
  ],
  [{ polygon: Array(limits.corners + 1) }, /at most 65536 corners/],
])('bad region %# is refused', (region, message) => {
  expect(() => within(new Scene().sprite(), region as never)).toThrow(message);
});

test('bad targets and options, and too many pairs, are refused', () => {
  const scene = new Scene();
  const heap = scene.spawn(100_000);
  expect(() => collide([scene.sprite(), heap] as never)).toThrow(/item 1 is a Batch/);
  expect(() => collide(heap, scene.container() as never, {})).toThrow(/second target.*Container/);
  expect(() => collide(heap, heap, { radius: [1, -2] })).toThrow(/radius.*-2/);
  expect(() => collide(heap)).toThrow(/more than 16777216 pairs/);
});
