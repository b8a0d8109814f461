import { describe, expect, test } from 'vitest';
import { usePage, webGpuTest } from '../support/page.js';

const inPage = usePage();

describe('churn', () => {
  test('a thousand random changes leave read() and property reads in agreement', async () => {
    const tally = await inPage(
      async ({ stage, runModel }, seed) => {
        const { renderer, scene } = await stage(64, 64);
        return runModel(renderer, scene, seed, 1000, 25);
      },
      Number(process.env.SEED ?? 3),
    );
    expect(tally.mismatch).toBe('');
    expect(tally.compared).toBeGreaterThan(3000);
    expect(tally.cycles).toBeGreaterThan(0);
  });

  test('followers, origins and removals agree with a plain model', async () => {
    const tally = await inPage(
      async ({ stage, runFollowModel, readerOf }, seed) =>
        runFollowModel(readerOf((await stage()).renderer), seed, 160, 16),
      Number(process.env.SEED ?? 3),
    );
    expect(tally.wrong).toEqual([]);
    expect(tally.particles).toBeGreaterThan(5);
  });

  test('a sprite that comes and goes between two frames, growing the records, leaves the picture whole', async () => {
    const rows = await inPage(async ({ stage, letters }) => {
      const { renderer, scene } = await stage(2, 1);
      scene.sprite({ xy: [0.5, 0.5], size: 1 });
      await renderer.snapshot(scene);
      const passing = scene.container();
      renderer.compute(scene);
      passing.remove();
      return letters(await renderer.snapshot(scene));
    });
    expect(rows).toEqual(['W.']);
  });

  test.each(['gpu', 'cpu'] as const)('a reset reaches the batches that follow, on the %s', async (evaluator) => {
    const seen = await inPage(async ({ stage, each }, evaluator) => {
      const { renderer, scene } = await stage(8, 8, { evaluator });
      const leader = scene.spawn(2, { x: each([1, 2]) });
      const follower = scene.spawn(2, { x: leader.attrgetter('x').add(10) });
      const read = async () => [...(await renderer.read(scene, follower)).x];
      leader.at(1).x = 7;
      const overridden = await read();
      leader.at(1).reset();
      return [...overridden, ...(await read())];
    }, evaluator);
    expect(seen).toEqual([11, 17, 11, 12]);
  });

  test('a scene that is looked at as it changes has the picture of its twin, drawn afresh', async () => {
    const results = await inPage(
      async ({ stage, runTwins, marks, loadTexture, image }, seed, runs) => {
        const renderers = [(await stage(48, 48)).renderer, (await stage(48, 48, { evaluator: 'cpu' })).renderer];
        const textures = [null, marks, await loadTexture(image(['RG', 'BW']), { filter: 'nearest' })];
        const results = [];
        for (let run = 0; run < runs; run++) results.push(...(await runTwins(renderers, textures, seed + run, 20)));
        return results;
      },
      Number(process.env.SEED ?? 6),
      Number(process.env.RUNS ?? 3),
    );
    expect(results.filter(({ differing }) => differing > 0)).toEqual([]);
    expect(results.filter(({ lit }) => lit > 100).length).toBeGreaterThan(results.length / 2);
  });

  webGpuTest('adding and removing for 1,000 frames leaves GPU memory level, and removal gives it back', async () => {
    const [early, late, emptied] = await inPage(async ({ stage, lerp, each }) => {
      const { renderer, scene, clock } = await stage();
      const things: { remove(): void }[] = [];
      const bytes = [];
      for (let frame = 1; frame <= 1000; frame++) {
        for (let nth = 0; nth < 20; nth++)
          things.push(scene.sprite({ x: lerp(99, frame, { dt: 100 }), size: frame, z: nth % 2 }));
        things.push(scene.spawn(100 + (frame % 7), { x: each(() => 99) }));
        while (things.length > 2000) things.splice((frame * 7919) % 1000, 1)[0].remove();
        clock.time++;
        renderer.render(scene);
        if (frame % 100 === 0) await renderer.device.queue.onSubmittedWorkDone();
        if (frame % 500 === 0) bytes.push(renderer.stats.gpuBytes);
      }
      for (const thing of things) thing.remove();
      renderer.render(scene);
      return [...bytes, renderer.stats.gpuBytes];
    });
    expect(late).toBeLessThan(1.1 * early);
    expect(emptied).toBeLessThan(0.35 * late);
  });

  webGpuTest('kernels that nothing uses are dropped past a bound', async () => {
    const kernels = await inPage(async ({ stage, lerp }) => {
      const { renderer, scene } = await stage();
      const sprite = scene.sprite();
      for (let anim = lerp(0, 1, { dt: 1 }), nth = 0; nth < 45; nth++) {
        sprite.x = anim = anim.neg();
        await renderer.ready(scene);
      }
      return renderer.stats.kernels;
    });
    expect(kernels).toBe(33);
  });
});
