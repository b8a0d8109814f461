// Pictures are rows of letters: Red, Green, Blue, Yellow, Cyan, Magenta, White, `.` for black and `_` for clear.
import { expect, test } from 'vitest';
import { usePage } from '../support/page.js';

const inPage = usePage();

test('update takes pixel data, a canvas and a bitmap in place, for a grid of the texture too, and outlives a lost device', async () => {
  const result = await inPage(async ({ stage, loadTexture, gridAtlas, image, letters, lose }) => {
    const { renderer, scene } = await stage(5, 1, { own: true });
    const texture = await loadTexture(image(['RGB']), { filter: 'nearest' });
    scene.sprite({ texture, anchor: 0 });
    scene.sprite({ texture: gridAtlas(texture, { frameWidth: 1, frameHeight: 1 }), frame: 1, anchor: 0, x: 4 });
    const canvas = new OffscreenCanvas(3, 1);
    canvas.getContext('2d')!.putImageData(image(['MW_']), 0, 0);
    const bytes = new Uint8Array(image(['YCY']).data);
    const [rows, sizes] = [letters(await renderer.snapshot(scene)), new Set<number>()];
    for (const source of [{ data: bytes, width: 3, height: 1 }, canvas, await createImageBitmap(image(['GBG']))]) {
      texture.update(source);
      bytes.fill(0);
      if ('close' in source) source.close();
      rows.push(...letters(await renderer.snapshot(scene)));
      sizes.add(renderer.stats.gpuBytes);
    }
    await lose(renderer);
    return [...rows, ...letters(await renderer.snapshot(scene)), sizes.size];
  });
  expect(result).toEqual(['RGB.G', 'YCY.C', 'MW..W', 'GBG.B', 'GBG.B', 1]);
});

test('update makes the mipmaps again', async () => {
  const picture = await inPage(async ({ stage, loadTexture, image, letters }) => {
    const { renderer, scene } = await stage(1, 1);
    const texture = await loadTexture(image(Array(8).fill('RRRRRRRR')), { mipmaps: true });
    scene.sprite({ texture, anchor: 0, size: 1 });
    renderer.render(scene);
    texture.update(image(Array(8).fill('BBBBBBBB')));
    return letters(await renderer.snapshot(scene));
  });
  expect(picture).toEqual(['B']);
});

test('update follows a playing video', async () => {
  const colours = await inPage(async ({ stage, loadTexture, pixel }) => {
    const { renderer, scene } = await stage(16, 16);
    const context = Object.assign(document.createElement('canvas'), { width: 16, height: 16 }).getContext('2d')!;
    context.fillStyle = 'red';
    const painting = setInterval(() => context.fillRect(0, 0, 16, 16), 20);
    const video = Object.assign(document.createElement('video'), {
      muted: true,
      srcObject: context.canvas.captureStream(),
    });
    await video.play();
    const texture = await loadTexture(video);
    scene.sprite({ texture, anchor: 0 });
    const strongest = async () => pixel(await renderer.snapshot(scene), 8, 8).findIndex((value) => value > 200);
    const colours = [await strongest()];
    for (context.fillStyle of ['lime', 'blue']) {
      for (let tries = 0; tries < 500 && (await strongest()) === colours.at(-1); tries++) {
        await new Promise((resolve) => setTimeout(resolve, 20));
        texture.update(video);
      }
      colours.push(await strongest());
    }
    clearInterval(painting);
    return colours;
  });
  expect(colours).toEqual([0, 1, 2]);
});

test('a bad update throws and leaves the pixels', async () => {
  const [messages, picture] = await inPage(async ({ stage, loadTexture, image, letters, failure, marks }) => {
    const { renderer, scene } = await stage(2, 1);
    const [texture, gone] = await Promise.all([0, 1].map(() => loadTexture(image(['RG']))));
    gone.destroy();
    scene.sprite({ texture, anchor: 0 });
    const sources = [
      'a.png',
      image(['R']),
      { data: new Uint8Array(7), width: 2, height: 1 },
      document.createElement('video'),
      { width: 2, height: 1 },
    ];
    const attempts = [
      ...sources.map((source) => () => texture.update(source as never)),
      ...[gone, marks].map((other) => () => other.update(image(['BB']))),
    ];
    return [await Promise.all(attempts.map(failure)), letters(await renderer.snapshot(scene))];
  });
  const expected = [
    /not 'a.png'/,
    /1 × 1 pixels for a texture of 2 × 1/,
    /8 bytes.*not 7/,
    /no frame yet/,
    /Could not read/,
    /destroyed/,
    /0 images/,
  ];
  expect(messages).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
  expect(picture).toEqual(['RG']);
});
