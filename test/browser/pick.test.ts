import { describe, expect, test } from 'vitest';
import { usePage } from '../support/page.js';

const inPage = usePage();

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
