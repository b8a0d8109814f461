// Formulas, ramps, keyframes, paths, heading and the past in the compute pass, against values from outside.
import fc from 'fast-check';
import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { formulaText } from '../support/graphs.js';
import { JOURNEYS } from '../support/journeys.js';
import { fallsBack, usePage, webGpuTest } from '../support/page.js';

const inPage = usePage();

test('formulas of a column give what JavaScript does', async () => {
  const inputs = [-2.3, -0.4, 0.6, 1.7, 11.2];
  const texts = [
    ...fc
      .sample(formulaText, { seed: Number(process.env.SEED ?? 1), numRuns: 200 })
      .filter((text) => text.includes('pi'))
      .slice(0, 4)
      .map((text) => text.replaceAll('pi', '(abs(x) + 0.123)')),
    'pow(x, 3) + pow(abs(x), x) / 1e10 + floor(2 ** floor(x))',
    'atan2(x, 1) + atan2(-1, x) + hypot(x, 2)',
    'exp(x / 4) + log(abs(x)) + tan(x)',
    'round(x) + 10 * ceil(x) + 100 * sign(x) + (x > 0 && x != 0.5 ? 1 : 2)',
  ];
  const got = await inPage(
    async ({ stage, calc, each }, texts, inputs) => {
      const { renderer, scene } = await stage();
      const names = ['x', 'y', 'rot', 'scaleX', 'scaleY', 'u', 'v', 'frame'];
      const x = each(inputs);
      const formulas = texts
        .map((text) => text.split(/\bx\b/))
        .map((parts) => calc(parts, ...parts.slice(1).map(() => x)));
      const batch = scene.spawn(inputs.length, Object.fromEntries(formulas.map((formula, at) => [names[at], formula])));
      const values = await renderer.read(scene, batch);
      return texts.map((_, at) => [...values[names[at]]]);
    },
    texts,
    inputs,
  );
  const math = Object.fromEntries(Object.getOwnPropertyNames(Math).map((name) => [name, Math[name]]));
  texts.forEach((text, nth) =>
    inputs.forEach((x, at) => {
      const expected = Number(runInNewContext(text, { ...math, x }));
      expect(Math.abs(got[nth][at] - expected), `${text} at ${x}`).toBeLessThan(1e-3 * Math.max(1, Math.abs(expected)));
    }),
  );
});

test('what has no real value is 0, what overflows is finite, and noise is the same on both evaluators on an old clock', async () => {
  const result = await inPage(async ({ stage, calc, each, largestGap }) => {
    const { renderer, scene, clock } = await stage();
    const x = each((at) => -at - 0.5);
    const batch = scene.spawn(500, {
      x: calc`log(${x}) + pow(${x}, 0.5) + sqrt(${x}) + 1 / (${x} * 0)`,
      y: calc`exp(99 - ${x}) * exp(99 - ${x})`,
      u: calc`noise(${x} / 7, elapsed / 300 + index / 3, index)`,
    });
    clock.time = 4e9 + 0.3;
    const [gpu, cpu] = [await renderer.read(scene, batch), batch.evaluate()];
    return [
      new Set(gpu.x).size,
      gpu.x[0] + 0,
      gpu.y.every((value) => value > 1e38 && value < Infinity),
      largestGap(gpu.u, cpu.u) < 1e-3,
      new Set(gpu.u).size,
    ];
  });
  expect(result).toEqual([1, 0, true, true, 500]);
});

test("every way to write a colour gives the browser's computed one", async () => {
  const wrong = await inPage(async ({ stage }) => {
    const { scene } = await stage();
    const probe = document.body.appendChild(document.createElement('div'));
    const colours = [
      'RebeccaPurple',
      ' tomato ',
      'lightgoldenrodyellow',
      'transparent',
      '#AbC',
      '#abc4',
      '#102030',
      '#10203080',
      'rgb(1,2,3)',
      'RGBA(1, 2, 3, .5)',
      'rgb(10% 20% 30% / 40%)',
      'rgb(300 -5 12.6)',
      'hsl(120, 60%, 30%)',
      'hsla(-40deg 100% 77% / 0.2)',
      'hsl(0.3turn 20 40)',
    ];
    return colours.filter((colour) => {
      probe.style.color = colour;
      const [red, green, blue, alpha = 1] = getComputedStyle(probe)
        .color.match(/[\d.]+/g)!
        .map(Number);
      return scene
        .sprite({ rgba: colour })
        .rgba.some((value, at) => Math.abs(255 * value - [red, green, blue, 255 * alpha][at]) > 0.51);
    });
  });
  expect(wrong).toEqual([]);
});

