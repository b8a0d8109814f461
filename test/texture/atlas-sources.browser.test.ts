// The forms that loadAtlas takes, and the pictures of the formats other than plain JSON.
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'vite';
import { expect, test } from 'vitest';
import { useFileServer } from '../support/file-server.js';
import { usePage } from '../support/page.js';

const inPage = usePage();
const { files, base } = useFileServer();

const png = async (rows: string[]) => Uint8Array.from(await inPage(({ pngBytes }, rows) => pngBytes(rows), rows));
const dot = (image?: string) => ({ frames: { dot: { frame: { x: 0, y: 0, w: 1, h: 1 } } }, meta: { image } });
const expect404s = () => inPage.expectOnlyLogged(/404/);

test('parsed JSON, text, bytes and a Blob load with an image or a function, and without one the error names it', async () => {
  const result = await inPage(async ({ stage, loadAtlas, image, imageUrl, letters, failure }, json) => {
    const { renderer, scene } = await stage(4, 1);
    const text = JSON.stringify(json);
    const textures = [
      await loadAtlas(json, { image: image(['R']) }),
      await loadAtlas(text, { image: await imageUrl(['G']) }),
      await loadAtlas(new TextEncoder().encode(text), { image: (name) => image([name[0]]) }),
      await loadAtlas(new Blob([text]), { image: () => imageUrl(['Y']) }),
    ];
    textures.forEach((texture, x) => scene.sprite({ texture, x, anchor: 0 }));
    const twoPages = 'a.png\nr\nbounds:0,0,1,1\n\nb.png\ns\nbounds:0,0,1,1';
    const refused = [
      () => loadAtlas(json),
      () => loadAtlas(twoPages, { image: image(['R']) }),
      () => loadAtlas(json, { image: () => undefined as never }),
    ];
    return [letters(await renderer.snapshot(scene)), await Promise.all(refused.map(failure))];
  }, dot('B.png'));
  expect(result).toEqual([
    ['RGBY'],
    [/'B.png'.*\{ image \}/, /2 pages.*function/, /nothing for 'B.png'/].map((message) =>
      expect.stringMatching(message),
    ),
  ]);
});

test.each([4096, 0])(
  'after a real vite build that inlines up to %i bytes, the image option loads it',
  async (assetsInlineLimit) => {
    const root = mkdtempSync(join(tmpdir(), 'leveret-vite-'));
    writeFileSync(join(root, 'hero.json'), JSON.stringify(dot('hero.png')));
    writeFileSync(join(root, 'hero.png'), await png(['M']));
    writeFileSync(
      join(root, 'art.js'),
      "import atlas from './hero.json?url';\nimport image from './hero.png';\nglobalThis.art = { atlas, image };",
    );
    const folder = `/built-${assetsInlineLimit}/`;
    await build({
      root,
      configFile: false,
      logLevel: 'silent',
      base: base() + folder,
      build: { assetsInlineLimit, assetsDir: '', rolldownOptions: { input: join(root, 'art.js') } },
    });
    const built = readdirSync(join(root, 'dist'));
    for (const name of built) files.set(folder + name, readFileSync(join(root, 'dist', name)));
    await inPage.page().addScriptTag({
      content: `{${readFileSync(
        join(
          root,
          'dist',
          built.find((name) => name.endsWith('.js'))!,
        ),
        'utf8',
      )}}`,
    });
    rmSync(root, { recursive: true });
    const result = await inPage(async ({ stage, loadAtlas, letters, failure }) => {
      const { atlas, image } = Reflect.get(globalThis, 'art');
      const { renderer, scene } = await stage(1, 1);
      scene.sprite({ texture: await loadAtlas(atlas, { image }), anchor: 0 });
      return [atlas.slice(0, 5), await failure(() => loadAtlas(atlas)), letters(await renderer.snapshot(scene))];
    });
    expect(result).toEqual([
      assetsInlineLimit ? 'data:' : 'http:',
      expect.stringMatching(/hero.png.*\{ image \}/),
      ['M'],
    ]);
    expect404s();
  },
);

test("an image that is not where the file says is found under the file's own name", async () => {
  files.set('/renamed.json', JSON.stringify(dot('C:\\art\\old.png'))).set('/renamed.png', await png(['CC']));
  expect(await inPage(async ({ loadAtlas }, base) => (await loadAtlas(`${base}/renamed.json`)).width, base())).toBe(2);
  expect404s();
});

test('a tag that can not be played costs no frames, and play names the export option', async () => {
  const result = await inPage(async ({ atlas, failure }, { frames }) => {
    const frameTags = [
      { name: 'long', from: 0, to: 3 },
      { name: 'odd', from: 0, to: 0, direction: 'up' },
    ];
    const loaded = await atlas({ frames, animations: { lost: ['nowhere'] }, meta: { frameTags } }, ['R']);
    return [
      loaded.names,
      ...(await Promise.all(['long', 'odd', 'lost'].map((name) => failure(() => loaded.play(name))))),
    ];
  }, dot());
  expect(result).toEqual([
    ['dot'],
    ...[/'long'.*Ignore Empty/, /'odd'.*'up'.*pingpong/, /'lost'.*'nowhere'/].map((message) =>
      expect.stringMatching(message),
    ),
  ]);
});

