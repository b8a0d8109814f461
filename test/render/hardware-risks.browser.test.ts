// What would go wrong on some GPUs and browsers, although not on those that run these tests.
import { expect, test } from 'vitest';
import { fallsBack, usePage, webGpuTest } from '../support/page.js';

const inPage = usePage();
const fallbackTest = test.runIf(fallsBack);

webGpuTest("no kernel reads past a buffer's end, where tables take several", async () => {
  const xs = await inPage(async ({ stage, newDevice, makeTrapping, lookup, index }) => {
    const device = makeTrapping(await newDevice());
    const limits = {};
    for (const name in device.limits)
      limits[name] = name === 'maxStorageBufferBindingSize' ? 16_384 : device.limits[name];
    const { renderer, scene } = await stage(8, 8, {
      device: Object.defineProperty(device, 'limits', { value: limits }),
    });
    const squares = Array.from({ length: 4200 }, (_, at) => (at * at) % 1001);
    const batch = scene.spawn(5, { x: lookup(squares, index.mul(1040)) });
    return [...(await renderer.read(scene, batch)).x];
  });
  expect(xs).toEqual([0, 1, 2, 3, 4].map((at) => (1040 * at) ** 2 % 1001));
});

webGpuTest('nor does any shader of a random scene', async () => {
  const results = await inPage(async ({ stage, newDevice, makeTrapping, runTwins, loadTexture, noise, marks }) => {
    const stages = [await stage(48, 48, { device: makeTrapping(await newDevice()) }), await stage(48, 48)];
    const textures = [null, marks, await loadTexture(noise(4, 4, 1))];
    return runTwins(
      stages.map(({ renderer }) => renderer),
      textures,
      11,
      10,
    );
  });
  expect(results.map(({ differing }) => differing)).toEqual(Array(10).fill(0));
  expect(results.at(-1)!.lit).toBeGreaterThan(20);
});

webGpuTest.each(['a lost device', "Arm's adapter"])(
  'with %s, no render pass has more than 262,144 sprites',
  async (cause) => {
    const results = await inPage(async ({ stage, newDevice, lose, random, largestGap }, cause) => {
      const usual = await stage(64, 64);
      const device =
        cause === 'a lost device'
          ? undefined
          : Object.defineProperty(await newDevice(), 'adapterInfo', { value: { vendor: 'arm' } });
      const { renderer } = await stage(64, 64, { device, own: !device });
      if (!device) await lose(renderer);
      const { scene } = usual;
      const crowd = () => ({ xy: [random(0, 64), random(0, 64)], size: 1, rgb: [random(0, 1), 1, 0] }) as const;
      const batches = [scene.spawn(200_000, crowd()), scene.spawn(100_000, crowd())];
      scene.sprite({ xy: [30, 30], rgb: 'gray', blend: 'multiply', z: 0.9999 });

      const { beginRenderPass } = GPUCommandEncoder.prototype;
      let passes = 0;
      GPUCommandEncoder.prototype.beginRenderPass = function (descriptor) {
        passes++;
        return beginRenderPass.call(this, descriptor);
      };
      const results = [];
      for (const sorted of [false, true]) {
        if (sorted) for (const batch of batches) batch.z = random(0, 1);
        const pictures = [];
        for (const each of [usual.renderer, renderer]) {
          passes = 0;
          pictures.push((await each.snapshot(scene)).data);
          results.push(passes);
        }
        results.push(largestGap(pictures[0], pictures[1]));
      }
      GPUCommandEncoder.prototype.beginRenderPass = beginRenderPass;
      return results;
    }, cause);
    expect(results).toEqual([1, 2, 0, 1, 2, 0]);
  },
);

webGpuTest('Safari is given no render bundle', async () => {
  const result = await inPage(async ({ stage, newDevice, letters }) => {
    const device = await newDevice();
    device.createRenderBundleEncoder = undefined as never;
    const value = 'Mozilla/5.0 (Macintosh) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/26.0 Safari/605.1.15';
    Object.defineProperty(navigator, 'userAgent', { value, configurable: true });
    const { renderer, scene } = await stage(3, 1, { device });
    scene.sprite({ size: [2, 1], anchor: 0, rgb: 'yellow' });
    scene.sprite({ x: 1, anchor: 0, rgb: 'cyan', blend: 'multiply' });
    return renderer
      .snapshot(scene)
      .then(letters)
      .finally(() => Reflect.deleteProperty(navigator, 'userAgent'));
  });
  expect(result).toEqual(['YG.']);
});

fallbackTest("the fallback asks for the first vertex's varyings, and not for the rasteriser's precision", async () => {
  const result = await inPage(async ({ stage, letters }) => {
    const { prototype } = WebGL2RenderingContext;
    const { getExtension, getParameter } = prototype;
    const asked: unknown[] = [];
    const provoking = { FIRST_VERTEX_CONVENTION_WEBGL: 0x8e4d, provokingVertexWEBGL: (mode) => asked.push(mode) };
    prototype.getExtension = function (name) {
      return name === 'WEBGL_provoking_vertex' ? provoking : getExtension.call(this, name);
    };
    prototype.getParameter = function (name) {
      if (name === this.SUBPIXEL_BITS) asked.push('precision');
      return getParameter.call(this, name);
    };
    const { renderer, scene } = await stage(3, 3);
    // Each edge runs through pixels' centres, and only the top and the left ones count.
    scene.sprite({ xy: [0.5, 0.5], size: 2, anchor: 0 });
    const picture = letters(await renderer.snapshot(scene));
    Object.assign(prototype, { getExtension, getParameter });
    return [asked, picture];
  });
  expect(result).toEqual([[0x8e4d], ['WW.', 'WW.', '...']]);
});

fallbackTest('renderers that are destroyed give their contexts up, and a canvas can be used again', async () => {
  const pictures = await inPage(async ({ stage, createRenderer, webgl, letters }) => {
    const { renderer, scene, canvas } = await stage(1, 1);
    scene.sprite({ rgb: 'red' });
    const open = (on = Object.assign(document.createElement('canvas'), { width: 1, height: 1 })) =>
      createRenderer(on, { fallback: webgl });
    const kept = [];
    for (let nth = 0; nth < 40; nth++) {
      kept.push(await open());
      kept.at(-1).destroy();
    }
    const pictures = [letters(await renderer.snapshot(scene))];
    renderer.destroy();

    // React's strict mode may destroy the first before it makes the second, or after.
    const [first, second] = await Promise.all([open(canvas), open(canvas)]);
    first.destroy();
    pictures.push(letters(await second.snapshot(scene)));
    second.destroy();
    const third = await open(canvas);
    third.render(scene);
    const context = new OffscreenCanvas(1, 1).getContext('2d')!;
    context.drawImage(canvas, 0, 0);
    third.destroy();
    return [...pictures, letters(context.getImageData(0, 0, 1, 1))].flat();
  });
  expect(pictures).toEqual(['R', 'R', 'R']);
});