test("points along paths are the browser's getPointAtLength, and heading is their direction", async () => {
  const paths = [
    'M10 80C40 10 65 10 95 80S150 150 180 80Q200 0 250 80T330 80z',
    'm10-20.5.5.5 30 40h-1e1v25l5-5-5-5zm40 0c9 9 20-9 30 0s9 9 9 20q9 9 0 20t-20 5',
    'M0 0a50 25-30 1150 20A1 1 0 0 0 200 0a0 9 0 0 0 10 10H150V70',
  ];
  const gaps = await inPage(async ({ stage, path, heading, index, lerp }, paths) => {
    const { renderer, scene } = await stage();
    const gaps = [];
    for (const data of paths) {
      const element = document.createElementNS('http://www.w3.org/2000/svg', 'path');
      element.setAttribute('d', data);
      const [ours, length] = [path(data), element.getTotalLength()];
      const xy = ours.at(lerp(0, 1, { startt: index.add(0.5).neg(), dt: 97 }));
      const batch = scene.spawn(97, { xy, rot: heading(xy) });
      for (const { x, y, rot } of [batch.evaluate(), await renderer.read(scene, batch)]) {
        x.forEach((_, at) => {
          const [from, point, to] = [-0.05, 0, 0.05].map((step) =>
            element.getPointAtLength((length * (at + 0.5)) / 97 + step),
          );
          const turn = Math.abs(
            ((rot[at] - (Math.atan2(to.y - from.y, to.x - from.x) * 180) / Math.PI + 540) % 360) - 180,
          );
          // All three are in thousandths: of a size of 100 or more, of the length, and of 1,000 degrees.
          gaps.push(
            Math.hypot(point.x - x[at], point.y - y[at]) / 100,
            Math.abs(ours.length / length - 1),
            turn / 1000,
          );
        });
      }
    }
    return gaps;
  }, paths);
  expect(Math.max(...gaps)).toBeLessThan(1e-3);
});

test('headings worked by hand come out of the kernels of a batch that lags behind', async () => {
  const names = Object.keys(JOURNEYS);
  const wrong = await inPage(async ({ stage, JOURNEYS, heading, ago, each }, names) => {
    const { renderer, scene, clock } = await stage();
    const wrong = [];
    // Each sprite looks back to one of the times, so that nothing is the same for all, or left to the CPU.
    const batches = names.map((name) => {
      const [make, headings] = JOURNEYS[name];
      const times = Object.keys(headings).map(Number);
      return scene.spawn(times.length, {
        rot: ago(heading(make()), each(Float64Array.from(times, (time) => 5e9 - time + (time % 50 ? 0 : -1e-3)))),
      });
    });
    clock.time = 5e9;
    for (const [nth, { rot }] of (await Promise.all(batches.map((batch) => renderer.read(scene, batch)))).entries()) {
      for (const [at, expected] of Object.values(JOURNEYS[names[nth]][1]).entries())
        if (!(Math.abs(((rot[at] - expected + 540) % 360) - 180) < 1))
          wrong.push(`${names[nth]}: ${rot[at]}, not ${expected}`);
    }
    return wrong;
  }, names);
  expect(wrong).toEqual([]);
});

