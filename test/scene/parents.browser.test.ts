import fc from 'fast-check';
import { expect, test } from 'vitest';
import { usePage } from '../support/page.js';

const inPage = usePage();

test.each([
  ['gpu', {}],
  ['cpu', {}],
  ['gpu', { maxStorageBufferBindingSize: 16_384 }],
] as const)(
  'on the %s evaluator with limits %j, a tree that is rearranged matches nested 2D canvas transforms',
  async (evaluator, limits) => {
    const sign = fc.constantFrom(1, 1, -1);
    const node = fc.record({
      kind: fc.constantFrom('container', 'sprite', 'sprite', 'member'),
      parents: fc.tuple(fc.nat(11), fc.nat(11)),
      xy: fc.tuple(fc.integer({ min: -9, max: 9 }), fc.integer({ min: -9, max: 9 })),
      rot: fc.constantFrom(0, 90, 30, -115),
      scale: fc.tuple(fc.constantFrom(1, 1.25, 0.75), sign, sign).map(([size, x, y]) => [size * x, size * y]),
      alpha: fc.constantFrom(1, 1, 0.8),
      z: fc.integer({ min: -2, max: 2 }),
      animated: fc.constantFrom(false, false, false, false, true),
      visible: fc.constantFrom(true, true, true, true, true, true, false),
    });
    let compared = 0;
    const property = fc.asyncProperty(fc.array(node, { minLength: 10, maxLength: 10 }), async (nodes) => {
      const { worst, solid, astray } = await inPage(
        async ({ stage, limitedDevice, toAnim, pixel, largestGap }, nodes, evaluator, limits) => {
          const { renderer, scene } = await stage(96, 96, { evaluator, device: await limitedDevice(limits) });
          scene.camera.xy = [-48, -48];
          const colour = (at: number) => [(at % 3) / 2, (at % 4) / 3, 1 - at / 10];
          const made = nodes.map(({ kind, xy, rot, scale, alpha, z, animated, visible }, at) => {
            const props = { xy, rot, scale, alpha, visible, z: animated ? toAnim(z) : z };
            scene.spawn(60, { visible: false });
            if (kind === 'container') return scene.container(props);
            const sprite = kind === 'sprite' ? scene.sprite() : scene.spawn(3, { visible: false }).at(1);
            sprite.set({ ...props, size: [16, 10], anchor: [0.25, 0], rgb: colour(at) });
            return sprite;
          });
          const parentOf = nodes.map(() => -1);
          const result = { worst: 0, solid: 0, astray: 0 };
          for (const round of [0, 1]) {
            nodes.forEach(({ parents }, at) => {
              let above = parents[round] < nodes.length ? parents[round] : -1;
              const wanted = above;
              while (above >= 0 && above !== at) above = parentOf[above];
              if (above < 0) made[at].parent = made[(parentOf[at] = wanted)] ?? null;
            });
            const context = new OffscreenCanvas(96, 96).getContext('2d', { willReadFrequently: true })!;
            context.fillRect(0, 0, 96, 96);
            const lineOf = (at: number): typeof nodes => (at < 0 ? [] : [...lineOf(parentOf[at]), nodes[at]]);
            const zOf = (at: number) => lineOf(at).reduce((sum, { z }) => sum + z, 0);
            const edges = new OffscreenCanvas(96, 96).getContext('2d', { willReadFrequently: true })!;
            for (const at of [...nodes.keys()].sort((a, b) => zOf(a) - zOf(b))) {
              context.setTransform(1, 0, 0, 1, 48, 48);
              context.globalAlpha = 1;
              for (const { xy, rot, scale, alpha, visible } of lineOf(at)) {
                context.translate(...xy);
                context.rotate((rot * Math.PI) / 180);
                context.scale(scale[0], scale[1]);
                context.globalAlpha *= visible ? alpha : 0;
              }
              const { x, y } = context.getTransform().transformPoint({ x: 3, y: 4 });
              result.astray = Math.max(result.astray, largestGap(made[at].toWorld(3, 4), [x - 48, y - 48]));
              if (nodes[at].kind === 'container') continue;
              context.fillStyle = `color(srgb ${colour(at).join(' ')})`;
              context.fillRect(-4, 0, 16, 10);
              edges.setTransform(context.getTransform());
              edges.strokeRect(-4, 0, 16, 10);
            }
            const [ours, theirs, skipped] = [
              await renderer.snapshot(scene),
              context.getImageData(0, 0, 96, 96),
              edges.getImageData(0, 0, 96, 96),
            ];
            for (let at = 0; at < 96 * 96; at++) {
              if (skipped.data[4 * at + 3] > 0) continue;
              result.worst = Math.max(result.worst, largestGap(pixel(ours, at, 0), pixel(theirs, at, 0)));
              if (theirs.data[4 * at + 2] > 0) result.solid++;
            }
          }
          return result;
        },
        nodes,
        evaluator,
        limits,
      );
      expect(worst).toBeLessThan(5);
      expect(astray).toBeLessThan(1e-3);
      compared += solid;
    });
    await fc.assert(property, {
      seed: Number(process.env.SEED ?? 1),
      numRuns: Number(process.env.RUNS ?? 10),
      endOnFailure: true,
    });
    expect(compared).toBeGreaterThan(1000);
  },
);

