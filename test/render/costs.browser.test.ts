// What a frame costs, counted in bytes, dispatches, kernels and calls.
import { expect, test } from 'vitest';
import { usePage } from '../support/page.js';

const inPage = usePage();

test('a steady frame of the swarm costs the same at any count, and at most 56 GPU bytes a sprite', async () => {
  const [few, many] = await inPage(async ({ stage, swarm, lerp, each }) => {
    const results = [];
    for (const count of [1000, 1_000_000]) {
      const { renderer, scene, clock } = await stage();
      const column = () => each((at) => 250 + (at % 1000));
      const run = (dt = 2000) => lerp(column(), column(), { dt, extend: 'reverse' });
      scene.spawn(count, { ...swarm(), xy: [run(), run()], rot: run() });
      await renderer.ready(scene);
      for (const time of [1, 2, 3]) {
        clock.time = time;
        renderer.render(scene);
      }
      results.push(renderer.stats);
    }
    return results;
  });
  expect(many).toMatchObject({
    sprites: 1e6,
    drawCalls: 1,
    dispatches: 1,
    cpuEvaluated: 0,
    uploadedBytes: few.uploadedBytes,
  });
  expect(many.uploadedBytes).toBeLessThan(4096);
  expect(many.gpuBytes / 1e6).toBeLessThan(56);
});

test('100,000 sprites of 50 shapes need 50 kernels and dispatches, and new numbers compile nothing', async () => {
  const [first, second] = await inPage(async ({ stage, lerp, transitions }) => {
    const { renderer, scene, clock } = await stage();
    const curves = Object.keys(transitions)
      .filter((name) => name.includes('_'))
      .slice(0, 25) as 'linear'[];
    const anim = (nth: number, end: number) =>
      lerp(0, end, { dt: 1000 + nth, easing: curves[nth % 25], extend: nth % 50 < 25 ? 'constant' : 'reverse' });
    const sprites = Array.from({ length: 100_000 }, (_, nth) => scene.sprite({ x: anim(nth, 1) }));
    await renderer.ready(scene);
    const frame = () => (clock.time++, renderer.compute(scene), renderer.stats);
    const first = (frame(), frame());
    sprites.slice(0, 500).forEach((sprite, nth) => (sprite.y = anim(nth + 7, 9)));
    return [first, frame()];
  });
  expect(first).toMatchObject({ kernels: 50, dispatches: 50, cpuEvaluated: 0, uploadedBytes: 16 });
  expect(second).toMatchObject({ kernels: 50, dispatches: 50, cpuEvaluated: 0 });
});

test('a chain of a thousand links uses the kernel of a chain of three', async () => {
  const result = await inPage(async ({ stage, lerp, chain, index }) => {
    const { renderer, scene, clock } = await stage();
    const zigzag = (links: number, delay) =>
      chain(...Array.from({ length: links }, (_, nth) => lerp({ start: nth ? undefined : 0, end: nth, dt: 10 })), {
        delay,
      });
    const [sprite, batch] = [scene.sprite({ x: zigzag(3, 0) }), scene.spawn(2, { x: zigzag(3, index) })];
    await renderer.ready(scene);
    const { kernels } = renderer.stats;
    sprite.x = zigzag(1000, 0);
    batch.x = zigzag(1000, index);
    clock.time = 7775;
    return {
      x: [...(await renderer.read(scene, sprite)).x, ...(await renderer.read(scene, batch)).x],
      newKernels: renderer.stats.kernels - kernels,
    };
  });
  expect(result).toEqual({ x: [776.5, 776.5, expect.closeTo(776.4, 3)], newKernels: 0 });
});

test('1,000 sprites, each following the one before, are all right in the same frame, on the GPU', async () => {
  const result = await inPage(async ({ stage, lerp }) => {
    const { renderer, scene, clock } = await stage();
    const line = [scene.sprite({ x: lerp(0, 100, { dt: 100 }) })];
    while (line.length < 1000) line.push(scene.sprite({ x: line.at(-1)!.attrgetter('x').add(1) }));
    await renderer.read(scene, line[0]);
    clock.time = 30;
    const { x } = await renderer.read(scene, line[999]);
    return [x[0], renderer.stats.cpuEvaluated, renderer.stats.kernels];
  });
  expect(result).toEqual([expect.closeTo(1029, 3), 0, 4]);
});

