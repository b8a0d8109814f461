// Pictures are rows of letters: Red, Green, Blue, Yellow, Cyan, Magenta, White, `.` for black and `_` for clear.
import { describe, expect, test } from 'vitest';
import { usePage } from '../support/page.js';

const inPage = usePage();

describe.each(['gpu', 'cpu'] as const)('with the %s evaluator', (evaluator) => {
  test.each(['sprite', 'batch'])(
    'a %s is placed, turned, scaled and anchored, before its kernels compile and after',
    async (kind) => {
      const pictures = await inPage(
        async ({ stage, loadTexture, image, letters, lerp, each }, evaluator, kind) => {
          const { renderer, scene, clock } = await stage(8, 4, { evaluator });
          const texture = await loadTexture(image(['RG']), { filter: 'nearest' });
          const to = (end: number) => lerp(0, 2 * end, { dt: kind === 'batch' ? each([100]) : 100 });
          const add = (props) => (kind === 'batch' ? scene.spawn(1, props) : scene.sprite(props));
          add({ texture, xy: [to(1), to(0.5)] });
          add({ texture, xy: [to(0.5), 3], rot: to(90) });
          add({ texture, xy: [5, 1], scale: [to(-2), 2] });
          add({ xy: [8, 4], size: [3, 1], anchor: [1, 1], rgb: [to(1), 1, 0] });
          add({ visible: false });
          clock.time = 50;
          const first = letters(await renderer.snapshot(scene));
          await renderer.ready(scene);
          clock.time = 0;
          renderer.render(scene);
          clock.time = 50;
          return { first, second: letters(await renderer.snapshot(scene)), onCpu: renderer.stats.cpuEvaluated > 0 };
        },
        evaluator,
        kind,
      );
      const expected = ['RG.GGRR.', '...GGRR.', 'R.......', 'G....YYY'];
      expect(pictures).toEqual({ first: expected, second: expected, onCpu: evaluator === 'cpu' });
    },
  );
});

test('tint, alpha and the four blend modes follow their formulas', async () => {
  const row = await inPage(async ({ stage, pixel }) => {
    const { renderer, scene } = await stage(5, 1, { background: [0.4, 0.4, 0.4] });
    for (const [at, blend] of (['normal', 'add', 'multiply', 'screen'] as const).entries())
      scene.sprite({ xy: [at + 0.5, 0.5], size: 1, rgba: [1, 0.5, 0, 0.5], blend });
    const picture = await renderer.snapshot(scene);
    return [0, 1, 2, 3, 4].map((x) => pixel(picture, x, 0));
  });
  const expected = [
    [0.7, 0.45, 0.2],
    [0.9, 0.65, 0.4],
    [0.4, 0.3, 0.2],
    [0.7, 0.55, 0.4],
    [0.4, 0.4, 0.4],
  ];
  row.forEach((found, x) =>
    [...expected[x], 1].forEach((channel, at) => expect(Math.abs(found[at] - 255 * channel)).toBeLessThan(1.6)),
  );
});

test('sprites are drawn by z, then by creation, whatever was removed or overridden', async () => {
  const pictures = await inPage(async ({ stage, letters, lerp, index }) => {
    const { renderer, scene } = await stage(5, 1);
    const bar = (x: number, rgb) => scene.sprite({ x, anchor: 0, size: [5, 1], rgb });
    const look = async () => letters(await renderer.snapshot(scene))[0];
    const [a, b] = [bar(0, [1, 0, 0]), bar(lerp(1, 1, { dt: 9 }) as never, [0, 1, 0]), bar(2, [0, 0, 1])];
    const pictures = [await look()];
    a.remove();
    bar(3, [1, 1, 0]);
    pictures.push(await look());
    b.z = 1;
    pictures.push(await look());
    b.z = 0;
    const batch = scene.spawn(5, { x: index, anchor: 0, size: 1, z: -1 });
    pictures.push(await look());
    batch.at(2).set({ z: 0, green: 0 });
    batch.at(0).visible = false;
    pictures.push(await look());
    batch.at(4).remove();
    batch.set({ z: 2, visible: true });
    return [...pictures, await look()];
  });
  expect(pictures).toEqual(['RGBBB', '.GBYY', '.GGGG', 'WGBYY', '.GMYY', 'WWMWY']);
});

