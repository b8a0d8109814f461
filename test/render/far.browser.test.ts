// Positions far from the origin, against sums in JavaScript's own 64 bits.
import { expect, test } from 'vitest';
import { usePage, webGpuTest } from '../support/page.js';

const inPage = usePage();

const VIEWS = ['zoom', 'projection', 'matrix', 'parent', 'turned parents', 'sum'];

test.each(VIEWS)('what is known in 64 bits is drawn, picked and found within a tenth of a pixel: %s', async (view) => {
  const wrong = await inPage(async (L, view) => {
    const { renderer, scene, clock } = await L.stage(32, 16 * 9);
    // Pixel (0, 0) is San Francisco at zoom 22, or a moment in 2023 at a millisecond to the pixel.
    const [left, top, zoom] =
      view === 'projection' || view === 'parent'
        ? [1.7e12 + 0.37, -4e9, 1.1]
        : [0.1599123456789, 0.3865987654321, 2 ** 31];
    const turn = view === 'turned parents' ? (33.3 * Math.PI) / 180 : 0;
    const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
    const world = (x: number, y: number) => [left + (cos * x + sin * y) / zoom, top + (cos * y - sin * x) / zoom];
    const [shiftX, shiftY] = [-zoom * (cos * left - sin * top), -zoom * (sin * left + cos * top)];
    let parent = null;
    if (view === 'zoom') Object.assign(scene.camera, { xy: [left, top], zoom });
    if (view === 'projection') scene.camera.projection = [left, top, ...world(32, 144)];
    if (view === 'matrix')
      scene.camera.matrix = [
        zoom / 16,
        0,
        0,
        0,
        0,
        -zoom / 72,
        0,
        0,
        0,
        0,
        1,
        0,
        shiftX / 16 - 1,
        1 - shiftY / 72,
        0,
        1,
      ];
    if (view === 'parent') parent = scene.container({ xy: [shiftX, shiftY], scale: zoom });
    if (turn)
      parent = scene.container({
        parent: scene.container({ xy: [shiftX, shiftY], rot: 20.1, scale: 1000.1 }),
        rot: 13.2,
        scale: zoom / 1000.1,
      });
    const origin = new L.AnimProxy(left);
    const placed = ([x, y]) => (view === 'sum' ? [L.sub(x, origin).mul(zoom), L.sub(y, top).mul(zoom)] : [x, y]);
    const look = {
      texture: L.marks,
      frame: L.marks.index('square'),
      parent,
      size: parent ? 4 / zoom : 4,
      sizeUnits: 'pixels',
    } as const;

    // Each kind has a strip of its own. Those with columns have a second row in New York, a third of the world away.
    const rows = L.dataset(scene, { x: 0, y: 0 });
    const both = (point: number[]) => point.map((place) => [place, place + 0.13 * Math.abs(place)]);
    const across = (point: number[], share: number) => point.map((place) => place + (share * 1e7) / zoom);
    const kinds = {
      numbers: (point) => scene.sprite({ ...look, xy: placed(point) }),
      tween: (point) =>
        scene.sprite({
          ...look,
          xy: placed(L.lerp(across(point, -0.3), across(point, 0.7), { dt: 1000, extend: 'repeat', startt: -2000 })),
        }),
      column: (point) =>
        scene.spawn(2, { ...look, xy: placed(both(point).map((column) => L.each(Float64Array.from(column)))) }),
      'tween of columns': (point) => {
        const [from, to] = [-0.3, 0.7].map((share) => both(across(point, share)).map((column) => L.each(column)));
        return scene.spawn(2, { ...look, xy: placed(L.lerp(from, to, { dt: L.each([1000, 5]) })) });
      },
      keyframes: (point) => {
        const columns = [0, 1].map((axis) => [
          across(point, -0.3)[axis],
          across(point, 0.7)[axis],
          both(point)[axis][1],
        ]);
        return scene.spawn(2, {
          ...look,
          xy: placed(L.keyframes([0, 1000, 0], { offsets: [0, 2, 3] }).through(columns)),
        });
      },
      dataset: (point) => {
        const batch = scene.spawn(rows, { ...look, xy: placed(rows.glide(['x', 'y'], { dt: 1000 })) });
        for (const [x, y] of [-0.3, 0.7].map((share) => both(across(point, share)))) rows.put([0, 1], { x, y });
        return batch;
      },
      follower: (point) => {
        const leaders = scene.spawn(2, { visible: false, xy: both(point).map((column) => L.each(column)) });
        return scene.spawn(2, { ...look, xy: placed(leaders.attrgetter('xy', L.index)) });
      },
      'from where it was': (point) => {
        const batch = scene.spawn(2, {
          ...look,
          xy: placed(both(across(point, -0.3)).map((column) => L.each(column))),
        });
        batch.xy = L.lerp({ end: placed(both(across(point, 0.7)).map((column) => L.each(column))), dt: 1000 });
        return batch;
      },
      emitter: (point) => {
        const emitter = scene.emitter({ ...look, capacity: 1, life: 999, origin: placed(point) });
        emitter.burst(1);
        return emitter;
      },
    };
    const made = Object.values(kinds).map((make, strip) => make(world(15.3, 16 * strip + 7.6)));
    clock.time = 300;
    await renderer.ready(scene);
    const { data } = await renderer.snapshot(scene);
    const wrong = [];
    for (const [strip, name] of Object.keys(kinds).entries()) {
      const { x, y } = L.centroid(new ImageData(data.slice(strip * 2048, (strip + 1) * 2048), 32));
      if (!(Math.hypot(x - 15.3, y - 7.6) < 0.1)) wrong.push(`${name} is drawn at ${x}, ${y}`);
      const at = (offset: number) => [15.3 + offset * cos, 16 * strip + 7.6 + offset * sin] as const;
      const picks = await Promise.all(
        [1.9, 2.1].map(async (offset) => (await renderer.pick(scene, ...at(offset))) !== null),
      );
      if (name !== 'emitter' && picks.join() !== 'true,false') wrong.push(`${name} is picked ${picks.join()}`);
      const inWorld = parent || view === 'sum';
      const [inside, outside] = [2.9, 3.1].map((offset) => ({
        circle: inWorld ? [...at(offset), 3] : [...world(...at(offset)), 3 / zoom],
      }));
      const hits = [
        L.within(made[strip], inside),
        L.within(made[strip], outside),
        await renderer.within(scene, made[strip], inside),
        await renderer.within(scene, made[strip], outside),
      ];
      if (hits.map(({ length }) => length).join() !== '1,0,1,0') wrong.push(`${name} is found ${hits.join('|')}`);
    }
    return wrong;
  }, view);
  expect(wrong).toEqual([]);
});

