// Splatting against the rasteriser, and against sums that are worked out by hand.
import { expect } from 'vitest';
import { usePage, webGpuTest as test } from '../support/page.js';

const inPage = usePage();

test.each(['dots', 'shapes', 'plain', 'textured', 'atlas', 'emitter', 'see-through', 'pages'])(
  'splatted %s give the picture that the rasteriser does, with large ones among them and in their place in the order',
  async (kind) => {
    const result = await inPage(async (L, kind) => {
      const texture = await L.loadTexture(L.noise(8, 8, 1), { mipmaps: kind === 'atlas' });
      const looks = {
        shapes: { texture: L.marks, frame: L.index.mod(8), scaleY: L.random(0.5, 1.5), rot: L.random(0, 360) },
        plain: { rot: L.index.mod(2).mul(30) },
        textured: { texture },
        atlas: { texture: L.gridAtlas(texture, { frameWidth: 4, frameHeight: 4 }), frame: L.index.mod(4), u: 0.25 },
      };
      const device = await L.limitedDevice(kind === 'pages' ? { maxComputeWorkgroupsPerDimension: 32 } : {});
      const background = kind === 'see-through' ? [0, 0, 0.2, 0.2] : 'black';
      const [splatting, rastering] = [
        await L.stage(256, 256, { background, device }),
        await L.stage(256, 256, { background, device, splat: false }),
      ];
      const { scene } = splatting;
      const spread = () => L.random(-70, 70);
      const props = {
        parent: scene.container({ xy: [128, 128], scale: 2 }),
        x: spread(),
        y: spread(),
        size: 1,
        scaleX: 1,
        rgba: [L.random(0, 1), 0.5, 1, 0.4],
        blend: 'add',
        ...(looks[kind] ?? { texture: L.marks }),
      } as const;
      scene.sprite({ xy: [60, 60], size: 80, rgb: [0.3, 0, 0] });
      const scale = L.index.mod(50).min(1).mul(-5).add(L.random(5.4, 8));
      const sized = kind === 'shapes' ? { ...props, scaleX: scale } : { ...props, scaleX: undefined, scale };
      if (kind === 'emitter') scene.emitter({ ...sized, capacity: 5000, life: 99 }).burst(5000);
      else scene.spawn(5000, sized);
      scene.sprite({ xy: [200, 200], size: 40, rgb: [0, 1, 0] });
      const pictures = [await splatting.renderer.snapshot(scene), await rastering.renderer.snapshot(scene)];
      const [ours, theirs] = pictures.map(L.lightOf);
      const sum = (values: number[]) => values.reduce((total, value, at) => total + (at % 4 < 3 ? value : 0), 0);
      return {
        extraDraws: splatting.renderer.stats.drawCalls > rastering.renderer.stats.drawCalls,
        light: sum(ours) / sum(theirs),
        differing: ours.filter((value, at) => Math.abs(value - theirs[at]) > 12).length / ours.length,
        covered: L.pixel(pictures[0], 200, 200),
      };
    }, kind);
    expect(result.extraDraws).toBe(true);
    expect(result.light).toBeCloseTo(1, 2);
    // The rasteriser moves corners to a sixteenth of a pixel, so a hard edge now and then takes in another centre.
    expect(result.differing).toBeLessThan(/plain|textured|atlas/.test(kind) ? 0.025 : 0.0005);
    expect(result.covered).toEqual([0, 255, 0, 255]);
  },
);

test('faint light adds up, and keeps its brightness as a zoom takes sprites from splatting to the rasteriser', async () => {
  const greys = await inPage(async ({ stage, index, pixel }) => {
    const { renderer, scene } = await stage(32, 32);
    scene.spawn(5000, { x: index.div(500).floor().mul(999), size: 4, alpha: 0.001, blend: 'add' });
    const greys = [];
    for (const zoom of [1, 1.9, 2.1, 6]) {
      Object.assign(scene.camera, { zoom, anchor: [0.5, 0.5] });
      greys.push(pixel(await renderer.snapshot(scene), 16, 16)[0] / 255);
    }
    return greys;
  });
  for (const grey of greys) expect(Math.abs(grey - 0.5)).toBeLessThan(0.025);
});

test('in a float target, 500 sprites at 0.001 give a half, and 0.002 is not 0.005', async () => {
  const sums = await inPage(async ({ stage, each, readHalfFloats }) => {
    const { renderer, scene } = await stage(3, 1);
    const look = { y: 0.5, size: 1, blend: 'add' } as const;
    scene.spawn(500, { ...look, x: 0.5, alpha: 0.001 });
    scene.spawn(2, { ...look, x: each([1.5, 2.5]), alpha: each([0.002, 0.005]) });
    return (await readHalfFloats(renderer, scene, 3, 1)).filter((_, at) => at % 4 === 0);
  });
  [0.5, 0.002, 0.005].forEach((sum, at) => expect(Math.abs(sums[at] / sum - 1)).toBeLessThan(0.05));
});

test('a million on one pixel saturate, at counts that would wrap to nothing too', async () => {
  const rows = await inPage(async ({ stage, letters }) => {
    const { renderer, scene } = await stage(3, 1);
    const look = { y: 0.5, size: 1, blend: 'add' } as const;
    scene.spawn(2 ** 20, { ...look, x: 0.5, rgb: [1, 1, 0] });
    scene.spawn(2 ** 16, { ...look, x: 2.5, rgb: [0, 0, 1] });
    return letters(await renderer.snapshot(scene));
  });
  expect(rows).toEqual(['Y.B']);
});

test('splatted light follows an image, a resize, a seek and a new device, and a pick goes by z', async () => {
  const result = await inPage(async ({ stage, letters, loadTexture, image, lerp, index, renew }) => {
    const { renderer, scene, clock } = await stage(2, 1);
    const texture = await loadTexture(image(['R']));
    const x = lerp(0.5, 2.5, { dt: 100 });
    const batch = scene.spawn(5000, { texture, x, y: 0.5, z: index.neg().add(x), blend: 'add' });
    const rows = [];
    const look = async () => rows.push(...letters(await renderer.snapshot(scene)));
    await look();
    texture.update(image(['G']));
    await look();
    clock.time = 100;
    renderer.resize(3, 1);
    await look();
    clock.time = 50;
    await renew(renderer);
    await look();
    return { rows, draws: renderer.stats.drawCalls, picked: (await renderer.pick(scene, 1.5, 0.5)) === batch.at(0) };
  });
  expect(result).toEqual({ rows: ['R.', 'G.', '..G', '.G.'], draws: 2, picked: true });
});

test("a run of true circles has the picture of the marks' general shader", async () => {
  const gap = await inPage(async ({ stage, marks, random, largestGap }) => {
    const { renderer, scene } = await stage(200, 200);
    const look = {
      texture: marks,
      size: 1,
      scale: random(0.2, 9),
      rot: random(0, 90),
      rgba: [random(0, 1), 1, 0, 0.7],
    };
    scene.spawn(9000, { ...look, x: random(-500, 700), y: random(-500, 700) });
    const circles = (await renderer.snapshot(scene)).data;
    scene.sprite({ ...look, scale: [1, 2], rot: 0, rgba: [0, 0, 0, 0], frame: 3 });
    return largestGap(circles, (await renderer.snapshot(scene)).data);
  });
  expect(gap).toBeLessThanOrEqual(1);
});
