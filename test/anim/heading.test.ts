import { expect, test } from 'vitest';
import { Clock, heading, keyframes, lerp, Scene } from 'leveret';
import { seeded } from '../../demo/bench/workload.js';
import { JOURNEYS } from '../support/journeys.js';

test.each(Object.keys(JOURNEYS))('the heading of %s is as worked by hand, directly and through a follower', (name) => {
  const scene = new Scene({ clock: new Clock() });
  const [make, headings] = JOURNEYS[name];
  const xy = make();
  const sprite = scene.sprite({ xy, rot: heading(xy) });
  const follower = scene.sprite({ rot: heading(sprite.attrgetter('xy')) });
  const wrong = Object.entries(headings).flatMap(([time, expected]) => {
    scene.clock.time = Number(time);
    return [sprite.rot, follower.rot].flatMap((rot) =>
      Math.abs(((rot - expected + 540) % 360) - 180) < 1 ? [] : `${rot} at ${time}`,
    );
  });
  expect(wrong).toEqual([]);
});

test('a sprite turns when it is sent elsewhere, and a point that is no pair is refused', () => {
  const scene = new Scene({ clock: new Clock() });
  const sprite = scene.sprite();
  sprite.rot = heading(sprite.attrgetter('xy'));
  sprite.xy = lerp({ end: [0, 9], dt: 10 });
  const first = sprite.rot;
  sprite.xy = lerp({ end: [9, -9], dt: 10 });
  expect([first, sprite.rot]).toEqual([90, -45]);
  expect(() => heading([1] as never)).toThrow(/pair of values.*\[1\]/);
});

test('on random trips with stops, it is the direction of the last leg that moved, or else of the next', () => {
  const [count, rows, next] = [200, 6, seeded(5)];
  const walk = () => Array.from({ length: count * rows }, () => Number(next() < 0.2));
  const [xs, ys] = [walk(), walk()];
  const times = xs.map((_, row) => 100 * (row % rows));
  const trips = () => keyframes(times, { offsets: Array.from({ length: count + 1 }, (_, at) => at * rows) });
  const scene = new Scene({ clock: new Clock() });
  const together = scene.spawn(count, { rot: heading(trips().through([xs, ys])) });
  const apart = scene.spawn(count, { rot: heading([trips().through(xs), trips().through(ys)]) });
  for (let time = -50; time < 600; time += 100) {
    scene.clock.time = time;
    const expected = Array.from({ length: count }, (_, trip) => {
      const legs = Array.from({ length: rows - 1 }, (_, leg) => trip * rows + leg).filter(
        (row) => xs[row] !== xs[row + 1] || ys[row] !== ys[row + 1],
      );
      const row = legs.findLast((start) => times[start] <= time) ?? legs[0];
      return row === undefined ? 0 : (Math.atan2(ys[row + 1] - ys[row], xs[row + 1] - xs[row]) * 180) / Math.PI;
    });
    for (const batch of [together, apart]) expect(Array.from(batch.evaluate().rot, Math.round)).toEqual(expected);
  }
});
