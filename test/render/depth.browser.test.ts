import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fallsBack, usePage, webGpuTest } from '../support/page.js';

const inPage = usePage();
const seeded = { seed: Number(process.env.SEED ?? 1), endOnFailure: true };

test.each([
  ['gpu', {}],
  ['cpu', {}],
  ['gpu', { maxStorageBufferBindingSize: 16_384 }],
] as const)(
  'on the %s evaluator with limits %j, the picture and picks are those of a plain stable sort',
  async (evaluator, limits) => {
    const z = fc
      .oneof(fc.constantFrom(0, -0, 1, -1, 0.5, 3e38, -3e38, 2 ** -100, 2 ** 24), fc.integer({ min: -3, max: 3 }))
      .map(Math.fround);
    const thing = fc.record({
      kind: fc.constantFrom('sprite', 'animated', 'batch', 'column', 'particles'),
      count: fc.constantFrom(1, 31, 32, 33, 64, 255, 257),
      zs: fc.array(z, { minLength: 3, maxLength: 7 }),
      textured: fc.boolean(),
      change: fc.constantFrom('none', 'remove', 'override', 'animate one', 'remove one', 'make plain'),
    });
    const property = fc.asyncProperty(fc.array(thing, { minLength: 2, maxLength: 9, size: 'max' }), async (things) => {
      const misses = await inPage(
        async ({ stage, limitedDevice, each, toAnim, pixel, loadTexture, image }, things, evaluator, limits) => {
          const { renderer, scene } = await stage(16, 1, { evaluator, device: await limitedDevice(limits) });
          const white = await loadTexture(image(['W']));
          const model: { id: number; z: number; particle: boolean; gone?: boolean }[] = [];
          const made = things.map(({ kind, count, zs, textured }) => {
            const first = model.length;
            const single = kind === 'sprite' || kind === 'animated';
            const varies = kind === 'column' || kind === 'particles';
            for (let at = 0; at < (single ? 1 : count); at++)
              model.push({ id: first + at + 1, z: zs[varies ? at % zs.length : 0], particle: kind === 'particles' });
            const number = (of: (entry: (typeof model)[0]) => number) =>
              single ? of(model[first]) : each((at) => of(model[first + at]));
            const props = {
              x: number(({ id }) => (id * 7) % 16),
              rgb: [number(({ id }) => (id & 255) / 255), number(({ id }) => (id >> 8) / 255), 0],
              z: varies ? number(({ z }) => z) : kind === 'animated' ? toAnim(zs[0]) : zs[0],
              size: 1,
              anchor: 0,
              texture: textured ? white : null,
            };
            const own = model.slice(first);
            if (kind !== 'particles') return { own, target: single ? scene.sprite(props) : scene.spawn(count, props) };
            const target = scene.emitter({ ...props, capacity: count, life: 100 });
            target.burst(count);
            return { own, target };
          });
          const misses: string[] = [];
          const compare = async () => {
            const picture = await renderer.snapshot(scene);
            const inOrder = model.filter(({ gone }) => !gone).sort((a, b) => a.z - b.z);
            for (let x = 0; x < 16; x++) {
              const here = inOrder.filter(({ id }) => (id * 7) % 16 === x);
              const [red, green] = pixel(picture, x, 0);
              if (red + 256 * green !== (here.at(-1)?.id ?? 0)) misses.push(`pixel ${x} shows ${red + 256 * green}`);
              if (x % 8 !== 7) continue;
              const picked = await renderer.pick(scene, x + 0.5, 0.5);
              const id = picked ? Math.round(255 * picked.red) + 256 * Math.round(255 * picked.green) : undefined;
              if (id !== here.findLast(({ particle }) => !particle)?.id) misses.push(`pick ${x} gives ${id}`);
            }
          };
          await compare();
          made.forEach(({ own, target }, nth) => {
            const { change, zs } = things[nth];
            const [one, entry] = 'at' in target ? [target.at(own.length >> 1), [own[own.length >> 1]]] : [target, own];
            if (change === 'none') return;
            const [changed, entries] = change === 'remove' || change === 'make plain' ? [target, own] : [one, entry];
            if (change.startsWith('remove')) changed.remove();
            else changed.z = change === 'animate one' ? toAnim(zs[2]) : zs[2];
            for (const entry of entries) Object.assign(entry, { z: zs[2], gone: change.startsWith('remove') });
          });
          await compare();
          return misses;
        },
        things,
        evaluator,
        limits,
      );
      expect(misses).toEqual([]);
    });
    await fc.assert(property, { ...seeded, numRuns: Number(process.env.RUNS ?? 6) });
  },
);

