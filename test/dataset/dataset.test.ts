import * as arrow from 'apache-arrow';
import { describe, expect, test } from 'vitest';
import * as L from 'leveret';
import { onCpu, runDatasetModel } from '../support/dataset-model.js';

function setUp(options: L.DatasetOptions = {}) {
  const clock = new L.Clock();
  const scene = new L.Scene({ clock });
  return { clock, scene, rows: L.dataset(scene, { x: 0, y: 0 }, options) };
}

const range = (count: number, from = 0) => Array.from({ length: count }, (_, at) => from + at);

test.each([1, 2, 3, 4])('random changes give what a plain Map does, from seed %i', async (seed) => {
  const tally = await runDatasetModel(onCpu, seed, 120, 250, seed % 2 ? 0 : 1.8e12);
  expect(tally.wrong).toEqual([]);
  expect(Math.min(tally.returned, tally.reused, tally.late, tally.places)).toBeGreaterThan(100);
});

describe('a bad change throws, naming the row, and changes nothing', () => {
  test.each<[unknown, unknown, RegExp, unknown?]>([
    [['b', 'c', 'c'], {}, /'c' is given twice.*row 2/],
    [['a', 'c', 'a'], {}, /'a' is given twice.*row 2/],
    [['a', 'c'], { x: [1, 2], y: [1] }, /'y' has 1 values for 2 keys, so row 1/],
    [['a'], { x: 4, z: 1 }, /no column 'z'. Use: x, y/],
    [['a', 'c'], { x: [1, null] }, /'x'.*number 1 is null.*missing/],
    [['a', 'c'], { x: Float64Array.of(1, NaN) }, /number 1 is NaN/],
    [['a', 'c'], { x: [1, 'bus'] }, /number 1 is 'bus'.*categories/],
    [['a'], { x: undefined }, /'x'.*undefined/],
    [['a', undefined], {}, /key in row 1 is undefined/],
    [[NaN], {}, /key in row 0 is NaN/],
    ['a', {}, /list of keys.*\[key\]/],
    [['a'], arrow.tableFromArrays({ lon: [1] }), /none of this dataset's columns/],
    [['a', 'c'], { x: 1 }, /time has 1 values/, { time: [5] }],
  ])('%j, %j', (keys, columns, message, options) => {
    const { scene, rows } = setUp();
    const batch = scene.spawn(rows, { x: rows.glide('x', { dt: 0 }) });
    rows.put(['a', 'b'], { x: [8, 9] });
    for (const call of ['put', 'join']) expect(() => rows[call](keys, columns, options)).toThrow(message);
    expect([rows.size, rows.get('a'), rows.has('c'), ...batch.evaluate().x]).toEqual([2, { x: 8, y: 0 }, false, 8, 9]);
  });

  test('and so does one that the scene has no room for', () => {
    const { scene, rows } = setUp();
    const batch = scene.spawn(rows.repeat(100_000));
    rows.put([1]);
    expect(() => rows.join(range(200, 2))).toThrow(/201 rows|200 rows/);
    expect([rows.size, rows.has(1), batch.count]).toEqual([1, true, 100_000]);
  });
});

test('what has a fixed length, or other rows, is refused with the remedy', () => {
  const { scene, rows } = setUp();
  const [batch, fixed, other] = [scene.spawn(rows), scene.spawn(64), L.dataset(scene, { x: 0 })];
  expect(() => (batch.x = L.each(range(64)))).toThrow(/fixed length.*column/);
  expect(() => (batch.x = fixed.attrgetter('x'))).toThrow(/fixed length/);
  expect(() => (fixed.x = rows.column('x'))).toThrow(/scene.spawn\(rows\)/);
  expect(() => (batch.x = other.column('x'))).toThrow(/does not go by the same/);
  expect(() => (batch.parent = fixed)).toThrow(/same rows/);
  expect(() => new L.Scene().spawn(rows)).toThrow(/another scene/);
  expect(() => rows.glide('x', { dt: -1 })).toThrow(/dt.*-1/);
  expect(() => L.dataset(scene, { x: 0 }, { history: 1 })).toThrow(/history.*from 2/);
});

test('a heading follows the feed, and is kept by a row that stands still for longer than its history', () => {
  const { scene, clock, rows } = setUp({ history: 3 });
  const xy = rows.track(['x', 'y'], { lag: 10 });
  const batch = scene.spawn(rows, { rot: L.heading(xy) });
  const seen = [
    [0, 0],
    [5, 0],
    [5, 5],
    [0, 0],
    [0, 0],
    [0, 0],
    [0, 0],
    [0, -3],
  ].map(([x, y]) => {
    clock.time += 5;
    rows.put(['bus'], { x, y });
    clock.time += 5;
    return Math.round(batch.at(0).rot);
  });
  expect(seen).toEqual([0, 0, 90, -135, -135, -135, -135, -90]);
});

test.each(['linear', 'step', 'smooth', 'angle'] as const)('a %s track goes as keyframes do', (interpolate) => {
  const { scene, clock, rows } = setUp({ history: 4 });
  const [times, values] = [
    [0, 10, 25, 30, 70],
    [5, 350, 10, 40, -20],
  ];
  const keyframed = L.keyframes(times.slice(1), { startt: 0 }).through(values.slice(1), { interpolate });
  const batch = scene.spawn(rows, { x: rows.track('x', { interpolate }), y: keyframed });
  for (const at of [0, 2, 1, 4, 3]) rows.put([1], { x: values[at] }, { time: times[at] });
  for (clock.time = 0; clock.time < 80; clock.time += 3.5) expect(batch.at(0).x).toBeCloseTo(batch.at(0).y, 9);
});

test('a tween from the present values leaves later rows their default, and outlasts growth', () => {
  const { scene, clock, rows } = setUp();
  rows.put(['a', 'b'], { x: [10, 20] });
  const batch = scene.spawn(rows, { x: rows.column('x') });
  const follower = scene.spawn(rows, { x: batch.attrgetter('x') });
  batch.x = L.lerp({ end: 100, dt: 100 });
  rows.join(['b', ...range(99)], { x: 5 });
  clock.time = 50;
  expect([0, 1, 99].map((at) => batch.at(at).x)).toEqual([50, 60, 50]);
  batch.remove();
  clock.time = 90;
  rows.put(range(200, 100));
  expect([1, 299].map((at) => follower.at(at).x)).toEqual([60, 0]);
});

test('edges follow nodes by index as both grow, and a single sprite follows one row', () => {
  const { scene, rows } = setUp();
  const edges = L.dataset(scene, { from: 0 });
  const nodes = scene.spawn(rows, { x: rows.column('x') });
  const ends = scene.spawn(edges, { x: nodes.attrgetter('x', edges.column('from')) });
  rows.put([0], { x: 3 });
  const marker = scene.sprite({ x: nodes.at(0).attrgetter('x') });
  rows.put(range(500), { x: (row) => 2 * row + 1 });
  edges.put(range(100), { from: (row) => rows.indexOf(5 * row) });
  nodes.at(490).x = -1;
  expect([ends.at(99).x, ends.at(98).x, marker.x]).toEqual([991, -1, 1]);
});

test("an emitter's origin and a simulation keep what a row was", () => {
  const { scene, clock, rows } = setUp();
  rows.put(['a'], { x: 10 });
  const x = scene.spawn(rows, { x: rows.column('x') }).attrgetter('x', 0);
  const emitter = scene.emitter({ capacity: 9, life: 99, origin: [x, 0] });
  const sum = scene.sprite({ x: L.simulate(scene, 1, { x: 0 }, L.rule`x += ${x}`, { step: 10 }).attrgetter('x', 0) });
  emitter.burst(1);
  clock.time = 10;
  scene.update();
  rows.put(['a'], { x: 500 });
  clock.time = 30;
  scene.update();
  const later = sum.x;
  clock.time = 10;
  expect([L.within(emitter, { circle: [10, 0, 1] }).length, sum.x, later > 500]).toEqual([1, 10, true]);
});

test('a sprite that was removed comes back with the next row in its place', () => {
  const { scene, rows } = setUp();
  const batch = scene.spawn(rows);
  const child = scene.spawn(rows, { parent: batch });
  rows.put([1]);
  batch.at(0).remove();
  expect(child.at(0).removed).toBe(true);
  rows.join([2]);
  expect([batch, child].map((own) => L.within(own, { circle: [0, 0, 1] }).length)).toEqual([1, 1]);
  rows.delete([2, 2, 'unknown']);
  expect([batch.at(0).removed, rows.keyAt(0), scene.spriteCount()]).toEqual([true, undefined, 0]);
});

describe('Arrow', () => {
  const read = (column: L.DataColumn, options?: L.EachOptions) => {
    const batch = new L.Scene().spawn(column.length, { x: L.each(column, options) });
    return range(column.length).map((at) => batch.at(at).x);
  };
  const vector = arrow.vectorFromArray;
  const NOON = Date.UTC(2024, 4, 6, 12);

  test('each takes vectors of every numeric kind, chunked and sliced', () => {
    for (const type of [
      new arrow.Int8(),
      new arrow.Uint32(),
      new arrow.Float16(),
      new arrow.Float32(),
      new arrow.Float64(),
    ])
      expect(
        read(
          vector([1, 2, 3], type)
            .concat(vector([4, 5], type))
            .slice(1, 4),
        ),
      ).toEqual([2, 3, 4]);
    expect(read(vector([-5n, 2n ** 50n + 1n], new arrow.Int64()))).toEqual([-5, 2 ** 50 + 1]);
    expect(read(vector([true, false, true]).slice(1))).toEqual([0, 1]);
    const cents = arrow.makeData({ type: new arrow.Decimal(2, 9), length: 1, data: Uint32Array.of(1250, 0, 0, 0) });
    expect(read(new arrow.Vector([cents]))).toEqual([12.5]);
  });

  test('times of every unit are epoch milliseconds', () => {
    const { TimestampSecond, TimestampMillisecond, TimestampMicrosecond, TimestampNanosecond, DateMillisecond } = arrow;
    for (const Type of [
      TimestampSecond,
      TimestampMillisecond,
      TimestampMicrosecond,
      TimestampNanosecond,
      DateMillisecond,
    ])
      expect(read(vector([NOON], new Type()))).toEqual([NOON]);
    expect(read(vector([new Date(NOON)], new arrow.DateDay()))).toEqual([Date.UTC(2024, 4, 6)]);
    expect(read([new Date(NOON), 3n, true])).toEqual([NOON, 3, 1]);
  });

  test('nulls need missing, and strings need categories', () => {
    expect(() => read(vector([1, null]))).toThrow(/number 1 is null.*missing/);
    expect(read(vector([1, null, NaN]), { missing: -1 })).toEqual([1, -1, -1]);
    const kinds = vector(['tram', 'bus', null, 'tram']);
    expect(kinds.type).toBeInstanceOf(arrow.Dictionary);
    expect(read(kinds, { categories: ['bus', 'tram'], missing: 9 })).toEqual([1, 0, 9, 1]);
    expect(() => read(kinds, { categories: ['tram'], missing: 9 })).toThrow(/number 1 is 'bus'.*categories/);
  });

  test('keyframes take vectors', () => {
    const times = vector([NOON, NOON + 1000], new arrow.TimestampSecond());
    const frames = L.keyframes(times, { offsets: vector([0n, 2n], new arrow.Int64()), startt: 0 });
    const { scene, clock } = setUp();
    const sprite = scene.sprite({ xy: frames.through([vector([0, 8]), L.each(vector([null, 4]), { missing: 0 })]) });
    clock.time = NOON + 250;
    expect(sprite.xy).toEqual([2, 1]);
  });

  test('put takes a table that has been through the file format, with its keys among its columns', () => {
    const made = arrow.tableFromArrays({
      id: BigInt64Array.of(7n, 8n),
      x: Float64Array.of(0.1, 0.2),
      note: ['a', 'b'],
    });
    const table = arrow.tableFromIPC(arrow.tableToIPC(made.concat(made.slice(0, 0))));
    const { rows } = setUp();
    rows.put(table.getChild('id')!, table);
    rows.put([8n], { y: L.each(table.getChild('note')!.slice(1), { categories: ['a', 'b'] }) });
    expect([rows.get(7n), rows.get(8n), rows.get(7)]).toEqual([{ x: 0.1, y: 0 }, { x: 0.2, y: 1 }, undefined]);
  });
});

test("what follows one row's sprite keeps its last value, and does not go over to the next row in that place", () => {
  const { scene, rows } = setUp({ linger: 10 });
  rows.put(['first', 'other']);
  const cars = scene.spawn(rows, { x: rows.glide('x', { dt: 100 }) });
  const shadows = scene.spawn(rows, { x: cars.attrgetter('x').add(1) });
  scene.camera.x = cars.at(0).attrgetter('x');
  const labels = scene.spawn(2, { x: shadows.at(0).attrgetter('x') });
  rows.put(['first'], { x: 100 });
  rows.delete(['first']);
  scene.clock.time = 10;
  scene.update();
  rows.put(['second'], { x: 70 });
  const next = scene.sprite({ x: shadows.at(0).attrgetter('x') });
  scene.clock.time = 50;
  expect([rows.indexOf('second'), scene.camera.x, ...labels.evaluate().x, next.x]).toEqual([0, 10, 11, 11, 71]);
  cars.at(0).x = scene.camera.attrgetter('x');
  expect(next.x).toBe(11);
});

test("a row's sprite stays removed when another row takes its place, and a waiting animation passes the new one over", () => {
  const { clock, scene, rows } = setUp();
  rows.put(['first']);
  const cars = scene.spawn(rows);
  const first = cars.at(0);
  scene.tasks.add(new L.Animation({ x: 100 }, { duration: 100, delay: 60, targets: first }));
  rows.delete(['first']);
  rows.put(['second']);
  for (clock.time of [80, 250]) scene.update();
  const second = cars.at(0);
  rows.put(range(500));
  expect([first.removed, second.removed, second.x, cars.at(0) === second]).toEqual([true, false, 0, true]);
  expect(() => (first.x = 5)).toThrow(/removed/);
});
