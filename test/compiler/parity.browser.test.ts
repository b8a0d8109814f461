// Batches here use per-sprite times, so that the shader and not the CPU does the work.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import rabbyt from '../fixtures/rabbyt-values.json';
import tuxemon from '../fixtures/tuxemon-transitions.json';
import { graph } from '../support/graphs.js';
import { usePage } from '../support/page.js';

const inPage = usePage();
const FLOATS = ['x', 'y', 'scaleX', 'scaleY', 'frame'] as const;

test.each(['single sprites', 'batches'])(
  'the compute pass matches every value recorded from Rabbyt, for %s',
  async (kind) => {
    const result = await inPage(
      async ({ stage, buildAnim, each }, cases, kind, properties) => {
        const { renderer, scene, clock } = await stage();
        const misses: string[] = [];
        let cpuEvaluated = 0;
        const perSprite = (value: number, key: string) =>
          key === 'startt' && kind === 'batches' ? each([value]) : value;
        // Compiling is most of the time, so a kernel takes several cases.
        for (let first = 0; first < cases.length; first += properties.length) {
          const some = cases.slice(first, first + properties.length);
          const props = Object.fromEntries(some.map(({ anim }, nth) => [properties[nth], buildAnim(anim, perSprite)]));
          const target = kind === 'batches' ? scene.spawn(1, props) : scene.sprite(props);
          await renderer.read(scene, target);
          const times = [...new Set(some.flatMap(({ samples }) => samples.map(([time]) => time)))];
          const reads = await Promise.all(
            times.map((time) => {
              clock.time = time;
              const read = renderer.read(scene, target);
              cpuEvaluated += renderer.stats.cpuEvaluated;
              return read;
            }),
          );
          some.forEach(({ samples }, nth) => {
            for (const [time, expected] of samples) {
              const [value] = reads[times.indexOf(time)][properties[nth]];
              if (!(Math.abs(value - expected) < 0.05 + 2e-4 * Math.abs(expected)))
                misses.push(`case ${first + nth} at ${time}: ${value}, not ${expected}`);
            }
          });
          target.remove();
        }
        return { misses, cpuEvaluated };
      },
      rabbyt,
      kind,
      FLOATS,
    );
    expect(result).toEqual({ misses: [], cpuEvaluated: 0 });
  },
);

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
          spring({ damping: 18.9 }),
          spring({ damping: 20 }),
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
    expect(worst.curves).toBe(39);
    expect(worst.plain).toBeLessThan(1e-3);
    expect(worst.wrapped).toBeLessThan(1e-3);
  },
);

test('random anim graphs keep property reads, evaluate() and read() in parity as the clock jumps both ways', async () => {
  const property = fc.asyncProperty(
    fc.tuple(graph, graph, graph),
    fc.array(fc.integer({ min: -3000, max: 6000 }), { minLength: 4, maxLength: 4 }),
    async (trees, times) => {
      const misses = await inPage(
        async ({ stage, buildAnim, each, random, index, AnimProxy }, trees, times) => {
          const { renderer, scene, clock } = await stage();
          const named = { proxy: new AnimProxy(3) };
          const leader = scene.sprite({ x: buildAnim(trees[0], undefined, named) });
          let nth = 0;
          const perSprite = (value: number, key: string) =>
            key === 'times'
              ? value
              : [value, each((at) => value + 1.5 * at), random(value, value + 20), index.mul(3).add(value)][nth++ % 4];
          const props = (leaf?) => ({
            x: buildAnim(trees[1], leaf, named),
            y: leader.attrgetter('x').add(buildAnim(trees[2], leaf, named)),
          });
          const [batch, sprite] = [scene.spawn(12, props(perSprite)), scene.sprite(props())];
          const misses: string[] = [];
          for (const time of times) {
            for (const target of [batch, sprite]) {
              const members =
                target === sprite ? [sprite] : Array.from({ length: batch.count }, (_, at) => batch.at(at));
              const readAt = (moment: number) => ((clock.time = moment), members.map(({ xy }) => xy));
              // Within rounding of a jump, either side is right.
              const nearby = [-0.02, 0.02, 0].map((offset) => readAt(time + 0.37 + offset));
              const [cpu, gpu] = [target.evaluate(), await renderer.read(scene, target)];
              members.forEach((_, at) =>
                (['x', 'y'] as const).forEach((name, axis) => {
                  const values = nearby.map((read) => read[at][axis]);
                  const slack = 1e-3 * Math.max(100, Math.abs(values[2]));
                  const agrees =
                    gpu[name][at] >= Math.min(...values) - slack && gpu[name][at] <= Math.max(...values) + slack;
                  if (!agrees || cpu[name][at] !== Math.fround(values[2]))
                    misses.push(`${name} of ${at} at ${time}: ${values[2]}, ${cpu[name][at]}, ${gpu[name][at]}`);
                }),
              );
              if (renderer.stats.cpuEvaluated > 0) misses.push('the CPU stood in');
            }
          }
          return misses;
        },
        trees,
        times,
      );
      expect(misses).toEqual([]);
    },
  );
  await fc.assert(property, {
    seed: Number(process.env.SEED ?? 1),
    numRuns: Number(process.env.RUNS ?? 6),
    endOnFailure: true,
  });
});

