import { beforeEach, describe, expect, test } from 'vitest';
import {
  ago,
  AnimProxy,
  calc,
  Clock,
  each,
  field,
  heading,
  index,
  lerp,
  limits,
  random,
  rule,
  Scene,
  simulate,
  within,
} from 'leveret';
import { seeded } from '../../demo/bench/workload.js';
import { NAMES, randomRule, session } from '../support/random-rules.js';
import { workOf } from '../support/work.js';

let scene: Scene;
let clock: Clock;
beforeEach(() => {
  clock = new Clock();
  scene = new Scene({ clock });
});

/** A sprite that has the x of a simulation's one particle, in steps of 10. */
function follow(start: object, steps: ReturnType<typeof rule>, options = {}) {
  const simulation = simulate<string>(scene, 1, { x: 0, ...start }, steps, { step: 10, ...options });
  const sprite = scene.sprite({ x: simulation.attrgetter('x', 0) });
  const at = (...times: number[]) => times.map((time) => ((clock.time = time), sprite.x));
  return { simulation, sprite, at };
}

describe('steps', () => {
  test('a fall has its closed form at each step, and is blended between two', () => {
    const { at } = follow({ v: 0 }, rule`v += 0.5 * dt; x += v * dt`);
    const fallen = (steps: number) => (0.5 * 100 * steps * (steps + 1)) / 2;
    expect(at(-5, 0, 10, 1000, 25, 30)).toEqual([0, 0, fallen(1), fallen(100), (fallen(2) + fallen(3)) / 2, fallen(3)]);
  });

  test('a damped spring follows its closed form, and a start in the past warms it up', () => {
    const { at } = follow({ x: 1, v: 0 }, rule`v -= (0.0001 * x + 0.002 * v) * dt; x += v * dt`, {
      step: 0.1,
      startt: -200,
    });
    const [decay, pace] = [0.001, Math.sqrt(0.0001 - 0.000001)];
    for (const time of [200, 700])
      expect(at(time - 200)[0]).toBeCloseTo(
        Math.exp(-decay * time) * (Math.cos(pace * time) + (decay / pace) * Math.sin(pace * time)),
        2,
      );
  });

  test('random rules give what the same rules do as plain loops, for one particle and for all', () => {
    for (let seed = 1; seed <= 60; seed++) {
      const { rule, start, after } = randomRule(seed);
      clock.time = 0;
      const batch = scene.spawn(600, { rgb: simulate(scene, 600, start, rule, { step: 8 }).attrgetter(NAMES) });
      clock.time = 32;
      const alone = batch.at(7).rgb;
      const { red, green, blue } = batch.evaluate();
      expect([red[7], green[7], blue[7]]).toEqual(alone);
      for (const at of [0, 7, 599])
        after(at, 4, 8).forEach((value, name) =>
          expect(Math.abs([red, green, blue][name][at] - value)).toBeLessThan(1e-3 * (1 + Math.abs(value))),
        );
    }
  });

  test('restart draws the start anew and resets the age, and neither it nor jump is blended', () => {
    const { at } = follow({ x: random(100, 200) }, rule`x += 1; if (age >= 20) { restart }`);
    const [first, later, restarted, again, next] = at(0, 20, 21, 30, 60);
    expect([later - first, restarted]).toEqual([expect.closeTo(2), again]);
    expect(new Set([first, again, next].map(Math.floor)).size).toBe(3);
    clock.time = 0;
    expect(follow({}, rule`x += 10; if (x > 25) { x = 0; jump }`).at(15, 21, 35)).toEqual([15, 0, 5]);
  });

  test('rand() is uniform, and new in each step and at each use', () => {
    const simulation = simulate(scene, 20_000, { x: 0, y: 0, u: 0 }, rule`u = x; x = rand(); y = rand()`, { step: 1 });
    const batch = scene.spawn(20_000, { rgb: simulation.attrgetter(['x', 'y', 'u']) });
    clock.time = 2;
    const { red, green, blue } = batch.evaluate();
    const mean = (of: (at: number) => number) => red.reduce((sum, _, at) => sum + of(at), 0) / red.length;
    expect([mean((at) => red[at]), mean((at) => red[at] * green[at]), mean((at) => red[at] * blue[at])]).toEqual(
      [0.5, 0.25, 0.25].map((value) => expect.closeTo(value, 1.7)),
    );
  });

  test('a rule that blows up leaves finite numbers', () => {
    for (const value of follow({ x: 2, y: -2 }, rule`x *= x * x; y = y * x - x; x += y - y`).at(500, 505))
      expect(Number.isFinite(value)).toBe(true);
  });
});

