// Batches here use per-sprite times, so that the shader and not the CPU does the work.
import { expect, test } from 'vitest';
import rabbyt from '../fixtures/rabbyt-values.json';
import tuxemon from '../fixtures/tuxemon-transitions.json';
import type { Tree } from '../support/anim-tree.js';
import { usePage } from '../support/page.js';

const inPage = usePage();
const FLOATS = ['x', 'y', 'scaleX', 'scaleY', 'frame'] as const;

test('the compute pass matches every value recorded from Rabbyt, for single sprites', async () => {
  const result = await inPage(async ({ stage, buildAnim }, cases) => {
    const { renderer, scene, clock } = await stage();
    const misses: string[] = [];
    let cpuEvaluated = 0;
    for (const [at, { anim, samples }] of cases.entries()) {
      const sprite = scene.sprite({ x: buildAnim(anim as Tree) });
      await renderer.ready(scene);
      const reads = samples.map(([time]) => {
        clock.time = time;
        const read = renderer.read(scene, sprite);
        cpuEvaluated += renderer.stats.cpuEvaluated;
        return read;
      });
      (await Promise.all(reads)).forEach(({ x: [value] }, nth) => {
        const [time, expected] = samples[nth];
        if (!(Math.abs(value - expected) < 0.05 + 2e-4 * Math.abs(expected)))
          misses.push(`case ${at} at ${time}: ${value}, not ${expected}`);
      });
      sprite.remove();
    }
    return { misses, cpuEvaluated };
  }, rabbyt);
  expect(result).toEqual({ misses: [], cpuEvaluated: 0 });
});

test("the compute pass matches Tuxemon's curves, and gives exactly 0 and 10,000 at their ends", async () => {
  const values = await inPage(
    async ({ stage, lerp, each }, curves, properties) => {
      const { renderer, scene } = await stage();
      const results: Record<string, { batch: number[]; singles: number[] }> = {};
      const names = Object.keys(curves);
      for (let first = 0; first < names.length; first += properties.length) {
        const some = names.slice(first, first + properties.length);
        const propsFor = (startt) =>
          Object.fromEntries(
            some.map((easing, at) => [
              properties[at],
              lerp(0, 10_000, { startt, dt: 700, easing: easing as 'linear' }),
            ]),
          );
        const starts = curves[some[0]].map(([progress]) => -700 * progress);
        const targets = [
          scene.spawn(starts.length, propsFor(each(starts))),
          ...starts.map((startt) => scene.sprite(propsFor(startt))),
        ];
        const [batch, ...singles] = await Promise.all(targets.map((target) => renderer.read(scene, target)));
        some.forEach(
          (name, at) =>
            (results[name] = {
              batch: [...batch[properties[at]]],
              singles: singles.map((read) => read[properties[at]][0]),
            }),
        );
      }
      return results;
    },
    tuxemon,
    FLOATS,
  );
  for (const [name, samples] of Object.entries(tuxemon)) {
    for (const read of Object.values(values[name])) {
      expect([name, read[0], read.at(-1)]).toEqual([name, 0, 10_000]);
      samples.forEach(([, expected], at) =>
        expect(Math.abs(read[at] - 10_000 * expected), `${name}, sample ${at}`).toBeLessThan(10),
      );
    }
  }
});

test.each(['constant', 'extrapolate', 'repeat', 'reverse'] as const)(
  'every curve is in parity under %s, with and without wrap',
  async (extend) => {
    const worst = await inPage(
      async ({ stage, lerp, wrap, each, exponential, cubicBezier, steps, spring, transitions, largestGap }, extend) => {
        const { renderer, scene, clock } = await stage();
        const named = Object.keys(transitions).filter((name) => name === name.toLowerCase());
        const custom = [
          cubicBezier(0.3, -0.4, 0.6, 1.5),
          steps(4),
          steps(3, 'jump-both'),
          spring(),
          spring({ damping: 40 }),
        ];
        const timing = { startt: each((at) => 1500.3 - 41.7 * at), dt: each((at) => 900 + at), extend };
        const anims = [
          ...[...named, ...custom].map((easing) => lerp(-40, 160, { ...timing, easing: easing as 'linear' })),
          exponential(-40, 160, timing),
        ];
        const batches = anims.map((anim) => scene.spawn(100, { x: anim, y: wrap([-13, 57], anim) }));
        const worst = { plain: 0, wrapped: 0, curves: anims.length };
        for (const time of [0, 333, -777]) {
          clock.time = time;
          const reads = await Promise.all(batches.map((batch) => renderer.read(scene, batch)));
          batches.forEach((batch, nth) => {
            const cpu = batch.evaluate();
            cpu.x.forEach((value, at) => {
              // An extrapolated curve's range is as far as it has got.
              const range = Math.max(200, Math.abs(value));
              worst.plain = Math.max(worst.plain, largestGap([reads[nth].x[at]], [value]) / range);
              worst.wrapped = Math.max(worst.wrapped, largestGap([reads[nth].y[at]], [cpu.y[at]], 70) / range);
            });
          });
        }
        return worst;
      },
      extend,
    );
    expect(worst.curves).toBe(37);
    expect(worst.plain).toBeLessThan(1e-3);
    expect(worst.wrapped).toBeLessThan(1e-3);
  },
);

test('thousands of random changes leave read() and property reads in agreement', async () => {
  const tally = await inPage(async ({ stage, runModel }) => {
    const { renderer, scene } = await stage(64, 64);
    return runModel(renderer, scene, 1, 3000, 25);
  });
  expect(tally.mismatch).toBe('');
  expect(tally.compared).toBeGreaterThan(10_000);
  expect(tally.cycles).toBeGreaterThan(0);
});
