// The same random edits to two scenes. One is looked at in every way as it changes; the other is only drawn afresh.
import * as L from 'leveret';
import { seeded } from '../../demo/bench/workload.js';

const SIDE = 48;
const BATCH_SIZE = 6;

/** Each call of the result makes one edit. Positions are whole pixels, so that rounding seldom shows. */
function editor(scene: L.Scene, textures: readonly (L.Texture | null)[], seed: number) {
  const next = seeded(seed);
  const pick = <T>(items: readonly T[]) => items[Math.floor(next() * items.length)];
  const whole = (below: number) => Math.floor(next() * below);
  const made = { sprites: [], batches: [], emitters: [], containers: [], crowds: [] };
  const any = (...kinds: string[]) => pick(kinds.flatMap((kind) => made[kind]).filter(({ removed }) => !removed));
  const single = () => (next() < 0.5 ? any('sprites') : any('batches')?.at(whole(BATCH_SIZE)));
  const drawn = () => (next() < 0.4 ? single() : any('batches', 'emitters'));
  const sway = (to: L.Value, dt = 997.3) => L.lerp(whole(SIDE), to, { dt, extend: 'reverse' }).floor();
  const scatter = () => L.random(0, SIDE, { seed: whole(1e6) }).floor();
  const proxy = new L.AnimProxy(3);
  let outside = 5;
  const track = () => L.keyframes([0, 503, 1201], { extend: 'repeat' }).through([0, 1, 2].map(() => whole(SIDE)));
  const value = (many: boolean): L.Value =>
    pick([
      () => whole(SIDE),
      () => sway(many ? scatter() : whole(SIDE)),
      () => (many ? scatter() : L.lerp(whole(SIDE), whole(SIDE), { dt: 211.7 }).floor()),
      () => any('sprites')?.attrgetter('y') ?? 0,
      () => any('batches')?.attrgetter('y', whole(BATCH_SIZE)) ?? 0,
      () => proxy.add(many ? scatter() : whole(9)),
      () => (many ? L.each(Array.from({ length: BATCH_SIZE }, () => whole(SIDE))) : () => outside),
      () => (many && any('batches')?.attrgetter('x')) || track().floor(),
      () => L.ago(any('sprites')?.attrgetter('y') ?? 0, 100),
    ])();
  const look = () => ({ texture: pick(textures), size: 2 + 2 * whole(3), rgb: [next(), next(), 1], z: whole(3) });
  const life = () => (next() < 0.2 ? { life: 1 + whole(2000) } : {});
  const add = (kind: string, most: number, make: () => unknown) => () =>
    made[kind].filter(({ removed }) => !removed).length < most && made[kind].push(make());
  const edits = [
    add('sprites', 12, () => scene.sprite({ ...look(), ...life(), x: value(false), y: sway(whole(SIDE)) })),
    add('batches', 3, () => scene.spawn(BATCH_SIZE, { ...look(), ...life(), x: scatter(), y: sway(scatter()) })),
    add('containers', 3, () => scene.container({ ...life(), x: whole(8), y: sway(0).div(8).floor() })),
    add('emitters', 2, () =>
      scene.emitter({
        ...look(),
        size: 2,
        capacity: pick([20, 700]),
        life: 803.1,
        rate: pick([0, 0.021, 0.73]),
        startt: scene.clock.time - pick([0, 3000]),
        x: scatter(),
        y: scatter(),
      }),
    ),
    () => single()?.set({ x: value(false) }),
    () => any('batches')?.set({ x: value(true) }),
    () => drawn()?.set({ z: next() < 0.6 ? whole(3) : sway(0) }),
    () => any('containers')?.set(pick([{ z: whole(3) }, { z: sway(0) }, { visible: next() < 0.7 }, { alpha: next() }])),
    () => drawn()?.set(pick([{ texture: pick(textures) }, { visible: next() < 0.7 }, { size: 2 + 2 * whole(3) }])),
    () =>
      drawn()?.set(pick([{ blend: pick(['normal', 'add', 'multiply']) }, { sizeUnits: pick(['world', 'pixels']) }])),
    () =>
      any('sprites', 'batches', 'emitters', 'containers')?.set({
        parent: pick([null, scene.screen, any('containers') ?? null]),
      }),
    () => any('sprites', 'batches', 'emitters')?.set({ parent: single() ?? null }),
    () => any('batches')?.set({ parent: any('batches') }),
    () => single()?.set({ parent: any('containers') ?? null }),
    () =>
      drawn()?.set(
        pick([{ rot: 90 * whole(4) }, { scale: pick([1, 2, -1]) }, { frame: whole(8) }, { u: whole(2) / 2 }]),
      ),
    () => drawn()?.set({ alpha: pick([1, 0.5, 0, sway(0).div(SIDE)]) }),
    () => any('emitters')?.set({ x: L.atBirth(proxy).add(scatter()) }),
    () => {
      // An origin's numbers are known only at each update, and a look may be one.
      scene.update();
      Object.assign(any('emitters') ?? {}, { origin: [pick([whole(8), sway(0)]), 0] });
      scene.update();
    },
    () => (proxy.value = pick([(outside = whole(SIDE)), sway(0)])),
    add('crowds', 1, () => scene.spawn(9000, { ...look(), size: 2, x: sway(scatter()), y: scatter().mul(99) })),
    () => any('crowds')?.[pick(['remove', 'set'])]({ z: sway(scatter()) }),
    () => any('batches')?.at(whole(BATCH_SIZE)).reset(),
    () => next() < 0.5 && pick([single, () => any('batches', 'emitters', 'containers')])()?.remove(),
    () => any('emitters')?.burst(pick([3, 400]), [whole(8), whole(8)]),
    () => Object.assign(any('emitters') ?? {}, { rate: pick([0, 0.021, 0.73]) }),
    () => any('emitters')?.kill([whole(20)]),
    () => Object.assign(scene.camera, { x: whole(8), zoom: pick([1, 1, 2]) }),
    ...Array(3).fill(() => (scene.clock.time += pick([16, 300, 2000, -500]))),
  ];
  const edit = () => {
    try {
      pick(edits)();
    } catch (error) {
      if (!/cycle|removed/.test(String(error))) throw error;
    }
  };
  return edit;
}

