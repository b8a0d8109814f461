import { expect, test } from 'vitest';
import { usePage } from '../support/page.js';

const inPage = usePage();

test.each([
  ['gpu', {}],
  ['cpu', {}],
  ['cpu', { maxStorageBufferBindingSize: 16_384 }],
] as const)(
  'on the %s evaluator with limits %j, it finds what a look at every sprite finds',
  async (evaluator, limits) => {
    const { found, expected } = await inPage(
      async ({ L, stage, limitedDevice, KINDS, makeTarget, makeRegion }, evaluator, limits) => {
        const { renderer, scene, clock } = await stage(8, 8, { evaluator, device: await limitedDevice(limits) });
        Object.assign(scene.camera, { rot: 90, zoom: 2 });
        const made = [1, 32, 95].flatMap((count) =>
          KINDS.map((kind, nth) => makeTarget(L, scene, kind, count, 7919 * (count + nth))),
        );
        clock.time = 100;
        await renderer.ready(scene);
        const cases = made.flatMap((target, nth) =>
          [0, 1, 2, 3].map((shape) => ({ ...target, ...makeRegion(104_728 * (nth + 1) + shape) })),
        );
        return {
          found: await Promise.all(
            cases.map(async ({ target, region }) => [...(await renderer.within(scene, target, region))]),
          ),
          expected: cases.map(({ discs, has }) => discs.filter(has).map(({ index }) => index)),
        };
      },
      evaluator,
      limits,
    );
    expect(found).toEqual(expected);
    expect(found.flat().length).toBeGreaterThan(200);
  },
);

test('many hits come back whole, after a lost device too, and leave no memory behind', async () => {
  const result = await inPage(async ({ stage, index, lose }) => {
    const { renderer, scene } = await stage(8, 8, { own: true });
    const row = scene.spawn(200_000, { x: index.mod(3), y: 99 });
    await lose(renderer);
    await renderer.snapshot(scene);
    const before = renderer.stats.gpuBytes;
    const hits = await renderer.within(scene, row, { rect: [0.5, 0, 1.5, 100] });
    return [hits.length, hits.every((hit, at) => hit === 3 * at + 1), renderer.stats.gpuBytes - before];
  });
  expect(result).toEqual([66_667, true, 0]);
});

test("it refuses another scene's sprites and a bad region", async () => {
  const messages = await inPage(async ({ stage, failure, Scene }) => {
    const { renderer, scene } = await stage();
    return Promise.all([
      failure(() => renderer.within(scene, [new Scene().sprite()], { circle: [0, 0, 1] })),
      failure(() => renderer.within(scene, scene.sprite(), { circle: [0, 0] })),
    ]);
  });
  expect(messages).toEqual([/another scene/, /3 numbers/].map((pattern) => expect.stringMatching(pattern)));
});
