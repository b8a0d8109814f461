import { expect, test } from 'vitest';
import { ratio } from '../../demo/bench/findings.js';
import type { Measurement } from '../../demo/bench/measure.js';

const ran = (...frames: number[]) => ({ rounds: frames.map((frame) => ({ frame })) }) as unknown as Measurement;

test('a ratio leaves out the rounds that a slow contender sat out, in which the machine slowed down', () => {
  const [slow, quick] = [ran(90, 80, 120), ran(10, 10, 10, 20, 20, 20, 20)];
  expect(ratio('', 'frame', slow, quick, 'at least', 8)).toMatchObject({ result: '9× (8 to 12)', met: true });
  expect(ratio('', 'frame', quick, slow, 'at most', 0.1)).toMatchObject({
    result: '0.111× (0.083 to 0.125)',
    met: false,
  });
});