test('a function anim is called once a frame, sees that frame, and leaves the rest on the GPU', async () => {
  const result = await inPage(async ({ stage, lerp, index, toAnim }) => {
    const { renderer, scene, clock } = await stage();
    const leader = scene.sprite({ x: lerp(0, 100, { dt: 100 }) });
    let calls = 0;
    const doubled = toAnim(() => (calls++, 2 * leader.x));
    const batch = scene.spawn(10_000, { x: index.add(doubled), y: lerp(0, index, { dt: 100 }) });
    const sprite = scene.sprite({ x: doubled, y: lerp(0, 10, { dt: 100 }) });
    await renderer.ready(scene);
    for (const time of [10, 20, 30]) {
      clock.time = time;
      renderer.render(scene);
    }
    const [callsInFrames, { cpuEvaluated }] = [calls, renderer.stats];
    return {
      callsInFrames,
      cpuEvaluated,
      x: [(await renderer.read(scene, batch)).x[5], (await renderer.read(scene, sprite)).x[0]],
    };
  });
  expect(result).toEqual({ callsInFrames: 3, cpuEvaluated: 1, x: [65, 60] });
});

test('a function as easing sends only that property to the CPU', async () => {
  const result = await inPage(async ({ stage, lerp, index }) => {
    const { renderer, scene, clock } = await stage();
    const batch = scene.spawn(100, {
      x: lerp(0, 100, { dt: 100, delay: index, easing: (p) => p * p }),
      y: lerp(0, index, { dt: 100 }),
    });
    clock.time = 60;
    const { x, y } = await renderer.read(scene, batch);
    return [x[10], y[10], renderer.stats.cpuEvaluated];
  });
  expect(result).toEqual([25, 6, 100]);
});

test('proxies, live bounds and an Animation on a million cost one small upload a frame', async () => {
  const result = await inPage(async ({ stage, AnimProxy, Animation, wrap, index, each }) => {
    const { renderer, scene, clock } = await stage();
    const [pointer, bounds] = [new AnimProxy(0), [0, 10]];
    const batch = scene.spawn(1_000_000, {
      x: each((at) => at % 1000),
      y: pointer.add(index),
      frame: wrap(bounds, index, { static: false }),
    });
    const animation = new Animation({ x: 2000 }, { duration: 100, transition: (p) => p * p, targets: batch });
    scene.tasks.add(animation);
    await renderer.ready(scene);
    const frame = (time: number) => (
      (clock.time = pointer.value = bounds[1] = time),
      scene.update(),
      renderer.compute(scene),
      renderer.stats
    );
    const { uploadedBytes, cpuEvaluated } = (frame(10), frame(50));
    animation.abort();
    frame(70);
    const { x, y, frame: wrapped } = await renderer.read(scene, batch);
    return { small: uploadedBytes < 4096, cpuEvaluated, values: [x[0], x[999_400], y[3], wrapped[100]] };
  });
  expect(result).toEqual({ small: true, cpuEvaluated: 0, values: [500, 800, 73, expect.closeTo(30, 3)] });
});

test('a move from one layout to the next uploads only the next', async () => {
  const result = await inPage(async ({ stage, each, lerp }) => {
    const { renderer, scene, clock } = await stage();
    const layout = (value: number) => each(new Float32Array(10_000).fill(value));
    const batch = scene.spawn(10_000, { x: layout(0) });
    const columns = [];
    for (const end of [10, 30, 70]) {
      await renderer.read(scene, batch);
      clock.time += 100;
      batch.x = lerp({ end: layout(end), dt: 100 });
      renderer.compute(scene);
      columns.push(Math.round(renderer.stats.uploadedBytes / 40_000));
    }
    clock.time += 50;
    return { columns, x: (await renderer.read(scene, batch)).x[9999] };
  });
  expect(result).toEqual({ columns: [1, 1, 1], x: 50 });
});

test('finished anims and still sprites cost nothing until the clock is rewound', async () => {
  const result = await inPage(async ({ stage, lerp, random }) => {
    const { renderer, scene, clock } = await stage();
    const leader = scene.sprite({ x: lerp(0, 10, { dt: 100 }) });
    const follower = scene.sprite({ x: leader.attrgetter('x') });
    scene.spawn(1000, { x: random(0, 9) });
    scene.spawn(1000, { x: lerp(0, 9, { dt: random(10, 200), delay: random(0, 100) }) });
    scene.emitter({ capacity: 10, life: 50 }).burst(5);
    await renderer.ready(scene);
    const costs = [50, 400, 500, 600].map(
      (time) => (
        (clock.time = time),
        renderer.render(scene),
        [renderer.stats.dispatches, renderer.stats.uploadedBytes]
      ),
    );
    clock.time = 20;
    return { resting: costs.slice(2), rewound: (await renderer.read(scene, follower)).x[0] };
  });
  expect(result).toEqual({
    resting: [
      [0, 0],
      [0, 0],
    ],
    rewound: 2,
  });
});

