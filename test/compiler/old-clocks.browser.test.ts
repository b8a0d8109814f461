import { describe, expect, test } from 'vitest';
import { usePage } from '../support/page.js';

const inPage = usePage();
const HOUR = 3_600_000;
const STEP = 1000 / 60;
const CLOCKS = {
  'the first second': 0,
  '1 hour': HOUR,
  '24 hours': 24 * HOUR,
  '30 days': 720 * HOUR,
  '10 years': 87_600 * HOUR,
  'Date.now()': 1_797_000_000_000,
};

const around = (a: number, b: number, period: number) =>
  Math.min(Math.abs(a - b) % period, period - (Math.abs(a - b) % period));

describe.each(Object.entries(CLOCKS))('at %s', (_, base) => {
  test('loops, wrapped drifts, rotations, sines, scrolls and flipbooks that have run since 0 follow their formulas', async () => {
    const reads = await inPage(
      async ({ stage, lerp, sine, wrap, chain, elapsed, each, loadTexture, gridAtlas, image }, base, step) => {
        const { renderer, scene, clock } = await stage();
        const atlas = gridAtlas(await loadTexture(image(['RGB'])), { frameWidth: 1, frameHeight: 1, duration: 70 });
        const props = (n: (value: number) => never, own: (value: number) => never) => ({
          x: lerp(0, 100, { dt: n(700), startt: own(0), extend: 'repeat' }),
          y: wrap([0, 1280], lerp(n(100), n(933.25), { dt: own(2000), extend: 'extrapolate' })),
          rot: lerp(0, 360, { dt: n(2000), extend: 'extrapolate' }),
          scaleX: elapsed().div(n(500)).sin().mul(100),
          scaleY: chain(lerp(0, 50, { dt: n(300) }), lerp({ end: 100, dt: 300 }), { extend: 'reverse' }),
          v: sine(0, 100, { dt: n(250), extend: 'extrapolate' }),
          u: elapsed().mul(n(1 / 1024)),
          frame: atlas.play([0, 1, 2], { startt: n(0) }),
        });
        const [plain, column] = [(value) => value as never, (value) => each([value]) as never];
        const leader = scene.sprite({
          x: lerp(100, 933.25, { dt: 2000, extend: 'extrapolate' }),
          rot: lerp(0, 720, { dt: 2000, extend: 'extrapolate' }),
        });
        const follower = scene.sprite({
          ...props(plain, plain),
          y: wrap([0, 1280], leader.attrgetter('x')),
          rot: leader.attrgetter('rot').div(2),
        });
        const targets = [
          scene.sprite(props(plain, plain)),
          follower,
          ...[
            [plain, plain],
            [column, plain],
            [column, column],
          ].map(([n, own]) => scene.spawn(1, props(n, own))),
        ];
        await renderer.ready(scene);
        const frames = Array.from({ length: 45 }, (_, nth) => {
          clock.time = base + 1 + nth * step;
          return Promise.all(
            targets.flatMap((target) => [Promise.resolve(target.evaluate()), renderer.read(scene, target)]),
          );
        });
        return (await Promise.all(frames)).map((all) =>
          all.map((values) => Object.fromEntries(Object.entries(values).map(([name, [value]]) => [name, value]))),
        );
      },
      base,
      STEP,
    );
    reads.forEach((all, nth) => {
      const time = base + 1 + nth * STEP;
      all.forEach((read, source) => {
        const gaps = {
          x: around(read.x, (time % 700) / 7, 100) / 100,
          y: around(read.y, 100 + (833.25 * (time % 10_240_000)) / 2000, 1280) / 1280,
          rot: around(read.rot, 0.18 * (time % 2000), 360) / 360,
          scaleX: Math.abs(read.scaleX - 100 * Math.sin(time / 500)) / 200,
          scaleY: Math.abs(read.scaleY - (600 - Math.abs(600 - (time % 1200))) / 6) / 100,
          v: Math.abs(read.v - 100 * Math.sin(((time % 1000) * Math.PI) / 500)) / 200,
          u: around(read.u, (time % 1024) / 1024, 1),
          frame: Math.abs(read.frame - Math.floor((time % 210) / 70)),
        };
        for (const [name, gap] of Object.entries(gaps))
          expect(gap, `${name} of source ${source}, step ${nth}`).toBeLessThan(2e-4);
      });
    });
  });

  test('new tweens of 100 ms and new particles are as exact as at 0, and compile nothing more', async () => {
    const result = await inPage(async ({ stage, lerp, index, each }, base) => {
      const { renderer, scene, clock } = await stage(16, 1);
      const make = () => [
        scene.sprite({ x: lerp(0, 100, { dt: 100 }) }),
        scene.spawn(2, {
          x: lerp(0, 100, { dt: 100, delay: index }),
          y: lerp(0, 100, { dt: 100, startt: each((at) => clock.time + at / 4) }),
        }),
      ];
      const emit = () =>
        scene.emitter({ capacity: 9, life: 100, rate: 1 / 32, x: lerp(0.5, 100.5, { dt: 800 }), y: 0.5, size: 1 });
      const early = [...make(), emit()];
      await renderer.ready(scene);
      const { kernels } = renderer.stats;
      for (const old of early) old.remove();
      clock.time = base;
      const [sprite, batch] = make();
      emit();
      for (const target of [sprite, batch]) target.visible = false;
      clock.time = base + 37.5;
      const [single, many] = [await renderer.read(scene, sprite), await renderer.read(scene, batch)];
      clock.time = base + 136;
      const lit = [...(await renderer.snapshot(scene)).data].flatMap((value, at) =>
        at % 4 === 0 && value ? at / 4 : [],
      );
      return { values: [...single.x, ...many.x, ...many.y], lit, newKernels: renderer.stats.kernels - kernels };
    }, base);
    expect(result).toEqual({
      values: [37.5, 37.5, 36.5, 37.5, 37.25].map((value) => expect.closeTo(value, 4)),
      lit: [1, 5, 9],
      newKernels: 0,
    });
  });
});

