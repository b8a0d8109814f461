// Pictures are rows of letters: Red, Green, Blue, Yellow, Cyan, Magenta, White, `.` for black and `_` for clear.
import { describe, expect, test } from 'vitest';
import { usePage } from '../support/page.js';

const inPage = usePage();

describe('emitters', () => {
  test.each(['ready', 'compute'] as const)('draw all that they hold when %s is first to see them', async (first) => {
    const lit = await inPage(async ({ stage, index, letters }, first) => {
      const { renderer, scene, clock } = await stage(30, 30);
      const [x, y] = [index.mod(30).add(0.5), index.div(30).floor().add(0.5)];
      scene.emitter({ capacity: 900, life: 1000, rate: 1, x, y, size: 1 });
      clock.time = 700;
      await renderer[first](scene);
      return letters(await renderer.snapshot(scene))
        .join('')
        .replaceAll('.', '').length;
    }, first);
    expect(lit).toBe(700);
  });

  test('give the same picture at any frame rate, with randoms drawn anew', async () => {
    const result = await inPage(async ({ stage, lerp, random, largestGap }) => {
      const pictures = [];
      for (const [step, evaluator] of [
        [60_250, 'gpu'],
        [250, 'gpu'],
        [1205, 'cpu'],
      ] as const) {
        const { renderer, scene, clock } = await stage(64, 64, { evaluator });
        const origin = [lerp(0, 64, { dt: 900, extend: 'reverse' }), 0] as const;
        scene.emitter({
          capacity: 37,
          life: random(300, 900, { seed: 1 }),
          rate: 0.05,
          origin,
          y: random(0, 64, { seed: 2 }).floor(),
          size: 3,
          red: lerp(1, 0, { dt: 900 }),
        });
        await renderer.ready(scene);
        while (clock.time < 60_250) {
          clock.time += step;
          renderer.compute(scene);
        }
        pictures.push((await renderer.snapshot(scene)).data);
        clock.time += 37 * 20;
        if (step === 250)
          pictures.unshift((await renderer.snapshot(scene)).data.map((value, at) => (at % 4 === 1 ? value : 0)));
      }
      const rowsLit = (data: Uint8ClampedArray) =>
        [...new Set([...data].flatMap((value, at) => (at % 4 === 1 && value ? at >> 8 : [])))].join();
      return {
        gaps: [2, 3].map((at) => largestGap(pictures[1], pictures[at])),
        lit: rowsLit(pictures[1]).length > 20,
        anew: rowsLit(pictures[0]) !== rowsLit(pictures[1]),
      };
    });
    expect(result).toEqual({ gaps: [0, expect.toSatisfy((gap) => gap <= 1)], lit: true, anew: true });
  });

  test('leave an even trail behind an anim, a followed sprite, a proxy and a function, in one long frame', async () => {
    const picture = await inPage(async ({ stage, lerp, letters, AnimProxy }) => {
      const { renderer, scene, clock } = await stage(13, 4);
      const run = lerp(0, 12, { dt: 120 });
      const proxy = new AnimProxy(0);
      const origins = [run, scene.sprite({ x: run, visible: false }).attrgetter('x'), proxy, () => proxy.value];
      origins.forEach((x, y) =>
        scene.emitter({ capacity: 20, life: 1000, rate: 1 / 30, origin: [x, y], anchor: 0, size: 1 }),
      );
      clock.time = 120;
      proxy.value = 12;
      return letters(await renderer.snapshot(scene));
    });
    expect(picture).toEqual(Array(4).fill('...W..W..W..W'));
  });

  test('draw neither the dead nor the unborn, and draw the newest on top', async () => {
    const pictures = await inPage(async ({ stage, lerp, letters }) => {
      const { renderer, scene, clock } = await stage(4, 1);
      const emitter = scene.emitter({
        capacity: 3,
        life: 35,
        anchor: 0,
        size: [2, 1],
        red: lerp(0, 1, { startt: 5, dt: 0 }),
      });
      for (const x of [3, 0, 1, 2]) {
        clock.time += 10;
        emitter.burst(1, [x, 0]);
      }
      const pictures = [];
      for (const time of [40, 56, 80, 30, 10]) {
        clock.time = time;
        pictures.push(letters(await renderer.snapshot(scene))[0]);
      }
      return pictures;
    });
    expect(pictures).toEqual(['WWCC', '.WWW', '....', 'WCCW', '...C']);
  });
});

test.each([
  ['numbers', 0, true],
  ['numbers', 0, false],
  ['a proxy', 0, false],
  ['a function', 0, true],
  ['numbers', 0.5, true],
] as const)(
  'an origin of %s that moves while the clock stands still leaves no streak (rate %f, update: %s)',
  async (kind, rate, updates) => {
    const row = await inPage(
      async ({ stage, letters, AnimProxy }, kind, rate, updates) => {
        const { renderer, scene, clock } = await stage(200, 1);
        const proxy = new AnimProxy(10);
        const x = { numbers: 10, 'a proxy': proxy, 'a function': () => proxy.value }[kind];
        const emitter = scene.emitter({ capacity: 100, life: 1000, rate, origin: [x, 0], size: 1, anchor: 0 });
        renderer.render(scene);
        if (kind === 'numbers') emitter.origin = [190, 0];
        else proxy.value = 190;
        if (updates) scene.update();
        emitter.rate = 0.5;
        clock.time = 100;
        return letters(await renderer.snapshot(scene))[0];
      },
      kind,
      rate,
      updates,
    );
    expect(row).toBe(`${'.'.repeat(190)}W${'.'.repeat(9)}`);
  },
);
