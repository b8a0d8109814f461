import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { fallsBack, usePage, webGpuTest } from '../support/page.js';

const inPage = usePage();
const files = new Map<string, string | Buffer>();
let server: Server;
let base: string;

const frame = (x: number, w = 1) => ({ frame: { x, y: 0, w, h: 1 } });

beforeAll(async () => {
  server = createServer((request, response) => {
    const body = files.get(decodeURIComponent(request.url!));
    response.writeHead(body ? 200 : 404, { 'Access-Control-Allow-Origin': '*' }).end(body);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  base = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const png = async (row: string) =>
    Buffer.from(
      await inPage(
        async ({ imageUrl }, row) => [...new Uint8Array(await (await fetch(await imageUrl([row]))).arrayBuffer())],
        row,
      ),
    );
  const entries = {
    '/pack/0.json': {
      frames: { red: frame(0) },
      animations: { all: ['red', 'blue'] },
      meta: { image: 'art\\page #0.png', size: { w: 64, h: 64 }, related_multi_packs: ['1.json'] },
    },
    '/pack/1.json': {
      frames: { green: frame(0), blue: frame(2), twin: frame(2) },
      meta: { related_multi_packs: ['0.json'] },
    },
    '/outside.json': { frames: { wide: frame(0, 2) }, meta: { image: 'pack/art/page #0.png' } },
    '/no-image.json': { frames: { a: frame(0) } },
  };
  for (const [path, json] of Object.entries(entries))
    files.set(path, Buffer.from(`\ufeff${JSON.stringify(json)}`, 'utf16le'));
  files
    .set('/pack/art/page #0.png', await png('R'))
    .set('/pack/1.png', await png('GWB'))
    .set('/page', '<!DOCTYPE html><p>Welcome')
    .set('/text', 'hello');
});
afterAll(() => void server.close());

test('pages that name each other load once each, from either end, and share a draw call', async () => {
  const result = await inPage(async ({ stage, loadAtlas, letters, index }, base) => {
    const { renderer, scene } = await stage(4, 1);
    const [texture, reversed] = [
      await loadAtlas(`${base}/pack/0.json`),
      await loadAtlas(new URL(`${base}/pack/1.json`)),
    ];
    scene.spawn(4, { texture, frame: index, x: index, anchor: 0 });
    return [
      texture.names,
      reversed.names,
      reversed.animations.all.frames,
      letters(await renderer.snapshot(scene)),
      renderer.stats.drawCalls,
    ];
  }, base);
  expect(result).toEqual([['red', 'green', 'blue', 'twin'], ['green', 'blue', 'twin', 'red'], [3, 1], ['RGBB'], 1]);
});

test('a bad file or name gets an error with the URL and the cause, and the scene goes on drawing', async () => {
  const result = await inPage(async ({ stage, loadAtlas, loadTexture, failure, letters }, base) => {
    const { renderer, scene } = await stage(1, 1);
    const atlas = await loadAtlas(`${base}/pack/0.json`);
    scene.sprite({ texture: atlas, size: 4 });
    const messages = await Promise.all(
      [
        ...['missing.png', 'page', 'text'].map((path) => () => loadTexture(`${base}/${path}`)),
        ...['page', 'pack/1.png', 'outside.json', 'no-image.json'].map((path) => () => loadAtlas(`${base}/${path}`)),
        () => loadTexture(new ImageData(20_000, 1)),
        () => atlas.index('bleu'),
        () => atlas.play('al'),
      ].map(failure),
    );
    return { messages, picture: letters(await renderer.snapshot(scene)) };
  }, base);
  const expected = [
    /missing.png.*404/,
    /\/page.*HTML page/,
    /\/text as an image/,
    /\/page is no atlas.*HTML/,
    /1.png is no atlas/,
    /'wide' of .*outside.json.*outside its image.*1 × 1/,
    /no-image.png.*404/,
    /20000 × 1, too big/,
    /'bleu'. The nearest are 'blue'/,
    /'al'. The nearest are 'all'/,
  ];
  expect(result).toEqual({ messages: expected.map((message) => expect.stringMatching(message)), picture: ['R'] });
  // Chromium logs each failed request.
  inPage.expectOnlyLogged(/404/);
});

webGpuTest('an image too big for the device is reported once, and the other sprites are drawn', async () => {
  const result = await inPage(async ({ stage, loadTexture, imageUrl, letters, errors }) => {
    const { renderer, scene } = await stage(2, 1);
    const url = await imageUrl(['R'.repeat(renderer.device.limits.maxTextureDimension2D + 1)]);
    scene.sprite({ size: 2 });
    scene.sprite({ texture: await loadTexture(url), size: 9 });
    renderer.render(scene);
    return [letters(await renderer.snapshot(scene)), errors.splice(0).map((message) => message.replace(url, 'URL'))];
  });
  expect(result).toEqual([['W.'], [expect.stringMatching(/URL is 8193 × 1, too big for this device/)]]);
});

test.each([
  [{ direction: 'forward' }, {}, '012012012'],
  [{ direction: 'reverse', repeat: '2' }, {}, '210210000'],
  [{ direction: 'pingpong' }, {}, '012101210'],
  [{ direction: 'pingpong', repeat: '3' }, {}, '012101222'],
  [{ direction: 'pingpong_reverse', repeat: '2' }, {}, '210122222'],
  [{ direction: 'forward' }, { speed: 0.5, delay: 200 }, '000011220'],
  [{ direction: 'forward' }, { dt: 600, extend: 'constant' }, '001122222'],
])('a tag of %j, played with %j, shows %s on both evaluators', async (tag, options, frames) => {
  const shown = await inPage(
    async ({ stage, atlas, index }, tag, options) => {
      const { renderer, scene } = await stage();
      const cels = [0, 1, 2].map((x) => ({ frame: { x, y: 0, w: 1, h: 1 }, duration: 100 }));
      const texture = await atlas({ frames: cels, meta: { frameTags: [{ name: 'go', from: 0, to: 2, ...tag }] } }, [
        'RGB',
      ]);
      const batch = scene.spawn(9, { frame: texture.play('go', { ...(options as object), startt: index.mul(-100) }) });
      return [
        batch.evaluate().frame.join(''),
        (await renderer.read(scene, batch)).frame.join(''),
        renderer.stats.cpuEvaluated,
      ];
    },
    tag,
    options,
  );
  expect(shown).toEqual([frames, frames, fallsBack ? 23 : 0]);
});

test('frames of 1000, 50 and 50 change exactly on time, and a flipbook may be a link that finishes', async () => {
  const result = await inPage(async ({ stage, atlas, chain }) => {
    const { renderer, scene, clock } = await stage();
    const texture = await atlas(
      { frames: [1000, 50, 50].map((duration, x) => ({ frame: { x, y: 0, w: 1, h: 1 }, duration })) },
      ['RGB'],
    );
    const sprite = scene.sprite({
      frame: texture.play([0, 1, 2]),
      x: chain(texture.play([2, 1], { times: 1 }), texture.play([0, 2], { times: 1 })),
    });
    const finished = sprite.finished('x');
    const rows = [];
    for (const time of [999, 1000, 1050, 1100, 1150]) {
      clock.time = time;
      const { frame, x } = await renderer.read(scene, sprite);
      rows.push([sprite.frame, frame[0], x[0]].join(''));
    }
    scene.update();
    return [rows, await finished];
  });
  expect(result).toEqual([['000', '110', '220', '002', '002'], true]);
});
