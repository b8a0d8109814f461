import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Clock, random, Scene } from 'leveret';

test('whatever has a life is removed at the first update that long after it was made', () => {
  const step = fc.record({
    wait: fc.nat(9),
    kind: fc.nat(2),
    life: fc.nat(60),
    change: fc.option(fc.tuple(fc.nat(), fc.nat(90))),
  });
  fc.assert(
    fc.property(fc.array(step, { maxLength: 60, size: 'max' }), (steps) => {
      const scene = new Scene({ clock: new Clock() });
      const made = [];
      for (const { wait, kind, life, change } of steps) {
        const born = (scene.clock.time += wait);
        const thing = [() => scene.sprite({ life }), () => scene.spawn(2, { life }), () => scene.container({ life })][
          kind
        ]();
        made.push({ thing, born, end: born + life });
        const other = change && made[change[0] % made.length];
        if (other && !other.thing.removed) {
          if (change[1] < 80) other.thing.life = change[1];
          else other.thing.remove();
          other.end = change[1] < 80 ? other.born + change[1] : 0;
        }
        scene.update();
        expect(made.map(({ thing }) => thing.removed)).toEqual(made.map(({ end }) => end <= born));
      }
    }),
    { seed: Number(process.env.SEED ?? 1) },
  );
});

test('a life is a plain number that can be read and lifted, and takes the children along', () => {
  const scene = new Scene({ clock: new Clock() });
  const [brief, spared] = [scene.container({ life: 5 }), scene.spawn(1, { life: 5 })];
  const child = scene.sprite({ parent: brief });
  expect([brief.life, spared.at(0).life, child.life]).toEqual([5, 5, Infinity]);
  spared.life = Infinity;
  scene.clock.time = 5;
  expect(child.removed).toBe(false);
  scene.update();
  expect([child.removed, spared.removed]).toEqual([true, false]);
  expect(() => scene.spawn(2, { life: random(1, 2) })).toThrow(/plain number.*emitter/);
  expect(() => scene.sprite({ life: -1 })).toThrow(/life must be.*-1/);
  expect(() => (spared.at(0).life = 1)).toThrow(/no property 'life'/);
  expect(scene.spriteCount()).toBe(1);
});
