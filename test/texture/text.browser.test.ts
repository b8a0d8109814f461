import { expect, test } from 'vitest';
import type { TextStyle } from 'leveret';
import { usePage } from '../support/page.js';

const inPage = usePage();

test.each([
  ['Wavy fjords', { font: 'italic 24px serif' }, 1],
  ['Ŵ́ שלום مرحبا 日本 😀', { font: '20px sans-serif', color: '#fa3' }, 1],
  ['One\nand another\r\n3', { font: 'bold 14px monospace', align: 'right' }, 1],
  ['Mid\ndle of it', { font: '18px serif', align: 'center', stroke: 'red', strokeWidth: 4 }, 2],
] as const)('%j is what a 2D canvas draws', async (text, style, ratio) => {
  const { gap, lit, wider } = await inPage(
    async ({ stage, textTexture, lightOf, largestGap }, text, style: TextStyle, ratio) => {
      const { renderer, scene } = await stage(260, 80, { background: 'transparent', pixelRatio: ratio });
      const sprite = scene.sprite({
        texture: textTexture(text, { ...style, resolution: ratio }),
        anchor: 0,
        xy: [20, 10],
      });
      const ours = await renderer.snapshot(scene);

      const context = new OffscreenCanvas(ours.width, ours.height).getContext('2d', { willReadFrequently: true })!;
      context.scale(ratio, ratio);
      Object.assign(context, {
        font: style.font,
        fillStyle: style.color ?? 'white',
        strokeStyle: style.stroke,
        lineWidth: style.strokeWidth,
        lineJoin: 'round',
      });
      const lines = text.split(/\r?\n/);
      const widths = lines.map((line) => context.measureText(line).width);
      const { fontBoundingBoxAscent: ascent, fontBoundingBoxDescent: descent } = context.measureText('');
      const share = { left: 0, center: 0.5, right: 1 }[(style.align ?? 'left') as string]!;
      for (const method of style.stroke ? (['strokeText', 'fillText'] as const) : (['fillText'] as const))
        lines.forEach((line, nth) =>
          context[method](
            line,
            20 + share * (Math.max(...widths) - widths[nth]),
            10 + ascent + nth * (ascent + descent),
          ),
        );

      // The two may lie a margin apart.
      const ink = (picture: ImageData) => {
        const light = lightOf(picture);
        const lit = light.flatMap((value, at) => (at % 4 === 3 && value > 0 ? at - 3 : []));
        return light.slice(lit[0], lit.at(-1));
      };
      const [drawn, expected] = [ink(ours), ink(context.getImageData(0, 0, ours.width, ours.height))];
      return {
        gap: largestGap(drawn, expected),
        lit: drawn.filter(Boolean).length,
        wider: sprite.size[0] - Math.max(...widths) - (style.strokeWidth ?? 0),
      };
    },
    text,
    style,
    ratio,
  );
  expect(lit).toBeGreaterThan(1000);
  expect(gap).toBeLessThanOrEqual(2);
  expect(wider).toSatisfy((wider) => wider >= 0 && wider <= 4);
});

test('a list is an atlas whose frames are its strings, in a batch and an emitter, in one draw with marks', async () => {
  const result = await inPage(async ({ stage, textTexture, index, atBirth, AnimProxy, marks, largestGap }) => {
    const texts = ['7', 'forty-two', '', '7', 'a\nb'];
    const style = { resolution: 1 };
    const [atlas, frame] = [textTexture(texts, style), new AnimProxy(0)];
    const pictures = [];
    const draws = [];
    for (const kind of ['singles', 'batch', 'emitter']) {
      const { renderer, scene } = await stage(400, 48);
      scene.sprite({ texture: marks, xy: [40, 30] });
      if (kind === 'batch') scene.spawn(5, { texture: atlas, frame: index, x: index.mul(80), anchor: 0 });
      const emitter = scene.emitter({ capacity: 5, life: 100, texture: atlas, frame: atBirth(frame), anchor: 0 });
      texts.forEach((text, nth) => {
        frame.value = nth;
        if (kind === 'singles') scene.sprite({ texture: textTexture(text, style), x: 80 * nth, anchor: 0 });
        if (kind === 'emitter') emitter.burst(1, [80 * nth, 0]);
      });
      pictures.push((await renderer.snapshot(scene)).data);
      draws.push(renderer.stats.drawCalls);
    }
    return {
      gaps: [1, 2].map((nth) => largestGap(pictures[0], pictures[nth]) <= 1),
      draws,
      index: atlas.index('forty-two'),
    };
  });
  expect(result).toEqual({ gaps: [true, true], draws: [1, 1, 1], index: 1 });
});

