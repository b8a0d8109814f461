// Pictures are rows of letters: Red, Green, Blue, Yellow, Cyan, Magenta, White, `.` for black and `_` for clear.
import { describe, expect, test } from 'vitest';
import { usePage } from '../support/page.js';

const inPage = usePage();

describe('textures', () => {
  test('are premultiplied: no dark fringe, and half alpha is half', async () => {
    const [darkest, half] = await inPage(async ({ stage, loadTexture, image, pixel }) => {
      const white = await stage(32, 16, { background: '#fff' });
      white.scene.sprite({ texture: await loadTexture(image(['W_'])), xy: [16, 8], scale: 16 });
      const black = await stage(1, 1);
      black.scene.sprite({
        texture: await loadTexture(new ImageData(Uint8ClampedArray.of(255, 255, 255, 128), 1)),
        size: 4,
      });
      return [
        Math.min(...(await white.renderer.snapshot(white.scene)).data),
        pixel(await black.renderer.snapshot(black.scene), 0, 0)[0],
      ];
    });
    expect(darkest).toBeGreaterThanOrEqual(254);
    expect(Math.abs(half - 128)).toBeLessThanOrEqual(1);
  });

  test('load from every kind of source, and are freed by destroy', async () => {
    const result = await inPage(async ({ stage, loadTexture, image, imageUrl, letters, failure }) => {
      const { renderer, scene } = await stage(7, 1);
      const url = await imageUrl(['M']);
      const canvases = [
        new OffscreenCanvas(1, 1),
        Object.assign(document.createElement('canvas'), { width: 1, height: 1 }),
      ];
      for (const canvas of canvases) (canvas as OffscreenCanvas).getContext('2d')!.putImageData(image(['C']), 0, 0);
      const sources = [
        url,
        await (await fetch(url)).blob(),
        Object.assign(new Image(), { src: url }),
        image(['R']),
        await createImageBitmap(image(['G'])),
        ...canvases,
      ];
      const textures = await Promise.all(sources.map((source) => loadTexture(source)));
      textures.forEach((texture, at) => scene.sprite({ texture, xy: [at + 0.5, 0.5] }));
      const before = letters(await renderer.snapshot(scene))[0];
      textures[3].destroy();
      const after = letters(await renderer.snapshot(scene))[0];
      const { gpuBytes } = renderer.stats;
      for (const texture of textures) texture.destroy();
      renderer.render(scene);
      return [
        before,
        after,
        gpuBytes - renderer.stats.gpuBytes,
        await failure(() => scene.sprite({ texture: textures[3] })),
      ];
    });
    expect(result).toEqual(['MMMRGCC', 'MMM.GCC', 4 * 8, expect.stringMatching(/destroyed/)]);
  });

  test.each([
    ['linear', false],
    ['nearest', false],
    ['linear', true],
    ['nearest', true],
  ] as const)('a black frame among bright neighbours never bleeds (%s, mipmaps %s)', async (filter, mipmaps) => {
    const found = await inPage(
      async ({ stage, atlas }, filter, mipmaps) => {
        const { renderer, scene } = await stage(200, 120, { background: [0, 0, 1] });
        const rows = Array.from({ length: 64 }, (_, y) =>
          Array.from({ length: 64 }, (_, x) =>
            (x === 1 && y === 1) || (x >= 13 && x < 50 && y >= 7 && y < 42) ? '.' : 'W',
          ).join(''),
        );
        const texture = await atlas(
          { frames: { dot: { frame: { x: 1, y: 1, w: 1, h: 1 } }, slab: { frame: { x: 13, y: 7, w: 37, h: 35 } } } },
          rows,
          { filter, mipmaps },
        );
        scene.sprite({ texture, xy: [60.3, 60.7], scale: 100 });
        for (const [nth, scale] of [0.03, 0.07, 0.13, 0.3, 0.6].entries())
          scene.sprite({ texture, frame: 1, xy: [150.4, 6 + 22 * nth], scale, rot: 20 });
        const { data } = await renderer.snapshot(scene);
        return {
          bright: data.filter((value, at) => at % 4 === 0 && value > 0).length,
          black: data.filter((value, at) => at % 4 === 2 && value === 0).length,
        };
      },
      filter,
      mipmaps,
    );
    expect(found.bright).toBe(0);
    expect(found.black).toBeGreaterThan(10_550);
  });

  test('mipmaps average what is drawn small', async () => {
    const reds = await inPage(async ({ stage, loadTexture, image, pixel }) => {
      const { renderer, scene } = await stage(2, 1);
      const stripes = image(Array(16).fill('W...'.repeat(4)));
      for (const mipmaps of [false, true])
        scene.sprite({
          texture: await loadTexture(stripes, { mipmaps, filter: 'nearest' }),
          xy: [mipmaps ? 1.5 : 0.4, 0.5],
          size: 1,
        });
      const picture = await renderer.snapshot(scene);
      return [pixel(picture, 0, 0)[0], pixel(picture, 1, 0)[0]];
    });
    expect(reds).toEqual([0, 64]);
  });

  test('a rotated frame equals a plain one, scrolled too, and scrolling wraps within the frame', async () => {
    const pictures = await inPage(async ({ stage, atlas, letters, loadTexture, image }) => {
      const { renderer, scene } = await stage(11, 2);
      const frames = {
        plain: { frame: { x: 0, y: 0, w: 3, h: 2 } },
        turned: { frame: { x: 3, y: 0, w: 3, h: 2 }, rotated: true },
      };
      const texture = await atlas({ frames }, ['RGBYR', 'YCMCG', 'WWWMB']);
      const sprites = [0, 1].map((frame) => scene.sprite({ texture, frame, anchor: 0, x: 4 * frame }));
      sprites.push(scene.sprite({ texture: await loadTexture(image(['RGB', 'YCM'])), anchor: 0, x: 8 }));
      const first = letters(await renderer.snapshot(scene));
      for (const sprite of sprites) sprite.uv = [4 / 3, -0.5];
      return [first, letters(await renderer.snapshot(scene))];
    });
    expect(pictures).toEqual([
      ['RGB.RGB.RGB', 'YCM.YCM.YCM'],
      ['CMY.CMY.CMY', 'GBR.GBR.GBR'],
    ]);
  });

  test('a trimmed frame equals its untrimmed copy, flipped, and enlarged with a linear filter', async () => {
    const result = await inPage(async ({ stage, atlas, letters, largestGap }) => {
      const { renderer, scene } = await stage(64, 64);
      const rows = [
        '________RG',
        '________BY',
        '________CM',
        '__________',
        '_RG_______',
        '_BY_______',
        '_CM_______',
        '__________',
      ];
      const trimmed = {
        frame: { x: 8, y: 0, w: 2, h: 3 },
        spriteSourceSize: { x: 1, y: 4, w: 2, h: 3 },
        sourceSize: { w: 8, h: 8 },
      };
      const texture = await atlas({ frames: { whole: { frame: { x: 0, y: 0, w: 8, h: 8 } }, trimmed } }, rows);
      const sprite = scene.sprite({ texture });
      const shot = (frame: number, scale: number) => (
        sprite.set({ frame, xy: [4 * scale, 4 * scale], scale: [-scale, scale] }),
        renderer.snapshot(scene)
      );
      const corner = letters(await shot(1, 1))
        .slice(3, 8)
        .map((row) => row.slice(0, 8));
      return { corner, gap: largestGap((await shot(0, 8)).data, (await shot(1, 8)).data) };
    });
    expect(result.corner).toEqual(['........', '.....GR.', '.....YB.', '.....MC.', '........']);
    expect(result.gap).toBeLessThanOrEqual(3);
  });

  test("Aseprite's inner padding is drawn one to one; pivots and scale set the default anchor and size", async () => {
    const result = await inPage(async ({ stage, atlas, letters }) => {
      const { renderer, scene } = await stage(13, 10);
      const inner = Array(10).fill('RG'.repeat(5));
      const padded = {
        frame: { x: 0, y: 0, w: 12, h: 12 },
        spriteSourceSize: { x: 0, y: 0, w: 10, h: 10 },
        sourceSize: { w: 10, h: 10 },
      };
      scene.sprite({
        texture: await atlas({ frames: { padded } }, [
          '_'.repeat(12),
          ...inner.map((row) => `_${row}_`),
          '_'.repeat(12),
        ]),
        xy: [5, 5],
      });
      const halved = await atlas(
        { frames: { a: { frame: { x: 0, y: 0, w: 4, h: 2 }, pivot: { x: 1, y: 0 } } }, meta: { scale: '2' } },
        ['BBBB', 'BBBB'],
      );
      const sprite = scene.sprite({ texture: halved, x: 13 });
      const rows = letters(await renderer.snapshot(scene));
      return [rows[0], rows[9], sprite.size, sprite.anchor];
    });
    expect(result).toEqual(['RGRGRGRGRG.BB', 'RGRGRGRGRG...', [2, 1], [1, 0]]);
  });

  test('gridAtlas and packAtlas give frames; frame is rounded down and clamped', async () => {
    const picture = await inPage(async ({ stage, gridAtlas, packAtlas, loadTexture, image, letters, each, index }) => {
      const { renderer, scene } = await stage(6, 2);
      const sheet = await loadTexture(image(['WWWWW', 'WRWGW', 'WWWWW', 'WBWYW', 'WWWWW']));
      scene.spawn(6, {
        texture: gridAtlas(sheet, { frameWidth: 1, frameHeight: 1, margin: 1, spacing: 1 }),
        anchor: 0,
        x: index,
        frame: each([-5, 0.99, 1, 2.5, 3, 1e9]),
      });
      const texture = await packAtlas({ one: image(['C']), three: image(['MYM']), wide: image(['W'.repeat(4097)]) });
      for (const [name, x] of [
        ['three', 0],
        ['one', 4],
        ['wide', 5],
      ] as const)
        scene.sprite({ texture, frame: texture.index(name), anchor: 0, xy: [x, 1] });
      return letters(await renderer.snapshot(scene));
    });
    expect(picture).toEqual(['RRGBYY', 'MYM.CW']);
  });
});
