// Which back end a renderer gets. The pixel tests run on each: see `npm run test:compatibility` and `test:webgl`.
import type { Page } from 'puppeteer';
import { expect, test } from 'vitest';
import type { Kit } from '../support/kit.js';
import { onlyCompatibility, runIn, useBrowser } from '../support/page.js';

const open = useBrowser();

async function inPageWith<Result>(scripts: (string | (() => void))[], work: (kit: Kit) => Promise<Result>) {
  const prepare = (page: Page) => Promise.all(scripts.map((script) => page.evaluateOnNewDocument(script as string)));
  const { page, problems } = await open('test/support/kit.html', prepare);
  const result = await runIn(page, work);
  await page.close();
  expect(problems).toEqual([]);
  return result;
}

const NO_ADAPTER = 'GPU.prototype.requestAdapter = async () => null';
const NO_VERTEX_BUFFERS =
  "Object.defineProperty(GPUSupportedLimits.prototype, 'maxStorageBuffersInVertexStage', { get: () => 0 })";

test.each([
  ['a core adapter', [], 'webgpu core'],
  ['compatibility mode alone', [onlyCompatibility], 'webgpu compatibility'],
  ['an adapter that allows too few buffers', [onlyCompatibility, NO_VERTEX_BUFFERS], 'webgl'],
  ['no adapter', [NO_ADAPTER], 'webgl'],
  ['no WebGPU', ['delete Navigator.prototype.gpu'], 'webgl'],
])('with %s, the canvas shows the scene the right way up', async (_, scripts, backend) => {
  const result = await inPageWith(scripts, async ({ stage, webgl, loadTexture, image, letters, errors }) => {
    const { renderer, scene, canvas } = await stage(2, 2, { own: true, fallback: webgl });
    scene.sprite({
      texture: await loadTexture(image(['RRGG', 'RRGG', 'BBYY', 'BBYY']), { mipmaps: true }),
      size: 2,
      anchor: 0,
    });
    renderer.render(scene);
    const context = new OffscreenCanvas(2, 2).getContext('2d')!;
    context.drawImage(canvas, 0, 0);
    const level =
      renderer.backend === 'webgl'
        ? ''
        : renderer.device.features.has('core-features-and-limits')
          ? ' core'
          : ' compatibility';
    return [renderer.backend + level, letters(context.getImageData(0, 0, 2, 2)), errors];
  });
  expect(result).toEqual([backend, ['RG', 'BY'], []]);
});

test('without the fallback it says why, and names it', async () => {
  const attempt = async ({ createRenderer, failure }: Kit) =>
    failure(() => createRenderer(document.createElement('canvas')));
  expect(await inPageWith([NO_ADAPTER], attempt)).toMatch(/no adapter.*chrome:\/\/gpu.*fallback: webgl/);
  expect(await inPageWith([NO_VERTEX_BUFFERS], attempt)).toMatch(/allows 0 storage buffers.*fallback: webgl/);
  const firefox = "Object.defineProperty(navigator, 'userAgent', { value: 'Gecko/20100101 Firefox/153.0' })";
  expect(await inPageWith([NO_ADAPTER, firefox], attempt)).toMatch(/about:support/);
});

test('a given device that allows too few buffers is refused, or falls back', async () => {
  const result = await inPageWith([onlyCompatibility], async ({ createRenderer, newDevice, failure, webgl }) => {
    const [device, canvas] = [await newDevice({}), document.createElement('canvas')];
    const refusal = await failure(() => createRenderer(canvas, { device }));
    return [refusal, (await createRenderer(canvas, { device, fallback: webgl })).backend];
  });
  expect(result).toEqual([expect.stringMatching(/maxStorageBuffersInVertexStage: 4/), 'webgl']);
});

test('the fallback has no device, needs no canvas, and a snapshot waits for a lost context', async () => {
  const result = await inPageWith([NO_ADAPTER], async ({ stage, createRenderer, failure, webgl, lose, letters }) => {
    const { renderer, scene } = await stage(2, 1, { own: true, fallback: webgl });
    const dot = scene.sprite({ size: 1, anchor: 0, x: 1 });
    const calls = [() => renderer.device, () => renderer.setDevice(null!), () => renderer.encode(scene, null!, null!)];
    const refusals = await Promise.all(calls.map(failure));
    await lose(renderer);
    renderer.render(scene);
    const picked = (await renderer.pick(scene, 1.5, 0.5)) === dot;
    const bare = await createRenderer({ width: 3, height: 1 }, { fallback: webgl });
    return {
      refusals,
      picked,
      pictures: [letters(await renderer.snapshot(scene)), letters((await bare.snapshot(scene)) as ImageData)],
    };
  });
  expect(result).toEqual({
    refusals: Array(3).fill(expect.stringMatching(/needs WebGPU/)),
    picked: true,
    pictures: [['.W'], ['.W.']],
  });
});
