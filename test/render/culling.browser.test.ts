// Pictures are rows of letters: Red, Green, Blue, Yellow, Cyan, Magenta, White, `.` for black and `_` for clear.
import { expect, test } from 'vitest';
import { usePage } from '../support/page.js';

const inPage = usePage();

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
