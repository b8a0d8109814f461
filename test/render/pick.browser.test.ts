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

test('with a radius, a miss gives the sprite whose quad is nearest, and minAlpha passes over faint ones', async () => {
  const { found, expected } = await inPage(async ({ stage, seeded }) => {
    const { renderer, scene } = await stage(100, 100);
    Object.assign(scene.camera, { rot: 30, zoom: 2 });
    const next = seeded(5);
    const parent = scene.container({ alpha: 0.5, rot: 30 });
    const sprites = Array.from({ length: 12 }, (_, at) =>
      scene.sprite({
        parent,
        xy: [50 * next(), 50 * next()],
        rot: 360 * next(),
        size: [10, 4],
        alpha: at % 2 ? 1 : 0.2,
      }),
    );
    const distance = (sprite: (typeof sprites)[number], x: number, y: number) => {
      const local = new DOMMatrix()
        .scale(2)
        .translate(sprite.x, sprite.y)
        .rotate(sprite.rot)
        .inverse()
        .transformPoint({ x, y });
      return 2 * Math.hypot(Math.max(Math.abs(local.x) - 5, 0), Math.max(Math.abs(local.y) - 2, 0));
    };
    const probes = Array.from({ length: 60 }, (_, at) => ({
      x: 100 * next(),
      y: 100 * next(),
      radius: 4 * (at % 4),
      minAlpha: at % 3 ? 0 : 0.5,
    }));
    return {
      found: await Promise.all(
        probes.map(async ({ x, y, ...options }) => sprites.indexOf((await renderer.pick(scene, x, y, options))!)),
      ),
      expected: probes.map(({ x, y, radius, minAlpha }) => {
        const near = sprites
          .filter((sprite) => 0.5 * sprite.alpha >= minAlpha && distance(sprite, x, y) <= radius)
          .reverse();
        return sprites.indexOf(near.sort((a, b) => distance(a, x, y) - distance(b, x, y))[0]);
      }),
    };
  });
  expect(found).toEqual(expected);
  expect(new Set(found).size).toBeGreaterThan(7);
});