/** Returns, for each comparison, the pixels that are lit and the pixels that differ. */
export async function runTwins(
  [renderer, fresh]: readonly L.Renderer[],
  textures: readonly (L.Texture | null)[],
  seed: number,
  rounds: number,
) {
  const [watched, unseen] = [0, 1].map(() => new L.Scene({ clock: new L.Clock() }));
  const editors = [watched, unseen].map((scene) => editor(scene, textures, seed));
  const next = seeded(seed + 1);
  const everywhere = { rect: [0, 0, SIDE, SIDE] };
  const looks: (() => unknown)[] = [
    () => (renderer.render(watched), unseen.update()),
    () => renderer.compute(watched),
    () => renderer.ready(watched),
    () => renderer.pick(watched, 9, 9),
    () => renderer.within(watched, [], everywhere),
  ];
  const results: { lit: number; differing: number }[] = [];
  for (let round = 0; round < rounds; round++) {
    for (let step = 0; step < 3; step++) {
      for (let edits = 6 * next(); edits > 0; edits--) for (const edit of editors) edit();
      await looks[Math.floor(next() * looks.length)]();
    }
    const [ours, theirs] = [(await renderer.snapshot(watched)).data, (await fresh.snapshot(unseen)).data];
    fresh.release(unseen);
    const result = { lit: 0, differing: 0 };
    for (let at = 0; at < ours.length; at += 4) {
      if (theirs[at] + theirs[at + 1] + theirs[at + 2] > 0) result.lit++;
      if ([0, 1, 2].some((channel) => Math.abs(ours[at + channel] - theirs[at + channel]) > 3)) result.differing++;
    }
    results.push(result);
  }
  renderer.release(watched);
  return results;
}
