// A line joins its two points, wherever the camera and its parents put them.
import { expect, test } from 'vitest';
import type { ContainerProps, SpriteProps } from 'leveret';
import { usePage } from '../support/page.js';

const inPage = usePage();

interface Case {
  camera?: object;
  parents?: ContainerProps[];
  props?: SpriteProps;
  ends: number[][];
}

const PIXELS = { sizeUnits: 'pixels' } as const;
const slant = [
  [10, 10],
  [40, 25],
];

test.each<[string, Case]>([
  [
    'a mirrored projection',
    {
      camera: { projection: [200, 0, 0, 200] },
      ends: [
        [100, 100],
        [160, 100],
      ],
    },
  ],
  [
    'both axes mirrored, turned',
    {
      camera: { projection: [200, 200, 0, 0], rot: 20 },
      ends: [
        [100, 100],
        [160, 130],
      ],
    },
  ],
  [
    'a width in pixels under a zoom',
    {
      camera: { zoom: 4 },
      props: PIXELS,
      ends: [
        [10, 10],
        [40, 10],
      ],
    },
  ],
  [
    'a width in pixels, axes of two units',
    {
      camera: { projection: [50, 400, 0, 0] },
      props: PIXELS,
      ends: [
        [10, 90],
        [40, 300],
      ],
    },
  ],
  [
    'a start far off the canvas',
    {
      camera: { zoom: 100 },
      props: PIXELS,
      ends: [
        [-3, -1],
        [1.5, 1],
      ],
    },
  ],
  [
    'a stretched parent',
    {
      parents: [{ scale: [3, 1], xy: [9, 9] }],
      ends: [
        [0, 0],
        [50, 50],
      ],
    },
  ],
  ['a mirrored, turned and stretched parent', { parents: [{ scale: [-1, 3], rot: 30, xy: [150, 40] }], ends: slant }],
  [
    'nested parents',
    {
      parents: [
        { scale: [2, 1], xy: [60, 30] },
        { rot: 40, scale: [1, 2] },
      ],
      ends: slant,
    },
  ],
])('with %s', async (_, given) => {
  const results = await inPage(async ({ stage, line, each }, { camera, parents = [], props, ends }: Case) => {
    const results = [];
    for (const many of [false, true]) {
      const { renderer, scene } = await stage(200, 200);
      Object.assign(scene.camera, camera);
      const parent = parents.reduce((parent, own) => scene.container({ ...own, parent }), scene.container());
      const [from, to] = ends.map((end) => (many ? end.map((value) => each([value])) : end));
      const all = { ...line(from, to, { width: 2 }), ...props, parent };
      const sprite = many ? scene.spawn(1, all).at(0) : scene.sprite(all);
      const { data } = await renderer.snapshot(scene);

      // The light on the canvas, measured along the line between the two points and across it.
      const [start, end] = ends.map(([x, y]) => scene.camera.toScreen(parent.toWorld(x, y)));
      const length = Math.hypot(end[0] - start[0], end[1] - start[1]);
      const along = [0, 1].map((axis) => (end[axis] - start[axis]) / length);
      let [furthest, stray, lastStretch] = [0, 0, 0];
      for (let at = 0; at < 200 * 200; at++) {
        if (data[4 * at] === 0) continue;
        const [x, y] = [(at % 200) + 0.5 - start[0], Math.floor(at / 200) + 0.5 - start[1]];
        const distance = x * along[0] + y * along[1];
        furthest = Math.max(furthest, distance);
        stray = Math.max(stray, Math.abs(x * along[1] - y * along[0]), -distance);
        if (distance > length - 50 && distance <= length - 10) lastStretch += data[4 * at] / 255;
      }
      const nearEnd = end.map((value, axis) => value - 3 * along[axis]) as [number, number];
      results.push({
        overshoot: Math.abs(furthest - length),
        stray,
        width: lastStretch / 40,
        picked: (await renderer.pick(scene, ...nearEnd)) === sprite,
        ownEnd: scene.camera.toScreen(sprite.toWorld(1, 0)).map((value, axis) => Math.abs(value - end[axis])),
      });
    }
    return results;
  }, given);
  for (const { overshoot, stray, width, picked, ownEnd } of results) {
    expect(overshoot).toBeLessThan(1);
    expect(stray).toBeLessThan(4);
    expect(Math.max(...ownEnd)).toBeLessThan(1e-3);
    expect(picked).toBe(true);
    if (!given.parents) expect(width).toBeCloseTo(2, 1);
  }
});

test("collide takes a line's length in the world, whatever its width is in", async () => {
  const pairs = await inPage(async ({ stage, line, collide }) => {
    const { scene } = await stage();
    scene.camera.zoom = 10;
    const parent = scene.container({ scale: [1, 4] });
    const lines = scene.spawn(1, { ...line([0, 0], [30, 10]), sizeUnits: 'pixels', parent });
    return [24.9, 25.1].map((x) => collide(lines, scene.sprite({ x, size: 0 })).length);
  });
  expect(pairs).toEqual([2, 0]);
});
