// Layers against a 2D canvas, and what comes with them: flashes, snapping, and snapshots at another ratio.
import { expect, test } from 'vitest';
import { usePage, webGpuTest } from '../support/page.js';

const inPage = usePage();

test.each(['rgb(40 80 160)', 'rgb(40 80 160 / 0.5)', 'transparent'])(
  'clipping, group alpha and each blend are those of a 2D canvas, over %s',
  async (background) => {
    const gaps = await inPage(async ({ stage, layer, Scene, lightOf, largestGap }, background) => {
      const { renderer, scene } = await stage(24, 16, { background });
      const paint = (target: typeof scene, context: CanvasRenderingContext2D, boxes: [string, ...number[]][]) => {
        for (const [rgba, x, y, ...size] of boxes) {
          target.sprite({ rgba, xy: [x, y], size, anchor: 0 });
          context.fillStyle = rgba;
          context.fillRect(x, y, size[0], size[1]);
        }
      };
      const canvasOf = (width: number, height: number, fill: string) => {
        const context = Object.assign(document.createElement('canvas'), { width, height }).getContext('2d', {
          willReadFrequently: true,
        })!;
        context.fillStyle = fill;
        context.fillRect(0, 0, width, height);
        return context;
      };
      const beneath = canvasOf(24, 16, background);
      paint(scene, beneath, [
        ['rgb(250 200 20)', 0, 0, 10, 9],
        ['rgb(0 200 90 / 0.6)', 8, 6, 14, 8],
      ]);
      const gaps = {};
      const modes = { normal: 'source-over', add: 'lighter', multiply: 'multiply', screen: 'screen' } as const;
      for (const [blend, mode] of Object.entries(modes)) {
        for (const [alpha, fill, left, top] of [
          [1, 'rgb(200 0 0 / 0.4)', 4, 3],
          [0.6, 'transparent', -3, 8],
          [0.6, 'teal', 12, -2],
        ] as const) {
          const [inner, group, expected] = [new Scene(), canvasOf(14, 10, fill), canvasOf(24, 16, 'transparent')];
          paint(inner, group, [
            ['rgb(255 60 200)', -2, 2, 9, 5],
            ['rgb(90 255 255 / 0.7)', 5, 4, 20, 20],
          ]);
          inner.sprite({ parent: inner.screen, xy: [6, 2], size: 2, anchor: 0 });
          group.fillStyle = 'white';
          group.fillRect(6, 2, 2, 2);
          expected.drawImage(beneath.canvas, 0, 0);
          Object.assign(expected, { globalAlpha: alpha, globalCompositeOperation: mode }).drawImage(
            group.canvas,
            left,
            top,
          );
          const shown = layer(inner, { rect: [left, top, left + 14, top + 10], alpha, blend, background: fill });
          const ours = await renderer.snapshot([scene, shown]);
          gaps[`${blend} ${fill}`] = largestGap(lightOf(ours), lightOf(expected.getImageData(0, 0, 24, 16)));
        }
      }
      return gaps;
    }, background);
    expect(Object.keys(gaps)).toHaveLength(12);
    expect(Object.entries<number>(gaps).filter(([, gap]) => gap > 3)).toEqual([]);
  },
);

test.each([1, 1.5])('at ratio %d, a layer shows marks and splats as a canvas of its size does', async (pixelRatio) => {
  const result = await inPage(async ({ stage, layer, marks, random, index, pixel }, pixelRatio) => {
    const [small, large] = [await stage(40, 30, { pixelRatio }), await stage(64, 48, { pixelRatio })];
    const { scene } = small;
    Object.assign(scene.camera, { anchor: [0.5, 0.5], rot: 20 });
    scene.spawn(5000, { texture: marks, x: random(-30, 30), y: random(-30, 30), size: 1.5, alpha: 0.1, blend: 'add' });
    scene.spawn(8, { texture: marks, frame: index, x: index.mul(6).sub(21), size: 7, rgb: 'red' });
    const [alone, inset] = [
      await small.renderer.snapshot(scene),
      await large.renderer.snapshot(layer(scene, { rect: [14, 8, 54, 38] })),
    ];
    const result = { inside: 0, outside: 0, lit: 0 };
    for (let y = 0; y < inset.height; y++) {
      for (let x = 0; x < inset.width; x++) {
        const [across, down] = [x - 14 * pixelRatio, y - 8 * pixelRatio];
        const isInside = across >= 0 && down >= 0 && across < alone.width && down < alone.height;
        const gap = Math.abs(pixel(inset, x, y)[0] - (isInside ? pixel(alone, across, down)[0] : 0));
        result[isInside ? 'inside' : 'outside'] = Math.max(result[isInside ? 'inside' : 'outside'], gap);
        result.lit += Number(pixel(inset, x, y)[0] > 0);
      }
    }
    return result;
  }, pixelRatio);
  expect(result.outside).toBe(0);
  expect(result.inside).toBeLessThanOrEqual(1);
  expect(result.lit).toBeGreaterThan(1000);
});

