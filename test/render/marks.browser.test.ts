import { expect, test } from 'vitest';
import { usePage } from '../support/page.js';

const inPage = usePage();

/** As shares of the box. The star is a pentagram's outline, and the glow is (1 − r²)². */
const AREAS = {
  circle: Math.PI / 4,
  ring: (0.51 * Math.PI) / 4,
  square: 1,
  diamond: 0.5,
  triangle: 0.5,
  cross: 5 / 9,
  star: 0.2806,
  glow: Math.PI / 12,
};

test.each(['alone', 'beside a texture', 'beside a scrolled texture'])(
  "a mark's light is its area at any size, turn and place, %s",
  async (company) => {
    const sizes = [0.7, 1, 1.5, 2, 2.4, 3, 3.6, 5, 12];
    const { lights, draws } = await inPage(
      async ({ stage, marks, index, lookup, loadTexture, image }, sizes, company) => {
        const { renderer, scene } = await stage(20 * 8 * sizes.length, 20 * 6, { pixelRatio: 1 });
        if (company !== 'alone')
          scene.sprite({ texture: await loadTexture(image(['W'])), x: -99, u: company.includes('scrolled') ? 0.5 : 0 });
        const [column, row] = [index.mod(8 * sizes.length), index.div(8 * sizes.length).floor()];
        const props = { x: column.mul(20).add(row.mul(0.17)).add(10), y: row.mul(20.1).add(10), rot: row.mul(19) };
        scene.spawn(48 * sizes.length, {
          ...props,
          texture: marks,
          frame: index.mod(8),
          size: 1,
          scale: lookup(sizes, column.div(8)),
        });
        const { data, width } = await renderer.snapshot(scene);
        const lights = Array.from({ length: 8 * sizes.length }, () => Array(6).fill(0));
        for (let at = 0; at < data.length / 4; at++)
          lights[Math.floor((at % width) / 20)][Math.floor(at / width / 20)] += data[4 * at] / 255;
        return { lights, draws: renderer.stats.drawCalls };
      },
      sizes,
      company,
    );
    const wrong = lights.flatMap((placed, column) => {
      const [[name, share], size] = [Object.entries(AREAS)[column % 8], sizes[column >> 3]];
      const slack = (['circle', 'ring', 'glow'].includes(name) ? 0.05 : 0.005) * share * size ** 2 + 0.01;
      return placed.flatMap((light) =>
        Math.abs(light - share * size ** 2) <= slack ? [] : `${name} of ${size}: ${light / share / size ** 2}`,
      );
    });
    expect([wrong, draws]).toEqual([[], 1]);
  },
);

test('a great many tiny marks keep their light, at a pixel ratio of 2 too', async () => {
  const light = await inPage(async ({ stage, marks, index, random }) => {
    const { renderer, scene } = await stage(200, 200, { pixelRatio: 2 });
    const jitter = () => random(0.75, 1.25);
    scene.spawn(10_000, {
      texture: marks,
      size: 0.4,
      x: index.mod(100).mul(2).add(jitter()),
      y: index.div(100).floor().mul(2).add(jitter()),
    });
    return (await renderer.snapshot(scene)).data.reduce((sum, value, at) => sum + (at % 4 ? 0 : value / 255), 0);
  });
  expect(light / (10_000 * Math.PI * 0.4 ** 2)).toBeCloseTo(1, 2);
});

test("a line covers what a 2D canvas's stroke does, also when its ends follow sprites of a batch", async () => {
  const [gap, light] = await inPage(async ({ stage, line, each, largestGap }) => {
    const { renderer, scene } = await stage(40, 40);
    const nodes = scene.spawn(3, { xy: [each([5, 35, 5.5]), each([4, 12, 36])], visible: false });
    scene.spawn(1, line(nodes.attrgetter('xy', 0), nodes.attrgetter('xy', each([1])), { width: 3 }));
    scene.sprite(line([30, 20], nodes.attrgetter('xy', 2)));
    scene.sprite(line([9, 20], [9, 20]));
    const context = new OffscreenCanvas(640, 640).getContext('2d', { willReadFrequently: true })!;
    context.fillRect(0, 0, 640, 640);
    context.scale(16, 16);
    context.strokeStyle = 'white';
    context.stroke(new Path2D('M30 20L5.5 36'));
    context.lineWidth = 3;
    context.stroke(new Path2D('M5 4L35 12'));
    const [fine, expected] = [context.getImageData(0, 0, 640, 640).data, new Float64Array(1600)];
    for (let at = 0; at < 640 * 640; at++)
      expected[40 * Math.floor(at / 640 / 16) + ((at % 640) >> 4)] += fine[4 * at] / 256;
    const ours = (await renderer.snapshot(scene)).data.filter((_, at) => at % 4 === 0);
    return [largestGap(ours, expected), ours.reduce((sum, value) => sum + value / 255, 0)];
  });
  expect(gap).toBeLessThan(6);
  expect(light).toBeCloseTo(3 * Math.hypot(30, 8) + Math.hypot(24.5, 16), 0);
});

test("sizeUnits 'pixels' keeps size and shape under a zoom and a stretched projection, for culling and picking too", async () => {
  const result = await inPage(async ({ stage, letters }) => {
    const { renderer, scene } = await stage(8, 4);
    scene.camera.projection = [0, 1, 8000, 0];
    scene.camera.zoom = 2;
    const sprite = scene.sprite({ xy: [1000, 0.25], size: [2, 2], sizeUnits: 'pixels', rgb: 'red' });
    scene.spawn(1, { xy: [4500, 0.25], size: [4, 2], sizeUnits: 'pixels', rgb: 'lime' });
    const picks = [await renderer.pick(scene, 2.9, 2.9), await renderer.pick(scene, 3.1, 2)];
    return [letters(await renderer.snapshot(scene)), picks[0] === sprite, picks[1], sprite.sizeUnits];
  });
  expect(result).toEqual([['........', '.RR....G', '.RR....G', '........'], true, null, 'pixels']);
});
