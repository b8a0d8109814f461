import { beforeEach, describe, expect, test } from 'vitest';
import { each, index, lerp, random, Scene, setTime } from 'leveret';

let scene: Scene;
beforeEach(() => {
  setTime(0);
  scene = new Scene();
});

describe('batches', () => {
  test('each is copied when assigned, and index counts from 0', () => {
    const numbers = [1, 2, 3];
    const column = each(numbers);
    numbers[0] = 9;
    const batch = scene.spawn(3, {
      x: column,
      y: each((at) => at * at),
      rot: lerp(0, 10, { dt: 10, delay: index.mul(2) }),
    });
    numbers[1] = 9;
    setTime(5);
    const { x, y, rot } = batch.evaluate();
    expect([[...x], [...y], [...rot], batch.count]).toEqual([[9, 2, 3], [0, 1, 4], [5, 3, 1], 3]);
  });

  test('evaluate can refill an earlier result', () => {
    const batch = scene.spawn(600, { x: lerp(0, index, { dt: 10 }), y: lerp(0, 10, { dt: 10 }) });
    const values = batch.evaluate();
    setTime(5);
    expect(batch.evaluate(values)).toBe(values);
    expect([values.x[599], values.y[599]]).toEqual([299.5, 5]);
  });

  test('one random used twice gives one number; two are uniform and independent', () => {
    const shared = random(-1, 1);
    const { x, y, rot } = scene.spawn(100_000, { x: shared, y: shared, rot: random(-1, 1) }).evaluate();
    const cells = new Map<number, number>();
    x.forEach((value, at) => {
      const key = 10 * Math.floor(5 * (value + 1)) + Math.floor(5 * (rot[at] + 1));
      cells.set(key, (cells.get(key) ?? 0) + 1);
    });
    expect(x).toEqual(y);
    expect(cells.size).toBe(100);
    // χ² with 99 degrees of freedom passes 149 once in a thousand.
    expect([...cells.values()].reduce((sum, count) => sum + (count - 1000) ** 2 / 1000, 0)).toBeLessThan(149);
  });

  test('randoms with neighbouring seeds are uncorrelated, and a seed gives the same numbers again', () => {
    const draw = (seed: number) => scene.spawn(20_000, { x: random(-1, 1, { seed }) }).evaluate().x;
    const first = draw(0);
    expect(draw(0)).toEqual(first);
    for (let seed = 1; seed < 50; seed++) {
      expect(Math.abs((3 * draw(seed).reduce((sum, value, at) => sum + value * first[at], 0)) / 20_000)).toBeLessThan(
        0.03,
      );
    }
  });

  test('per-sprite start times keep their precision at Date.now()', () => {
    const now = 1_797_000_000_000;
    setTime(now);
    const { x, y } = scene
      .spawn(500, {
        x: lerp(0, 1000, { startt: each((at) => now - at), dt: 1000 }),
        y: lerp(0, 100, { startt: random(now - 100, now), dt: 100 }),
      })
      .evaluate();
    expect([x[1], x[499], new Set(y).size > 490]).toEqual([1, 499, true]);
  });

  test('at(i) reads and overrides, until the whole batch is assigned', () => {
    const batch = scene.spawn(3, { x: index.mul(10), z: 1 });
    batch.at(1).x = lerp({ end: 20, dt: 100 });
    batch.at(2).z = 5;
    setTime(50);
    expect([[...batch.evaluate().x], batch.at(1).x, batch.at(2).z, batch.at(1).z]).toEqual([[0, 15, 20], 15, 5, 1]);
    expect([batch.at(1) === batch.at(1), batch.at(1).index, batch.at(1).batch === batch]).toEqual([true, 1, true]);
    batch.set({ x: 7, z: 2 });
    expect([[...batch.evaluate().x], batch.x, batch.at(2).z]).toEqual([[7, 7, 7], 7, 2]);
  });

  test('are retargeted from where each sprite is, overrides included', () => {
    const batch = scene.spawn(3, { x: lerp(0, each([100, 200, 300]), { dt: 100 }) });
    batch.at(2).x = -50;
    setTime(50);
    batch.x = lerp({ end: 0, dt: 100 });
    setTime(100);
    expect([...batch.evaluate().x]).toEqual([25, 50, -25]);
  });

  test('may be empty', () => {
    expect(scene.spawn(0, { x: lerp(0, each([]), { dt: random(1, 2) }) }).evaluate().x).toHaveLength(0);
  });
});

test('z takes per-sprite numbers and anims, and evaluate refills an object that has no z', () => {
  const batch = scene.spawn(3, { y: index.mul(10) });
  batch.z = batch.attrgetter('y').add(1);
  const { z, ...older } = batch.evaluate();
  batch.y = 4;
  expect([[...z], [...batch.evaluate(older).y], 'z' in older, batch.at(1).z]).toEqual([
    [1, 11, 21],
    [4, 4, 4],
    false,
    5,
  ]);
});

test('a large batch with random numbers evaluates alike each time, as its sprites read', () => {
  const batch = new Scene().spawn(2000, { x: lerp(random(0, 10), random(-5, 5), { dt: 100 }) });
  for (const time of [0, 30, 60, 90]) {
    setTime(time);
    const { x } = batch.evaluate();
    expect([x[0], x[700], x[1999]]).toEqual([0, 700, 1999].map((at) => Math.fround(batch.at(at).x)));
  }
});