// Each stores the picture RGB over YCM, with one column trimmed off its left and two rows off its top.
const TURNED = {
  XML: [
    '<TextureAtlas><SubTexture name="a" x="1" y="0" width="2" height="3" rotated="true" frameX="-1" frameY="-2" frameWidth="4" frameHeight="5"/></TextureAtlas>',
    ['WYR', 'WCG', 'WMB'],
  ],
  libGDX: ['a.png\na\nbounds:1,0,3,2\noffsets:1,1,4,5\nrotate:true', ['WBM', 'WGC', 'WRY']],
  'libGDX at 180': ['a.png\na\nbounds:1,0,3,2\noffsets:1,1,4,5\nrotate:180', ['WMCY', 'WBGR']],
  'libGDX at 270': ['a.png\na\nbounds:1,0,3,2\noffsets:1,1,4,5\nrotate:270', ['WYR', 'WCG', 'WMB']],
} as const;

test.each(Object.entries(TURNED))(
  'a turned and trimmed frame of %s is drawn the right way up, scrolled or not',
  async (_, [text, rows]) => {
    const pictures = await inPage(
      async ({ stage, loadAtlas, image, letters }, text, rows) => {
        const { renderer, scene } = await stage(4, 5);
        const sprite = scene.sprite({
          texture: await loadAtlas(text, { image: image([...rows]), filter: 'nearest' }),
          anchor: 0,
        });
        const still = letters(await renderer.snapshot(scene));
        sprite.uv = [1 / 3, 1 / 2];
        return [still, letters(await renderer.snapshot(scene))];
      },
      text,
      rows,
    );
    expect(pictures).toEqual([
      ['....', '....', '.RGB', '.YCM', '....'],
      ['....', '....', '.CMY', '.GBR', '....'],
    ]);
  },
);

test("libGDX's premultiplied pages are not multiplied again", async () => {
  const found = await inPage(async ({ stage, loadAtlas, pixel }) => {
    const { renderer, scene } = await stage(1, 1);
    const image = new ImageData(Uint8ClampedArray.of(128, 64, 0, 128), 1);
    scene.sprite({ texture: await loadAtlas('a.png\npma:true\na\nbounds:0,0,1,1', { image }), anchor: 0 });
    return pixel(await renderer.snapshot(scene), 0, 0);
  });
  expect(found).toEqual([128, 64, 0, 255]);
});

test.each([
  [
    'vertices',
    {
      vertices: [
        [0, 0],
        [4.2, 0],
        [0, 4.2],
      ],
    },
    ['RRRR', 'RRR.', 'RR..', 'R...'],
  ],
  [
    'verticesUV',
    {
      vertices: [],
      verticesUV: [
        [1, 0],
        [5.2, 0],
        [1, 4.2],
      ],
    },
    ['RRRR', 'RRR.', 'RR..', 'R...'],
  ],
  [
    'vertices, turned',
    {
      rotated: true,
      vertices: [
        [0, 4],
        [0, -0.2],
        [4.2, 4],
      ],
    },
    ['R...', 'RR..', 'RRR.', 'RRRR'],
  ],
])('a polygon given by %s shows nothing of the neighbour in its rectangle', async (_, polygon, expected) => {
  const picture = await inPage(async ({ stage, atlas, letters }, polygon) => {
    const { renderer, scene } = await stage(4, 4);
    const frames = { a: { frame: { x: 1, y: 0, w: 4, h: 4 }, triangles: [[0, 1, 2]], ...polygon } };
    scene.sprite({ texture: await atlas({ frames }, ['WRRRR', 'WRRRG', 'WRRGG', 'WRGGG']), anchor: 0 });
    return letters(await renderer.snapshot(scene));
  }, polygon);
  expect(picture).toEqual(expected);
});

test('XML and libGDX atlases load in a worker', async () => {
  const names = await inPage(
    async (_, texts) => {
      const code = `import { loadAtlas } from '${location.origin}/src/index.ts';
      const image = new ImageData(3, 3);
      postMessage(await Promise.all(${JSON.stringify(texts)}.map(async (text) => (await loadAtlas(text, { image })).names)));`;
      const worker = new Worker(URL.createObjectURL(new Blob([code], { type: 'text/javascript' })), { type: 'module' });
      const { data } = await new Promise<MessageEvent>((onmessage, onerror) =>
        Object.assign(worker, { onmessage, onerror }),
      );
      worker.terminate();
      return data;
    },
    [TURNED.XML[0], TURNED.libGDX[0]],
  );
  expect(names).toEqual([['a'], ['a']]);
});