test('order survives thousands of additions, removals and changes of z', async () => {
  const wrong = await inPage(async ({ stage, pixel, loadTexture, image }) => {
    const { renderer, scene } = await stage(64, 1);
    const textures = [undefined, await loadTexture(image(['W']))];
    let state = 1;
    const next = (below: number) => (state = (state * 48_271) % 2_147_483_647) % below;
    let sprites: ReturnType<typeof scene.sprite>[] = [];
    let wrong = 0;
    for (let round = 0; round < 60; round++) {
      for (let nth = next(80); nth > 0; nth--)
        sprites.push(
          scene.sprite({
            xy: [next(70) + 0.5, 0.5],
            size: 1,
            z: round % 3 ? 5 : next(6),
            red: (1 + next(255)) / 255,
            texture: textures[Number(next(9) === 0)],
          }),
        );
      for (const sprite of sprites) if (next(round % 7 ? 30 : 2) === 0) sprite.remove();
      sprites = sprites.filter(({ removed }) => !removed);
      if (round % 4 === 0) for (const sprite of sprites) if (next(20) === 0) sprite.z = next(6);
      const picture = await renderer.snapshot(scene);
      const inOrder = sprites.toSorted((a, b) => a.z - b.z);
      for (let x = 0; x < 64; x++)
        if (
          pixel(picture, x, 0)[0] !== Math.round(255 * (inOrder.findLast((sprite) => sprite.x === x + 0.5)?.red ?? 0))
        )
          wrong++;
    }
    return wrong;
  });
  expect(wrong).toBe(0);
});

test('a run of specks covers the same pixels as quads would, even with edges on pixel centres', async () => {
  const result = await inPage(async ({ stage, index, random, loadTexture, image }) => {
    const { renderer, scene } = await stage(1400, 400);
    const texture = await loadTexture(image(['RG', 'BY']), { filter: 'nearest' });
    const grid = [
      index.mod(175).mul(8).add(random(0, 2).floor().mul(0.5)).add(3),
      index.div(175).floor().mul(8).add(3.5),
    ] as const;
    const sign = () => random(0, 2).floor().mul(2).sub(1);
    const specks = scene.spawn(8400, {
      xy: grid,
      size: [3, 2],
      rot: random(0, 4).floor().mul(90),
      scale: [sign(), sign()],
    });
    const large = scene.sprite({ xy: [200, 395], size: [100, 4] });
    const differing = async () => {
      const pictures = [];
      for (const visible of [true, false]) {
        large.visible = visible;
        pictures.push((await renderer.snapshot(scene)).data.subarray(0, 4 * 1400 * 390));
      }
      return [
        pictures[1].filter((value, at) => at % 4 === 0 && value).length,
        pictures[0].filter((value, at) => value !== pictures[1][at]).length,
      ];
    };
    const plain = await differing();
    for (const target of [specks, large]) target.texture = texture;
    specks.set({ size: 4, xy: [grid[0].floor(), grid[1].floor()] });
    return [plain, await differing()];
  });
  expect(result).toEqual([
    [8400 * 6, 0],
    [8400 * 8, 0],
  ]);
});

test('culling keeps a sprite whose centre is out of view, and the camera pans, zooms, turns and projects', async () => {
  const pictures = await inPage(async ({ stage, letters, loadTexture, image, lerp }) => {
    const { renderer, scene, clock } = await stage(4, 4);
    const look = async () => letters(await renderer.snapshot(scene)).join(' ');
    const far = scene.sprite({ xy: [-1000, 3], anchor: 0, size: [1001, 1] });
    scene.sprite({ texture: await loadTexture(image(['RG', 'BY']), { filter: 'nearest' }), xy: [1, 1] });
    const { camera } = scene;
    const pictures = [await look()];
    far.remove();
    camera.x = lerp(0, -4, { dt: 100 });
    clock.time = 50;
    pictures.push(await look());
    Object.assign(camera, { xy: [1, 1], anchor: [0.5, 0.5], zoom: 2, rot: 90 });
    pictures.push(await look());
    Object.assign(camera, { xy: [0, 0], anchor: null, zoom: 1, rot: 0, projection: [0, 4, 4, 0] });
    return [...pictures, await look(), camera.toScreen(1, 1).join()];
  });
  expect(pictures).toEqual([
    'RG.. BY.. .... W...',
    '..RG ..BY .... ....',
    'GGYY GGYY RRBB RRBB',
    '.... .... RG.. BY..',
    '1,3',
  ]);
});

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

