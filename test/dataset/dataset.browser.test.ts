import { expect, test } from 'vitest';
import { usePage, webGpuTest } from '../support/page.js';

const inPage = usePage();

test.each([
  ['gpu', {}, 1.8e12],
  ['gpu', { maxStorageBufferBindingSize: 65_536 }, 0],
  ['cpu', {}, 0],
] as const)(
  'on the %s with limits %j, random changes give what a plain Map does, through a lost device',
  async (evaluator, limits, epoch) => {
    const tally = await inPage(
      async (L, evaluator, limits, epoch) => {
        const device = await L.limitedDevice(limits);
        const { renderer } = await L.stage(8, 8, { evaluator, device });
        const looker = {
          read: (scene, batch) => renderer.read(scene, batch),
          within: (scene, batch, region) => renderer.within(scene, batch, region),
          disturb: (scene, round) => (round === 18 && epoch ? L.renew(renderer) : round % 2 && renderer.render(scene)),
        };
        return L.runDatasetModel(looker, 5, 22, device ? 700 : 200, epoch);
      },
      evaluator,
      limits,
      epoch,
    );
    expect(tally.wrong).toEqual([]);
    expect(Math.min(tally.returned, tally.reused, tally.late)).toBeGreaterThan(20);
  },
);

test('a batch keeps its place in the order as it grows, and free places are not drawn or picked', async () => {
  const seen = await inPage(async (L) => {
    const { renderer, scene, clock } = await L.stage(4, 1);
    const rows = L.dataset(scene, { x: 99 }, { linger: 10 });
    scene.sprite({ xy: [2, 0.5], size: [4, 1], rgb: 'blue' });
    const batch = scene.spawn(rows, { x: rows.column('x').add(0.5), y: 0.5, size: 1, rgb: 'red' });
    scene.sprite({ xy: [3.5, 0.5], size: 1, rgb: 'lime' });
    const look = async () => [
      ...L.letters(await renderer.snapshot(scene)),
      (await renderer.pick(scene, 0.5, 0.5))?.index ?? -1,
    ];
    rows.put(['a', 'b', 'c'], { x: [0, 1, 3] });
    batch.at(1).rgb = 'yellow';
    const seen = [await look()];
    rows.put(Array.from({ length: 9000 }, (_, key) => key));
    rows.delete(['a', 'b']);
    seen.push(await look());
    clock.time = 10;
    seen.push(await look());
    rows.put(['d', 'e'], { x: [2, 0] });
    return [...seen, await look()];
  });
  expect(seen).toEqual([
    ['RYBG', 0],
    ['RYBG', 0],
    ['BBBG', -1],
    ['RBRG', 1],
  ]);
});

test('a pick in flight finds its row after growth, and never the next row in its place', async () => {
  const keys = await inPage(async (L) => {
    const { renderer, scene } = await L.stage();
    const rows = L.dataset(scene, { x: 99 });
    scene.spawn(rows, { x: rows.column('x'), size: 4 });
    scene.sprite({ x: -99 });
    rows.put(['far', 'near'], { x: [99, 0] });
    await renderer.ready(scene);
    const during = async (change: () => void) => {
      const picked = renderer.pick(scene, 1, 1);
      change();
      return rows.keyAt((await picked)?.index ?? 9999) ?? 'none';
    };
    return [
      await during(() => {
        rows.put(Array.from({ length: 500 }, (_, key) => key));
        scene.spawn(64, { x: -99 });
      }),
      await during(() => {
        rows.delete(['near']);
        rows.put(['next']);
      }),
    ];
  });
  expect(keys).toEqual(['near', 'none']);
});

test('headings of a feed come out of the kernels, also for rows that have stopped', async () => {
  const seen = await inPage(async (L) => {
    const { renderer, scene, clock } = await L.stage();
    const rows = L.dataset(scene, { x: 0, y: 0 });
    const batch = scene.spawn(rows, { rot: L.heading(rows.track(['x', 'y'], { lag: 10 })) });
    const seen = [];
    for (const [x, y] of [
      [0, 0],
      [5, 5],
      [0, 5],
      [0, 5],
      [0, 5],
      [0, 0],
    ]) {
      clock.time += 5;
      rows.put(['bus'], { x, y });
      clock.time += 5;
      seen.push(Math.round((await renderer.read(scene, batch)).rot[0]));
    }
    return seen;
  });
  expect(seen).toEqual([0, 45, 180, 180, 180, -90]);
});

test('pick looks only among the given batches, sprites and children of containers', async () => {
  const names = await inPage(async (L) => {
    const { renderer, scene } = await L.stage();
    const [outer, inner] = [scene.container(), scene.container()];
    inner.parent = outer;
    const nodes = scene.spawn(3, { parent: inner });
    const [single, edges] = [scene.sprite(), scene.spawn(2)];
    nodes.at(2).parent = null;
    const name = async (among) => {
      const found = await renderer.pick(scene, 1, 1, { among });
      return found === single ? 'single' : found && `${found.batch === nodes ? 'node' : 'edge'} ${found.index}`;
    };
    const amongs = [undefined, nodes, [nodes, single], outer, edges.at(0), []];
    return [...(await Promise.all(amongs.map(name))), await L.failure(() => name(5))];
  });
  expect(names).toEqual([
    'edge 1',
    'node 2',
    'single',
    'node 1',
    'edge 0',
    null,
    expect.stringMatching(/among takes.*not 5/),
  ]);
});

webGpuTest(
  '100 rows cost under 16 KB and no kernel however many there are, and rows at rest cost nothing',
  async () => {
    const costs = await inPage(async (L) => {
      const { renderer, scene, clock } = await L.stage();
      const rows = L.dataset(scene, { x: 0, y: 0 }, { history: 8, linger: 5 });
      scene.spawn(rows, { xy: rows.track(['x', 'y']), alpha: rows.presence(5), visible: false });
      const keys = (first: number, count: number, step = 1) =>
        Array.from({ length: count }, (_, at) => first + step * at);
      rows.put(keys(0, 100_000));
      rows.put([-1]);
      await renderer.ready(scene);
      renderer.compute(scene);
      const { kernels } = renderer.stats;
      return [
        () => rows.put(keys(0, 100, 997), { x: 1, y: 2 }),
        () => rows.delete(keys(0, 100, 991)),
        () => rows.put(keys(1e6, 100), { x: 1, y: 2 }),
        () => {},
        () => {},
      ].map((change) => {
        clock.time += 10;
        rows.delete([]);
        change();
        renderer.compute(scene);
        return { ...renderer.stats, kernels: renderer.stats.kernels - kernels };
      });
    });
    for (const { uploadedBytes, kernels, cpuEvaluated } of costs) {
      expect(uploadedBytes).toBeLessThan(16_384);
      expect([kernels, cpuEvaluated]).toEqual([0, 0]);
    }
    expect(costs.at(-1)).toMatchObject({ dispatches: 0, uploadedBytes: 0 });
  },
);
