import { expect, test } from 'vitest';
import { usePage, webGpuTest } from '../support/page.js';

const inPage = usePage();

test('random rules give what plain loops do', async () => {
  const gap = await inPage(async ({ stage, simulate, randomRule }) => {
    const { renderer, scene, clock } = await stage();
    let gap = 0;
    for (let seed = 1; seed <= 8; seed++) {
      const { rule, start, after } = randomRule(seed);
      const simulation = simulate(scene, 600, start, rule, { step: 8 });
      const [x, y, z] = simulation.attrgetter(['a', 'b', 'c']);
      const batch = scene.spawn(600, { x, y, z, visible: false });
      clock.time += 28;
      const read = await renderer.read(scene, batch);
      for (const at of [0, 7, 599])
        [read.x, read.y, read.z].forEach((column, name) => {
          const expected = (after(at, 3, 8)[name] + after(at, 4, 8)[name]) / 2;
          gap = Math.max(gap, Math.abs(column[at] - expected) / (1 + Math.abs(expected)));
        });
      for (const done of [batch, simulation]) done.remove();
    }
    return gap;
  });
  expect(gap).toBeLessThan(0.003);
});

test('any route of an old clock gives the same bits, on two renderers and after a lost device', async () => {
  const result = await inPage(async ({ stage, session, renew, largestGap }) => {
    const [{ renderer }, { renderer: other }] = [await stage(), await stage()];
    const { scene, clock, batch, play } = session(3, 45 * 86_400_000, 700);
    const seen: [number, Float32Array][] = [];
    for (let edit = 0; edit < 30; edit++) {
      play();
      renderer.render(scene);
      seen.push([clock.time, (await renderer.read(scene, batch)).y]);
    }
    const gaps = [];
    for (const [time, values] of seen.sort(([a], [b]) => (a % 7) - (b % 7))) {
      clock.time = time;
      if (gaps.length === 15) await renew(renderer);
      gaps.push(largestGap((await [renderer, other][gaps.length % 2].read(scene, batch)).y, values));
    }
    return { gaps, distinct: new Set(seen.map(([, values]) => values[5])).size };
  });
  expect(result.gaps).toEqual(Array(30).fill(0));
  expect(result.distinct).toBeGreaterThan(25);
});

test.each([
  ['gpu', 'gpu', {}],
  ['cpu', 'gpu', {}],
  ['gpu', 'cpu', {}],
  ['gpu', 'gpu', { maxStorageBufferBindingSize: 16384 }],
] as const)(
  'on the %s, drawn by the %s with limits %j, it drives lines, parents, depth, heading, picks and regions',
  async (own, evaluator, limits) => {
    const result = await inPage(
      async (L, own, evaluator, limits) => {
        const { renderer, scene, clock } = await L.stage(6, 3, { evaluator, device: await L.limitedDevice(limits) });
        const start = {
          x: L.index.min(2).mul(99).sub(L.index.min(1).mul(94)).add(0.5),
          v: L.index.min(1).mul(-0.2).add(0.1),
        };
        const simulation = L.simulate(scene, 1300, start, L.rule`x += v * dt`, { step: 10, evaluator: own });
        const x = simulation.attrgetter('x');
        const dots = scene.spawn(1300, {
          x,
          y: 0.5,
          z: x.neg(),
          size: [3, 1],
          rot: L.heading([x, 0]),
          red: L.index,
          blue: 0,
        });
        scene.sprite({ parent: dots.at(0), y: 1, size: 1, rgb: 'blue' });
        scene.sprite(
          L.line([simulation.attrgetter('x', 0).sub(0.5), 2.5], [simulation.attrgetter('x', 1).add(0.5), 2.5]),
        );
        clock.time = 20;
        return {
          rows: L.letters(await renderer.snapshot(scene)),
          rot: [...(await renderer.read(scene, dots)).rot.slice(0, 2)].map(Math.round),
          picked: (await renderer.pick(scene, 4.5, 0.5))?.index,
          found: [...(await renderer.within(scene, dots, { rect: [2, 0, 3, 1] }))],
        };
      },
      own,
      evaluator,
      limits,
    );
    expect(result).toEqual({ rows: ['.GGGY.', '..B...', '..WW..'], rot: [0, 180], picked: 1, found: [0] });
  },
);

