// `camera.matrix`, against points that are multiplied out by hand.
import { expect, test } from 'vitest';
import { usePage } from '../support/page.js';

const inPage = usePage();

/** A floor that is seen from 10 above its origin, looking along +y, on a canvas of 64 × 64 with the horizon at y = 16. */
const FLOOR = [1, 0, 0, 0, 0, 0.5, 0, 1, 0, 0, 1, 0, 0, -10, 0, 0];
const onFloor = (x: number, y: number) => [32 + (32 * x) / y, 16 + 320 / y];

test.each(['sprite', 'child', 'splats', 'particle', 'simulated', 'layer'])(
  'a %s faces the viewer, and shrinks with distance',
  async (kind) => {
    const found = await inPage(
      async (L, kind, matrix) => {
        const { renderer, scene } = await L.stage(64, 64);
        const look = { texture: L.marks, frame: L.marks.index('square'), size: 2 };
        const shown = kind === 'layer' ? L.layer(scene, { camera: { matrix }, blend: 'screen' }) : scene;
        if (kind !== 'layer') scene.camera.matrix = matrix;
        // Behind the viewer, where the division would put it in the sky.
        scene.sprite({ ...look, xy: [5, -40] });
        const parent = scene.container();
        const y = new L.AnimProxy(10);
        if (kind === 'child') scene.sprite({ ...look, parent: Object.assign(parent, { xy: [1, y], rot: 90 }), y: -2 });
        else if (kind === 'splats') scene.spawn(5000, { ...look, xy: [3, y], blend: 'add', alpha: L.calc`index < 1` });
        else if (kind === 'particle') scene.emitter({ ...look, capacity: 1, life: 9, xy: [3, y] }).burst(1);
        else if (kind === 'simulated')
          scene.spawn(1, { ...look, y, x: L.simulate(scene, 1, { x: 3 }, L.rule`x += 0`).attrgetter('x') });
        else scene.sprite({ ...look, xy: [3, y], z: y });
        const found = [];
        for (y.value of [10, 25]) found.push(L.centroid(await renderer.snapshot(shown)));
        return found;
      },
      kind,
      FLOOR,
    );
    expect(found).toEqual(
      [10, 25].map((y) => ({
        x: expect.closeTo(onFloor(3, y)[0], 1),
        y: expect.closeTo(onFloor(3, y)[1], 1),
        light: expect.closeTo((64 / y) ** 2, 0.5),
      })),
    );
  },
);

test('a line is cut where it passes behind the viewer', async () => {
  const rows = await inPage(async ({ stage, line, centroid }, matrix) => {
    const { renderer, scene } = await stage(64, 64);
    scene.camera.matrix = matrix;
    scene.sprite({ ...line([2, -50], [2, 40], { width: 2 }), sizeUnits: 'pixels' });
    scene.sprite(line([-9, -5], [9, -20]));
    const { data } = await renderer.snapshot(scene);
    return [4, 22, 26, 40, 63]
      .map((row) => centroid(new ImageData(data.slice(256 * row, 256 * (row + 1)), 64)))
      .map(({ x, light }) => [x || 0, light]);
  }, FLOOR);
  const crossing = (row: number) => [
    expect.closeTo(onFloor(2, 320 / (row + 0.5 - 16))[0], 1),
    expect.closeTo(2 * Math.hypot(1, 0.2), 1),
  ];
  expect(rows).toEqual([[0, 0], [0, 0], ...[26, 40, 63].map(crossing)]);
});

test.each(['matrix', 'projection'])(
  "with rotUnits 'world' a sprite points where it would go, under a %s",
  async (kind) => {
    const results = await inPage(
      async ({ stage, marks, centroid }, kind, matrix) => {
        const { renderer, scene } = await stage(64, 64);
        Object.assign(scene.camera, kind === 'matrix' ? { matrix } : { projection: [-40, 20, 40, 0], rot: 10 });
        const look = {
          texture: marks,
          frame: marks.index('square'),
          size: [12, 2],
          anchor: [0, 0.5],
          sizeUnits: 'pixels',
        } as const;
        const sprite = scene.sprite({ ...look, xy: [3, 12], rot: 30, rotUnits: 'world' });
        const { x, y } = centroid(await renderer.snapshot(scene));
        const [from, to] = [0, 1e-6].map((step) => scene.camera.toScreen(3 + step * Math.sqrt(3), 12 + step));
        const ahead = (pixels: number) =>
          from.map(
            (place, axis) => place + (pixels * (to[axis] - place)) / Math.hypot(to[0] - from[0], to[1] - from[1]),
          );
        const picks = [await renderer.pick(scene, ...ahead(11.8)), await renderer.pick(scene, ...ahead(12.2))];
        return { gap: Math.hypot(x - ahead(6)[0], y - ahead(6)[1]), picks: picks.map((picked) => picked === sprite) };
      },
      kind,
      FLOOR,
    );
    expect(results).toEqual({ gap: expect.closeTo(0, 1), picks: [true, false] });
  },
);

test('text keeps its pixels, and the screen its place, under a matrix', async () => {
  const { gap, found } = await inPage(async ({ stage, textTexture, largestGap, within }, matrix) => {
    const { renderer, scene } = await stage(64, 64);
    const label = scene.sprite({ texture: textTexture('Hi'), xy: [48, 48], sizeUnits: 'pixels' });
    const [ground, sky] = [32, 4].map((y) => scene.sprite({ parent: scene.screen, xy: [16, y], size: 4 }));
    const flat = await renderer.snapshot(scene);
    [scene.camera.matrix, label.xy] = [matrix, [5, 10]];
    const gap = largestGap((await renderer.snapshot(scene)).data, flat.data);
    const region = { rect: [-10.1, -99, -9.9, 20.1] };
    const all = { rect: [-99, -99, 99, 99] };
    return {
      gap,
      found: [
        within([sky, ground], region),
        await renderer.within(scene, [sky, ground], region),
        await renderer.within(scene, sky, all),
      ].map(String),
    };
  }, FLOOR);
  expect(gap).toBeLessThanOrEqual(2);
  expect(found).toEqual(['1', '1', '']);
});
