// Random edits to a scene that is looked at in every way as it changes, and the same edits to twins that are drawn only once.
import * as L from 'leveret';
import { seeded } from '../../demo/bench/workload.js';

const SIDE = 48;
const BATCH_SIZE = 6;

/** Each call of the result makes one edit. Positions are whole pixels, so that rounding seldom shows. */
function editor(scene: L.Scene, textures: readonly (L.Texture | null)[], seed: number) {
  const next = seeded(seed);
  const pick = <T>(items: readonly T[]) => items[Math.floor(next() * items.length)];
  const whole = (below: number) => Math.floor(next() * below);
  const made = {
    sprites: [],
    batches: [],
    emitters: [],
    containers: [],
    crowds: [],
    rain: [],
    simulations: [],
    fleets: [],
  };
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
  const rows = L.dataset(scene, { x: 0, y: 0 }, { linger: 200, history: 3 });
  const someKeys = () => Array.from({ length: pick([3, 9, 90]) }, (_, key) => key).filter(() => next() < 0.6);

  const edits = [
    add('fleets', 3, () => {
      const xy = pick([() => rows.glide(['x', 'y'], { dt: 211.7 }), () => rows.track(['x', 'y'], { lag: 97.3 })])();
      const floored = xy.map((axis) => axis.add(0.013).floor());
      return scene.spawn(pick([rows, rows, rows.repeat(2)]), { ...look(), size: 2, xy: floored });
    }),
    ...['put', 'join', 'delete'].map((call) => () => {
      // A look may free places, and the twin has none.
      scene.update();
      rows[call](someKeys(), { x: () => whole(SIDE), y: () => whole(SIDE) });
    }),
    () => any('fleets')?.set({ parent: any('containers') ?? null, z: pick([whole(3), rows.column('y')]) }),
    () =>
      rows.has(1) &&
      any('fleets')
        ?.at(rows.indexOf(1))
        .set({ y: value(false), texture: pick(textures) }),
    () => any('fleets') && single()?.set({ x: any('fleets').attrgetter('x', whole(3)) }),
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
    () => {
      // The births since the last update are settled before the assignment. The leader is kept from other edits:
      // numbers would be sampled at each look, which the twin does not get.
      const leader = scene.sprite({ ...look(), x: sway(whole(SIDE)), y: sway(0) });
      made.rain.push(leader);
      Object.assign(any('emitters') ?? {}, { origin: [leader.attrgetter('x'), 0] });
      scene.clock.time += 300;
      leader.x = sway(9);
    },
    () => (proxy.value = pick([(outside = whole(SIDE)), sway(0)])),
    add('crowds', 1, () => scene.spawn(9000, { ...look(), size: 2, x: sway(scatter()), y: scatter().mul(99) })),
    () => any('crowds')?.[pick(['remove', 'set'])]({ z: sway(scatter()) }),
    () => any('crowds')?.set({ blend: 'add', alpha: 0.25, z: whole(3), parent: any('containers') ?? null }),
    () => any('batches')?.at(whole(BATCH_SIZE)).reset(),
    () =>
      any('batches')
        ?.at(whole(BATCH_SIZE))
        .reset(pick(['x', 'z', 'parent', 'texture', 'visible'])),
    () => single()?.set({ y: value(false) }),
    () => any('batches')?.set({ y: value(true) }),
    () => any('batches')?.set({ z: pick([any('batches').attrgetter('y'), scatter()]) }),
    () =>
      Object.assign(single() ?? {}, pick([{ x: whole(SIDE) }, { z: whole(3) }, { xy: [whole(SIDE), whole(SIDE)] }])),
    () =>
      single()?.set({
        rot: L.heading([any('sprites')?.attrgetter('y') ?? 0, sway(9)])
          .add(0.3)
          .floor(),
      }),
    () => any('sprites', 'batches')?.set({ rgb: L.lookup(['red', 'lime', 'gold'], value(false)) }),
    () => {
      const targets = any('sprites', 'batches');
      if (targets) scene.tasks.add(new L.Animation({ x: whole(SIDE) }, { duration: 100, roundValues: true, targets }));
    },
    () => {
      for (let nth = 0; nth < 150; nth++) made.rain.push(scene.sprite({ ...look(), x: whole(900), y: sway(900) }));
    },
    () => made.rain.splice(whole(100), 200).forEach((drop) => drop.remove()),
    () => next() < 0.5 && pick([single, () => any('batches', 'emitters', 'containers')])()?.remove(),
    () => {
      const walk = L.rule`x = (x + 1 + floor(${proxy}) % 3) % ${SIDE}; jump; if (age > 2000) { restart }`;
      const simulation = L.simulate(scene, BATCH_SIZE, { x: scatter() }, walk, { step: 97 });
      made.simulations.push(simulation);
      any('batches')?.set({ x: simulation.attrgetter('x') });
    },
    () => any('simulations')?.[pick(['set', 'set', 'remove'])]({ x: whole(SIDE) }),
    () => any('emitters')?.burst(pick([3, 400]), [whole(8), whole(8)]),
    () => Object.assign(any('emitters') ?? {}, { rate: pick([0, 0.021, 0.73]) }),
    () => any('emitters')?.kill([whole(20)]),
    () => drawn()?.set({ asLine: next() < 0.7 }),
    () => any('containers')?.set({ scale: pick([1, [2, 1], [1, -2]]) }),
    () => any('emitters')?.set({ life: pick([203.1, 2903.1, scatter().mul(50).add(0.1)]) }),
    () => Object.assign(scene.camera, { x: whole(8), zoom: pick([1, 1, 2]) }),
    ...Array(3).fill(() => {
      const step = pick([16, 300, 2000, -500]);
      // A look may have freed the places of lingering rows, which no rewind brings back.
      if (step < 0) rows.keyAt(0);
      scene.clock.time += step;
    }),
  ];
  edits.push(
    () => drawn()?.set({ flash: pick([0, 1, sway(0).div(SIDE)]) }),
    () => (scene.camera.snap = next() < 0.5),
    () => drawn()?.set({ rotUnits: pick(['world', 'screen']) }),
    // The same picture by way of a matrix, with a tilt too slight to move anything across a pixel.
    () => (scene.camera.matrix = pick([null, [2 / SIDE, 0, 0, 0, 0, -2 / SIDE, 0, 1e-9, 0, 0, 1, 0, -1, 1, 0, 1]])),
    () => {
      // A parent far away takes the scene to 64 bits in mid-run, and its twin from the start.
      const parent = next() < 0.3 && scene.container({ x: -(2 ** 40) });
      if (parent) made.rain.push(scene.sprite({ ...look(), parent, x: 2 ** 40 + whole(SIDE), y: whole(SIDE) }));
    },
  );
  const edit = () => {
    try {
      pick(edits)();
    } catch (error) {
      if (!/cycle|removed/.test(String(error))) throw error;
    }
  };
  return edit;
}