test('an axis of epoch times has a column for each point', async () => {
  const lit = await inPage(async ({ stage, each, letters }) => {
    const { renderer, scene } = await stage(360, 1);
    const start = 1.7e12;
    scene.camera.projection = [start - 5000, 0, start + 3_595_000, 1];
    scene.spawn(180, { x: each((at) => start + 20_000 * at), y: 0.5, size: 1, sizeUnits: 'pixels' });
    return letters(await renderer.snapshot(scene))[0];
  });
  expect(lit).toBe('W.'.repeat(180));
});

test('a short line far away joins its ends, and a sprite there heads the way that it goes', async () => {
  const [line, arrow] = await inPage(async ({ stage, each, line, lerp, heading, centroid }) => {
    const { renderer, scene, clock } = await stage(32, 32);
    const [left, top, zoom] = [0.1599123456789, 0.3865987654321, 2 ** 31];
    const point = (x: number, y: number) => [left + x / zoom, top + y / zoom].map((place) => each([place, 0.9]));
    Object.assign(scene.camera, { xy: [left, top], zoom });
    const lines = scene.spawn(2, { ...line(point(4, 5), point(20, 17)), sizeUnits: 'pixels' });
    const drawn = centroid(await renderer.snapshot(scene));
    lines.remove();
    const xy = lerp(point(4, 5), point(20, 17), { dt: 100 });
    const movers = scene.spawn(2, { xy, rot: heading(xy) });
    clock.time = 50;
    return [drawn, (await renderer.read(scene, movers)).rot[0]] as const;
  });
  expect(line).toEqual({ x: expect.closeTo(12, 1), y: expect.closeTo(11, 1), light: expect.closeTo(20, 0.7) });
  expect(arrow).toBeCloseTo((Math.atan2(12, 16) * 180) / Math.PI, 1);
});

webGpuTest('a scene pays for 64 bits only once it is zoomed in on, and a pan then evaluates nothing', async () => {
  const [rounded, near, far, pan] = await inPage(async ({ stage, each }) => {
    const { renderer, scene } = await stage();
    const xs = Float64Array.from({ length: 50_000 }, (_, at) => 0.1 + at / 99_991);
    const batch = scene.spawn(xs.length, { x: each(Float32Array.from(xs)), size: 1, sizeUnits: 'pixels' });
    const frame = async () => (await renderer.ready(scene), renderer.render(scene), renderer.stats);
    const stats = [await frame()];
    batch.x = each(xs);
    Object.assign(scene.camera, { x: 0.3, zoom: 1e5 });
    stats.push(await frame());
    scene.camera.zoom = 1e9;
    stats.push(await frame());
    scene.camera.x += 1e-3;
    return [...stats, await frame()];
  });
  expect(near.gpuBytes).toBeLessThan(rounded.gpuBytes + 1000);
  expect((far.gpuBytes - near.gpuBytes) / 50_000).toBeCloseTo(12, 0);
  expect([pan.dispatches, pan.uploadedBytes < 200]).toEqual([0, true]);
});