test('a scene shown twice is evaluated once, and a plain layer takes no picture', async () => {
  const [once, twice, grouped] = await inPage(async ({ stage, layer, lerp, random }) => {
    const { renderer, scene, clock } = await stage(256, 256);
    let calls = 0;
    scene.spawn(50, { x: lerp(0, random(0, 99), { dt: 1000 }) });
    scene.sprite({ x: () => ++calls });
    const stats = [];
    for (const shown of [
      [scene],
      [scene, layer(scene, { camera: { zoom: 0.1 } })],
      [scene, layer(scene, { alpha: 0.5 })],
    ]) {
      await renderer.ready(shown);
      for (let frame = 0; frame < 2; frame++) {
        [calls, clock.time] = [10 * frame, clock.time + 10];
        renderer.render(shown);
      }
      const { dispatches, cpuEvaluated, sprites, gpuBytes } = renderer.stats;
      stats.push({ work: { dispatches, cpuEvaluated, sprites, calls }, gpuBytes });
    }
    return stats;
  });
  expect(twice.work).toEqual(once.work);
  expect(twice.gpuBytes - once.gpuBytes).toBeLessThan(64 * 1024);
  expect(grouped.gpuBytes - twice.gpuBytes).toBeGreaterThanOrEqual(4 * 256 * 256);
});

test('a frame can have more scenes and layers than are usually kept, and hidden ones are left out', async () => {
  const rows = await inPage(async ({ stage, layer, Scene, letters }) => {
    const { renderer, scene } = await stage(20, 2);
    scene.sprite({ size: 9, rgb: 'lime' });
    const shown = Array.from({ length: 20 }, (_, x) => {
      const own = new Scene();
      own.sprite({ size: 9, rgb: 'red' });
      return [
        layer(own, { rect: [x, 0, x + 1, 1], visible: x !== 3 }),
        layer(scene, { rect: [x, 1, x + Number(x !== 5), 2] }),
      ];
    }).flat();
    renderer.render(shown);
    return [...letters(await renderer.snapshot(shown)), ...letters(await renderer.snapshot([]))];
  });
  expect(rows).toEqual([`RRR.${'R'.repeat(16)}`, `GGGGG.${'G'.repeat(14)}`, '.'.repeat(20), '.'.repeat(20)]);
});

test("pick goes by each layer's rectangle and camera, from the top, and stops at an opaque one", async () => {
  const found = await inPage(async ({ stage, layer, Scene }) => {
    const { renderer, scene } = await stage(100, 100);
    const hud = new Scene();
    const sprites = {
      ground: scene.sprite({ xy: [50, 50], size: 100 }),
      far: scene.sprite({ xy: [300, 100], size: 20 }),
      button: hud.sprite({ xy: [30, 60], size: 10 }),
    };
    const minimap = layer(scene, { rect: [60, -10, 100, 20], camera: { zoom: 0.1, y: -50 } });
    const faded = layer(hud, { alpha: 0.5 });
    const at = async (x: number, y: number, options = {}) => {
      const sprite = await renderer.pick([scene, minimap, faded], x, y, options);
      return Object.keys(sprites).find((name) => sprites[name] === sprite) ?? 'nothing';
    };
    const found = [
      await at(90, 5),
      await at(80, 15),
      await at(30, 60),
      await at(30, 60, { minAlpha: 0.6 }),
      await at(37, 60, { radius: 5 }),
    ];
    found.push(await at(37, 60, { radius: 5, among: sprites.button }));
    minimap.background = 'black';
    found.push(await at(80, 15), await at(80, 25));
    faded.visible = false;
    return [...found, await at(30, 60)];
  });
  expect(found).toEqual(['far', 'ground', 'button', 'ground', 'ground', 'button', 'nothing', 'ground', 'ground']);
});

test('start advances each clock once, so that a menu moves while the world is paused', async () => {
  const [world, menu, other, passed] = await inPage(async ({ stage, layer, Scene, Clock, until }) => {
    const { renderer, scene, clock } = await stage();
    const [menu, other] = [new Scene({ clock: new Clock() }), new Scene({ clock: new Clock() })];
    clock.paused = true;
    let [frames, passed] = [0, 0];
    const stop = renderer.start(
      [scene, menu, layer(menu), layer(other, { visible: false })],
      (dt) => ((passed += dt), frames++),
    );
    await until(() => frames > 3);
    stop();
    return [clock.time, menu.clock.time, other.clock.time, passed];
  });
  expect(passed).toBeGreaterThan(0);
  expect([world, menu, other]).toEqual([0, passed, passed]);
});

