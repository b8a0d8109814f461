// Pictures are rows of letters: Red, Green, Blue, Yellow, Cyan, Magenta, White, `.` for black and `_` for clear.
import { expect, test } from 'vitest';
import { platform, usePage } from '../support/page.js';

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

test('half-clear pixels are premultiplied once, wherever they come from', async () => {
  const pixels = await inPage(async ({ stage, loadTexture, packAtlas, textTexture, image, pixel }) => {
    const { renderer, scene } = await stage(1, 1);
    const colour = 'rgba(200, 100, 0, 0.5)';
    const canvases = [
      new OffscreenCanvas(1, 1),
      Object.assign(document.createElement('canvas'), { width: 1, height: 1 }),
    ];
    for (const canvas of canvases)
      Object.assign(canvas.getContext('2d') as CanvasRenderingContext2D, { fillStyle: colour }).fillRect(0, 0, 1, 1);
    const data = new ImageData(Uint8ClampedArray.of(200, 100, 0, 128), 1, 1);
    const bitmaps = [undefined, 'none', 'premultiply'].map((how) =>
      createImageBitmap(data, { premultiplyAlpha: how as 'none' }),
    );
    // WebKit's own canvas takes a bitmap of straight colours for a premultiplied one, and nothing can tell them apart.
    const drawsRightly = (bitmap: ImageBitmap) => {
      const context = new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true })!;
      context.drawImage(bitmap, 0, 0);
      return context.getImageData(0, 0, 1, 1).data[1] < 110;
    };
    const sources = [...canvases, data, ...(await Promise.all(bitmaps)).filter(drawsRightly)];
    const blob = await (canvases[0] as OffscreenCanvas).convertToBlob();
    const textures = [textTexture('█', { color: colour, font: '40px monospace' })];
    for (const source of [...sources, blob]) textures.push(await loadTexture(source), await packAtlas({ source }));
    for (const source of sources) {
      textures.push(await loadTexture(image(['W'])));
      textures.at(-1)!.update(source);
    }
    const sprite = scene.sprite({ xy: [0.5, 0.5] });
    const pixels = [];
    for (sprite.texture of textures) pixels.push(pixel(await renderer.snapshot(scene), 0, 0));
    return pixels;
  });
  expect(pixels).toEqual(
    Array(platform === 'webkit' ? 18 : 21).fill([100, 50, 0, 255].map((value) => expect.closeTo(value, -0.5))),
  );
});

test.skipIf(platform === 'webkit')(
  'a video that seeks keeps its last picture, and can be loaded meanwhile',
  async () => {
    const result = await inPage(async ({ stage, loadTexture, pixel, until }) => {
      const { renderer, scene } = await stage(16, 16);
      const context = Object.assign(document.createElement('canvas'), { width: 16, height: 16 }).getContext('2d')!;
      const painting = setInterval(() => Object.assign(context, { fillStyle: 'lime' }).fillRect(0, 0, 16, 16), 20);
      const recorder = new MediaRecorder(context.canvas.captureStream());
      const parts: Blob[] = [];
      recorder.ondataavailable = ({ data }) => data.size > 0 && parts.push(data);
      recorder.start(100);
      await until(() => parts.length > 3);
      recorder.stop();
      await new Promise((resolve) => (recorder.onstop = resolve));
      clearInterval(painting);
      const video = Object.assign(document.createElement('video'), {
        muted: true,
        src: URL.createObjectURL(new Blob(parts)),
      });
      await video.play();
      await until(() => video.ended);
      const texture = await loadTexture(video);
      const sprite = scene.sprite({ texture, anchor: 0 });
      const isGreen = async () => pixel(await renderer.snapshot(scene), 8, 8)[1] > 200;

      video.currentTime = 0;
      const { seeking } = video;
      texture.update(video);
      const loading = loadTexture(video);
      const kept = await isGreen();
      sprite.texture = await loading;
      return [seeking, kept, await isGreen()];
    });
    expect(result).toEqual([true, true, true]);
  },
);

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