test('random periods, phases and speeds stay in parity for 10¹⁰ periods', async () => {
  const gaps = await inPage(async ({ stage, lerp, wrap, random, elapsed, largestGap }) => {
    const { renderer, scene, clock } = await stage();
    const dt = random(180, 400);
    const batch = scene.spawn(20_000, {
      x: lerp(0, 1, { dt, extend: 'repeat' }),
      y: wrap([0, 1], lerp(random(0, 1), random(0, 1), { dt, extend: 'extrapolate' })),
      scaleX: lerp(0, 1, { dt: 180, startt: random(-5000, 0), extend: 'repeat' }),
      scaleY: lerp(0, 1, { dt: dt.add(0.1), delay: random(0, 999), extend: 'repeat' }),
      frame: elapsed()
        .mul(random(0, 1 / 180))
        .mod(1),
    });
    clock.time = 1.8e12 + 0.37;
    const [cpu, gpu] = [batch.evaluate(), await renderer.read(scene, batch)];
    return (['x', 'y', 'scaleX', 'scaleY', 'frame'] as const).map((name) => largestGap(cpu[name], gpu[name], 1));
  });
  for (const gap of gaps) expect(gap).toBeLessThan(1e-3);
});

test('looping keyframes, their past and their heading follow their formulas at Date.now()', async () => {
  const gap = await inPage(async ({ stage, keyframes, ago, heading, index, largestGap }) => {
    const { renderer, scene, clock } = await stage();
    const xy = keyframes([0, 100, 200], { startt: index.mul(-10), extend: 'repeat' }).through([
      [0, 100, 0],
      [0, 0, 0],
    ]);
    const batch = scene.spawn(20, { x: xy[0], y: ago(xy[0], 30), rot: heading(xy).abs() });
    clock.time = 1.8e12 + 5;
    const { x, y, rot } = await renderer.read(scene, batch);
    const all = (of: (phase: number) => number, lag = 0) => Array.from(x, (_, at) => of((205 + 10 * at - lag) % 200));
    const height = (phase: number) => 100 - Math.abs(100 - phase);
    return Math.max(
      largestGap(x, all(height)),
      largestGap(y, all(height, 30)),
      largestGap(
        rot,
        all((phase) => (phase < 100 ? 0 : 180)),
      ),
    );
  });
  expect(gap).toBeLessThan(0.1);
});
