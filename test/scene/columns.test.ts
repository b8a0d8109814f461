import { expect, test } from 'vitest';
import { Clock, each, index, keyframes, lerp, path, ramp, Scene, within } from 'leveret';

const COUNT = 10_000;
const filled = (value: number) => each(new Float32Array(COUNT).fill(value));

test('a column that is replaced stays whole for the properties and batches that still read it', () => {
  const scene = new Scene();
  const [one, two] = [filled(1), filled(2)];
  const batch = scene.spawn(COUNT, { x: one, y: one, rot: filled(3) });
  const follower = scene.spawn(COUNT, { x: batch.attrgetter('rot') });
  batch.x = filled(4);
  batch.set({ u: two, uv: [0, two] });
  for (let value = 5; value < 9; value++)
    batch.set({ rot: filled(value), scale: [filled(-value), filled(10 * value)] });
  const { x, y, v, rot, scaleX, scaleY } = batch.evaluate();
  expect([x, y, v, rot, scaleX, scaleY, follower.evaluate().x].map((column) => [...new Set(column)])).toEqual([
    [4],
    [1],
    [2],
    [8],
    [-8],
    [80],
    [8],
  ]);
});

test.each([NaN, Infinity, -Infinity])(
  '%f is found anywhere in a typed array, even if it is put there after each()',
  (bad) => {
    const batch = new Scene().spawn(19, { x: 3 });
    for (let at = 0; at < 19; at++) {
      const numbers = new Float32Array(21).fill(-3e38).subarray(1, 20);
      const anim = each(numbers);
      numbers[at] = bad;
      expect(() => each(numbers)).toThrow(`number ${at} is ${bad}`);
      expect(() => (batch.x = anim)).toThrow(`number ${at} is ${bad}`);
    }
    expect(batch.x).toBe(3);
  },
);

test('ordinary numbers stay 32-bit floats, unless they are positions outside any loop', () => {
  const batch = new Scene().spawn(2, {
    x: each([0.1, 1279.9]),
    y: each([0.1, 1279.9]).mod(2000),
    rot: each(() => 0.1),
  });
  expect([batch.at(1).x, batch.at(1).y, batch.at(0).rot]).toEqual([1279.9, Math.fround(1279.9), Math.fround(0.1)]);
});

test.each([
  ['a function of the index', () => ({ x: (at: number) => at * 10 })],
  ['one inside a tween', () => ({ x: lerp(0, ((at: number) => at) as never, { dt: 1 }) })],
  ['a typed array', () => ({ x: new Float32Array(3) })],
  ['a plain one', () => ({ scale: [1, 2, 3] })],
  ['a pair of them', () => ({ xy: [new Float32Array(3), new Float32Array(3)] })],
  ['one as the end of a tween', () => ({ x: lerp(0, [1, 2, 3] as never, { dt: 1 }) })],
  ['one as a duration', () => ({ x: lerp(0, 1, { dt: [1, 2, 3] as never }) })],
])('%s in place of each() is refused with a pointer to it', (_, props) => {
  const batch = new Scene().spawn(3, { x: 4 });
  expect(() => batch.set(props() as never)).toThrow(/use each\(/);
  expect(batch.x).toBe(4);
});

const like = (...items) => Object.assign({ length: items.length }, items);

test('data may be any array-like', () => {
  const scene = new Scene({ clock: new Clock() });
  const trips = keyframes(like(0, 10, 0, 20), { offsets: like(0, 2, 4) });
  const batch = scene.spawn(2, {
    xy: trips.through([like(0, 4, 0, 4), like(2, 4, 6, 10)]),
    rot: each(like(7, 8)),
    z: ramp(like(0, 10), index, { domain: like(0, 2) }),
  });
  scene.clock.time = 5;
  const { x, y, rot, z } = batch.evaluate();
  expect([...x, ...y, ...rot, ...z]).toEqual([2, 1, 3, 7, 7, 8, 0, 5]);
  expect(path(like(like(0, 0), like(3, 4))).length).toBe(5);
  expect([...within(batch, { polygon: like(like(0, 0), like(9, 0), like(0, 7)) })]).toEqual([0]);

  const emitter = scene.emitter({ capacity: 3, life: 10 });
  emitter.burst(3);
  emitter.kill(like(1));
  expect([...within(emitter, { circle: like(0, 0, 1) })]).toEqual([0, 2]);
});

test('an object with a length and no items is no array', () => {
  for (const length of [2, -1, 0.5]) expect(() => keyframes({ length })).toThrow('must be an array');
});

test('64-bit integers and dates are numbers to keyframes too', () => {
  const tracks = keyframes([new Date(0), new Date(8)], { offsets: BigInt64Array.of(0n, 2n), startt: -2 });
  const batch = new Scene({ clock: new Clock() }).spawn(1, { x: tracks.through(BigInt64Array.of(0n, 4n)) });
  expect(batch.at(0).x).toBe(1);
});

test.each([
  [0, 1],
  [50, 2],
  [100, 3],
  [500, 3],
])('a tween that takes over from another at %d starts where that one is, whatever comes after', (time, start) => {
  const scene = new Scene({ clock: new Clock() });
  const batch = scene.spawn(COUNT, { x: filled(1) });
  batch.x = lerp({ end: filled(3), dt: 100 });
  scene.clock.time = time;
  batch.x = lerp({ end: filled(9), dt: 100 });
  for (const value of [5, 6]) batch.y = filled(value);
  expect(new Set(batch.evaluate().x)).toEqual(new Set([start]));
});
