import fc from 'fast-check';
import { runInNewContext } from 'node:vm';
import { beforeEach, expect, test } from 'vitest';
import { AnimProxy, calc, elapsed, index, lerp, LeveretError, Scene, setTime } from 'leveret';
import { formulaText } from '../support/graphs.js';

beforeEach(() => setTime(0));
const seeded = { seed: Number(process.env.SEED ?? 1), numRuns: 2000 };

test('a formula gives what JavaScript does', () => {
  const names = {
    ...Object.fromEntries(Object.getOwnPropertyNames(Math).map((name) => [name, Math[name]])),
    pi: Math.PI,
  };
  fc.assert(
    fc.property(fc.array(formulaText, { minLength: 40, maxLength: 40 }), (texts) => {
      const expected = runInNewContext(`[${texts.join()}]`, names);
      texts.forEach((text, at) => expect(calc([text]).get(), text).toBeCloseTo(Number(expected[at]), 6));
    }),
    { ...seeded, numRuns: 50 },
  );
});

test.each(
  Object.entries({
    '-7 % 3': 2,
    '2 ** 3 ** 2': 512,
    '2 ** -1': 0.5,
    '(-2) ** 3': -8,
    '3 && 4': 1,
    '0 || 5 > 9': 0,
    '0 ? 1 : 0 ? 2 : 3': 3,
    'fract(-0.25)': 0.75,
    'round(-2.5) + round(2.5)': 1,
    'clamp(9, 1, 4) + mix(10, 20, 0.5)': 19,
    'smoothstep(2, 6, 3)': 0.15625,
    'log(-1) + sqrt(-1) + 1 / 0 + (-8) ** 0.5 + 0 ** -1': 0,
    'exp(1000) * exp(1000)': 3.4028234e38,
    '1.5e2 + .5 + 2.': 152.5,
  }),
)('%s is %d', (text, value) => expect(calc([text]).get()).toBe(value));

test('holes take numbers, anims and functions, and index and elapsed are the anims of those names', () => {
  const proxy = new AnimProxy(2);
  const batch = new Scene().spawn(3, {
    x: calc`${100} * index + elapsed * ${proxy} + ${() => 0.5} + ${lerp(0, 8, { dt: 40 })}`,
  });
  setTime(10);
  expect([...batch.evaluate().x]).toEqual([22.5, 122.5, 222.5]);
});

test('a formula has the instructions of the same anim written with methods, and one more', () => {
  const scene = new Scene();
  scene.spawn(1, { x: calc`sin(index / 40 + elapsed / 300) * 9`, y: 1 });
  scene.spawn(1, { x: index.div(40).add(elapsed().div(300)).sin().mul(9), y: 1 });
  const [formula, methods] = [...scene.data.batches].map((batch) =>
    batch.plan().tape.shape.code.map(({ op }) => op.name),
  );
  expect(formula.filter((name) => name !== 'finite').sort()).toEqual(methods.sort());
});

test('noise is smooth, fills −1 to 1 evenly, and forgets itself within two units', () => {
  const { x, y, rot } = new Scene()
    .spawn(40_000, {
      x: calc`noise(index / 20 - 999)`,
      y: calc`noise(index / 20 - 999, 0, 0)`,
      rot: calc`noise(3.3, 7.7, index / 20)`,
    })
    .evaluate();
  expect(x).toEqual(y);
  for (const values of [x, rot]) {
    const mean = (of: (value: number, at: number) => number) =>
      values.slice(0, -40).reduce((sum, value, at) => sum + of(value, at), 0) / values.length;
    expect(values.every((value, at) => Math.abs(value) <= 1 && !(Math.abs(value - values[at + 1]) > 0.151))).toBe(true);
    expect(Math.abs(mean((value) => value))).toBeLessThan(0.05);
    expect(mean((value) => value * value)).toBeGreaterThan(0.08);
    expect(Math.abs(mean((value, at) => value * values[at + 40]))).toBeLessThan(0.03);
  }
});

test.each<[() => unknown, RegExp]>([
  [() => calc`1 + sinn(2)`, /unknown name 'sinn' at character 5.*nearest is 'sin'/],
  [() => calc`${1} + * 2`, /has '\*' at character 8.*▸\* 2/],
  [() => calc`(1 + 2`, /ends at character 7.*needs '\)'/],
  [() => calc`${1} ${2}`, /needs an operator/],
  [() => calc`clamp(1, 2)`, /gives clamp 2 arguments.*Give it 3/],
  [() => calc`-2 ** 2`, /brackets/],
  [() => calc`1e39`, /1e39/],
  [() => calc`constructor(1)`, /unknown name/],
  [() => calc`1; } fn main() {`, /has ';'/],
  [() => calc`${NaN}`, /Hole 1.*NaN/],
  [() => calc('1' as never), /calc\(\[text\]\)/],
  [() => calc(['('.repeat(9000)]), /512 deep/],
  [() => calc(['1+'.repeat(8000) + 1]), /512 deep/],
  [() => calc(['-'.repeat(1e6)]), /parts/],
  [() => calc([' '.repeat(2e6)]), /characters/],
])('%s is refused', (work, message) => expect(work).toThrow(message));

test('any text gives a finite number or one of our errors', () => {
  const pieces = fc.constantFrom(
    ...'1 0 9e37 .5 - + * / % ** ( ) , ? : < == ! && || pi exp( log( tan( pow( noise( min( x $ \u0000 😀'.split(' '),
  );
  let accepted = 0;
  fc.assert(
    fc.property(
      fc.oneof(
        fc.array(pieces).map((parts) => parts.join('')),
        fc.string(),
      ),
      (text) => {
        let value = 0;
        try {
          value = calc([text]).get();
          accepted++;
        } catch (error) {
          if (!(error instanceof LeveretError)) throw error;
        }
        expect(Number.isFinite(Math.fround(value))).toBe(true);
      },
    ),
    { ...seeded, numRuns: 10_000 },
  );
  expect(accepted).toBeGreaterThan(100);
});
