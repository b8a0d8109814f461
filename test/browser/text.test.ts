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
        [[]],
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
    /one or more/,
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
