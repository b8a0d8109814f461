// What the CPU does in a kernel's place, and when it doesn't.
import { expect, test } from 'vitest';
import { usePage } from '../support/page.js';

const inPage = usePage();

test.each(['batch', 'singles'] as const)(
  'without ready(), many sprites (%s) never wait on the CPU, and each frame is right',
  async (kind) => {
    const frames = await inPage(async ({ stage, lerp, easeIn, letters, index }, kind) => {
      const { renderer, scene, clock } = await stage(5, 1);
      const props = { anchor: 0, size: 1, x: lerp(0, 2, { dt: 100 }) };
      const targets =
        kind === 'batch'
          ? [scene.spawn(1_000_000, { ...props, y: index })]
          : Array.from({ length: 20_000 }, (_, y) => scene.sprite({ ...props, y }));
      const frame = async (time: number) => {
        clock.time = time;
        const picture = renderer.snapshot(scene);
        const { cpuEvaluated } = renderer.stats;
        return [letters(await picture)[0], cpuEvaluated];
      };
      const first = await frame(50);
      for (const target of targets)
        target.x = easeIn(0, 16, { dt: kind === 'batch' ? index.add(100) : 100, method: 'quad' });
      return [first, await frame(100)];
    }, kind);
    expect(frames).toEqual([
      ['.W...', 0],
      ['....W', 0],
    ]);
  },
);

test('the CPU evaluates and sends only the properties and the rows that have changed', async () => {
  const result = await inPage(async ({ stage, lerp, index }) => {
    const { renderer, scene, clock } = await stage(8, 8, { evaluator: 'cpu' });
    const batch = scene.spawn(1000, { x: index, y: lerp(0, index, { dt: 100 }) });
    const sprites = Array.from({ length: 100 }, () => scene.sprite({ x: lerp(0, 1, { dt: 0 }) }));
    const cost = (change: () => unknown) => (change(), renderer.compute(scene), renderer.stats);
    const costs = [
      cost(() => {}),
      cost(() => (batch.rot = index.neg())),
      cost(() => (batch.alpha = 0.2)),
      cost(() => (sprites[5].x = lerp(0, 2, { dt: 0 }))),
      cost(() => sprites.splice(0).forEach((sprite) => sprite.remove())),
      cost(() => (clock.time = 50)),
    ];
    const { x, y, rot, red, alpha } = await renderer.read(scene, batch);
    return { costs, values: [x, y, rot, red, alpha].map((column) => column[998]) };
  });
  expect(result.costs.map(({ cpuEvaluated }) => cpuEvaluated)).toEqual([14_100, 1000, 1000, 1, 0, 1000]);
  for (const { uploadedBytes, cpuEvaluated } of result.costs)
    // An alpha goes as a byte and as a float.
    expect(uploadedBytes).toBeLessThan(9 * cpuEvaluated + 1024);
  expect(result.values).toEqual([998, 499, -998, 1, Math.fround(0.2)]);
});

test.each([3, 100_000])(
  'a kernel that does not compile is reported once, and the CPU draws its %i sprites',
  async (count) => {
    const result = await inPage(async ({ stage, lerp, index, letters, errors }, count) => {
      const { renderer, scene, clock } = await stage(3, 1, { own: true });
      // The real compiler is handed a broken copy of the kernel that moves.
      const { device } = renderer;
      device.createShaderModule = (descriptor) => {
        device.pushErrorScope('validation');
        const broken = /= op_mix/.test(descriptor.code.split('@compute').at(-1)!);
        const module = GPUDevice.prototype.createShaderModule.call(device, broken ? { code: 'broken' } : descriptor);
        void device.popErrorScope();
        return module;
      };
      scene.spawn(count, { anchor: 0, size: 1, x: lerp(0, index.add(2), { dt: 100 }), y: index });
      clock.time = 50;
      const first = letters(await renderer.snapshot(scene));
      await renderer.ready(scene);
      clock.time = 100;
      return [first, letters(await renderer.snapshot(scene)), errors.splice(0)];
    }, count);
    inPage.problems().length = 0;
    expect(result).toEqual([['.W.'], ['..W'], [expect.stringMatching(/did not compile/)]]);
  },
);
