// A large scene keeps only the columns that it uses, and gains others as it goes.
import { expect } from 'vitest';
import { usePage, webGpuTest as test } from '../support/page.js';

const inPage = usePage();

test.each(['gpu', 'cpu'] as const)(
  'on the %s, each property comes into use without harm to the others',
  async (evaluator) => {
    const result = await inPage(async ({ stage, lerp, index, largestGap }, evaluator) => {
      const { renderer, scene, clock } = await stage(8, 8, { evaluator });
      const single = scene.sprite({ x: lerp(0, 9, { dt: 100 }), y: 4, red: 0.2 });
      const batch = scene.spawn(9001, { x: index, y: lerp(0, 5, { dt: 100 }) });
      batch.at(40).y = 77;
      const child = scene.sprite({ parent: single, x: 3 });
      const edits = [
        () => {},
        () => (batch.scale = index.mod(3)),
        () => (single.rot = 30),
        () => (batch.at(33).scaleY = 5),
        () => (child.v = lerp(0, 1, { dt: 100 })),
        () => batch.set({ frame: 2, z: index.mod(2) }),
      ];
      const [gaps, bytes] = [[], []];
      for (const edit of edits) {
        edit();
        clock.time += 10;
        await renderer.snapshot(scene);
        for (const target of [single, batch, child]) {
          const values = await renderer.read(scene, target);
          const expected = target === batch && batch.evaluate();
          for (const name in values) gaps.push(largestGap(values[name], expected ? expected[name] : [target[name]]));
        }
        bytes.push(renderer.stats.gpuBytes);
      }
      return { gap: Math.max(...gaps), grows: bytes.at(-1) - bytes[0] };
    }, evaluator);
    expect(result.gap).toBeLessThan(0.003);
    expect(result.grows).toBeGreaterThan(6 * 4 * 9000);
  },
);

test('one child costs a large scene no copy of its other records', async () => {
  const added = await inPage(async ({ stage }) => {
    const { renderer, scene } = await stage();
    scene.spawn(100_000, { x: 99 });
    await renderer.snapshot(scene);
    const child = scene.sprite();
    const parent = scene.container();
    await renderer.snapshot(scene);
    const before = renderer.stats.gpuBytes;
    child.parent = parent;
    await renderer.snapshot(scene);
    return renderer.stats.gpuBytes - before;
  });
  expect(added).toBeLessThan(4096);
});

test('a sorted frame of 1,000 sprites with two blend modes has at most 8 dispatches in all', async () => {
  const dispatches = await inPage(async ({ stage, lerp }) => {
    const { renderer, scene, clock } = await stage();
    const sprites = Array.from({ length: 1000 }, (_, nth) =>
      scene.sprite({ z: lerp(nth, 0, { dt: 99 }), size: 2, blend: nth % 99 ? 'normal' : 'screen' }),
    );
    await renderer.snapshot(scene);
    await renderer.ready(scene);
    const { prototype } = GPUComputePassEncoder;
    const { dispatchWorkgroups } = prototype;
    let count = 0;
    prototype.dispatchWorkgroups = function (...args) {
      count++;
      dispatchWorkgroups.apply(this, args);
    };
    clock.time++;
    sprites[0].x = 3;
    renderer.render(scene);
    prototype.dispatchWorkgroups = dispatchWorkgroups;
    return count;
  });
  expect(dispatches).toBeGreaterThan(3);
  expect(dispatches).toBeLessThanOrEqual(8);
});