describe('emitters', () => {
  test('give the same picture at any frame rate, with randoms drawn anew', async () => {
    const result = await inPage(async ({ stage, lerp, random, largestGap }) => {
      const pictures = [];
      for (const [step, evaluator] of [
        [60_250, 'gpu'],
        [250, 'gpu'],
        [1205, 'cpu'],
      ] as const) {
        const { renderer, scene, clock } = await stage(64, 64, { evaluator });
        const origin = [lerp(0, 64, { dt: 900, extend: 'reverse' }), 0] as const;
        scene.emitter({
          capacity: 37,
          life: random(300, 900, { seed: 1 }),
          rate: 0.05,
          origin,
          y: random(0, 64, { seed: 2 }).floor(),
          size: 3,
          red: lerp(1, 0, { dt: 900 }),
        });
        await renderer.ready(scene);
        while (clock.time < 60_250) {
          clock.time += step;
          renderer.compute(scene);
        }
        pictures.push((await renderer.snapshot(scene)).data);
        clock.time += 37 * 20;
        if (step === 250)
          pictures.unshift((await renderer.snapshot(scene)).data.map((value, at) => (at % 4 === 1 ? value : 0)));
      }
      const rowsLit = (data: Uint8ClampedArray) =>
        [...new Set([...data].flatMap((value, at) => (at % 4 === 1 && value ? at >> 8 : [])))].join();
      return {
        gaps: [2, 3].map((at) => largestGap(pictures[1], pictures[at])),
        lit: rowsLit(pictures[1]).length > 20,
        anew: rowsLit(pictures[0]) !== rowsLit(pictures[1]),
      };
    });
    expect(result).toEqual({ gaps: [0, expect.toSatisfy((gap) => gap <= 1)], lit: true, anew: true });
  });

  test('leave an even trail behind an anim, a followed sprite, a proxy and a function, in one long frame', async () => {
    const picture = await inPage(async ({ stage, lerp, letters, AnimProxy }) => {
      const { renderer, scene, clock } = await stage(13, 4);
      const run = lerp(0, 12, { dt: 120 });
      const proxy = new AnimProxy(0);
      const origins = [run, scene.sprite({ x: run, visible: false }).attrgetter('x'), proxy, () => proxy.value];
      origins.forEach((x, y) =>
        scene.emitter({ capacity: 20, life: 1000, rate: 1 / 30, origin: [x, y], anchor: 0, size: 1 }),
      );
      clock.time = 120;
      proxy.value = 12;
      return letters(await renderer.snapshot(scene));
    });
    expect(picture).toEqual(Array(4).fill('...W..W..W..W'));
  });

  test('draw neither the dead nor the unborn, and draw the newest on top', async () => {
    const pictures = await inPage(async ({ stage, lerp, letters }) => {
      const { renderer, scene, clock } = await stage(4, 1);
      const emitter = scene.emitter({
        capacity: 3,
        life: 35,
        anchor: 0,
        size: [2, 1],
        red: lerp(0, 1, { startt: 5, dt: 0 }),
      });
      for (const x of [3, 0, 1, 2]) {
        clock.time += 10;
        emitter.burst(1, [x, 0]);
      }
      const pictures = [];
      for (const time of [40, 56, 80, 30, 10]) {
        clock.time = time;
        pictures.push(letters(await renderer.snapshot(scene))[0]);
      }
      return pictures;
    });
    expect(pictures).toEqual(['WWCC', '.WWW', '....', 'WCC.', '....']);
  });
});
