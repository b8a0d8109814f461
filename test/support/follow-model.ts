// Random scenes of things that follow each other, beside a plain model in which a property is a closure of time and index.
// The model shares no code with the library. A thing follows only earlier ones, so there are no cycles.
import * as L from 'leveret';
import { seeded } from '../../demo/bench/workload.js';

const SIZE = 3;
const BIRTH_GAP = 20;
const NAMES = ['x', 'y'] as const;

type Name = (typeof NAMES)[number];
type Formula = (time: number, index: number) => number;

interface Thing {
  readonly real: L.Sprite | L.Batch;
  readonly count: number;
  readonly usual: Record<Name, Formula>;
  readonly overrides: Record<Name, Map<number, Formula>>;
  readonly removed: Set<number>;
}

export interface Reader {
  values(scene: L.Scene, target: L.Sprite | L.Batch): Promise<Record<Name, ArrayLike<number>>>;
  within(scene: L.Scene, emitter: L.Emitter, region: L.Region): Promise<ArrayLike<number>>;
}

export const cpuReader: Reader = {
  values: async (_, target) => ('count' in target ? target.evaluate() : { x: [target.x], y: [target.y] }),
  within: async (_, emitter, region) => L.within(emitter, region),
};

export const readerOf = (renderer: L.Renderer): Reader => ({
  values: (scene, target) => renderer.read(scene, target),
  within: (scene, emitter, region) => renderer.within(scene, emitter, region),
});