test.each([
  [0, {}],
  [1.8e12, { maxStorageBufferBindingSize: 16_384 }],
])(
  'vehicles and their trails follow their waypoints from a time of %d with limits %j, in both directions and on a new device',
  async (base, limits) => {
    const result = await inPage(
      async ({ stage, limitedDevice, renew, keyframes, heading, ago, index, ramp, largestGap }, base, limits) => {
        const { renderer, scene, clock } = await stage(8, 8, { device: await limitedDevice(limits) });
        // Vehicle v sets out at 10v, and covers v + 1 in each 100 along a diagonal, for 40 rows.
        const rows = (of: (vehicle: number, row: number) => number) =>
          Float64Array.from({ length: 60 * 40 }, (_, at) => of(Math.floor(at / 40), at % 40));
        const trips = keyframes(
          rows((vehicle, row) => base + 10 * vehicle + 100 * row),
          { offsets: Array.from({ length: 61 }, (_, at) => 40 * at), startt: 0 },
        );
        await renderer.read(scene, scene.sprite());
        const xy = trips.through([
          rows((vehicle, row) => (vehicle + 1) * row),
          rows((vehicle, row) => -(vehicle + 1) * row),
        ]);
        const cars = scene.spawn(60, {
          xy,
          rot: heading(xy),
          u: trips.active,
          v: ramp([0, 5, 1], index, { domain: [0, 10, 50] }),
        });
        const trails = scene.spawn(180, { x: ago(cars.attrgetter('x', index.div(3)), index.mod(3).mul(50)) });
        cars.at(7).x = -1;
        const xAt = (vehicle: number, time: number) =>
          vehicle === 7 ? -1 : (vehicle + 1) * Math.min(39, Math.max(0, (time - 10 * vehicle) / 100));
        const all = (count: number, of: (at: number) => number) => Array.from({ length: count }, (_, at) => of(at));
        let gap = 0;
        for (const time of [4205, 333, -50]) {
          clock.time = base + time;
          if (time < 0) await renew(renderer);
          const [car, trail] = [await renderer.read(scene, cars), await renderer.read(scene, trails)];
          gap = Math.max(
            gap,
            largestGap(
              car.x,
              all(60, (at) => xAt(at, time)),
            ),
            largestGap(
              car.rot,
              all(60, () => -45),
            ),
            largestGap(
              car.u,
              all(60, (at) => Number(time >= 10 * at && time <= 10 * at + 3900)),
            ),
            largestGap(
              car.v,
              all(60, (at) => (at < 10 ? at / 2 : Math.max(1, 6 - at / 10))),
            ),
            largestGap(
              trail.x,
              all(180, (at) => xAt(Math.floor(at / 3), time - 50 * (at % 3))),
            ),
          );
        }
        clock.time++;
        renderer.compute(scene);
        return { gap, ...renderer.stats };
      },
      base,
      limits,
    );
    expect(result.gap).toBeLessThan(2e-3);
    if (!fallsBack) expect(result.cpuEvaluated).toBe(0);
    expect(result.uploadedBytes).toBeLessThan(400);
  },
);

webGpuTest('keyframes of 16,777,216 rows with epoch times work within the default limits', async () => {
  const result = await inPage(async ({ stage, keyframes }) => {
    const { renderer, scene, clock } = await stage();
    const [times, xs] = [new Float64Array(2 ** 24), new Float32Array(2 ** 24)];
    for (let row = 0; row < xs.length; row++) times[row] = 1.8e12 + 2 * (xs[row] = row % 2 ** 23);
    const trips = keyframes(times, { offsets: [0, 2 ** 23, 2 ** 24], startt: 0 });
    const cars = scene.spawn(2, { x: trips.through(xs) });
    clock.time = 1.8e12 + 2 ** 24 - 3;
    return [[...(await renderer.read(scene, cars)).x], renderer.stats.cpuEvaluated];
  });
  expect(result).toEqual([[2 ** 23 - 1.5, 2 ** 23 - 1.5], 0]);
});

test('path takes every spelling of path data that the browser does', async () => {
  const wrong = await inPage(({ path, seeded }) => {
    const next = seeded(7);
    const pick = (...items: string[]) => items[Math.floor(next() * items.length)];
    const digits = () => pick('', '0', '00') + pick('5', '12', '30', '7.5', '1e1', '2E+01', '400e-02');
    const gap = () => pick(' ', ',', ' , ', '\n', '\t');
    const numbers = (count: number) =>
      Array.from({ length: count }, (_, nth) => pick(nth ? gap() : '', '-', '+') + digits()).join('');
    const flag = () => pick('0', '1') + pick('', ' ', ',');
    const arc = () => `${digits()} ${digits()} ${digits()} ${flag()}${flag()}${numbers(2)}`;
    const sizes = { l: 2, h: 1, v: 1, c: 6, s: 4, q: 4, t: 2 };
    const command = () => {
      const letter = pick(...Object.keys(sizes), 'a', 'a');
      const once = () => (letter === 'a' ? arc() : numbers(sizes[letter]));
      return letter + once() + pick('', ` ${once()}`);
    };
    const element = document.createElementNS('http://www.w3.org/2000/svg', 'path');
    const random = Array.from({ length: 200 }, () => `M${numbers(2)}${command()}${pick('', 'z')}${command()}`);
    return ['M0 0L05 0', ...random].filter((data) => {
      element.setAttribute('d', data);
      return !(Math.abs(path(data).length / element.getTotalLength() - 1) < 0.01);
    });
  });
  expect(wrong).toEqual([]);
});