test('random gives the very same bits on both evaluators, within its bounds', async () => {
  const result = await inPage(async ({ stage, random, index, largestGap }) => {
    const { renderer, scene } = await stage();
    const batch = scene.spawn(50_000, {
      x: random(-1e-3, 1280),
      y: random(1e6, 1e6 + 1),
      scaleX: random(0.1, 0.1),
      scaleY: index.div(10).floor(),
      frame: index.mod(7),
    });
    const [cpu, gpu] = [batch.evaluate(), await renderer.read(scene, batch)];
    const gaps = (['x', 'y', 'scaleX', 'scaleY', 'frame'] as const).map((name) => largestGap(cpu[name], gpu[name]));
    return {
      gaps,
      bounded: gpu.y.every((y) => y >= 1e6 && y < 1e6 + 1),
      last: [gpu.scaleY[49_990], gpu.frame[49_994]],
    };
  });
  expect(result).toEqual({ gaps: [0, 0, 0, 0, 0], bounded: true, last: [4999, 0] });
});

test('durations of 0 and counted passes land exactly, on batches and single sprites', async () => {
  const values = await inPage(async ({ stage, lerp, chain, each }) => {
    const { renderer, scene, clock } = await stage();
    const props = (number) => ({
      x: lerp(1, 0.5, { startt: 1000, dt: number(0), extend: 'repeat' }),
      y: chain(lerp(1, 1, { startt: number(0), dt: 1000 }), lerp({ end: 0.5, dt: 0 })),
      scaleX: lerp(0, 100, { dt: number(1000), extend: 'reverse', times: 2 }),
      scaleY: lerp(0, 100, { dt: number(1000), extend: 'reverse', times: 3 }),
    });
    const targets = [
      scene.spawn(
        1,
        props((value) => each([value])),
      ),
      scene.sprite(props((value) => value)),
    ];
    const rows: number[][][] = [[], []];
    for (const time of [999, 1000, 1001, 2000, 9000]) {
      clock.time = time;
      for (const [at, target] of targets.entries()) {
        const { x, y, scaleX, scaleY } = await renderer.read(scene, target);
        rows[at].push([x[0], y[0], scaleX[0], scaleY[0]]);
      }
    }
    return rows;
  });
  const near = expect.closeTo(99.9, 2);
  const expected = [
    [1, 1, near, near],
    [0.5, 0.5, 100, 100],
    [0.5, 0.5, near, near],
    [0.5, 0.5, 0, 0],
    [0.5, 0.5, 0, 100],
  ];
  expect(values).toEqual([expected, expected]);
});
