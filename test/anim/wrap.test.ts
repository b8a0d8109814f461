import { beforeEach, describe, expect, test } from 'vitest';
import * as L from 'leveret';

const { wrap, setTime } = L;

beforeEach(() => setTime(0));

describe('wrap', () => {
  test('folds into the bounds, negative values too', () => {
    expect([-25, -10, 9, 10, 20, 47].map((value) => wrap([10, 20], value).get())).toEqual([15, 10, 19, 10, 10, 17]);
  });

  test('reads its bounds again only with static: false', () => {
    const bounds = Float32Array.of(0, 10);
    const [fixed, live] = [wrap(bounds, 25), wrap(bounds, 25, { static: false })];
    bounds[1] = 7;
    expect([fixed.get(), live.get()]).toEqual([5, 4]);
  });
});