describe('the record', () => {
  test('a hole is as it is when the step begins, a rewind replays it, and a change then drops what lay ahead', () => {
    const push = new AnimProxy(1, { clock });
    const { at } = follow({}, rule`x += ${push}`);
    clock.time = 25;
    push.value = 10;
    clock.time = 50;
    push.value = lerp(100, 200, { dt: 10 });
    expect(at(70, 30, 10, 50, 70)).toEqual([323, 3, 1, 23, 323]);
    clock.time = 10;
    push.value = 5;
    expect(at(70, 10)).toEqual([31, 1]);
  });

  test('a function is asked as steps are first taken, and not on a rewound clock', () => {
    let push = 1;
    const { at } = follow({}, rule`x += ${() => push}`);
    expect([...at(20), ((push = 10), at(40)[0]), ((push = 100), at(10, 40, 50))].flat()).toEqual([2, 22, 1, 22, 122]);
  });

  test('set shows at once and not before, and a new rule holds from now', () => {
    const { simulation, at } = follow({}, rule`x += 1`);
    clock.time = 25;
    simulation.set({ x: [50] }, [0]);
    clock.time = 40;
    simulation.rule = rule`x -= 2`;
    expect(at(60, 25, 22, 40)).toEqual([47, 50, expect.closeTo(2.2), 51]);
  });

  test.each([0, 45 * 86_400_000])('any route of a clock that starts at %d gives the same bits', (startt) => {
    for (let seed = 1; seed <= 8; seed++) {
      const [watched, unwatched] = [session(seed, startt, 20), session(seed, startt, 20)];
      const seen = new Map<number, Float32Array>();
      for (let edit = 0; edit < 30; edit++) {
        for (const { play } of [watched, unwatched]) play();
        seen.set(watched.clock.time, watched.batch.evaluate().y);
      }
      for (const [time, values] of [...seen].sort(([a], [b]) => (a % 7) - (b % 7)))
        for (const { clock, batch } of [watched, unwatched]) {
          clock.time = time;
          expect([batch.at(3).y, batch.evaluate().y]).toEqual([values[3], values]);
        }
    }
  });

  test('inputs past its memory are dropped, and before those it shows its earliest state', () => {
    const push = new AnimProxy(0, { clock });
    const { at } = follow({}, rule`x += 1 + 0 * ${push}`);
    const steps = Math.round(limits.simulationHistory / 80);
    for (let step = 1; step <= steps; step++) push.value = at(10 * step)[0];
    const [earliest, same, recent] = at(0, 50, 10 * (steps - 9000));
    expect([earliest > 1000, same, recent]).toEqual([true, earliest, steps - 9000]);
  });

  test('a read of one particle runs only that one, and a read that is too far is refused', async () => {
    const reading = (count: number) => {
      clock.time = 0;
      const batch = scene.spawn(count, {
        x: simulate(scene, count, { x: index }, rule`x += 1`, { step: 1 }).attrgetter('x'),
      });
      clock.time = 100;
      return () => expect(batch.at(5).x).toBe(105);
    };
    expect(await workOf(reading(1e6))).toBeLessThan(2 * (await workOf(reading(1e4))));
    expect(() => follow({}, rule`x += 1`).at(3e10)).toThrow(/steps of a simulation.*renderer.read/);
  });
});

test('followers, heading, ago, regions and origins work on its values, and keep the last ones after a removal', () => {
  const simulation = simulate(
    scene,
    2,
    { x: 0, y: each([0, 50]) },
    rule`x -= 10; y += 10 * index; if (x < -35) { x = 0; jump }`,
    { step: 10 },
  );
  const xy = simulation.attrgetter(['x', 'y']);
  const batch = scene.spawn(2, { xy, rot: heading(xy), z: ago(xy[0], 99) });
  const trail = scene.emitter({ capacity: 9, life: 999, rate: 0.1, origin: simulation.attrgetter(['x', 'y'], 1) });
  for (clock.time of [10, 20, 30, 35]) scene.update();
  expect([...batch.evaluate().rot, batch.at(1).z]).toEqual([180, 135, 0]);
  expect([...within(batch, { rect: [-1, 80, 1, 99] }), ...within(trail, { rect: [-21, 69, -19, 71] })]).toEqual([1, 1]);
  simulation.remove();
  clock.time = 500;
  expect([batch.at(1).xy, simulation.removed]).toEqual([[0, 90], true]);
  expect(() => simulation.set({ x: 1 })).toThrow(/removed/);
});

