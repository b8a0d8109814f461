import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LeveretError, path } from 'leveret';

const pointAt = (line: ReturnType<typeof path>, progress: number) => line.at(progress).map((anim) => anim.get());

test('a list of points is walked at an even pace, and held at the ends', () => {
  const line = path([[0, 0], [30, 0], [30, 0], Float32Array.of(30, 10)]);
  expect([line.length, ...[-1, 0.5, 0.875, 2].map((progress) => pointAt(line, progress))]).toEqual([
    40,
    [0, 0],
    [20, 0],
    [30, 5],
    [30, 10],
  ]);
  expect([path('M3 4').length, pointAt(path([[3, 4]]), 0.5)]).toEqual([0, [3, 4]]);
});

test.each<[() => unknown, RegExp]>([
  [() => path('M0 0L1 x'), /Could not read the path.*character 8/],
  [() => path('L1 1'), /should start with `M`/],
  [() => path(' '), /empty/],
  [() => path('M0 0L1e99 0'), /reaches \[1e\+99/],
  [() => path([[0, 0], [1]]), /point 1 of the path/],
  [() => path(5 as never), /must be an array/],
  [() => path('M0 0'.padEnd(2e6)), /2000000 characters/],
  [() => path(`M0 0${'a1 1 0 1 1 .1 0'.repeat(20_000)}`), /2097152 points/],
])('%s is refused', (work, message) => expect(work).toThrow(message));

test('any data gives finite points or one of our errors', () => {
  const pieces = fc.constantFrom(
    ...'M m L l H v C c S s Q t T A a z Z 0 1 1 -1 .5 1e9 1e-30 , x'.split(' '),
    ' 0 0',
    ' 5 5 0 1 1',
    ' 1 2 3 4',
  );
  let accepted = 0;
  fc.assert(
    fc.property(fc.array(pieces), (parts) => {
      let point = [0];
      try {
        point = pointAt(path(`M0 0${parts.join('')}`), 0.5);
        accepted++;
      } catch (error) {
        if (!(error instanceof LeveretError)) throw error;
      }
      expect(point.every(Number.isFinite)).toBe(true);
    }),
    { seed: Number(process.env.SEED ?? 1), numRuns: 5000 },
  );
  expect(accepted).toBeGreaterThan(300);
});
