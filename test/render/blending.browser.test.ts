import { expect, test } from 'vitest';
import { platform, usePage, webGpuTest } from '../support/page.js';

const inPage = usePage();

test.each([1, 0.5, 0])('every pair of blend modes matches a 2D canvas over a background of alpha %f', async (alpha) => {
  const gap = await inPage(async ({ stage, largestGap, lightOf }, alpha) => {
    const { renderer, scene } = await stage(64, 3, { background: [0.2, 0.4, 0.8, alpha] });
    const context = new OffscreenCanvas(64, 3).getContext('2d', { willReadFrequently: true })!;
    const operations = { normal: 'source-over', add: 'lighter', multiply: 'multiply', screen: 'screen' } as const;
    const fill = (
      blend: keyof typeof operations,
      rgba: number[],
      x: number,
      y: number,
      width: number,
      height: number,
    ) => {
      context.globalCompositeOperation = operations[blend];
      context.fillStyle = `color(srgb ${rgba.slice(0, 3).join(' ')} / ${rgba[3]})`;
      context.fillRect(x, y, width, height);
    };
    fill('normal', [0.2, 0.4, 0.8, alpha], 0, 0, 64, 3);
    const blends = Object.keys(operations) as (keyof typeof operations)[];
    for (let x = 0; x < 64; x++) {
      const layers = [
        [blends[x & 3], [1, 0.6, 0, x & 16 ? 1 : 0.6]],
        [blends[(x >> 2) & 3], [0.2, 0.8, 0.4, x & 32 ? 1 : 0.4]],
      ] as const;
      layers.forEach(([blend, rgba], y) => {
        scene.sprite({ blend, rgba, x, y, size: [1, 2], anchor: 0 });
        fill(blend, [...rgba], x, y, 1, 2);
      });
    }
    return largestGap(lightOf(await renderer.snapshot(scene)), lightOf(context.getImageData(0, 0, 64, 3)));
  }, alpha);
  expect(gap).toBeLessThan(3);
});

// Compatibility mode has no bgra8unorm-srgb.
webGpuTest.each([
  'rgba8unorm',
  'rgba8unorm-srgb',
  platform === 'compatibility' ? 'bgra8unorm' : 'bgra8unorm-srgb',
] as const)('a target of %s stores the colours as they were given', async (format) => {
  const stored = await inPage(async ({ stage, loadTexture }, format) => {
    const { renderer, scene } = await stage(1, 1, { background: [0.25, 0.25, 0.25] });
    const texture = await loadTexture(new ImageData(Uint8ClampedArray.of(200, 200, 200, 255), 1));
    scene.sprite({ rgb: [0.5, 0.5, 0.5], size: 1, anchor: 0 });
    scene.sprite({ texture, x: 1, anchor: 0 });
    scene.sprite({ rgb: [0.02, 0.02, 0.02], x: 2, size: 1, anchor: 0 });
    scene.sprite({ rgb: [0, 0, 0], x: 3, size: 1, anchor: 0 });
    scene.sprite({ rgb: [0.5, 0.5, 0.5], x: 3, size: 1, anchor: 0, blend: 'add' });
    const { device } = renderer;
    const target = device.createTexture({
      size: [5, 1],
      format,
      usage: GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC,
    });
    const buffer = device.createBuffer({ size: 20, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
    const encoder = device.createCommandEncoder();
    renderer.encode(scene, encoder, target);
    encoder.copyTextureToBuffer({ texture: target }, { buffer }, [5, 1]);
    device.queue.submit([encoder.finish()]);
    await buffer.mapAsync(GPUMapMode.READ);
    return [...new Uint8Array(buffer.getMappedRange())].filter((_, at) => at % 4 === 1);
  }, format);
  expect(stored).toEqual([128, 200, 5, 128, 64]);
});

test('tint, alpha and the four blend modes follow their formulas', async () => {
  const row = await inPage(async ({ stage, pixel }) => {
    const { renderer, scene } = await stage(5, 1, { background: [0.4, 0.4, 0.4] });
    for (const [at, blend] of (['normal', 'add', 'multiply', 'screen'] as const).entries())
      scene.sprite({ xy: [at + 0.5, 0.5], size: 1, rgba: [1, 0.5, 0, 0.5], blend });
    const picture = await renderer.snapshot(scene);
    return [0, 1, 2, 3, 4].map((x) => pixel(picture, x, 0));
  });
  const expected = [
    [0.7, 0.45, 0.2],
    [0.9, 0.65, 0.4],
    [0.4, 0.3, 0.2],
    [0.7, 0.55, 0.4],
    [0.4, 0.4, 0.4],
  ];
  row.forEach((found, x) =>
    [...expected[x], 1].forEach((channel, at) => expect(Math.abs(found[at] - 255 * channel)).toBeLessThan(1.6)),
  );
});
