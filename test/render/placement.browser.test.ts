// Pictures are rows of letters: Red, Green, Blue, Yellow, Cyan, Magenta, White, `.` for black and `_` for clear.
import { describe, expect, test } from 'vitest';
import { fallsBack, usePage } from '../support/page.js';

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
      expect(pictures).toEqual({
        first: expected,
        second: expected,
        onCpu: evaluator === 'cpu' || fallsBack,
      });
    },
  );
});

test.each([1, 9000])(
  "edges through pixels' centres fall to the top and the left, and leave the picture in place (%i sprites)",
  async (count) => {
    const pictures = await inPage(async ({ stage, loadTexture, image, letters, pixel }, count) => {
      const { renderer, scene } = await stage(5, 4);
      scene.spawn(count, { xy: [1, 1], size: 1 });
      scene.spawn(count, { texture: await loadTexture(image(['R', 'B'])), xy: [3.5, 2], blend: 'screen' });
      const picture = await renderer.snapshot(scene);
      return [letters(picture), pixel(picture, 3, 1)];
    }, count);
    expect(pictures).toEqual([
      ['W....', '...R.', '...B.', '.....'],
      [255, 0, 0, 255],
    ]);
  },
);
