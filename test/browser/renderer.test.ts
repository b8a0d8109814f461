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
    const sizes = await inPage(async ({ stage, createRenderer }) => {
      const { renderer, scene, canvas } = await stage(200, 100, { pixelRatio: 1.37 });
      document.body.append(canvas);
      const measure = (by: typeof renderer) => (
        [1, 2, 3].forEach(() => by.render(scene)),
        [canvas.clientWidth, canvas.clientHeight]
      );
      const sizes = [measure(renderer)];
      const second = await createRenderer(canvas, { pixelRatio: 2 });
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

describe('pick', () => {
  test('finds the top one of two turned sprites where it is now, and nothing where it began', async () => {
    const picks = await inPage(async ({ stage, lerp }) => {
      const { renderer, scene, clock } = await stage(200, 100);
      const moving = (rot: number) => scene.sprite({ xy: [lerp(20, 180, { dt: 100 }), 50], size: [60, 10], rot });
      const sprites = [moving(45), moving(-45)];
      clock.time = 50;
      const at = async (x: number, y: number) => sprites.indexOf((await renderer.pick(scene, x, y))!);
      const picks = [await at(100, 50), await at(115, 65), await at(115, 35), await at(120, 50), await at(20, 50)];
      sprites[1].visible = false;
      scene.camera.x = 50;
      return [...picks, await at(50, 50)];
    });
    expect(picks).toEqual([1, 0, 1, -1, -1, 0]);
  });

  test('finds one among a million moving sprites, and never one that replaced it meanwhile', async () => {
    const result = await inPage(async ({ stage, lerp, index }) => {
      const { renderer, scene, clock } = await stage(100, 100);
      const batch = scene.spawn(1_000_000, {
        x: index.mod(1000).add(lerp(0, -1000, { dt: 1000 })),
        y: index.div(1000).floor().sub(700),
        size: 1,
      });
      await renderer.ready(scene);
      clock.time = 300;
      const found = await renderer.pick(scene, 21, 54);
      const cover = scene.sprite({ size: 500 });
      const pending = renderer.pick(scene, 1, 1);
      cover.remove();
      scene.sprite({ x: 900 });
      return [found?.index, found === batch.at(754_321), await pending];
    });
    expect(result).toEqual([754_321, true, null]);
  });
});

test("encode draws two scenes into the caller's own commands and texture", async () => {
  const picture = await inPage(async ({ stage, newDevice, letters, Scene }) => {
    const device = await newDevice();
    const { renderer, scene } = await stage(1, 1, { device, background: [0, 0, 1] });
    const overlay = new Scene();
    scene.sprite({ size: [4, 2], rgb: [1, 0, 0] });
    overlay.sprite({ size: 2 });
    const texture = device.createTexture({ size: [3, 1], format: 'bgra8unorm', usage: 16 | 1 });
    const buffer = device.createBuffer({ size: 12, usage: 1 | 8 });
    renderer.encode(scene, device.createCommandEncoder(), texture);
    const encoder = device.createCommandEncoder();
    renderer.encode(scene, encoder, texture);
    renderer.encode(overlay, encoder, texture, { clear: false });
    encoder.copyTextureToBuffer({ texture }, { buffer }, [3, 1]);
    device.queue.submit([encoder.finish()]);
    renderer.destroy();
    await buffer.mapAsync(1);
    return letters(new ImageData(new Uint8ClampedArray(buffer.getMappedRange().slice(0)), 3));
  });
  // Blue and red change places in this format.
  expect(picture).toEqual(['WBR']);
});

describe('the frame loop', () => {
  test('advances the clock in milliseconds, once for two loops, and stops', async () => {
    const result = await inPage(async ({ stage, until }) => {
      const [first, second] = [await stage(), await stage()];
      const { scene, clock } = first;
      const stamps: [number, number][] = [];
      const stops = [
        first.renderer.start(scene, () => stamps.push([document.timeline.currentTime as number, clock.time])),
        second.renderer.start(scene),
      ];
      await until(() => stamps.length > 5);
      for (const stop of stops) stop();
      const [frames, [began, time], [ended, later]] = [stamps.length, stamps[0], stamps.at(-1)!];
      await new Promise((resolve) => setTimeout(resolve, 100));
      return [later - time - (ended - began), stamps.length - frames];
    });
    expect(result).toEqual([expect.closeTo(0, 0), 0]);
  });

  test('leaves out the time in a hidden tab', async () => {
    await inPage(async ({ stage, until }) => {
      const { renderer, scene } = await stage();
      const seen = { steps: [] as number[], firstBack: -1 };
      document.addEventListener('visibilitychange', () => (seen.firstBack = seen.steps.length));
      renderer.start(scene, (dt) => seen.steps.push(dt));
      await until(() => seen.steps.length > 2);
      Object.assign(globalThis, { seen });
    });
    const other = await inPage.page().browser().newPage();
    await other.bringToFront();
    // The headless shell never hides a tab, so there the event is sent by hand.
    await inPage(() => document.hidden || document.dispatchEvent(new Event('visibilitychange')));
    await other.close();
    await inPage.page().bringToFront();
    const steps = await inPage(async ({ until }) => {
      const { seen } = globalThis as never as { seen: { steps: number[]; firstBack: number } };
      await until(() => !document.hidden && seen.steps.length > seen.firstBack + 1);
      return seen.steps.slice(seen.firstBack, seen.firstBack + 2);
    });
    expect(steps).toEqual([0, expect.toSatisfy((dt) => dt > 0)]);
  });

  test('reports what a task or onFrame throws, and goes on', async () => {
    const reported = await inPage(async ({ stage, until, Task, errors }) => {
      const { renderer, scene } = await stage();
      let frames = 0;
      scene.tasks.add(new Task(() => JSON.parse('task')));
      renderer.start(scene, () => frames++ === 2 && JSON.parse('frame'));
      await until(() => frames > 4);
      return errors.splice(0);
    });
    expect(reported).toEqual([expect.stringContaining('task'), expect.stringContaining('frame')]);
  });
});

test('bad arguments are refused with the remedy', async () => {
  const messages = await inPage(async ({ stage, createRenderer, failure, Scene }) => {
    const { renderer, scene, canvas } = await stage();
    const flat = document.createElement('canvas');
    flat.getContext('2d');
    const calls = [
      () => createRenderer(null as never),
      () => createRenderer(flat),
      () => createRenderer(canvas, { background: [0, 0, 255] }),
      () => createRenderer(canvas, { evaluator: 'wasm' as never }),
      () => renderer.render({} as never),
      () => renderer.read(scene, new Scene().sprite()),
      () => renderer.pick(scene, NaN, 0),
      () => (renderer.destroy(), renderer.render(scene)),
    ];
    const messages = [];
    for (const call of calls) messages.push(await failure(call));
    return messages;
  });
  expect(messages).toEqual(
    [
      /canvas element.*null/,
      /fresh canvas/,
      /from 0 to 1.*255/,
      /'wasm'.*gpu, cpu/,
      /new Scene/,
      /another scene/,
      /NaN/,
      /destroyed/,
    ].map((message) => expect.stringMatching(message)),
  );
});

test('a page under a content security policy without unsafe-eval draws and evaluates', async () => {
  const { page, problems } = await inPage.open('test/support/strict.html');
  const verdict = await (await page.waitForSelector('output'))!.evaluate((output) => output.textContent);
  await page.close();
  expect([verdict, problems]).toEqual(['eval refused; CPU 5, GPU 5, red 255', []]);
});