test('a new one in every frame keeps GPU memory level', async () => {
  const peaks = await inPage(async ({ stage, textTexture }) => {
    const { renderer, scene } = await stage();
    scene.sprite({ texture: textTexture('Score'), y: 99 });
    const score = scene.sprite({ y: 99 });
    const peaks = [0, 0];
    for (let frame = 0; frame < 200; frame++) {
      score.texture = textTexture(String(1000 + frame), { font: '40px monospace' });
      renderer.render(scene);
      peaks[Number(frame >= 5)] = Math.max(peaks[Number(frame >= 5)], renderer.stats.gpuBytes);
    }
    return peaks;
  });
  expect(peaks[1]).toBe(peaks[0]);
});

test('bad text and styles are refused', async () => {
  const messages = await inPage(({ textTexture, failure }) =>
    Promise.all(
      [
        [5],
        [['a', 6]],
        ['a', { font: 'serif' }],
        ['a', { color: 'blurple' }],
        ['a', { size: 3 }],
        ['a', { resolution: 0 }],
        ['m'.repeat(5000)],
        ['m'.repeat(1e7)],
        [Array.from({ length: 999 }, (_, nth) => `${nth}`), { font: '2000px serif' }],
        [Array(70_000).fill('a')],
      ].map((args) => failure(() => Reflect.apply(textTexture, undefined, args))),
    ),
  );
  const expected = [
    /not 5.*String/,
    /not 6/,
    /font is 'serif'/,
    /color is 'blurple'/,
    /no option 'size'/,
    /resolution must/,
    /too large.*16384 a side/,
    /10000000 characters/,
    /999 strings are too large/,
    /70000 frames/,
  ];
  expect(messages).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
});

test.each([1, 1.25, 1.5, 2, 2.625])(
  'at pixel ratio %f, text on a whole CSS pixel is as sharp as the canvas has it',
  async (ratio) => {
    const gaps = await inPage(async ({ stage, textTexture, lightOf, largestGap }, ratio) => {
      const { renderer, scene } = await stage(121, 41, { background: 'transparent', pixelRatio: ratio });
      const ink = (picture: ImageData) =>
        lightOf(picture)
          .filter((value, at) => at % 4 === 3 && value > 0)
          .sort((a, b) => a - b);
      const context = new OffscreenCanvas(400, 120).getContext('2d', { willReadFrequently: true })!;
      context.scale(ratio, ratio);
      Object.assign(context, { font: '16px sans-serif', fillStyle: 'white' }).fillText('HELLO', 8, 24);
      const expected = ink(context.getImageData(0, 0, 400, 120));
      const sprite = scene.sprite();
      const gaps = [];
      for (const text of ['HELLO', ['other', 'HELLO']]) {
        for (const props of [{ xy: [60, 20] }, { xy: [61, 21], rot: 180 }, { xy: [59, 19], anchor: [0.3, 0.6] }]) {
          sprite.set({
            texture: textTexture(text as string, { resolution: ratio }),
            frame: 1,
            rot: 0,
            anchor: null,
            ...props,
          });
          gaps.push(largestGap(ink(await renderer.snapshot(scene)), expected));
        }
      }
      return gaps;
    }, ratio);
    expect(Math.max(...gaps)).toBeLessThanOrEqual(2);
  },
);

test('between whole pixels, text still glides', async () => {
  const middles = await inPage(async ({ stage, textTexture }) => {
    const { renderer, scene } = await stage(40, 30);
    const sprite = scene.sprite({ texture: textTexture('H', { resolution: 1 }), y: 15 });
    const middles = [];
    for (sprite.x of [20, 20.25, 20.5, 21]) {
      const reds = [...(await renderer.snapshot(scene)).data].filter((_, at) => at % 4 === 0);
      middles.push(reds.reduce((sum, red, at) => sum + red * (at % 40), 0) / reds.reduce((sum, red) => sum + red));
    }
    return middles.map((middle) => middle - middles[0]);
  });
  expect(middles).toEqual([0, 0.25, 0.5, 1].map((shift) => expect.closeTo(shift, 1)));
});

