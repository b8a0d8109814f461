import { beforeEach, describe, expect, test } from 'vitest';
import * as L from 'leveret';

const { lerp, ease, easeIn, easeOut, setTime } = L;

beforeEach(() => setTime(0));

describe('curves', () => {
  test('every named curve gives exactly its start and end', () => {
    for (const easing of Object.keys(L.transitions) as L.CurveName[]) {
      expect([0, 1].map((t) => lerp(0, 10_000, { t, easing }).get())).toEqual([0, 10_000]);
      expect([0, 1].map((t) => lerp(0.3, 0.1, { t, easing }).get())).toEqual([0.3, 0.1]);
    }
  });

  test('extrapolated curves stay finite in 32 bits', () => {
    for (const easing of Object.keys(L.transitions) as L.CurveName[]) {
      for (const t of [-1e9, -3, 3, 1e9])
        expect(Math.fround(lerp(0, 1000, { t, easing, extend: 'extrapolate' }).get())).toSatisfy(Number.isFinite);
    }
  });

  test('methods and shorthands follow their formulas', () => {
    const t = 0.3;
    expect(ease(0, 1, { t }).get()).toBeCloseTo((1 - Math.cos(Math.PI * t)) / 2, 12);
    expect(easeOut(0, 1, { t, method: 'quint' }).get()).toBeCloseTo(1 - 0.7 ** 5, 12);
    expect(easeIn(0, 1, { t, method: 'expo' }).get()).toBeCloseTo(2 ** -7, 12);
    expect(L.exponential(0, 1, { t }).get()).toBeCloseTo(Math.expm1(t) / Math.expm1(1), 12);
    expect(L.cosine(0, 1, { t }).get()).toBeCloseTo(1 - Math.cos((t * Math.PI) / 2), 12);
    expect(L.sine(0, 1, { t }).get()).toBeCloseTo(Math.sin((t * Math.PI) / 2), 12);
    expect(L.bezier3(0, 8, 16, 0, { t: 0.5 }).get()).toBe(9);
  });

  test('cubicBezier passes through the points of its own parametric curve, and goes on along its tangents', () => {
    const curve = L.cubicBezier(0.25, 0.1, 0.25, 1);
    expect(curve(0.3125)).toBeCloseTo(0.5375, 9);
    expect([curve(-1), curve(2)]).toEqual([-0.4, 1]);
  });

  test.each([
    [undefined, [0, 0.25, 0.75]],
    ['jump-start', [0.25, 0.5, 1]],
    ['jump-none', [0, 1 / 3, 1]],
    ['jump-both', [0.2, 0.4, 0.8]],
  ] as const)('steps(4, %s)', (position, values) => {
    expect([0.1, 0.3, 0.9].map(L.steps(4, position))).toEqual(values);
  });

  test('a spring overshoots as its damping says, and has settled by its end', () => {
    const peak = (curve: (p: number) => number) =>
      Math.max(...Array.from({ length: 2000 }, (_, nth) => curve(nth / 2000)));
    // The default has a damping ratio of 1/2.
    expect(peak(L.spring())).toBeCloseTo(1 + Math.exp(-Math.PI / Math.sqrt(3)), 4);
    for (const damping of [20, 60]) expect(peak(L.spring({ damping }))).toBeLessThanOrEqual(1);
    for (const damping of [2, 10, 20, 20.3, 60]) expect(L.spring({ damping, velocity: 3 })(0.9999)).toBeCloseTo(1, 3);
  });
});