test('batches pair sprite by sprite, with overrides, resets and removals, and particles go with their parent', async () => {
  const pictures = await inPage(async ({ stage, letters, index }) => {
    const { renderer, scene } = await stage(4, 4);
    const dot = { size: 1, anchor: 0 };
    const group = scene.container();
    const owners = scene.spawn(4, { ...dot, x: index, parent: group, rgb: [1, 0, 0] });
    const bars = scene.spawn(4, { ...dot, y: 1, parent: owners, rgb: [0, 1, 0] });
    scene.emitter({ ...dot, capacity: 2, life: 9, origin: [0, 2], parent: owners.at(3), rgb: [0, 0, 1] }).burst(1);
    const look = async () => letters(await renderer.snapshot(scene)).join(' ');
    const pictures = [await look()];
    owners.at(0).parent = scene.container({ y: 2 });
    owners.at(1).remove();
    group.x = -1;
    pictures.push(await look());
    owners.at(0).reset();
    bars.at(2).set({ parent: null, xy: [3, 3] });
    owners.at(3).visible = false;
    group.x = 0;
    pictures.push(await look());
    group.remove();
    return [...pictures, await look(), scene.spriteCount()];
  });
  expect(pictures).toEqual([
    'RRRR GGGG ...B ....',
    '.RR. .GG. R.B. G...',
    'R.R. G... .... ...G',
    '.... .... .... ....',
    0,
  ]);
});

test('culling and picking use world positions, the screen ignores the camera, and a new device has it all', async () => {
  const result = await inPage(async ({ stage, letters, lerp, renew }) => {
    const { renderer, scene, clock } = await stage(4, 2);
    let parent = scene.container({ x: lerp(0, -9000, { dt: 100 }) });
    for (let depth = 1; depth < 256; depth++) parent = scene.container({ parent, x: 1 });
    const far = scene.sprite({ parent, x: 8746, size: 1, anchor: 0, rgb: [1, 0, 0] });
    const score = scene.sprite({ parent: scene.screen, xy: [3, 1], size: 1, anchor: 0, rgb: [0, 1, 0] });
    clock.time = 100;
    const look = async () => letters(await renderer.snapshot(scene)).join(' ');
    const pictures = [await look()];
    const picks = [(await renderer.pick(scene, 1.5, 0.5)) === far];
    scene.camera.projection = [1, 0, 3, 2];
    await renew(renderer);
    pictures.push(await look());
    picks.push((await renderer.pick(scene, 3.5, 1.5)) === score);
    return { pictures, picks, own: (await renderer.read(scene, far)).x[0], world: score.toWorld(0, 0) };
  });
  expect(result).toEqual({ pictures: ['.R.. ...G', 'RR.. ...G'], picks: [true, true], own: 8746, world: [2.5, 1] });
});

test('moving, turning and fading a container sends a few bytes, whatever its children, and they leave no memory behind', async () => {
  const result = await inPage(async ({ stage, random }) => {
    const { renderer, scene } = await stage();
    const parent = scene.container({ rot: 1 });
    const children = [
      scene.spawn(200_000, { x: random(20, 90) }),
      ...Array.from({ length: 5000 }, () => scene.sprite({ x: 99 })),
    ];
    await renderer.snapshot(scene);
    const before = renderer.stats.gpuBytes;
    for (const child of children) child.parent = parent;
    await renderer.snapshot(scene);
    parent.set({ x: 50, rot: 5, alpha: 0.5 });
    await renderer.snapshot(scene);
    const { uploadedBytes, cpuEvaluated } = renderer.stats;
    for (const child of children) child.parent = null;
    await renderer.snapshot(scene);
    return { small: uploadedBytes < 100, cpuEvaluated, freed: renderer.stats.gpuBytes <= before };
  });
  expect(result).toEqual({ small: true, cpuEvaluated: 0, freed: true });
});

test("a batch's sprite that is reset has the batch's plain properties again", async () => {
  const rows = await inPage(async ({ stage, letters, index }) => {
    const { renderer, scene } = await stage(4, 1);
    const row = scene.spawn(2, { x: index.mul(2), size: 1, anchor: 0 });
    row.at(0).visible = false;
    row.at(1).size = 2;
    await renderer.ready(scene);
    const rows = letters(await renderer.snapshot(scene));
    row.at(0).reset();
    row.at(1).reset('size');
    return [...rows, ...letters(await renderer.snapshot(scene))];
  });
  expect(rows).toEqual(['..WW', 'W.W.']);
});