/** The scene, and over it two layers of the same: one drawn in place, and one through a picture of its own. */
const stackOf = (scene: L.Scene) => [
  scene,
  L.layer(scene, { rect: [32, -4, 52, 12], camera: { zoom: 2, x: 3 }, background: 'navy' }),
  L.layer(scene, { rect: [32, 32, 48, 48], alpha: 0.5, blend: 'screen' }),
];

/** Returns, for each comparison, the pixels that are lit and the pixels that differ. */
export async function runTwins(
  [renderer, fresh]: readonly L.Renderer[],
  textures: readonly (L.Texture | null)[],
  seed: number,
  rounds: number,
) {
  const watched = new L.Scene({ clock: new L.Clock() });
  const edit = editor(watched, textures, seed);
  const stack = stackOf(watched);
  const steps: ('edit' | 'update')[] = [];
  const next = seeded(seed + 1);
  const looks: (() => unknown)[] = [
    () => (renderer.render(watched), steps.push('update')),
    () => renderer.compute(watched),
    () => renderer.ready(stack),
    () => renderer.pick(stack, 40, 40),
    () => renderer.within(watched, [], { rect: [0, 0, SIDE, SIDE] }),
  ];
  const drawTwin = async () => {
    const twin = new L.Scene({ clock: new L.Clock() });
    const replay = { edit: editor(twin, textures, seed), update: () => twin.update() };
    for (const step of steps) replay[step]();
    return fresh.snapshot(stackOf(twin)).finally(() => fresh.release(twin));
  };
  const results: { lit: number; differing: number }[] = [];
  for (let round = 0; round < rounds; round++) {
    for (let look = 0; look < 3; look++) {
      for (let edits = 8 * next(); edits > 0; edits--) {
        edit();
        steps.push('edit');
      }
      await looks[Math.floor(next() * looks.length)]();
    }
    const [ours, theirs] = [(await renderer.snapshot(stack)).data, (await drawTwin()).data];
    steps.push('update');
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
