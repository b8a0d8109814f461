import fc from 'fast-check';
import { beforeEach, expect, test } from 'vitest';
import { ago, Animable, AnimProxy, animSlot, Clock, each, elapsed, index, lerp, Scene, setTime } from 'leveret';
import { buildAnim } from '../support/anim-tree.js';
import { graph } from '../support/graphs.js';

let scene: Scene;
beforeEach(() => {
  setTime(0);
  scene = new Scene();
});
const rising = (rate: number) => elapsed().mul(rate);

test('any anim gives exactly what it gave that much earlier, directly and through a followed property', () => {
  fc.assert(
    fc.property(
      graph,
      fc.integer({ min: -3000, max: 6000 }),
      fc.integer({ min: -500, max: 2000 }),
      (tree, time, dt) => {
        setTime(0);
        const anim = buildAnim(tree, undefined, { proxy: new AnimProxy(3) });
        const leader = scene.sprite({ x: anim });
        const follower = scene.sprite({ xy: ago([anim, leader.attrgetter('x')], dt) });
        const trail = scene.spawn(2, { x: ago(leader.attrgetter('x'), index.mul(dt)) });
        setTime(time - dt);
        const then = leader.x;
        setTime(time);
        expect([...follower.xy, trail.at(1).x, trail.at(0).x]).toEqual([then, then, then, leader.x]);
      },
    ),
    { seed: Number(process.env.SEED ?? 1), numRuns: 300 },
  );
});

test('it follows later assignments and removals, while functions and numbers have only their present value', () => {
  const [proxy, leader] = [new AnimProxy(1), scene.sprite()];
  let outside = 10;
  const Ghost = Animable({ x: animSlot() });
  const ghost = new Ghost({
    x: ago(
      leader
        .attrgetter('x')
        .add(proxy)
        .add(() => outside),
      100,
    ),
  });
  const seen = [ghost.x];
  leader.x = rising(1);
  [proxy.value, outside] = [2, 20];
  setTime(1000);
  seen.push(ghost.x);
  proxy.value = lerp(0, 50, { startt: 0, dt: 1000 });
  seen.push(ghost.x);
  leader.remove();
  expect([...seen, ghost.x]).toEqual([11, 922, 965, 1065]);
});

test("it ends that much later, reaches another clock's past, and settles an each once", async () => {
  const other = new Scene({ clock: new Clock() });
  const far = other.sprite({ x: rising(1) });
  let calls = 0;
  const x = lerp(
    0,
    each(() => ++calls),
    { dt: 100 },
  );
  const batch = scene.spawn(1, { x, y: ago(x, 50), rot: ago(far.attrgetter('x'), 5) });
  let finished = false;
  void batch.finished('y').then(() => (finished = true));
  const states = [];
  for (const time of [149, 150]) {
    setTime((other.clock.time = time));
    scene.update();
    await Promise.resolve();
    states.push(finished);
  }
  expect([states, calls, batch.at(0).xy, batch.rot]).toEqual([[false, true], 1, [1, 1], 145]);
});

test('a chosen sprite is followed with its overrides, held at the ends, by a follower of any size', () => {
  const cars = scene.spawn(3, { x: rising(1).add(each([0, 100, 200])) });
  const which = new AnimProxy(1.9);
  const [marker, trails] = [
    scene.sprite({ x: cars.attrgetter('x', which) }),
    scene.spawn(5, { x: ago(cars.attrgetter('x', index.sub(1)), 4) }),
  ];
  const look = () => [marker.x, ...trails.evaluate().x];
  setTime(10);
  const seen = [look()];
  cars.at(1).x = rising(2);
  cars.at(2).x = 7;
  setTime(20);
  seen.push(look());
  cars.at(1).reset();
  which.value = 99;
  seen.push(look());
  cars.remove();
  setTime(99);
  expect([...seen, look()]).toEqual([
    [110, 6, 6, 106, 206, 206],
    [20, 16, 16, 12, 7, 7],
    [7, 16, 16, 116, 7, 7],
    [7, 20, 20, 120, 7, 7],
  ]);
});

test('a line of sprites, each the past of the one before, is right to its end', () => {
  let last = scene.sprite({ x: rising(1) });
  for (let nth = 0; nth < 200; nth++) last = scene.sprite({ x: ago(last.attrgetter('x'), 2) });
  setTime(1000);
  expect(last.x).toBe(600);
});

test('following its own past, or its own batch, is a cycle', () => {
  const [sprite, batch] = [scene.sprite({ x: 4 }), scene.spawn(2)];
  const echo = scene.sprite({ x: ago(sprite.attrgetter('x'), 1) });
  expect(() => (sprite.x = echo.attrgetter('x'))).toThrow(/cycle.*ago/);
  expect(() => (batch.x = batch.attrgetter('x', 0))).toThrow(/cycle/);
  expect(() => scene.spawn(0).attrgetter('x', 0)).toThrow(/no sprites/);
  expect(() => ago(1, NaN)).toThrow(/ago's dt.*NaN/);
  expect(sprite.x).toBe(4);
});
