import { beforeEach, expect, test } from 'vitest';
import { type Anim, AnimProxy, bezier3, chain, each, easeIn, hold, lerp, random, Scene, setTime } from 'leveret';

beforeEach(() => setTime(0));

function play(anim: Anim, ...times: number[]) {
  setTime(0);
  const sprite = new Scene().sprite({ x: 5 });
  sprite.x = anim;
  return times.map((time) => (setTime(time), Math.round(sprite.x * 1e6) / 1e6));
}

const up = () => lerp(0, 10, { dt: 100 });
const to = (end: number, dt = 100) => lerp({ end, dt });

test('links take the previous end and end time, and hold keeps it', () => {
  expect(
    play(chain(to(15), hold(50), to(0), easeIn({ end: 8, dt: 100, method: 'quad' })), -9, 50, 120, 200, 300, 999),
  ).toEqual([5, 10, 15, 7.5, 2, 8]);
  expect(play(chain(hold(100), to(15)), 50, 150)).toEqual([5, 10]);
});

test('a link with its own start or startt keeps it, and waits at its start', () => {
  expect(play(chain(up(), lerp(50, 60, { startt: 300, dt: 100 }), to(0)), 50, 200, 350, 450)).toEqual([5, 50, 55, 30]);
});

test('links may end at fixed times, whenever the chain is assigned', () => {
  const keyframes = chain(lerp({ end: 10, endt: 100 }), lerp({ end: 30, endt: 300 }), to(40));
  setTime(50);
  const sprite = new Scene().sprite({ x: keyframes });
  expect([75, 200, 350].map((time) => (setTime(time), sprite.x))).toEqual([5, 20, 35]);
});

test('a link of no duration is a jump', () => {
  expect(play(chain(lerp(1, 1, { dt: 100 }), to(0.5, 0)), 99, 100, 101)).toEqual([1, 0.5, 0.5]);
  expect(play(chain(up(), to(50, 0), to(60)), 99, 100, 150)).toEqual([9.9, 50, 55]);
});

test('a link with delay and times takes that much longer, and hands on where it came to rest', () => {
  const there = lerp(0, 10, { dt: 100, delay: 50, extend: 'reverse', times: 2 });
  expect(play(chain(there, to(100)), 25, 150, 225, 300)).toEqual([0, 10, 2.5, 50]);
});

test('the last link goes on looping', () => {
  expect(play(chain(up(), lerp({ end: 20, dt: 100, extend: 'reverse' })), 1150, 1200, 1300)).toEqual([15, 10 + 10, 10]);
});

test('options loop, count and delay the whole chain', () => {
  expect(play(chain(up(), to(30), { extend: 'repeat' }), -50, 250, 350)).toEqual([20, 5, 20]);
  expect(play(chain(up(), to(30), { extend: 'reverse', times: 2, delay: 100 }), 50, 250, 350, 450, 900)).toEqual([
    0, 20, 20, 5, 0,
  ]);
  expect(play(chain(up(), to(30), { extend: 'repeat', times: 2 }), 350, 400, 450)).toEqual([20, 30, 30]);
  expect(play(chain(up(), to(30), { extend: 'extrapolate' }), -100, 300)).toEqual([-10, 50]);
});

test('chains nest, with loops of their own and inherited starts', () => {
  const wiggle = chain(to(20), to(30), { extend: 'repeat', times: 2 });
  expect(play(chain(up(), wiggle, chain(to(0), to(8))), 150, 250, 350, 550, 650)).toEqual([15, 25, 15, 15, 4]);
  expect(
    play(chain(chain(to(15), { extend: 'reverse', times: 2 }), to(25), { extend: 'repeat' }), 150, 250, 450),
  ).toEqual([10, 15, 10]);
});

test('tuples make a tuple of chains', () => {
  const sprite = new Scene().sprite({
    xy: chain(
      lerp([0, 0], [10, 20], { dt: 100 }),
      hold(100),
      bezier3([10, 20], [18, 20], [18, 20], [10, 4], { dt: 100 }),
    ),
  });
  expect([150, 250].map((time) => (setTime(time), sprite.xy))).toEqual([
    [10, 20],
    [16, 18],
  ]);
});

test("a link's end may be an anim, which runs on the clock and not on the chain's time", () => {
  const target = new AnimProxy(20);
  const sprite = new Scene().sprite({ x: chain(up(), lerp({ end: target, dt: 100 }), to(0)) });
  setTime(250);
  target.value = 80;
  expect(sprite.x).toBe(40);
});

test('per-sprite durations and ends move the links after them', () => {
  const batch = new Scene().spawn(2, { x: chain(lerp(0, each([10, 20]), { dt: each([100, 200]) }), to(0), to(50)) });
  setTime(250);
  expect([...batch.evaluate().x]).toEqual([25, 10]);
});

test('a thousand links, with random ends too, are each in force in turn', () => {
  const ends = Array.from({ length: 1000 }, (_, nth) => random(nth, nth + 1));
  const batch = new Scene().spawn(3, { x: chain(...ends.map((end) => lerp({ end, dt: 10 }))), y: ends[776] });
  setTime(7770);
  const { x, y } = batch.evaluate();
  expect(x).toEqual(y);
  expect(Math.floor(x[0])).toBe(776);
});
