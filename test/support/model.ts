// Random creations, assignments, references, overrides, removals and clock jumps, from a seed.
import * as L from 'leveret';
import { seeded } from '../../demo/bench/workload.js';

const NAMES = ['x', 'y', 'rot', 'scaleX', 'u', 'frame', 'red', 'alpha'] as const;
const BATCH_SIZE = 5;
const Ship = L.Animable({ x: L.animSlot(), y: L.animSlot(3) });

/** Compares `read()` with property reads every `checkEvery` steps, and returns the first disagreement, if any. */
export async function runModel(renderer: L.Renderer, scene: L.Scene, seed: number, steps: number, checkEvery: number) {
  const next = seeded(seed);
  const pick = <T>(items: readonly T[]) => items[Math.floor(next() * items.length)];
  const number = () => Math.round(next() * 200 - 100);
  const sprites: L.Sprite[] = [];
  const batches: L.Batch[] = [];
  const ships = [new Ship({}, { clock: scene.clock }), new Ship()];
  const proxy = new L.AnimProxy(1);
  const outside = { value: 0 };
  const tally = { compared: 0, cycles: 0, mismatch: '' };

  const member = () => pick(batches).at(Math.floor(next() * BATCH_SIZE));
  const single = () => (batches.length > 0 && (sprites.length === 0 || next() < 0.3) ? member() : pick(sprites));
  // Every anim here is continuous, so that no comparison lands on a jump.
  const value = (inBatch: boolean): L.Value => {
    const point = () => (inBatch ? L.random(-100, 100) : number());
    const dt = 100 + Math.round(next() * 900);
    return pick([
      number,
      number,
      () => L.lerp({ end: point(), dt }),
      () => L.lerp(point(), number(), { dt, extend: 'reverse' }),
      () =>
        L.chain(L.easeOut({ end: point(), dt }), L.hold(50), L.lerp({ end: number(), dt: 200 }), {
          extend: 'reverse',
          times: 3,
        }),
      () => single().attrgetter(pick(NAMES)),
      () => single().attrgetter(pick(NAMES)).mul(0.5).add(point()),
      () => (inBatch ? pick(batches).attrgetter(pick(NAMES)).mul(0.5) : pick(ships).attrgetter('x')),
      () => (inBatch ? L.each(number) : proxy.add(number())),
      () => () => outside.value,
      () => L.lerp(point(), 50, { dt, easing: (p) => p * p }),
    ])();
  };
  const take = <T>(items: T[]) => items.splice(Math.floor(next() * items.length), 1)[0];
  const actions = [
    () => sprites.length < 24 && sprites.push(scene.sprite({ x: value(false), alpha: value(false), z: number() % 3 })),
    () =>
      batches.length < 4 && batches.push(scene.spawn(BATCH_SIZE, { y: L.random(0, 50), x: value(batches.length > 0) })),
    ...Array(4).fill(() => (single()[pick(NAMES)] = value(false))),
    () => batches.length > 0 && (pick(batches)[pick(['x', 'y', 'alpha'] as const)] = value(true)),
    () => single().set({ z: number() % 3, visible: next() < 0.8, size: Math.abs(number()) }),
    () => (single().xy = L.lerp({ end: [number(), number()], dt: 500 })),
    () => (single().rgba = L.lerp([0, 0, 1, 1], [next(), 0, 1, next()], { dt: 700, extend: 'reverse' })),
    () => sprites.length > 3 && take(sprites).remove(),
    () => next() < 0.2 && batches.length > 0 && take(batches).remove(),
    () => pick(ships).set({ x: value(false) }),
    () => (proxy.value = outside.value = number()),
    () => (scene.clock.time += next() < 0.1 ? number() * 1e7 : number() * 5),
    () => renderer.render(scene),
  ];

  const compare = (what: string, sprite: L.Sprite, values: L.SpriteValues, at: number) => {
    for (const name of NAMES) {
      const colour = name === 'red' || name === 'alpha';
      const expected = colour ? Math.min(1, Math.max(0, sprite[name])) : sprite[name];
      tally.compared++;
      if (!(Math.abs(values[name][at] - expected) <= 0.1 / (colour ? 2 : 1)))
        tally.mismatch ||= `${what}.${name}: GPU ${values[name][at]}, CPU ${expected}`;
    }
  };

  sprites.push(scene.sprite());
  for (let step = 1; step <= steps && !tally.mismatch; step++) {
    try {
      pick(actions)();
    } catch (error) {
      if (!/close a cycle/.test(String(error))) throw error;
      tally.cycles++;
    }
    if (step % checkEvery !== 0) continue;
    await renderer.ready(scene);
    const reads = await Promise.all([...sprites, ...batches].map((target) => renderer.read(scene, target)));
    sprites.forEach((sprite, at) => compare(`step ${step}, sprite ${at}`, sprite, reads[at], 0));
    batches.forEach((batch, nth) => {
      for (let at = 0; at < BATCH_SIZE; at++)
        compare(`step ${step}, batch ${nth}.at(${at})`, batch.at(at), reads[sprites.length + nth], at);
    });
  }
  for (const target of [...sprites, ...batches]) target.remove();
  return tally;
}