/** Returns how many values were compared, and those that differed. */
export async function runFollowModel(reader: Reader, seed: number, steps: number, checkEvery: number) {
  const next = seeded(seed);
  const whole = (below: number) => Math.floor(next() * below);
  const pick = <T>(items: readonly T[]) => items[whole(items.length)];
  const clock = new L.Clock();
  const scene = new L.Scene({ clock });
  const things: Thing[] = [];
  const emitters: { real: L.Emitter; origin: Formula; start: number; born: number[] }[] = [];

  const valueOf = (thing: Thing, name: Name, time: number, index: number) =>
    (thing.overrides[name].get(index) ?? thing.usual[name])(time, index);
  const living = (thing: Thing) => [...Array(thing.count).keys()].filter((index) => !thing.removed.has(index));
  const spriteOf = ({ real }: Thing, index: number) => ('count' in real ? real.at(index) : real);

  /** Origins follow only `x`, which holds no plain numbers: those glide between updates, as the tests of emitters check. */
  function anim(name: Name, before: number, many: boolean): [L.Value, Formula] {
    const [now, a, b] = [clock.time, whole(100), whole(9) - 4];
    const leader = pick(things.slice(0, before).filter((thing) => living(thing).length > 0));
    const followed = name === 'x' ? 'x' : pick(NAMES);
    const kinds: (() => [L.Value, Formula])[] = [
      () => [L.lerp(a, a + b, { dt: 8, extend: 'extrapolate' }), (time) => a + (b * (time - now)) / 8],
      () => [
        L.chain(L.lerp(a, 0, { dt: 32 }), L.hold(8), L.lerp({ end: b, dt: 16 })),
        (time) =>
          a * Math.min(1, Math.max(0, 1 - (time - now) / 32)) + b * Math.min(1, Math.max(0, (time - now - 40) / 16)),
      ],
    ];
    if (name === 'y') kinds.push(() => [a, () => a]);
    if (many) kinds.push(() => [L.index.mul(b).add(L.elapsed()), (time, index) => index * b + time - now]);
    if (leader) {
      const chosen = pick(living(leader));
      const one: Formula = (time) => valueOf(leader, followed, time, chosen);
      kinds.push(
        () => [spriteOf(leader, chosen).attrgetter(followed).add(a), (time) => one(time, 0) + a],
        () => [L.ago(spriteOf(leader, chosen).attrgetter(followed), 5), (time) => one(time - 5, 0)],
      );
      const { real } = leader;
      if ('count' in real) kinds.push(() => [real.attrgetter(followed, chosen), one]);
      // A sprite leaves a last value only for what followed it when it was removed.
      if ('count' in real && many && leader.removed.size === 0)
        kinds.push(
          () => [real.attrgetter(followed), (time, index) => valueOf(leader, followed, time, index)],
          () => [
            real.attrgetter(followed, L.index.neg().add(SIZE - 1)),
            (time, index) => valueOf(leader, followed, time, SIZE - 1 - index),
          ],
        );
    }
    return pick(kinds)();
  }

  function assignAll(thing: Thing, name: Name) {
    [thing.real[name], thing.usual[name]] = anim(name, things.indexOf(thing), thing.count > 1) as [number, Formula];
    for (const index of living(thing)) thing.overrides[name].delete(index);
  }

  function remove(thing: Thing, indices: number[]) {
    for (const name of NAMES) {
      const last = indices.map((index) => valueOf(thing, name, clock.time, index));
      indices.forEach((index, nth) => thing.overrides[name].set(index, () => last[nth]));
    }
    for (const index of indices) thing.removed.add(index);
  }

  const present = () => things.filter((thing) => living(thing).length > 0);
  const withSprite = (edit: (thing: Thing, index: number) => unknown) => () => {
    const thing = pick(present());
    if (thing) edit(thing, pick(living(thing)));
  };
  const actions = [
    () => {
      if (present().length >= 6) return;
      const count = pick([1, SIZE]);
      const real = count > 1 ? scene.spawn(count) : scene.sprite();
      const overrides = { x: new Map(), y: new Map() };
      things.push({ real, count, usual: { x: () => 0, y: () => 0 }, overrides, removed: new Set() });
      for (const name of NAMES) assignAll(things.at(-1)!, name);
    },
    () => {
      if (emitters.length >= 2) emitters.shift()!.real.remove();
      const [x, origin] = anim('x', things.length, true);
      const real = scene.emitter({ capacity: SIZE, life: 1e6, rate: 1 / BIRTH_GAP, origin: [x, 0] });
      emitters.push({ real, origin, start: clock.time, born: [] });
    },
    withSprite((thing) => assignAll(thing, pick(NAMES))),
    ...Array(2).fill(
      withSprite((thing, index) => {
        const name = pick(NAMES);
        const [value, formula] = anim(name, things.indexOf(thing), false);
        spriteOf(thing, index)[name] = value;
        thing.overrides[name].set(index, formula);
      }),
    ),
    withSprite((thing, index) => {
      if (thing.count === 1) return;
      (thing.real as L.Batch).at(index).reset('x');
      thing.overrides.x.delete(index);
    }),
    withSprite((thing, index) => {
      if (next() < 0.5) return;
      const all = next() < 0.3;
      (all ? thing.real : spriteOf(thing, index)).remove();
      remove(thing, all ? living(thing) : [index]);
    }),
    () => scene.update(),
    // The births of a step are settled by the scene as it stood, whatever is assigned before the next update.
    ...Array(2).fill(() => {
      clock.time += pick([7, 20, 33]);
      for (const { origin, born, start } of emitters)
        for (let birth; (birth = start + BIRTH_GAP * (born.length + 1)) <= clock.time;)
          born.push(origin(birth, born.length % SIZE));
    }),
  ];

  const tally = { compared: 0, particles: 0, wrong: [] as string[] };
  for (let step = 1; step <= steps && tally.wrong.length === 0; step++) {
    pick(actions)();
    if (step % checkEvery !== 0) continue;
    for (const thing of present()) {
      const values = await reader.values(scene, thing.real);
      for (const name of NAMES)
        for (const index of living(thing)) {
          const expected = valueOf(thing, name, clock.time, index);
          tally.compared++;
          if (!(Math.abs(values[name][index] - expected) < 0.01))
            tally.wrong.push(`seed ${seed}, step ${step}: ${name} is ${values[name][index]}, not ${expected}`);
        }
    }
    for (const { real, born } of emitters)
      for (let serial = Math.max(0, born.length - SIZE); serial < born.length; serial++) {
        const found = await reader.within(scene, real, { rect: [born[serial] - 0.01, -1, born[serial] + 0.01, 1] });
        tally.particles++;
        if (!Array.from(found).includes(serial % SIZE))
          tally.wrong.push(`seed ${seed}, step ${step}: particle ${serial} is not at ${born[serial]}`);
      }
  }
  return tally;
}
