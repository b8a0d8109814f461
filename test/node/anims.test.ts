import { beforeEach, describe, expect, test } from 'vitest';
import * as L from 'leveret';

const { lerp, ease, easeIn, easeOut, wrap, elapsed, setTime, Scene } = L;

beforeEach(() => setTime(0));

function at(anim: L.Anim, ...times: number[]) {
  return times.map((time) => (setTime(time), Math.round(anim.get() * 1e6) / 1e6 + 0));
}

describe('clocks', () => {
  test('the default clock is set, read and added to', () => {
    setTime(5);
    expect([L.getTime(), L.addTime(2), L.clock.time]).toEqual([5, 7, 7]);
  });

  test('advance honours speed and paused', () => {
    const clock = new L.Clock();
    clock.speed = 0.5;
    expect(clock.advance(100)).toBe(50);
    clock.paused = true;
    expect(clock.advance(100)).toBe(50);
  });

  test("a scene's anims run on its own clock, and may follow a sprite on another", () => {
    const own = new Scene({ clock: new L.Clock() });
    const leader = new Scene().sprite({ x: lerp(0, 100, { dt: 100 }) });
    own.clock.time = 1000;
    const sprite = own.sprite({ x: lerp(0, 10, { dt: 100 }), y: leader.attrgetter('x') });
    own.clock.time = 1050;
    setTime(20);
    expect(sprite.xy).toEqual([5, 20]);
  });
});

describe('timing', () => {
  test.each([
    ['constant', [0, 0, 0, 25, 100, 100, 100, 100]],
    ['extrapolate', [-125, -100, 0, 25, 100, 125, 200, 275]],
    ['repeat', [75, 100, 0, 25, 100, 25, 0, 75]],
    ['reverse', [75, 100, 0, 25, 100, 75, 0, 75]],
  ] as const)('%s', (extend, values) => {
    expect(at(lerp(0, 100, { dt: 100, extend }), -125, -100, 0, 25, 100, 125, 200, 275)).toEqual(values);
  });

  test('any two of startt, endt and dt fix the third', () => {
    for (const timing of [
      { startt: 10, dt: 20 },
      { startt: 10, endt: 30 },
      { endt: 30, dt: 20 },
      { startt: 10, endt: 30, dt: 20 },
    ]) {
      expect(at(lerp(0, 100, timing), 10, 15, 30)).toEqual([0, 25, 100]);
    }
    setTime(10);
    expect(at(lerp(0, 100, { endt: 30 }), 15)).toEqual([25]);
  });

  test.each(['constant', 'extrapolate', 'repeat', 'reverse'] as const)(
    'a duration of 0 jumps at its start under %s',
    (extend) => {
      expect(at(lerp(1, 0.5, { startt: 100, dt: 0, extend }), 99, 100, 101)).toEqual([1, 0.5, 0.5]);
    },
  );

  test('delay holds the start even when the anim loops', () => {
    expect(at(lerp(0, 100, { dt: 100, delay: 50, extend: 'repeat' }), -30, 25, 75, 175)).toEqual([0, 0, 25, 25]);
  });

  test('times counts one-way passes', () => {
    const loop = (extend: L.Extend, times: number) => lerp(0, 100, { startt: 0, dt: 1000, extend, times });
    expect(at(loop('reverse', 2), -500, 999, 1000, 1001, 2000, 9000)).toEqual([0, 99.9, 100, 99.9, 0, 0]);
    expect(at(loop('reverse', 3), 3000, 9500)).toEqual([100, 100]);
    expect(at(loop('repeat', 2), 1500, 2000, 2500)).toEqual([50, 100, 100]);
  });

  test('t gives the progress, and an incomplete one runs from 0 to 1', () => {
    expect(lerp(10, 20, { t: 0.3 }).get()).toBe(13);
    expect(lerp(10, 20, { t: 1.3, extend: 'reverse' }).get()).toBe(17);
    expect(at(lerp(10, 20, { t: easeIn({ dt: 100, method: 'quad' }) }), 50)).toEqual([12.5]);
  });

  test('a tween on a clock at Date.now() is as exact as at 0', () => {
    setTime(1_797_000_000_000);
    expect(at(lerp(0, 100, { dt: 100 }), 1_797_000_000_001, 1_797_000_000_037.5, 1_797_000_000_100)).toEqual([
      1, 37.5, 100,
    ]);
  });
});

