import { describe, expect, test } from 'vitest';
import { usePage } from '../support/page.js';

const inPage = usePage();

describe('the canvas', () => {
  test.each([1, 1.25, 2].flatMap((ratio) => [true, false].map((styled) => [ratio, styled] as const)))(
    'of 301 × 201 at pixel ratio %s (CSS size: %s) is sharp, keeps positions and picks, and never grows',
    async (deviceScaleFactor, styled) => {
      await inPage.page().setViewport({ width: 800, height: 600, deviceScaleFactor });
      const reports = await inPage(async ({ stage, letters }, styled) => {
        const { renderer, scene, canvas } = await stage(styled ? 10 : 301, styled ? 10 : 201);
        if (styled) canvas.style.cssText = 'width: 301px; height: 201px';
        document.body.append(canvas);
        const sprite = scene.sprite({ xy: [100, 40], size: 40, anchor: 0 });
        const report = async () => {
          for (let frame = 0; frame < 4; frame++) {
            renderer.render(scene);
            await new Promise(requestAnimationFrame);
          }
          const row = letters(await renderer.snapshot(scene))[60 * devicePixelRatio];
          const picks = await Promise.all(
            [99.5, 100.5, 139.5, 140.5].map(async (x) => (await renderer.pick(scene, x, 60)) === sprite),
          );
          return {
            css: [canvas.clientWidth, canvas.clientHeight],
            pixels: [canvas.width, canvas.height],
            row: [row.indexOf('W'), row.lastIndexOf('W') + 1, row.includes('?')],
            picks,
          };
        };
        const first = await report();
        if (styled) canvas.style.width = '400px';
        else canvas.width = 400;
        return [first, await report()];
      }, styled);
      await inPage.page().setViewport({ width: 800, height: 600, deviceScaleFactor: 1 });
      const scaled = (...lengths: number[]) => lengths.map((length) => Math.round(length * deviceScaleFactor));
      expect(reports).toEqual(
        [301, 400].map((width) => ({
          css: [width, 201],
          pixels: scaled(width, 201),
          row: [...scaled(100, 140), false],
          picks: [false, true, true, false],
        })),
      );
    },
  );

  test('with only a CSS width keeps its shape, and a second renderer finds it the same size', async () => {
    const sizes = await inPage(async ({ stage, createRenderer, webgl }) => {
      const { renderer, scene, canvas } = await stage(200, 100, { pixelRatio: 1.37 });
      document.body.append(canvas);
      const measure = (by: typeof renderer) => (
        [1, 2, 3].forEach(() => by.render(scene)),
        [canvas.clientWidth, canvas.clientHeight]
      );
      const sizes = [measure(renderer)];
      const second = await createRenderer(canvas, { pixelRatio: 2, fallback: webgl });
      renderer.destroy();
      sizes.push(measure(second));
      canvas.style.width = '500px';
      sizes.push(measure(second));
      second.destroy();
      return sizes;
    });
    expect(sizes).toEqual([
      [200, 100],
      [200, 100],
      [500, 250],
    ]);
  });

  test.each(['of no size', 'not displayed'])('%s raises no error, and is drawn on once shown', async (state) => {
    const result = await inPage(async ({ stage, letters }, state) => {
      const { renderer, scene, canvas } = await stage(state === 'of no size' ? 0 : 2, state === 'of no size' ? 0 : 1);
      canvas.hidden = state === 'not displayed';
      document.body.append(canvas);
      scene.sprite({ size: 2 });
      renderer.render(scene);
      const hiddenCalls = renderer.stats.drawCalls;
      Object.assign(canvas, { hidden: false, width: 2, height: 1 });
      renderer.render(scene);
      const copy = new OffscreenCanvas(2, 1).getContext('2d')!;
      copy.drawImage(canvas, 0, 0);
      return [hiddenCalls, letters(copy.getImageData(0, 0, 2, 1))];
    }, state);
    expect(result).toEqual([0, ['W.']]);
  });

  test('with a transparent background shows the page', async () => {
    const own = await inPage(async ({ stage, pixel }) => {
      const { renderer, scene, canvas } = await stage(2, 1, { background: 'transparent' });
      canvas.style.cssText = 'display: block; background: blue';
      document.body.append(canvas);
      scene.sprite({ size: 2, rgba: [1, 0, 0, 0.5] });
      renderer.render(scene);
      const picture = await renderer.snapshot(scene);
      return [pixel(picture, 0, 0), pixel(picture, 1, 0)];
    });
    const shot = await inPage.page().screenshot({ encoding: 'base64', clip: { x: 0, y: 0, width: 2, height: 1 } });
    const onPage = await inPage(async (_, shot) => {
      const context = new OffscreenCanvas(2, 1).getContext('2d')!;
      context.drawImage(await createImageBitmap(await (await fetch(`data:image/png;base64,${shot}`)).blob()), 0, 0);
      return [...context.getImageData(0, 0, 2, 1).data];
    }, shot);
    expect(own).toEqual([
      [255, 0, 0, 128],
      [0, 0, 0, 0],
    ]);
    expect(onPage).toEqual([128, 0, 127, 255, 0, 0, 255, 255]);
  });

  test('may be an OffscreenCanvas in a worker', async () => {
    const picture = await inPage(async ({ letters }) => {
      const worker = new Worker('./worker.ts', { type: 'module' });
      const canvas = document.createElement('canvas').transferControlToOffscreen();
      worker.postMessage(canvas, [canvas]);
      const { data } = await new Promise<MessageEvent>((resolve, reject) =>
        Object.assign(worker, { onmessage: resolve, onerror: reject }),
      );
      worker.terminate();
      return letters(data);
    });
    expect(picture).toEqual(['....GG', '....GG']);
  });
});

test.each([
  [1.5, 'left: 1px; width: 201px', 301],
  [1.5, 'left: 0; width: 201px', 302],
  [1.5, 'left: 0; width: 201px; padding-left: 1px', 301],
  [2, 'left: 0; width: 200.5px', 401],
  [1.25, 'left: 2px; width: 202px', 252],
])('at a pixel ratio of %f, a canvas with %s has %i pixels across', async (deviceScaleFactor, css, width) => {
  await inPage.page().setViewport({ width: 800, height: 600, deviceScaleFactor });
  const found = await inPage(async ({ stage }, css) => {
    const { renderer, scene, canvas } = await stage();
    canvas.style.cssText = `position: absolute; top: 0; height: 20px; ${css}`;
    document.body.append(canvas);
    renderer.render(scene);
    return canvas.width;
  }, css);
  await inPage.page().setViewport({ width: 800, height: 600, deviceScaleFactor: 1 });
  expect(found).toBe(width);
});