test('a field is bilinear and held at its edges, in anims, formulas and rules, and can be updated', () => {
  const heights = field([0, 10, 20, 100, 110, 120], { width: 3, height: 2, bounds: [0, 10, 4, 0] });
  const batch = scene.spawn(4, {
    x: heights.at(each([1, 4, -9, 99]), each([10, 5, 99, -1])),
    y: calc`${heights}(3, 2.5) + 1`,
  });
  const { at } = follow({}, rule`x += ${heights}(2, 10)`);
  expect([...batch.evaluate().x, batch.y, ...at(20)]).toEqual([5, 70, 0, 120, 91, 20]);
  heights.update([1, 1, 1, 1, 1, 1]);
  expect([batch.at(1).x, ...at(40, 20)]).toEqual([1, 22, 20]);
});

test('curlX and curlY are the curl of noise', () => {
  const value = (text: string) => calc([text]).get();
  const slope = (a: string, b: string) => (value(`noise(${a})`) - value(`noise(${b})`)) / 0.002;
  expect(value('curlX(1.3, 2.6, 0.4)')).toBeCloseTo(slope('1.3, 2.601, 0.4', '1.3, 2.599, 0.4'), 4);
  expect(value('curlY(1.3, 2.6)')).toBeCloseTo(slope('1.299, 2.6', '1.301, 2.6'), 4);
});

describe('bad input', () => {
  test.each([
    ['x += 1\n  y = speeed', /unknown name 'speeed' at line 2, column 7.*nearest is 'speed'/],
    ['spede = 1', /unknown name 'spede' at line 1, column 1.*nearest is 'speed'/],
    ['x = 1 y = 2', /has 'y' at line 1, column 7/],
    ['x = 1\n+ 2', /has '\+' at line 2, column 1.*a statement/],
    ['if (x) { let t = 1 }\nx = t', /unknown name 't' at line 2/],
    ['if (x) y = 1', /needs '\{'/],
    ['if (x) { y = 1', /ends at line 1, column 15/],
    ['let x = 1', /declares 'x'/],
    ['dt = 1', /assigns to 'dt'/],
    ['x = sinn(y)', /'sinn'.*nearest is 'sin'/],
    ['x = rand(1)', /rand\(\)/],
  ])('%j throws, naming the place, and the last rule goes on', (text, message) => {
    const { simulation, at } = follow({ y: 0, speed: 0 }, rule`x += 1`);
    expect(() => (simulation.rule = rule([text]))).toThrow(message);
    expect(at(30)).toEqual([3]);
  });

  test('any text is a rule or a LeveretError', () => {
    const next = seeded(1);
    const words = [
      'x',
      'y',
      '=',
      '+=',
      '1',
      '(',
      ')',
      '{',
      '}',
      'if',
      'else',
      'let',
      ';',
      '\n',
      '*',
      '-',
      '?',
      ':',
      ',',
      'min',
      'rand',
      'restart',
      '//',
      '__proto__',
      '"',
    ];
    let accepted = 0;
    for (let run = 0; run < 6000; run++) {
      const text = `${run % 2 ? 'x = ' : ''}${Array.from({ length: 1 + next() * 7 }, () => words[Math.floor(next() * words.length)]).join(' ')}`;
      try {
        simulate(scene, 1, { x: 0, y: 0 }, rule([text])).remove();
        accepted++;
      } catch (error) {
        expect(String(error)).toMatch(/^LeveretError: The rule .* at line \d+, column \d+/s);
      }
    }
    expect(accepted).toBeGreaterThan(100);
    expect(() => simulate(scene, 1, { x: 0 }, rule([`x = ${'1 + '.repeat(3000)}1`]))).toThrow(/nested/);
  });

  test('wrong lengths, names and sizes throw at the call', () => {
    const { simulation, sprite, at } = follow({}, rule`x += 1`);
    expect(() => simulate(scene, 2, { x: each([1]) }, rule``)).toThrow(/1 numbers, but simulation.x has 2/);
    expect(() => simulate(scene, 2, { age: 0 }, rule``)).toThrow(/'age'/);
    expect(() => simulate(scene, 2 ** 24, { x: 0, y: 0 }, rule``)).toThrow(/limit/);
    expect(() => simulate(scene, 1, { x: 0 }, rule`x = ${sprite.attrgetter('x')}`)).toThrow(
      /Hole 1.*depends on a simulation/,
    );
    expect(() => simulation.set({ x: 5, q: 1 })).toThrow(/no 'q'. Use: x/);
    expect(() => simulation.set({ x: 5 }, [1])).toThrow(/Index 0 of set/);
    expect(() => field([1], { width: 2, height: 1, bounds: [0, 0, 1, 1] })).toThrow(/needs 2 values, but got 1/);
    expect(() => field([1], { width: 9000, height: 9000, bounds: [0, 0, 1, 1] })).toThrow(/limit/);
    expect(at(10)).toEqual([1]);
  });
});
