import { beforeEach, expect, test } from 'vitest';
import { type CurveName, each, lerp, Scene, setTime, transitions } from 'leveret';
import rabbyt from '../fixtures/rabbyt-values.json';
import tuxemon from '../fixtures/tuxemon-transitions.json';
import { buildAnim, type Tree } from '../support/anim-tree.js';

beforeEach(() => setTime(0));

test('property reads and evaluate() match every value recorded from Rabbyt', () => {
  const misses: string[] = [];
  for (const { anim, samples } of rabbyt) {
    const scene = new Scene();
    const sprite = scene.sprite({ x: buildAnim(anim as Tree) });
    const batch = scene.spawn(1, { x: buildAnim(anim as Tree, (value) => each([value])) });
    for (const [time, expected] of samples) {
      setTime(time);
      for (const value of [sprite.x, batch.evaluate().x[0]]) {
        if (!(Math.abs(value - expected) < 0.01 + 1e-4 * Math.abs(expected)))
          misses.push(`${JSON.stringify(anim)} at ${time}: ${value}, not ${expected}`);
      }
    }
  }
  expect(rabbyt).toHaveLength(200);
  expect(misses).toEqual([]);
});

test.each(Object.entries(tuxemon))(
  "%s matches Tuxemon's, as a function and as an easing, in both spellings",
  (name, samples) => {
    const camel = name.replace(/_(.)/g, (_, letter) => letter.toUpperCase()) as CurveName;
    const anim = lerp(0, 1, { startt: 0, dt: 1, easing: camel });
    expect(transitions[camel]).toBe(transitions[name]);
    for (const [progress, expected] of samples) {
      setTime(progress);
      expect(transitions[name](progress)).toBeCloseTo(progress === 0 ? 0 : expected, 5);
      expect(anim.get()).toBe(transitions[name](progress));
    }
  },
);

test('transitions has those 31 curves and no others', () => {
  expect(
    Object.keys(transitions)
      .filter((name) => name === name.toLowerCase())
      .sort(),
  ).toEqual(Object.keys(tuxemon).sort());
});