describe('curves', () => {
  test('every named curve gives exactly its start and end', () => {
    for (const easing of Object.keys(L.transitions) as L.CurveName[]) {
      expect([0, 1].map((t) => lerp(0, 10_000, { t, easing }).get())).toEqual([0, 10_000]);
      expect([0, 1].map((t) => lerp(0.3, 0.1, { t, easing }).get())).toEqual([0.3, 0.1]);
    }
  });

  test('extrapolated curves stay finite in 32 bits', () => {
    for (const easing of Object.keys(L.transitions) as L.CurveName[]) {
      for (const t of [-1e9, -3, 3, 1e9])
        expect(Math.fround(lerp(0, 1000, { t, easing, extend: 'extrapolate' }).get())).toSatisfy(Number.isFinite);
    }
  });

  test('methods and shorthands follow their formulas', () => {
    const t = 0.3;
    expect(ease(0, 1, { t }).get()).toBeCloseTo((1 - Math.cos(Math.PI * t)) / 2, 12);
    expect(easeOut(0, 1, { t, method: 'quint' }).get()).toBeCloseTo(1 - 0.7 ** 5, 12);
    expect(easeIn(0, 1, { t, method: 'expo' }).get()).toBeCloseTo(2 ** -7, 12);
    expect(L.exponential(0, 1, { t }).get()).toBeCloseTo(Math.expm1(t) / Math.expm1(1), 12);
    expect(L.cosine(0, 1, { t }).get()).toBeCloseTo(1 - Math.cos((t * Math.PI) / 2), 12);
    expect(L.sine(0, 1, { t }).get()).toBeCloseTo(Math.sin((t * Math.PI) / 2), 12);
    expect(L.bezier3(0, 8, 16, 0, { t: 0.5 }).get()).toBe(9);
  });

  test('cubicBezier passes through the points of its own parametric curve, and goes on along its tangents', () => {
    const curve = L.cubicBezier(0.25, 0.1, 0.25, 1);
    expect(curve(0.3125)).toBeCloseTo(0.5375, 9);
    expect([curve(-1), curve(2)]).toEqual([-0.4, 1]);
  });

  test.each([
    [undefined, [0, 0.25, 0.75]],
    ['jump-start', [0.25, 0.5, 1]],
    ['jump-none', [0, 1 / 3, 1]],
    ['jump-both', [0.2, 0.4, 0.8]],
  ] as const)('steps(4, %s)', (position, values) => {
    expect([0.1, 0.3, 0.9].map(L.steps(4, position))).toEqual(values);
  });

  test('a spring overshoots as its damping says, and has settled by its end', () => {
    const peak = (curve: (p: number) => number) =>
      Math.max(...Array.from({ length: 2000 }, (_, nth) => curve(nth / 2000)));
    // The default has a damping ratio of 1/2.
    expect(peak(L.spring())).toBeCloseTo(1 + Math.exp(-Math.PI / Math.sqrt(3)), 4);
    for (const damping of [20, 60]) expect(peak(L.spring({ damping }))).toBeLessThanOrEqual(1);
    for (const damping of [2, 10, 20, 20.3, 60]) expect(L.spring({ damping, velocity: 3 })(0.9999)).toBeCloseTo(1, 3);
  });
});

describe('wrap', () => {
  test('folds into the bounds, negative values too', () => {
    expect([-25, -10, 9, 10, 20, 47].map((value) => wrap([10, 20], value).get())).toEqual([15, 10, 19, 10, 10, 17]);
  });

  test('reads its bounds again only with static: false', () => {
    const bounds = Float32Array.of(0, 10);
    const [fixed, live] = [wrap(bounds, 25), wrap(bounds, 25, { static: false })];
    bounds[1] = 7;
    expect([fixed.get(), live.get()]).toEqual([5, 4]);
  });
});

