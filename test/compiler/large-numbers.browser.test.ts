// Per-sprite numbers that 32 bits would spoil, on both evaluators.
import { expect, test } from 'vitest';
import { usePage } from '../support/page.js';

const inPage = usePage();

test('epoch times and close longitudes keep 64 bits through sums, products, quotients and times', async () => {
  const cases = await inPage(async ({ stage, each, lerp, chain, hold, wrap, sub }) => {
    const { renderer, scene, clock } = await stage();
    const T = (clock.time = 1_797_768_000_123);
    const [a, b] = [each([T + 1000, T + 2000]), each((at) => T + 3000 + 3000 * at)];
    const anims = [
      [a.sub(T), 1000, 2000],
      [sub(T, b), -3000, -6000],
      [b.sub(a), 2000, 4000],
      [a.mul(2).sub(2 * T), 2000, 4000],
      [a.div(1000).sub(T / 1000), 1, 2],
      [a.max(T + 1500).sub(T), 1500, 2000],
      [a.mod(10_000), 1123, 2123],
      [wrap([0, 10_000], a), 1123, 2123],
      [each(Uint32Array.of(1_797_768_001, 1_797_768_002)).sub(1_797_768_000), 1, 2],
      [each([13.405012, 13.405034]).sub(13.405).mul(1e6), 12, 34],
      [lerp(a, b, { dt: 5000 }).sub(T), 2000, 4000],
      [lerp(0, 100, { startt: a, endt: b }), 75, 12.5],
      [lerp(0, 100, { startt: a, dt: b.sub(a) }), 75, 12.5],
      [lerp(0, 100, { delay: a.sub(T), dt: 2000 }), 75, 25],
      [lerp(0, 100, { t: a.sub(T).div(4000) }), 25, 50],
      [chain(lerp(0, 0, { dt: 0 }), hold(a.sub(T)), lerp({ end: 100, dt: 2000 })), 75, 25],
    ] as const;
    const batches = anims.map(([x]) => scene.spawn(2, { x }));
    clock.time += 2500;
    const found = [];
    for (const [at, batch] of batches.entries()) {
      const values = [...batch.evaluate().x, ...(await renderer.read(scene, batch)).x, batch.at(0).x, batch.at(1).x];
      found.push({ expected: anims[at].slice(1) as number[], values });
    }
    return found;
  });
  for (const { expected, values } of cases)
    expect(values).toEqual([...expected, ...expected, ...expected].map((value) => expect.closeTo(value, 2)));
});

test('a narrow random far from 0 is as fine as any other', async () => {
  const { cpu, gpu } = await inPage(async ({ stage, random }) => {
    const { renderer, scene } = await stage();
    const T = 1_797_768_000_123;
    const batch = scene.spawn(200, { x: random(T, T + 1000).sub(T) });
    return { cpu: [...batch.evaluate().x], gpu: [...(await renderer.read(scene, batch)).x] };
  });
  expect(new Set(cpu).size).toBe(200);
  expect(cpu.every((x, at) => x >= 0 && x < 1000 && Math.abs(x - gpu[at]) < 0.001)).toBe(true);
});
