import { expect, test } from 'vitest';
import { Clock, heading, lerp, Scene } from 'leveret';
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
