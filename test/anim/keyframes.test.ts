import fc from 'fast-check';
import { beforeEach, expect, test } from 'vitest';
import { type Anim, each, keyframes, lerp, Scene, setTime } from 'leveret';

let scene: Scene;
beforeEach(() => {
  setTime(0);
  scene = new Scene();
});
const seeded = { seed: Number(process.env.SEED ?? 1), numRuns: 300 };
const at = (anim: Anim, ...times: number[]) =>
  times.map((time) => (setTime(time), Math.round(anim.get() * 1e6) / 1e6 + 0));

test('values go through their rows, jump where two times are equal, and hold at the ends', () => {
  const track = keyframes([10, 20, 20, 40]);
  const times = [0, 15, 20, 30, 40, 99];
  const [linear, step] = (['linear', 'step'] as const).map((interpolate) =>
    track.through([1, 3, 10, 20], { interpolate }),
  );
  expect([at(linear, ...times), at(step, ...times), at(track.active, 9, 10, 40, 41), track.count]).toEqual([
    [1, 2, 10, 15, 20, 20],
    [1, 1, 10, 10, 20, 20],
    [0, 1, 1, 0],
    1,
  ]);
});

test('angles take the short way round', () => {
  expect(at(keyframes([0, 10, 20]).through([350, 10, -30], { interpolate: 'angle' }), 5, 10, 15, 20)).toEqual([
    360, 10, -10, -30,
  ]);
});

test.each(['constant', 'extrapolate', 'repeat', 'reverse'] as const)('%s is as for a tween', (extend) => {
  const times = [-250, -100, -30, 50, 100, 175, 200, 210, 300, 1e12 + 25];
  const expected = at(lerp(0, 8, { startt: 100, dt: 100, extend }), ...times);
  for (const interpolate of ['linear', 'smooth'] as const)
    at(keyframes([90, 115, 190], { startt: 10, extend }).through([0, 2, 8], { interpolate }), ...times).forEach(
      (value, nth) => expect(value / (expected[nth] || 1)).toBeCloseTo(expected[nth] ? 1 : 0, 5),
    );
});

test('a smooth track meets its rows with no corner, and never overshoots', () => {
  const rows = fc.array(fc.tuple(fc.integer({ min: 1, max: 20 }), fc.integer({ min: -9, max: 9 })), {
    minLength: 3,
    maxLength: 7,
  });
  fc.assert(
    fc.property(rows, (rows) => {
      let time = 0;
      const [times, values] = [rows.map(([dt]) => (time += dt)), rows.map(([, value]) => value)];
      const smooth = keyframes(times, { startt: 0 }).through(values, { interpolate: 'smooth' });
      const value = (moment: number) => (setTime(moment), smooth.get());
      times.slice(1).forEach((end, row) => {
        const between = [0, 0.1, 0.5, 0.9, 1].map((share) => value(times[row] + share * (end - times[row])));
        const sign = Math.sign(values[row + 1] - values[row]);
        expect(between).toEqual([values[row], ...between.slice(1, -1).sort((a, b) => sign * (a - b)), values[row + 1]]);
        expect(Math.max(...between.map((part) => Math.abs(2 * part - values[row] - values[row + 1])))).toBe(
          Math.abs(values[row + 1] - values[row]),
        );
        if (end < time) expect((value(end + 1e-5) - 2 * value(end) + value(end - 1e-5)) / 1e-5).toBeCloseTo(0, 2);
      });
    }),
    seeded,
  );
});

test('each sprite has its own track: one of one row stands still, and one of none is 0 and never active', async () => {
  const xs = [9, 0, 10, 7, 100, 200];
  const trips = keyframes([99, 0, 10, 5, 0, 40], { offsets: [1, 1, 3, 4, 6, 6], startt: each([0, 0, 0, -5, 0]) });
  const cars = scene.spawn(trips.count, { x: trips.through(xs), alpha: trips.active });
  xs.fill(0);
  const finished = [cars.at(1).finished('x'), cars.finished('x')].map((promise) =>
    Promise.race([promise, new Promise((resolve) => setTimeout(resolve, 0, 'running'))]),
  );
  setTime(5);
  const { x, alpha } = cars.evaluate();
  expect([[...x], [...alpha]]).toEqual([
    [0, 5, 7, 125, 0],
    [0, 1, 1, 1, 0],
  ]);
  setTime(10);
  scene.update();
  expect(await Promise.all(finished)).toEqual([true, 'running']);
  expect([keyframes([]).through([]).get(), keyframes([]).active.get()]).toEqual([0, 0]);
});

test('times count from the assignment, and epoch times and close values keep 64 bits', () => {
  const now = 1.8e12;
  const relative = keyframes([0, 10]).through([0, 1]);
  setTime(now);
  const sprite = scene.sprite({
    x: relative,
    y: keyframes([now + 1, now + 3], { startt: 0 })
      .through([13.400_001, 13.400_003])
      .sub(13.4)
      .mul(1e6),
  });
  setTime(now + 2);
  expect([sprite.x, Math.round(sprite.y * 1e4)]).toEqual([0.2, 20_000]);
});

test.each<[() => unknown, RegExp]>([
  [() => keyframes([0, 5, 4]), /row 2 is 4, before the 5/],
  [() => keyframes([0, NaN]), /finite time.*number 1 is NaN/],
  [() => keyframes([0, 1], { offsets: [0, 3] }), /Offset 1 must be.*0 to 2.*not 3/],
  [() => keyframes([0, 1], { offsets: [0, 2, 1] }), /Offset 2/],
  [() => keyframes([0, 1], { offsets: [] }), /one more number/],
  [() => keyframes([0, 1]).through([[0, 1], [2]]), /Column 1 of through has 1 rows.*2 times/],
  [() => keyframes([0, 1]).through([0, Infinity]), /number 1 is Infinity/],
  [() => keyframes([0]).through([0], { interpolate: 'cubic' as never }), /'cubic'.*smooth/],
  [() => scene.spawn(3, { x: keyframes([0, 1], { offsets: [0, 1, 2] }).active }), /2 tracks.*3 sprites/],
  [() => keyframes(new Uint8Array(2 ** 24 + 1)), /16777217 rows/],
])('%s is refused', (work, message) => expect(work).toThrow(message));