test("the page's direction changes nothing, and the style's orders mixed scripts as the canvas does", async () => {
  const result = await inPage(async ({ stage, textTexture, largestGap }) => {
    const { renderer, scene } = await stage(160, 40);
    const sprite = scene.sprite({ anchor: 0 });
    const draw = async (style: TextStyle) => {
      sprite.texture = textTexture('Hi שלום!', { font: '30px sans-serif', resolution: 1, ...style });
      return (await renderer.snapshot(scene)).data;
    };
    const pictures = [await draw({}), await draw({ direction: 'rtl' })];
    document.documentElement.dir = 'rtl';
    pictures.push(await draw({}), await draw({ direction: 'rtl' }));
    document.documentElement.dir = '';
    const context = new OffscreenCanvas(160, 40).getContext('2d', { willReadFrequently: true })!;
    Object.assign(context, { font: '30px sans-serif', fillStyle: 'white', direction: 'rtl', textAlign: 'left' });
    context.fillText('Hi שלום!', 4, 30);
    const columns = (data: Uint8ClampedArray, channel: number) => {
      const sums = Array(160).fill(0);
      for (let at = 0; at < 160 * 40; at++) sums[at % 160] += data[4 * at + channel] / 255;
      return sums.slice(sums.findIndex(Boolean), sums.findLastIndex(Boolean));
    };
    const expected = columns(context.getImageData(0, 0, 160, 40).data, 3);
    return {
      onEitherPage: [0, 1].map((nth) => largestGap(pictures[nth], pictures[nth + 2])),
      asCanvas: [0, 1].map((nth) => largestGap(columns(pictures[nth], 0), expected) < 0.5),
    };
  });
  expect(result).toEqual({ onEitherPage: [0, 0], asCanvas: [false, true] });
});

test("a font's size may be relative to the page, and is refused in a worker", async () => {
  const [sizes, expected, inWorker] = await inPage(async ({ textTexture }) => {
    document.documentElement.style.fontSize = '20px';
    document.body.style.cssText += 'font-size: 12px; --big: 33px';
    const sizeOf = (font: string) => [textTexture('Hello', { font }).width, textTexture('Hello', { font }).height];
    const relative = ['200%', '4vw', 'bold 2rem', '1.5em/2', 'calc(1em + 3px)', 'var(--big)'];
    const absolute = ['24px', `${0.04 * innerWidth}px`, 'bold 40px', '18px', '15px', '33px'];
    const sizes = [relative, absolute].map((sizes) => sizes.map((size) => sizeOf(`${size} serif`)));
    document.documentElement.style.fontSize = document.body.style.fontSize = '';
    const worker = new Worker(
      URL.createObjectURL(
        new Blob(
          [
            `import { textTexture } from '${location.origin}/src/index.ts';
        postMessage(['16px/150% "2em"', '2rem serif'].map((font) => { try { return textTexture('a', { font }).width > 1; } catch (error) { return error.message; } }));`,
          ],
          { type: 'text/javascript' },
        ),
      ),
      { type: 'module' },
    );
    const { data } = await new Promise<MessageEvent>((resolve) => (worker.onmessage = resolve));
    worker.terminate();
    return [...sizes, data];
  });
  expect(sizes).toEqual(expected);
  expect(inWorker).toEqual([true, expect.stringMatching(/'2rem serif'.*depends on a page.*px/)]);
});

test('no strings make an empty atlas, and text takes a filter', async () => {
  const result = await inPage(async ({ stage, textTexture, index }) => {
    const { renderer, scene } = await stage(64, 64);
    const texture = textTexture([]);
    scene.spawn(0, { texture, frame: index });
    const sprites = [scene.sprite({ texture }), scene.sprite({ texture, size: 30 })];
    const isBlank = (await renderer.snapshot(scene)).data.every((value, at) => at % 4 === 3 || value === 0);
    scene.sprite({ texture: textTexture('o', { filter: 'nearest', resolution: 1 }), anchor: 0, scale: 4 });
    const { data } = await renderer.snapshot(scene);
    const isBlocky = data.every((value, at) => value === data[at & ~12]);
    return [
      texture.names,
      texture.frames,
      sprites[0].size,
      isBlank,
      isBlocky,
      data.some((value, at) => at % 4 === 0 && value > 200),
    ];
  });
  expect(result).toEqual([[], [], [0, 0], true, true, true]);
});
