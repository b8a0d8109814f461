import { scaleLinear } from 'd3-scale';
import fc from 'fast-check';
import { beforeEach, expect, test } from 'vitest';
import { each, index, lookup, ramp, Scene, toAnim } from 'leveret';

let scene: Scene;
beforeEach(() => void (scene = new Scene()));
const number = fc.integer({ min: -999, max: 999 }).map((n) => n / 10);

test("a ramp is d3's clamped linear scale, with numbers or anims for its values and its stops", () => {
  const rows = fc.uniqueArray(fc.tuple(number, number), { minLength: 2, maxLength: 9, selector: ([stop]) => stop });
  fc.assert(
    fc.property(rows, fc.constantFrom(1, -1), fc.boolean(), fc.nat(3), number, (rows, sign, even, anims, input) => {
      const values = rows.map(([, value]) => value);
      const sorted = rows.map(([stop]) => stop).sort((a, b) => sign * (a - b));
      const [low, high] = [sorted[0], sorted.at(-1)!];
      const stops = even ? values.map((_, at) => low + ((high - low) * at) / (values.length - 1)) : sorted;
      const domain = (even ? [low, high] : sorted).map((stop) => (anims & 1 ? toAnim(stop) : stop));
      const ours = ramp(anims & 2 ? values.map((value) => toAnim(value)) : values, input, { domain });
      expect(ours.get()).toBeCloseTo(scaleLinear(stops, values).clamp(true)(input), 9);
    }),
    { seed: Number(process.env.SEED ?? 1), numRuns: 1000 },
  );
});

test('equal stops jump, an empty domain gives the middle, and one value is constant', () => {
  const steps = [1, 2].map((input) => ramp([0, 10, 50, 60], input, { domain: [0, 2, 2, 4] }).get());
  expect([...steps, ramp([2, 4], 9, { domain: [1, 1] }).get(), ramp([7], 0.3).get()]).toEqual([5, 50, 3, 7]);
});

test('ramps and lookups give tuples from tuples and colours, with alpha where it goes to rgba', () => {
  const colours = ramp(['#f000', 'BLUE'], index.div(2));
  const batch = scene.spawn(3, {
    rgba: colours,
    xy: lookup(
      [
        [1, 2],
        [3, index],
        [5, 6],
      ],
      each([-4, 1.9, 1e9]),
    ),
  });
  expect([0, 1, 2].map((at) => [batch.at(at).rgba, batch.at(at).xy])).toEqual([
    [
      [1, 0, 0, 0],
      [1, 2],
    ],
    [
      [0.5, 0, 0.5, 0.5],
      [3, 1],
    ],
    [
      [0, 0, 1, 1],
      [5, 6],
    ],
  ]);
  expect(scene.spawn(3, { rgb: colours }).at(0).rgba).toEqual([1, 0, 0, 1]);
  expect(lookup(Float32Array.of(4, 5, 6), 1.5).get()).toBe(5);
});

test.each<[() => unknown, RegExp]>([
  [() => ramp([], 0), /one value or more/],
  [() => ramp([0, NaN], 0), /Value 1 of ramp.*NaN/],
  [() => ramp(['red', 'bleu'], 0), /Value 1 of ramp is 'bleu'/],
  [() => ramp([[0, 1], [2]], 0), /tuples of one length/],
  [() => ramp([0, 1, 2], 0, { domain: [0, 2, 1] }), /stop 2 is 1, after 2/],
  [() => ramp([0, 1], 0, { domain: [0, 1, 2] }), /2 values.*3 stops/],
  [() => lookup(new Uint8Array(2 ** 24 + 1), 0), /16777217 rows/],
])('%s is refused', (work, message) => expect(work).toThrow(message));
