import { expect, test } from 'vitest';
import { usePage } from '../support/page.js';

const inPage = usePage();

test.each([
  ['a texture of its own', 0, 1],
  ['a large sheet', 1500, 1],
  ['a fractional pixel ratio', 0, 1.5],
])(
  'each texel has its share of pixels, however it is flipped, turned, zoomed or scrolled, in %s',
  async (_, padding, ratio) => {
    const wrong = await inPage(
      async ({ stage, loadTexture, gridAtlas, image, letters, each }, padding, ratio) => {
        const sheet = await loadTexture(image(['W'.repeat(padding) + 'RGBY']), { filter: 'nearest' });
        const texture = padding ? gridAtlas(sheet, { frameWidth: 4, frameHeight: 1 }) : sheet;
        // A lane for each place, in steps of 1/64 of a pixel round the borders that rounding can cross.
        const places = [0, 0.25, ...Array.from({ length: 13 }, (_, nth) => 0.5 + (nth - 6) / 64)].map((x) => 40 + x);
        const { renderer, scene } = await stage(84 / ratio, 84 / ratio, { pixelRatio: ratio });
        const batch = scene.spawn(places.length, { texture, frame: 9999 });
        const wrong = [];
        for (const u of [0, 0.375]) {
          for (const rot of [0, 90, 180, 270]) {
            for (const zoom of [1, -1, 2, -3, 16]) {
              const [along, across] = [places, places.map((_, lane) => 3 * lane + 1.5)].map((pixels) =>
                each(pixels.map((pixel) => pixel / ratio)),
              );
              batch.set({
                xy: rot % 180 ? [across, along] : [along, across],
                rot,
                u,
                scale: [zoom / ratio, 2 / ratio],
              });
              const rows = letters(await renderer.snapshot(scene));
              places.forEach((place, lane) => {
                const line = rot % 180 ? rows.map((row) => row[3 * lane + 1]).join('') : rows[3 * lane + 1];
                const drawn = line.replaceAll('.', '');
                const texels = 'RGBY'.split('').map((letter) => letter.repeat(Math.abs(zoom)));
                const expected = (zoom < 0 !== rot >= 180 ? texels.reverse() : texels).join('');
                const isRight =
                  u === 0
                    ? drawn === expected
                    : drawn.length === expected.length && (expected + expected).includes(drawn);
                if (!isRight) wrong.push(`u ${u} rot ${rot} zoom ${zoom} at ${place}: ${drawn}`);
              });
            }
          }
        }
        return wrong;
      },
      padding,
      ratio,
    );
    expect(wrong).toEqual([]);
  },
);

test('a scrolled texel lies where its formula says, wherever the sprite is', async () => {
  const rows = await inPage(async ({ stage, loadTexture, image, letters, each }) => {
    const { renderer, scene } = await stage(6, 3);
    const texture = await loadTexture(image(['RGBY']), { filter: 'nearest' });
    scene.spawn(3, { texture, anchor: 0, x: each([0.7, 1.3, 1.3]), y: each([0, 1, 2]), u: each([0.1, 0.1, 0.21]) });
    return letters(await renderer.snapshot(scene));
  });
  // The first pixel's centre is 0.8 + 0.4, 0.2 + 0.4 and 0.2 + 0.84 texels in.
  expect(rows).toEqual(['.GBYR.', '.RGBY.', '.GBYR.']);
});
