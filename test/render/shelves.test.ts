import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type Rectangle, Shelves } from '../../src/render/shared/shelves.js';

const apart = (a: Rectangle, b: Rectangle) =>
  a.layer !== b.layer || a.x >= b.x + b.width || b.x >= a.x + a.width || a.y >= b.y + b.height || b.y >= a.y + a.height;

test('rectangles that come and go are aligned, within their layer and apart, and leave all the room behind', () => {
  const side = fc.integer({ min: 1, max: 256 });
  const step = fc.record({ width: side, height: side, level: fc.nat(6), removes: fc.option(fc.nat()) });
  fc.assert(
    fc.property(fc.array(step, { maxLength: 120, size: 'max' }), (steps) => {
      const shelves = new Shelves(256, 8);
      const live: Rectangle[] = [];
      for (const { width, height, level, removes } of steps) {
        if (removes !== null && removes % 2 && live.length > 0) shelves.give(live.splice(removes % live.length, 1)[0]);
        const taken = shelves.take(width, height, 2 ** level);
        if (!taken) continue;
        expect((taken.x | taken.y | taken.width | taken.height) % 2 ** level).toBe(0);
        expect(taken.width >= width && taken.height >= height && taken.layer < 8).toBe(true);
        expect(Math.max(taken.x + taken.width, taken.y + taken.height)).toBeLessThanOrEqual(256);
        expect(live.every((other) => apart(taken, other))).toBe(true);
        live.push(taken);
      }
      for (const rectangle of live) shelves.give(rectangle);
      expect(Array.from({ length: 9 }, () => shelves.take(256, 256, 64)?.layer)).toEqual([
        0,
        1,
        2,
        3,
        4,
        5,
        6,
        7,
        undefined,
      ]);
    }),
    { seed: Number(process.env.SEED ?? 1) },
  );
});
