import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seeded } from '../../demo/bench/workload.js';
import { DrawOrder, NO_SLOT } from '../../src/scene/store/draw-order.js';
import { Materials } from '../../src/scene/store/materials.js';
import { DrawItem } from '../../src/scene/store/draw-item.js';
import { DEFAULT_APPEARANCE } from '../../src/scene/state/appearance.js';

const { frameSet } = new Materials().retain(DEFAULT_APPEARANCE);

/** Ties, both zeros, the ends of the range, and numbers that only 64 bits tell apart. */
const AWKWARD = [0, -0, 1, -1, 1e-60, -1e-60, 3e38, -3e38, 1e9, 1e9 + 1, 1e9 + 2, 0.1, 0.1 + 1e-12];

test('after any additions, moves and removals, the order is that of a plain stable sort', () => {
  const rounds = fc.array(fc.tuple(fc.nat(400), fc.nat(400), fc.nat(200)), { minLength: 1, maxLength: 12 });
  fc.assert(
    fc.property(fc.nat(), rounds, (seed, counts) => {
      const next = seeded(seed);
      const anyZ = () => (next() < 0.5 ? AWKWARD[Math.floor(next() * AWKWARD.length)] : 200 * next() - 100);
      const order = new DrawOrder();
      const live: DrawItem[] = [];
      let serial = 0;
      for (const [added, moved, removed] of counts) {
        for (let nth = 0; nth < added; nth++, serial++)
          live.push(order.add(new DrawItem(anyZ(), serial, serial, next() < 0.02 ? 5 : 1, frameSet, 'normal', 0)));
        for (let nth = 0; nth < moved && live.length > 0; nth++)
          order.setZ(live[Math.floor(next() * live.length)], anyZ());
        for (let nth = 0; nth < removed && live.length > 0; nth++)
          order.remove(live.splice(Math.floor(next() * live.length), 1)[0]);
        order.settle();
        const drawn = order.groups.map(({ first, end }) =>
          [...order.list.data.subarray(first, end)].filter((slot) => slot !== NO_SLOT),
        );
        expect(drawn.flat()).toEqual(live.toSorted((a, b) => a.z - b.z).map(({ slot }) => slot));
        expect(order.groups.map(({ liveItems }) => liveItems)).toEqual(drawn.map(({ length }) => length));
      }
    }),
    { seed: Number(process.env.SEED ?? 1), numRuns: 60 },
  );
});

test('while a z is animated, a stable sort of the order by 32-bit z puts plain numbers in their 64-bit order', () => {
  const changes = fc.array(fc.tuple(fc.nat(29), fc.constantFrom(...AWKWARD, NaN)), { maxLength: 40 });
  fc.assert(
    fc.property(fc.array(changes, { minLength: 1, maxLength: 4 }), (rounds) => {
      const order = new DrawOrder();
      const items = Array.from({ length: 30 }, (_, at) => order.add(new DrawItem(0, at, at, 1, frameSet, 'normal', 0)));
      for (const round of rounds) {
        for (const [at, z] of round) order.setZ(items[at], z);
        order.settle();
        const plain = order.items.filter((item) => item && !Number.isNaN(item.z)) as DrawItem[];
        expect(order.needsSort).toBe(plain.length < items.length);
        if (order.needsSort) plain.sort((a, b) => Math.fround(a.z) - Math.fround(b.z));
        expect(plain.map(({ slot }) => slot)).toEqual(
          items
            .filter(({ z }) => !Number.isNaN(z))
            .sort((a, b) => a.z - b.z)
            .map(({ slot }) => slot),
        );
      }
    }),
    { seed: Number(process.env.SEED ?? 1), numRuns: 300 },
  );
});
