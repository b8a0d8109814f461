// Textures that share a sheet: one draw call, and the pictures that each would give alone.
import { expect, test } from 'vitest';
import { usePage, webGpuTest } from '../support/page.js';

const inPage = usePage();

test.each([
  ['black', [0, 0, 0], 1],
  ['nothing', 'transparent', 268],
] as const)(
  '1,000 images, atlases, plain sprites, both filters and two blends match a 2D canvas over %s',
  async (_, background, draws) => {
    const result = await inPage(async ({ stage, loadTexture, gridAtlas, noise, largestGap }, background) => {
      const { renderer, scene } = await stage(400, 400, { background });
      const context = new OffscreenCanvas(400, 400).getContext('2d', { willReadFrequently: true })!;
      if (background !== 'transparent') context.fillRect(0, 0, 400, 400);
      for (let nth = 0; nth < 1200; nth++) {
        const [width, height] = nth % 50 === 1 ? [256, 256] : [2 + ((nth * 7) % 39), 2 + ((nth * 13) % 31)];
        const source = noise(width, height, nth);
        const filter = nth % 2 ? 'nearest' : 'linear';
        // Nearest is enlarged, so that the other filter would show; the largest images go behind.
        const scale = filter === 'nearest' && width < 256 ? 2 : 1;
        const [x, y, blend] = [(nth * 53) % 380, (nth * 97) % 380, nth % 9 === 4 ? 'add' : 'normal'] as const;
        const props = { x, y, scale, blend, anchor: 0 };
        Object.assign(context, {
          imageSmoothingEnabled: false,
          fillStyle: '#336699',
          globalCompositeOperation: blend === 'add' ? 'lighter' : 'source-over',
        });
        if (nth % 12 === 0) {
          scene.sprite({ ...props, size: 9, rgb: [0.2, 0.4, 0.6] });
          context.fillRect(x, y, 9, 9);
        } else if (nth % 12 === 5) {
          const half = width >> 1;
          scene.sprite({
            ...props,
            texture: gridAtlas(await loadTexture(source, { filter }), { frameWidth: half, frameHeight: height }),
            frame: 1,
          });
          context.drawImage(source, half, 0, half, height, x, y, half * scale, height * scale);
        } else {
          scene.sprite({ ...props, texture: await loadTexture(source, { filter }) });
          context.drawImage(source, x, y, width * scale, height * scale);
        }
      }
      const { data } = await renderer.snapshot(scene);
      return { gap: largestGap(data, context.getImageData(0, 0, 400, 400).data), draws: renderer.stats.drawCalls };
    }, background);
    expect(result.gap).toBeLessThanOrEqual(1);
    expect(result.draws).toBeLessThanOrEqual(draws);
  },
);

test('among neighbours, and as the sheet grows, each filter, mipmaps and scrolling match a 2D canvas', async () => {
  const results = await inPage(async ({ stage, loadTexture, noise, largestGap }) => {
    const { renderer, scene } = await stage(96, 32);
    const context = new OffscreenCanvas(96, 32).getContext('2d', { willReadFrequently: true })!;
    context.fillRect(0, 0, 96, 32);
    const [smooth, crisp, fine, tiled] = [noise(4, 4, 1), noise(4, 4, 2), noise(64, 64, 3), noise(16, 16, 4)];
    const show = async (source: OffscreenCanvas, options, props) =>
      scene.sprite({ texture: await loadTexture(source, options), anchor: 0, ...props });
    const gaps = [];
    const compare = async () => {
      const { data } = await renderer.snapshot(scene);
      gaps.push([largestGap(data, context.getImageData(0, 0, 96, 32).data), renderer.stats.drawCalls]);
    };
    await show(smooth, {}, { scale: 8 });
    context.drawImage(smooth, 0, 0, 32, 32);
    await compare();

    await show(crisp, { filter: 'nearest' }, { x: 32, scale: 8 });
    Object.assign(context, { imageSmoothingEnabled: false }).drawImage(crisp, 32, 0, 32, 32);
    await compare();

    // Halving twice gives the mean of sixteen texels, as the second mipmap level has.
    await show(fine, { mipmaps: true }, { x: 64, scale: 0.25 });
    const half = new OffscreenCanvas(32, 32);
    half.getContext('2d')!.drawImage(fine, 0, 0, 32, 32);
    Object.assign(context, { imageSmoothingEnabled: true }).drawImage(half, 64, 0, 16, 16);
    await show(tiled, {}, { x: 80, uv: [0.25, 0.5] });
    context.fillStyle = context.createPattern(tiled, 'repeat')!;
    context.translate(76, -8);
    context.fillRect(4, 8, 16, 16);
    await compare();

    for (const side of [5, 33, 64, 300, 2100]) {
      await show(noise(side, Math.min(side, 300), side), { mipmaps: side % 2 === 1 }, { visible: false });
      await compare();
    }
    return gaps;
  });
  expect(Math.max(...results.map(([gap]) => gap))).toBeLessThanOrEqual(2);
  expect(results.map(([, draws]) => draws)).toEqual(Array(8).fill(1));
});