test('uploads follow the number of sprites reassigned, removed or born, not the total', async () => {
  const result = await inPage(async ({ stage, swarm, lerp }) => {
    const { renderer, scene, clock } = await stage();
    const frame = () => (clock.time++, renderer.render(scene), renderer.stats.uploadedBytes);
    const batch = scene.spawn(1_000_000, swarm());
    const sprites = Array.from({ length: 100_000 }, (_, nth) => scene.sprite({ x: lerp(99, nth, { dt: 1000 }) }));
    scene.emitter({ capacity: 500_000, life: 1e4, rate: 100, x: lerp(99, 999, { dt: 1e4 }) });
    await renderer.ready(scene);
    const born = (frame(), frame());
    for (let nth = 0; nth < 1000; nth++) batch.at(997 * nth).x = lerp({ end: 5, dt: 100 });
    const reassigned = frame();
    for (let nth = 0; nth < 10_000; nth++) sprites[10 * nth].remove();
    return {
      born: born / 100,
      reassigned: reassigned / 1000,
      removed: frame() / 10_000,
      sprites: renderer.stats.sprites,
    };
  });
  expect(result.born).toBeLessThan(32);
  expect(result.reassigned).toBeLessThan(64);
  expect(result.removed).toBeLessThan(100);
  expect(result.sprites).toBe(1_090_400);
});

test('neighbours share a draw call whatever their textures, until one multiplies', async () => {
  const calls = await inPage(async ({ stage, loadTexture, image, lerp }) => {
    const { renderer, scene } = await stage();
    const [texture, other] = [await loadTexture(image(['R'])), await loadTexture(image(['G']))];
    scene.sprite({ texture });
    scene.spawn(100, { texture, x: lerp(0, 1, { dt: 1 }), size: 3 });
    const between = scene.sprite({ texture: other });
    scene.emitter({ texture, capacity: 5, life: 9 }).burst(2);
    const last = scene.sprite({ texture, z: 3 });
    const steps = [() => {}, () => (last.blend = 'add'), () => (between.blend = 'multiply'), () => between.remove()];
    return steps.map((step) => (step(), renderer.render(scene), renderer.stats.drawCalls));
  });
  expect(calls).toEqual([1, 1, 3, 1]);
});

test.each(['lerp', 'Animation', 'chain', 'keyframes', 'follower'])(
  'twenty followed overrides that are each a %s need no more kernels than one, and each is a small upload',
  async (kind) => {
    const result = await inPage(async (L, kind) => {
      const { renderer, scene, clock } = await L.stage();
      const nodes = scene.spawn(10_000, { x: 1 });
      const chosen = nodes.attrgetter('x', L.index.mod(21));
      const followers = [chosen, nodes.attrgetter('x'), L.ago(chosen, 0), L.heading([chosen, 0])].map((x) =>
        scene.spawn(10_000, { x }),
      );
      const [kernels, uploads] = [new Set<number>(), []];
      for (let at = 0; at < 20; at++) {
        const [node, end] = [nodes.at(at), -1 - 2 * at];
        const tween = L.lerp(1, end, { dt: 100 });
        if (kind === 'Animation') scene.tasks.add(new L.Animation({ x: end }, { duration: 100, targets: node }));
        else if (kind === 'chain') node.x = L.chain(tween, L.hold(at + 1), L.lerp({ end, dt: 5 }));
        else if (kind === 'keyframes') node.x = L.keyframes([0, 100, 200]).through([1, end, end]);
        else node.x = kind === 'lerp' ? tween : scene.sprite({ x: tween }).attrgetter('x');
        await renderer.ready(scene);
        renderer.render(scene);
        kernels.add(renderer.stats.kernels);
        uploads.push(renderer.stats.uploadedBytes);
      }
      clock.time = 50;
      scene.update();
      const values = [];
      for (const follower of followers) values.push([...(await renderer.read(scene, follower)).x.slice(18, 21)]);
      // `ago` and `heading` look at other times, and so can't tell that the overrides have ended.
      for (const follower of followers.slice(2)) follower.remove();
      for (clock.time of [500, 600, 700]) renderer.render(scene);
      return {
        kernels: kernels.size,
        upload: uploads.sort((a, b) => a - b)[10],
        values,
        atRest: renderer.stats.dispatches,
      };
    }, kind);
    expect(result.kernels).toBe(1);
    expect(result.upload).toBeLessThan(2500);
    const headings = kind === 'Animation' ? [0, 0, 0] : [180, 180, 0];
    expect(result.values).toEqual(
      [...Array(3).fill([-18, -19, 1]), headings].map((row) => row.map((value) => expect.closeTo(value, 2))),
    );
    expect(result.atRest).toBe(0);
  },
);