test('a flash mixes toward white and keeps alpha, with a texture or without, and when splatted', async () => {
  const [row, splatted] = await inPage(async ({ stage, loadTexture, image, marks, pixel, each }) => {
    const { renderer, scene } = await stage(5, 1, { background: 'transparent' });
    const texture = await loadTexture(image(['R_']), { filter: 'nearest' });
    const sprite = scene.sprite({ texture, anchor: 0, rgb: [0.6, 1, 1], alpha: 0.8 });
    scene.spawn(2, { x: each([2, 3]), size: 1, anchor: 0, rgb: 'blue', flash: each([0.2, 7]) });
    scene.sprite({ texture: marks, frame: marks.index('square'), x: 4, size: 1, anchor: 0, rgb: 'lime', flash: -1 });
    renderer.render(scene);
    sprite.flash = 0.5;
    const picture = await renderer.snapshot(scene);
    const crowd = await stage(2, 1);
    crowd.scene.spawn(5000, { texture, anchor: 0, blend: 'add', flash: 0.25, alpha: each((at) => Number(at < 1)) });
    return [[...picture.data], pixel(await crowd.renderer.snapshot(crowd.scene), 0, 0)];
  });
  const expected = [
    204, 128, 128, 204, 0, 0, 0, 0, 51, 51, 255, 255, 255, 255, 255, 255, 0, 255, 0, 255, 255, 64, 64, 255,
  ];
  expect([...row, ...splatted].filter((value, at) => Math.abs(value - expected[at]) > 1)).toEqual([]);
});

test('a camera that snaps puts corners on whole device pixels, for the picture and for pick', async () => {
  const { rows, picked } = await inPage(async ({ stage, loadTexture, image, marks, letters }) => {
    const { renderer, scene } = await stage(4, 1, { pixelRatio: 2 });
    const texture = await loadTexture(image(['RG', 'BW']));
    const sprite = scene.sprite({ texture, size: 1, xy: [1.2, 0.6] });
    scene.sprite({ texture: marks, frame: marks.index('square'), size: 0.5, xy: [2.9, 0.3], anchor: 0 });
    scene.camera.snap = true;
    const rows = letters(await renderer.snapshot(scene));
    return {
      rows,
      picked: [(await renderer.pick(scene, 0.55, 0.5)) === sprite, (await renderer.pick(scene, 1.6, 0.5)) === sprite],
    };
  });
  expect(rows).toEqual(['.RG.....', '.BW...W.']);
  expect(picked).toEqual([true, false]);
});

test('a snapshot at another ratio leaves the canvas as it is', async () => {
  const result = await inPage(async ({ stage, layer, letters, failure }) => {
    const { renderer, scene, canvas } = await stage(2, 1);
    scene.sprite({ size: 9 });
    const shown = layer(scene, { rect: [1, 0, 2, 1], blend: 'add' });
    return [
      letters(await renderer.snapshot(shown, { pixelRatio: 2 })),
      canvas.width,
      letters(await renderer.snapshot(shown)),
      await failure(() => renderer.snapshot(shown, { pixelRatio: 1e6 })),
      await failure(() => renderer.render([scene, null as never])),
      await failure(() => renderer.render([shown, shown])),
    ];
  });
  expect(result).toEqual([
    ['..WW', '..WW'],
    2,
    ['.W'],
    expect.stringMatching(/pixelRatio of 1000000 .* Give a smaller/),
    expect.stringMatching(/Item 1 of the list must be a Scene or a layer, not null/),
    expect.stringMatching(/make two layers/),
  ]);
});

webGpuTest('layers that are encoded one after the other, and submitted together, keep their own pictures', async () => {
  const pixels = await inPage(async ({ stage, layer, Scene, bloom }) => {
    const { renderer } = await stage();
    const { device } = renderer;
    const [encoder, buffer] = [device.createCommandEncoder(), device.createBuffer({ size: 512, usage: 9 })];
    ['red', 'lime'].forEach((rgb, at) => {
      const scene = new Scene();
      scene.sprite({ rgb });
      const texture = device.createTexture({ size: [1, 1], format: at ? 'rgba8unorm-srgb' : 'rgba8unorm', usage: 17 });
      renderer.encode(layer(scene, { effects: [bloom({ strength: 0.5 + at })] }), encoder, texture);
      encoder.copyTextureToBuffer({ texture }, { buffer, offset: 256 * at }, [1, 1]);
    });
    device.queue.submit([encoder.finish()]);
    await buffer.mapAsync(1);
    return [...new Uint8Array(buffer.getMappedRange())].filter((_, at) => at % 256 < 4);
  });
  expect(pixels).toEqual([255, 0, 0, 255, 0, 255, 0, 255]);
});
