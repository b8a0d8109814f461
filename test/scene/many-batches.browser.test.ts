// Batches and emitters of one shape share their dispatches and their buffers.
import { expect, test } from 'vitest';
import { usePage } from '../support/page.js';

const inPage = usePage();

test('1,000 batches of one shape and any sizes take one dispatch, and each keeps its own numbers as others come and go', async () => {
  const result = await inPage(async ({ stage, lerp, each }) => {
    const { renderer, scene, clock } = await stage();
    const spawn = (nth: number) =>
      scene.spawn(1 + ((nth * 37) % 1500), {
        x: lerp(
          nth,
          each((at) => nth + 2 * at),
          { startt: 0, dt: nth % 3 ? 100 : 10 },
        ),
        y: -nth,
      });
    const batches = Array.from({ length: 1000 }, (_, nth) => spawn(nth));
    const frame = (time: number) => ((clock.time = time), renderer.render(scene), renderer.stats);
    const stats = [frame(1), frame(20), frame(30)];
    for (let nth = 0; nth < 1000; nth += 7) batches[nth] = (batches[nth].remove(), spawn(nth));
    stats.push(frame(50));
    const wrong = [];
    for (const nth of [0, 1, 7, 40, 500, 993, 994, 998, 999]) {
      const { x, y } = await renderer.read(scene, batches[nth]);
      if (x.some((value, at) => value !== nth + (nth % 3 ? at : 2 * at) || y[at] !== -nth)) wrong.push(nth);
    }
    return { wrong, dispatches: stats.map(({ dispatches }) => dispatches), last: stats[3] };
  });
  expect(result.wrong).toEqual([]);
  // New batches take a second dispatch, for what stands still.
  expect(result.dispatches.slice(2)).toEqual([1, 2]);
  expect(result.last).toMatchObject({ drawCalls: 1, cpuEvaluated: 0, kernels: 2 });
});

test('1,000 emitters take one dispatch and a few uploads, and each shows its own particles', async () => {
  const result = await inPage(async ({ stage, elapsed, letters }) => {
    const { renderer, scene, clock } = await stage(1000, 8);
    for (let nth = 0; nth < 1000; nth++)
      scene.emitter({ capacity: 1 + (nth % 5), life: 99, rate: 1, origin: [nth, 0], y: elapsed(), size: 1, anchor: 0 });
    await renderer.ready(scene);
    for (clock.time = 1; clock.time < 7; clock.time++) renderer.render(scene);
    const { queue } = renderer.device;
    let uploads = 0;
    queue.writeBuffer = (...args) => (uploads++, GPUQueue.prototype.writeBuffer.apply(queue, args));
    renderer.render(scene);
    Reflect.deleteProperty(queue, 'writeBuffer');
    return { uploads, stats: renderer.stats, picture: letters(await renderer.snapshot(scene)) };
  });
  expect(result.stats).toMatchObject({ dispatches: 1, drawCalls: 1, cpuEvaluated: 0, sprites: 3000 });
  expect(result.uploads).toBeLessThan(10);
  expect(result.picture).toEqual(
    ['WWWWW', '.WWWW', '..WWW', '...WW', '....W', '.....', '.....', '.....'].map((row) => row.repeat(200)),
  );
});

test('arrays assigned in every frame are sent once each, and nothing is made anew', async () => {
  const result = await inPage(async ({ stage, each }) => {
    const { renderer, scene } = await stage();
    const [xs, ys] = [new Float32Array(50_000), new Float32Array(50_000)];
    const batch = scene.spawn(50_000, { rot: each(xs) });
    const frame = (value: number) => {
      batch.x = each(xs.fill(value));
      batch.y = each(ys.fill(-value));
      renderer.compute(scene);
    };
    frame(1);
    const { device } = renderer;
    const made: string[] = [];
    const makers = ['createBuffer', 'createBindGroup', 'createShaderModule', 'createComputePipeline'] as const;
    for (const name of makers)
      device[name] = (descriptor) => (made.push(name), GPUDevice.prototype[name].call(device, descriptor)) as never;
    frame(2);
    for (const name of makers) Reflect.deleteProperty(device, name);
    const { stats } = renderer;
    xs.fill(9);
    const { x, y } = await renderer.read(scene, batch);
    return { made, stats, values: [...new Set([...x, ...y])] };
  });
  expect(result).toMatchObject({ made: [], values: [2, -2], stats: { dispatches: 1, cpuEvaluated: 0 } });
  expect(result.stats.uploadedBytes - 8 * 50_000).toBeLessThan(1024);
});

test('removing a large batch from under a small one gives its columns back', async () => {
  const result = await inPage(async ({ stage, each }) => {
    const { renderer, scene } = await stage();
    const small = scene.spawn(3);
    const large = scene.spawn(500_000, { x: each((at) => at) });
    await renderer.read(scene, small);
    small.x = each([4, 5, 6]);
    await renderer.read(scene, small);
    large.remove();
    return [[...(await renderer.read(scene, small)).x], renderer.stats.gpuBytes < 200_000];
  });
  expect(result).toEqual([[4, 5, 6], true]);
});