describe('arithmetic', () => {
  test('each operator', () => {
    const a = L.toAnim(-7.5);
    const results = [
      a.add(2),
      a.sub(2),
      a.mul(2),
      a.div(2),
      a.mod(2),
      a.min(2),
      a.max(2),
      a.neg(),
      a.abs(),
      a.floor(),
      a.sqrt(),
      a.div(0),
      a.mod(0),
    ];
    expect(results.map((anim) => anim.get())).toEqual([-5.5, -9.5, -15, -3.75, 0.5, -7.5, 2, 7.5, 7.5, -8, 0, 0, 0]);
    expect([a.sin().get(), a.cos().get(), L.toAnim(9).sqrt().get()]).toEqual([Math.sin(-7.5), Math.cos(-7.5), 3]);
  });

  test('the free functions take numbers and tuples on either side', () => {
    const values = (anims: L.Anim[]) => anims.map((anim) => anim.get());
    expect([
      values(L.sub(10, [1, 2])),
      values(L.div([4, 8], 2)),
      values(L.mul([1, 2], [3, 4])),
      L.add(1, () => 2).get(),
    ]).toEqual([[9, 8], [2, 4], [3, 8], 3]);
  });

  test('+ on an anim throws, and points to .add', () => {
    expect(() => (lerp(0, 1, { dt: 1 }) as never as number) + 20).toThrow(/\.add\(\)/);
  });

  test('toAnim keeps anims, and wraps functions and numbers', () => {
    const anim = elapsed();
    expect(L.toAnim(anim)).toBe(anim);
    expect(L.toAnim(() => 1)).toBeInstanceOf(L.AnimFunc);
    expect(L.toAnim(1)).toBeInstanceOf(L.AnimConst);
    expect(new L.AnimProxy(1)).toBeInstanceOf(L.Anim);
  });
});

describe('incomplete anims', () => {
  test('one anim assigned twice starts twice, at any depth', () => {
    const scene = new Scene();
    const anim = lerp(0, 100, { dt: 100 }).add(elapsed());
    const first = scene.sprite({ x: anim });
    setTime(30);
    const second = scene.sprite({ x: anim });
    setTime(50);
    expect([first.x, second.x, anim.get()]).toEqual([100, 40, 40]);
  });

  test('one that was never assigned counts from its creation', () => {
    setTime(1000);
    expect(at(elapsed(), 1250)).toEqual([250]);
  });

  test("a missing start is the property's value, through wrap and chain and for tuples", () => {
    const sprite = new Scene().sprite({ xy: [10, 20], rot: 50 });
    sprite.xy = lerp({ end: [20, 40], dt: 100 });
    sprite.rot = wrap([0, 60], L.chain(lerp({ end: 90, dt: 100 })));
    setTime(50);
    expect([...sprite.xy, sprite.rot]).toEqual([15, 30, 10]);
  });

  test('a missing start may come from an earlier key of the same props', () => {
    const sprite = new Scene().sprite({ xy: [10, 20], x: lerp({ end: 30, dt: 100 }) });
    setTime(50);
    expect(sprite.xy).toEqual([20, 20]);
  });

  test('retargeting 10,000 times in mid-flight never jumps, and memory stays level', () => {
    const sprite = new Scene().sprite();
    const retarget = () => {
      let jump = 0;
      for (let nth = 0; nth < 10_000; nth++) {
        L.addTime(7);
        const before = sprite.x;
        sprite.x = easeOut({ end: nth % 500, dt: 100 });
        jump = Math.max(jump, Math.abs(sprite.x - before));
      }
      gc!();
      return { jump, heap: process.memoryUsage().heapUsed };
    };
    const [first, second] = [retarget(), retarget()];
    expect([first.jump, second.jump]).toEqual([0, 0]);
    expect(second.heap - first.heap).toBeLessThan(200_000);
  });
});