webGpuTest('a frame with a moving pointer uploads under 1 KB, and the CPU evaluates nothing', async () => {
  const stats = await inPage(async ({ stage, simulate, rule, random, AnimProxy }) => {
    const { renderer, scene, clock } = await stage();
    const pointer = new AnimProxy(0);
    const simulation = simulate(scene, 5000, { x: random(0, 800), y: 0 }, rule`x += ${pointer} / (1 + x * x); y += dt`);
    scene.spawn(5000, { xy: simulation.attrgetter(['x', 'y']), size: 1 });
    const stats = [];
    for (let frame = 0; frame < 6; frame++) {
      pointer.value = clock.time += 17;
      renderer.render(scene);
      stats.push(renderer.stats);
    }
    renderer.render(scene);
    return [...stats, renderer.stats];
  });
  expect(stats.map(({ cpuEvaluated }) => cpuEvaluated)).toEqual(Array(7).fill(0));
  expect(stats[5].uploadedBytes).toBeLessThan(1024);
  expect([stats[5].dispatches, stats[6].dispatches]).toEqual([3, 0]);
});

test('after a seek of a year a frame does a bounded share, and a nearer one is waited for', async () => {
  const values = await inPage(async ({ stage, simulate, rule }) => {
    const { renderer, scene, clock } = await stage();
    const batch = scene.spawn(9, { x: simulate(scene, 9, { x: 0 }, rule`x += 1`, { step: 1 }).attrgetter('x') });
    const values = [];
    for (const time of [20_000, 77]) {
      clock.time = 365 * 86_400_000;
      renderer.render(scene);
      clock.time = time;
      values.push((await renderer.read(scene, batch)).x[8]);
    }
    return values;
  });
  expect(values).toEqual([20_000, 77]);
});

webGpuTest("gpuColumn draws a user's buffer as it is in each frame, and refuses the CPU", async () => {
  const result = await inPage(async ({ stage, gpuColumn, letters, failure }) => {
    const { renderer, scene } = await stage(3, 2);
    const buffer = renderer.device.createBuffer({ size: 16, usage: 128 | 8 });
    const batch = scene.spawn(2, {
      x: gpuColumn(buffer, { stride: 8 }),
      y: gpuColumn(buffer, { offset: 4, stride: 8 }),
      size: 1,
      anchor: 0,
    });
    const pictures = [];
    for (const points of [
      [0, 0, 2, 1],
      [1, 0, 0, 1],
    ]) {
      renderer.device.queue.writeBuffer(buffer, 0, Float32Array.from(points));
      pictures.push(letters(await renderer.snapshot(scene)).join(' '));
    }
    return {
      pictures,
      errors: [await failure(() => batch.at(0).x), await failure(() => scene.spawn(5, { x: gpuColumn(buffer) }))],
    };
  });
  expect(result).toEqual({
    pictures: ['W.. ..W', '.W. W..'],
    errors: [expect.stringMatching(/renderer.read/), expect.stringMatching(/need 20 bytes/)],
  });
});

test('a simulation of no particles draws no warning from the browser', async () => {
  const read = await inPage(async ({ stage, simulate, rule }) => {
    const { renderer, scene, clock } = await stage();
    const batch = scene.spawn(0, { x: simulate(scene, 0, { x: 0 }, rule`x += 1`).attrgetter('x') });
    clock.time = 100;
    await renderer.snapshot(scene);
    return (await renderer.read(scene, batch)).x.length;
  });
  expect(read).toBe(0);
});

test('the longest chain that a rule may have runs, and a longer one is refused at the call', async () => {
  const [x, refusal] = await inPage(async ({ stage, simulate, rule, failure }) => {
    const { renderer, scene, clock } = await stage();
    const cosines = (count: number) => rule(['x = cos(x);'.repeat(count)]);
    const batch = scene.spawn(1, { x: simulate(scene, 1, { x: 0 }, cosines(1020), { step: 10 }).attrgetter('x') });
    clock.time = 10;
    return [(await renderer.read(scene, batch)).x[0], await failure(() => simulate(scene, 1, { x: 0 }, cosines(1500)))];
  });
  // The fixed point of the cosine.
  expect(x).toBeCloseTo(0.739085, 3);
  expect(refusal).toMatch(/more than 1024 operations/);
});
