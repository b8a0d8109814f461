import { beforeEach, describe, expect, test } from 'vitest';
import * as L from 'leveret';

const { lerp, elapsed, setTime } = L;

beforeEach(() => setTime(0));

describe('arithmetic', () => {
  test('each operator', () => {
    const a = L.toAnim(-7.5);
    const results = [
      a.add(2),
      a.sub(2),
      a.mul(2),
      a.div(2),
      a.mod(2),
      a.min(2),
      a.max(2),
      a.neg(),
      a.abs(),
      a.floor(),
      a.sqrt(),
      a.div(0),
      a.mod(0),
    ];
    expect(results.map((anim) => anim.get())).toEqual([-5.5, -9.5, -15, -3.75, 0.5, -7.5, 2, 7.5, 7.5, -8, 0, 0, 0]);
    expect([a.sin().get(), a.cos().get(), L.toAnim(9).sqrt().get()]).toEqual([Math.sin(-7.5), Math.cos(-7.5), 3]);
  });

  test('the free functions take numbers and tuples on either side', () => {
    const values = (anims: L.Anim[]) => anims.map((anim) => anim.get());
    expect([
      values(L.sub(10, [1, 2])),
      values(L.div([4, 8], 2)),
      values(L.mul([1, 2], [3, 4])),
      L.add(1, () => 2).get(),
    ]).toEqual([[9, 8], [2, 4], [3, 8], 3]);
  });

  test('+ on an anim throws, and points to .add', () => {
    expect(() => (lerp(0, 1, { dt: 1 }) as never as number) + 20).toThrow(/\.add\(\)/);
  });

  test('toAnim keeps anims, and wraps functions and numbers', () => {
    const anim = elapsed();
    expect(L.toAnim(anim)).toBe(anim);
    expect(L.toAnim(() => 1)).toBeInstanceOf(L.AnimFunc);
    expect(L.toAnim(1)).toBeInstanceOf(L.AnimConst);
    expect(new L.AnimProxy(1)).toBeInstanceOf(L.Anim);
  });
});
