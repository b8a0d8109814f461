// The first tween of each kind is lowered and the rest only list their numbers. Both must give what the formula does.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Clock, cubicBezier, lerp, Scene, steps, toAnim, wrap } from 'leveret';

const number = fc.integer({ min: -500, max: 500 });
const optional = <T>(arbitrary: fc.Arbitrary<T>) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const tween = fc.record({
  start: optional(fc.tuple(number, number)),
  end: fc.tuple(number, number),
  startt: optional(number),
  dt: fc.constantFrom(0, 70, 300),
  delay: optional(fc.nat(90)),
  extend: fc.constantFrom('constant', 'extrapolate', 'repeat', 'reverse' as const),
  times: optional(fc.integer({ min: 1, max: 3 })),
  easing: fc.constantFrom(
    undefined,
    'in_quad' as const,
    'out_sine' as const,
    steps(3),
    steps(5),
    cubicBezier(0.2, 0.1, 0.4, 1),
  ),
  use: fc.constantFrom('tuple', 'swapped', 'one', 'twice', 'wrapped', 'after a number'),
});

test('a tween of numbers gives what the same tween gives with an anim for its end', () => {
  fc.assert(
    fc.property(tween, number, ({ start, end, use, times, ...options }, time) => {
      const clock = new Clock();
      const scene = new Scene({ clock });
      const passes = options.extend.startsWith('re') ? times : undefined;
      const [listed, lowered] = [end, end.map((value) => toAnim(value))].map((ends) => {
        clock.time = 11;
        const [x, y] = lerp({ ...options, times: passes, start, end: ends as [number, number] });
        const sprite = scene.sprite({ xy: [3, 8] });
        const props = {
          tuple: { xy: [x, y] },
          swapped: { xy: [y, x] },
          one: { y },
          twice: { xy: [x, x] },
          wrapped: { xy: [wrap([-7, 40], x), wrap([0, 9], y)] },
          'after a number': { y: 50, xy: [x, y] },
        }[use];
        sprite.set(props as never);
        clock.time = time;
        return sprite.xy;
      });
      expect(listed).toEqual(lowered);
    }),
    { seed: Number(process.env.SEED ?? 1), numRuns: 2000 },
  );
});
