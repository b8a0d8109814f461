import { beforeEach, describe, expect, test } from 'vitest';
import * as L from 'leveret';

const { lerp, easeIn, setTime } = L;

beforeEach(() => setTime(0));

function at(anim: L.Anim, ...times: number[]) {
  return times.map((time) => (setTime(time), Math.round(anim.get() * 1e6) / 1e6 + 0));
}

describe('timing', () => {
  test.each([
    ['constant', [0, 0, 0, 25, 100, 100, 100, 100]],
    ['extrapolate', [-125, -100, 0, 25, 100, 125, 200, 275]],
    ['repeat', [75, 100, 0, 25, 100, 25, 0, 75]],
    ['reverse', [75, 100, 0, 25, 100, 75, 0, 75]],
  ] as const)('%s', (extend, values) => {
    expect(at(lerp(0, 100, { dt: 100, extend }), -125, -100, 0, 25, 100, 125, 200, 275)).toEqual(values);
  });

  test('any two of startt, endt and dt fix the third', () => {
    for (const timing of [
      { startt: 10, dt: 20 },
      { startt: 10, endt: 30 },
      { endt: 30, dt: 20 },
      { startt: 10, endt: 30, dt: 20 },
    ]) {
      expect(at(lerp(0, 100, timing), 10, 15, 30)).toEqual([0, 25, 100]);
    }
    setTime(10);
    expect(at(lerp(0, 100, { endt: 30 }), 15)).toEqual([25]);
  });

  test.each(['constant', 'extrapolate', 'repeat', 'reverse'] as const)(
    'a duration of 0 jumps at its start under %s',
    (extend) => {
      expect(at(lerp(1, 0.5, { startt: 100, dt: 0, extend }), 99, 100, 101)).toEqual([1, 0.5, 0.5]);
    },
  );

  test('delay holds the start even when the anim loops', () => {
    expect(at(lerp(0, 100, { dt: 100, delay: 50, extend: 'repeat' }), -30, 25, 75, 175)).toEqual([0, 0, 25, 25]);
  });

  test('times counts one-way passes', () => {
    const loop = (extend: L.Extend, times: number) => lerp(0, 100, { startt: 0, dt: 1000, extend, times });
    expect(at(loop('reverse', 2), -500, 999, 1000, 1001, 2000, 9000)).toEqual([0, 99.9, 100, 99.9, 0, 0]);
    expect(at(loop('reverse', 3), 3000, 9500)).toEqual([100, 100]);
    expect(at(loop('repeat', 2), 1500, 2000, 2500)).toEqual([50, 100, 100]);
  });

  test('t gives the progress, and an incomplete one runs from 0 to 1', () => {
    expect(lerp(10, 20, { t: 0.3 }).get()).toBe(13);
    expect(lerp(10, 20, { t: 1.3, extend: 'reverse' }).get()).toBe(17);
    expect(at(lerp(10, 20, { t: easeIn({ dt: 100, method: 'quad' }) }), 50)).toEqual([12.5]);
  });

  test('a tween on a clock at Date.now() is as exact as at 0', () => {
    setTime(1_797_000_000_000);
    expect(at(lerp(0, 100, { dt: 100 }), 1_797_000_000_001, 1_797_000_000_037.5, 1_797_000_000_100)).toEqual([
      1, 37.5, 100,
    ]);
  });
});