test('a black image among bright ones never bleeds, at any size or turn', async () => {
  const brightest = await inPage(async ({ stage, loadTexture, image, index }) => {
    const { renderer, scene } = await stage(64, 64);
    const found = [];
    for (const options of [{}, { filter: 'nearest' }, { mipmaps: true }] as const) {
      for (let nth = 0; nth < 400; nth++) {
        const texture = await loadTexture(image(Array(13).fill((nth === 200 ? '.' : 'W').repeat(13))), options);
        if (nth !== 200) scene.sprite({ texture, visible: false });
        else scene.spawn(40, { texture, x: index.mul(1.37), y: 32, rot: index.mul(17), scale: index.add(1).div(9) });
      }
      found.push(Math.max(...(await renderer.snapshot(scene)).data.filter((_, at) => at % 4 < 3)));
    }
    return found;
  });
  expect(brightest).toEqual([0, 0, 0]);
});

test('textures that come and go keep GPU memory level, and the sheet shrinks when most have gone', async () => {
  const result = await inPage(async ({ stage, loadTexture, noise, image, letters }) => {
    const { renderer, scene } = await stage(1, 1);
    scene.sprite({ texture: await loadTexture(image(['G'])), size: 2, z: 1 });
    const shown = [];
    const bytes = [];
    for (let frame = 1; frame <= 600; frame++) {
      shown.push(
        scene.sprite({ texture: await loadTexture(noise(1 + ((frame * 37) % 256), 1 + ((frame * 61) % 256), frame)) }),
      );
      if (shown.length > 60) {
        const [gone] = shown.splice(frame % 30, 1);
        gone.texture.destroy();
        gone.remove();
      }
      renderer.render(scene);
      if (frame % 200 === 0) bytes.push(renderer.stats.gpuBytes);
    }
    for (const { texture } of shown) texture.destroy();
    return { bytes, picture: letters(await renderer.snapshot(scene)), left: renderer.stats.gpuBytes };
  });
  expect(result.bytes[2]).toBeLessThan(1.01 * result.bytes[0]);
  expect(result.left).toBeLessThan(100_000);
  expect(result.picture).toEqual(['G']);
});

webGpuTest(
  'a texture too large to share is drawn in its place in the order, and one with no memory is given up alone',
  async () => {
    const result = await inPage(async ({ stage, loadTexture, image, letters, errors, until }) => {
      const { renderer, scene } = await stage(4, 1, { own: true });
      const show = async (rows: string[], x: number) =>
        scene.sprite({ texture: await loadTexture(image(rows)), x, size: [4, 1], anchor: 0 });
      await show(['R'], 0);
      await show(['G'.repeat(5000)], 1);
      await show(['B'], 2);
      const before = [letters(await renderer.snapshot(scene))[0], renderer.stats.drawCalls];
      const { device } = renderer;
      device.createTexture = (descriptor) =>
        GPUDevice.prototype.createTexture.call(
          device,
          descriptor.size[1] > 100 ? { ...descriptor, size: [2 ** 20, 1] } : descriptor,
        );
      await show(Array(200).fill('Y'), 3);
      renderer.render(scene);
      await until(() => errors.length > 0);
      return [before, letters(await renderer.snapshot(scene))[0], errors.splice(0)];
    });
    expect(result).toEqual([['RGBB', 3], 'RGBB', [expect.stringMatching(/does not fit/)]]);
  },
);
