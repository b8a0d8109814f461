import { expect, test } from 'vitest';
import { useFileServer } from '../support/file-server.js';
import { usePage } from '../support/page.js';

const inPage = usePage();
const { files, base } = useFileServer();

test("another window's Blob, URL, pixels and bytes load, and so does a hidden lazy image", async () => {
  files.set('/lazy.png', Uint8Array.from(await inPage(({ pngBytes }) => pngBytes(['B']))));
  const result = await inPage(async ({ stage, loadTexture, parseAtlas, pngBytes, imageUrl, letters }, base) => {
    const { renderer, scene } = await stage(4, 1);
    const frame = document.body.appendChild(document.createElement('iframe'));
    const other = frame.contentWindow as unknown as typeof globalThis;
    const lazy = Object.assign(document.createElement('img'), {
      loading: 'lazy',
      hidden: true,
      crossOrigin: 'anonymous',
    });
    document.body.appendChild(lazy).src = `${base}/lazy.png`;
    const sources = [
      new other.Blob([Uint8Array.from(await pngBytes(['R']))]),
      new other.URL(await imageUrl(['G'])),
      new other.ImageData(other.Uint8ClampedArray.of(255, 255, 0, 255), 1),
      lazy,
    ];
    for (const [x, source] of sources.entries()) scene.sprite({ texture: await loadTexture(source), x, anchor: 0 });
    const { names } = parseAtlas(
      new other.TextEncoder().encode('{"frames":{"a":{"frame":{"x":0,"y":0,"w":1,"h":1}}}}').buffer,
    );
    frame.remove();
    lazy.remove();
    return [letters(await renderer.snapshot(scene)), lazy.loading, names];
  }, base());
  expect(result).toEqual([['RGYB'], 'lazy', ['a']]);
});

test('pixels from another origin without CORS are refused at the load, in any form', async () => {
  files.set('/private/dot.png', Uint8Array.from(await inPage(({ pngBytes }) => pngBytes(['B']))));
  const messages = await inPage(async ({ loadTexture, packAtlas, failure }, base) => {
    const image = Object.assign(new Image(), { src: `${base}/private/dot.png` });
    await image.decode();
    const canvas = document.createElement('canvas');
    canvas.getContext('2d')!.drawImage(image, 0, 0);
    const loads = [image, canvas, await createImageBitmap(image)].map((source) => () => loadTexture(source));
    return Promise.all([...loads, () => packAtlas({ image })].map(failure));
  }, base());
  expect(messages).toEqual(Array(4).fill(expect.stringMatching(/LeveretError.*without CORS.*crossOrigin/)));
});

test('a texture that the GPU will not take is reported once, and stops no frame', async () => {
  const result = await inPage(async ({ stage, loadTexture, image, letters, errors }) => {
    const { renderer, scene } = await stage(2, 1);
    const [bad, good] = [await loadTexture(await createImageBitmap(image(['R']))), await loadTexture(image(['G']))];
    bad.pages.images[0].close();
    scene.sprite({ texture: bad, size: 1, anchor: 0 });
    scene.sprite({ texture: good, x: 1, anchor: 0 });
    renderer.render(scene);
    return [letters(await renderer.snapshot(scene)), errors.splice(0)];
  });
  inPage.expectOnlyLogged(/CopyExternalImage/);
  expect(result).toEqual([['.G'], [expect.stringMatching(/could not be copied/)]]);
});

test.each([
  ['viewBox="0 0 24 24"', 'blob', [24, 24]],
  ['viewBox="0 0 24 12"', 'untyped', [24, 12]],
  ['viewBox="0 0 24 12"', 'element', [24, 12]],
  ['viewBox="0,0,24,12" width="100%" height="100%"', 'blob', [24, 12]],
  ['viewBox="0 0 24 12" width="48px"', 'blob', [48, 24]],
  ['viewBox="0 0 24 12" height="0.25in"', 'blob', [48, 24]],
  ['viewBox="0 0 24 12" width="12" height="6"', 'blob', [12, 6]],
])('an SVG with %s, as a %s, is %j and filled', async (attributes, form, size) => {
  const result = await inPage(
    async ({ stage, loadTexture, letters }, attributes, form) => {
      const text = `<?xml version="1.0"?><svg xmlns="http://www.w3.org/2000/svg" ${attributes}><rect width="24" height="24" fill="#0f0"/></svg>`;
      const blob = new Blob([text], { type: form === 'untyped' ? '' : 'image/svg+xml' });
      const texture = await loadTexture(
        form === 'element' ? Object.assign(new Image(), { src: URL.createObjectURL(blob) }) : blob,
      );
      const { renderer, scene } = await stage(texture.width, texture.height);
      scene.sprite({ texture, anchor: 0 });
      return [texture.width, texture.height, /^G+$/.test(letters(await renderer.snapshot(scene)).join(''))];
    },
    attributes,
    form,
  );
  expect(result).toEqual([...size, true]);
});

test("another window's files load wherever this one's do", async () => {
  const result = await inPage(async ({ loadTexture, loadAtlas, packAtlas, pngBytes, failure, Scene, toAnim }) => {
    const frame = document.body.appendChild(document.createElement('iframe'));
    const other = frame.contentWindow as Window & typeof globalThis;
    const png = new other.File([new Uint8Array(await pngBytes(['RGB']))], 'a.png');
    const svg = new other.File(['<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 7 2"/>'], 'a.svg');
    const json = new other.File(['{ "frames": { "a": { "frame": { "x": 0, "y": 0, "w": 2, "h": 1 } } } }'], 'a.json');
    const textures = [loadTexture(png), loadTexture(svg), loadAtlas(json, { image: png }), packAtlas({ png })];
    const widths = (await Promise.all(textures)).map(({ frames }) => frames[0].width);
    const messages = await Promise.all([
      failure(() => loadTexture(new other.File(['<html>'], 'a.png'))),
      failure(() => new Scene().sprite({ xy: new other.DataView(new other.ArrayBuffer(2)) as never })),
      failure(() =>
        toAnim(() => {
          throw new other.Error('its own words');
        }).get(),
      ),
    ]);
    frame.remove();
    return [...widths, ...messages];
  });
  const messages = [/an HTML page/, /not a DataView/, /its own words/].map((text) => expect.stringMatching(text));
  expect(result).toEqual([3, 7, 2, 3, ...messages]);
});