test.each([
  [1, 40, 0],
  [0.5, 40, 0],
  [1, 600, 0],
  [1, 600, 16_384],
  [0.5, 136, 16_384],
])(
  'on a background of alpha %f, %i sorted sprites of every blend mode and two sheets match a 2D canvas (binding limit %i)',
  async (alpha, count, limit) => {
    const { gap, draws } = await inPage(
      async ({ stage, limitedDevice, each, largestGap, loadTexture, seeded, lightOf }, alpha, count, limit) => {
        const device = await limitedDevice(limit ? { maxStorageBufferBindingSize: limit } : {});
        const { renderer, scene } = await stage(100, 1, { background: [0.2, 0.4, 0.8, alpha], device });
        const context = new OffscreenCanvas(100, 1).getContext('2d', { willReadFrequently: true })!;
        const operations = { normal: 'source-over', add: 'lighter', multiply: 'multiply', screen: 'screen' } as const;
        const white = (width: number) =>
          loadTexture(new ImageData(new Uint8ClampedArray(4 * width).fill(255), width, 1));
        const textures = count > 40 ? [await white(1)] : [await white(1), await white(5000)];
        const next = seeded(count);
        // This puts the end of a page among them.
        if (limit) scene.spawn(200, { visible: false });
        const layers = [
          { blend: 'normal' as keyof typeof operations, rgba: [0.2, 0.4, 0.8, alpha], x: 0, width: 100, z: -1 },
        ];
        for (let nth = 0; nth < 8; nth++) {
          const blend = (Object.keys(operations) as (keyof typeof operations)[])[nth & 3];
          const rgba = [nth / 10, 0.6, 0.2, nth & 4 ? 0.8 : 0.4];
          const own = Array.from({ length: count / 8 }, () => ({
            blend,
            rgba,
            x: Math.floor(next() * 100),
            width: 1,
            z: Math.fround(next()),
          }));
          const [x, z] = (['x', 'z'] as const).map((name) => each((at) => own[at][name]));
          scene.spawn(own.length, {
            blend,
            rgba,
            x,
            z,
            size: 1,
            anchor: 0,
            texture: textures[(nth >> 2) % textures.length],
          });
          layers.push(...own);
        }
        for (const { blend, rgba, x, width } of layers.sort((a, b) => a.z - b.z)) {
          context.globalCompositeOperation = operations[blend];
          context.fillStyle = `color(srgb ${rgba.slice(0, 3).join(' ')} / ${rgba[3]})`;
          context.fillRect(x, 0, width, 1);
        }
        const gap = largestGap(lightOf(await renderer.snapshot(scene)), lightOf(context.getImageData(0, 0, 100, 1)));
        return { gap, draws: renderer.stats.drawCalls };
      },
      alpha,
      count,
      limit,
    );
    expect(gap).toBeLessThan(4);
    // On an opaque target, one draw for each of red, green and blue does for any mixture.
    if (!fallsBack && count === 600 && !limit) expect(draws).toBe(3);
  },
);

webGpuTest(
  '100,000 walkers of four textures sort by y in one draw and a small upload, for 24 bytes each or less',
  async () => {
    const result = await inPage(async ({ stage, loadTexture, image, lerp, random, letters }) => {
      const { renderer, scene, clock } = await stage(1, 1);
      const crowds = [];
      for (const letter of 'RGBY') {
        const y = lerp(random(-9, 9), random(-9, 9), { dt: 1000 });
        crowds.push(scene.spawn(25_000, { texture: await loadTexture(image([letter])), y, size: [2, 20] }));
      }
      await renderer.snapshot(scene);
      const unsorted = renderer.stats.gpuBytes;
      for (const crowd of crowds) crowd.z = crowd.attrgetter('y');
      const [seen, expected] = [[], []];
      for (clock.time of [0, 400, 1000]) {
        seen.push(letters(await renderer.snapshot(scene))[0]);
        const lowest = crowds.map((crowd) => crowd.evaluate().z.reduce((a, b) => Math.max(a, b)));
        expected.push('RGBY'[lowest.indexOf(Math.max(...lowest))]);
      }
      const { drawCalls, uploadedBytes, gpuBytes, cpuEvaluated } = renderer.stats;
      return { seen, expected, drawCalls, uploadedBytes, cpuEvaluated, bytes: (gpuBytes - unsorted) / 100_000 };
    });
    expect(result).toMatchObject({ seen: result.expected, drawCalls: 1, cpuEvaluated: 0 });
    expect(result.uploadedBytes).toBeLessThan(4096);
    // The record's word for z is there in any scene.
    expect(result.bytes + 4).toBeLessThan(24);
  },
);

test('plain numbers keep their 64-bit order beside an animated z, read gives z, and a new device keeps the order', async () => {
  const result = await inPage(async ({ stage, letters, lerp, toAnim, renew }) => {
    const { renderer, scene, clock } = await stage(3, 1);
    const dot = (x: number, z, rgb) => scene.sprite({ x, z, rgb, size: 1, anchor: 0 });
    const plain = dot(0, 1e9 + 2, [1, 0, 0]);
    dot(0, 1e9 + 1, [0, 1, 0]);
    const read = [(await renderer.read(scene, plain)).z[0]];
    // An anim and a number that are one 32-bit float go by creation.
    dot(1, toAnim(0.1), [0, 0, 1]);
    dot(1, 0.1, [1, 1, 0]);
    const walker = dot(2, lerp(-1, 1, { dt: 100 }), [0, 1, 1]);
    dot(2, 0, [1, 0, 1]);
    const pictures = [letters(await renderer.snapshot(scene))[0]];
    clock.time = 75;
    read.push((await renderer.read(scene, walker)).z[0]);
    await renew(renderer);
    return { read, pictures: [...pictures, letters(await renderer.snapshot(scene))[0]] };
  });
  expect(result).toEqual({ read: [1e9, 0.5], pictures: ['RYM', 'RYC'] });
});
