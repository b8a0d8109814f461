import { describe, expect, test } from 'vitest';
import { usePage } from '../support/page.js';

const inPage = usePage();

describe('a lost device', () => {
  test('is reported once and replaced: same pixels, pending reads settle, and the loop goes on', async () => {
    const result = await inPage(async ({ stage, lerp, each, loadTexture, image, letters, until, errors }) => {
      const { renderer, scene, clock } = await stage(4, 1, { own: true });
      const texture = await loadTexture(image(['G']));
      const batch = scene.spawn(1, { texture, anchor: 0, x: lerp(0, each([2]), { dt: 100 }) });
      const sprite = scene.sprite({ size: 1, anchor: 0, x: lerp(0, 6, { dt: 100 }) });
      Object.assign(clock, { time: 50, paused: true });
      await renderer.ready(scene);
      const [before, old] = [letters(await renderer.snapshot(scene)), renderer.device];
      let frames = 0;
      renderer.start(scene, () => frames++);
      const pending = Promise.all([
        renderer.read(scene, batch),
        renderer.pick(scene, 3.5, 0.5),
        renderer.snapshot(scene),
      ]);
      old.destroy();
      const [{ x }, picked, picture] = await pending;
      frames = 0;
      await until(() => frames > 2 && renderer.device !== old);
      const after = letters(await renderer.snapshot(scene));
      return {
        pictures: [before, letters(picture), after],
        x: x[0],
        picked: picked === sprite,
        cpu: renderer.stats.cpuEvaluated,
        errors: errors.splice(0),
      };
    });
    expect(result).toEqual({
      pictures: Array(3).fill(['.G.W']),
      x: 1,
      picked: true,
      cpu: 0,
      errors: [expect.stringMatching(/device was lost/)],
    });
  });

  test("of the caller's is reported, and the caller hands over another", async () => {
    const result = await inPage(async ({ stage, newDevice, letters, failure, errors }) => {
      const device = await newDevice();
      const { renderer, scene } = await stage(2, 1, { device });
      scene.sprite({ size: 2 });
      const pending = failure(() => renderer.snapshot(scene));
      device.destroy();
      await pending;
      await device.lost;
      renderer.render(scene);
      const refusal = await failure(() => renderer.snapshot(scene));
      renderer.setDevice(await newDevice());
      return [errors.splice(0), refusal, letters(await renderer.snapshot(scene))];
    });
    expect(result).toEqual([[expect.stringMatching(/lost.*setDevice/)], expect.stringMatching(/setDevice/), ['W.']]);
  });

  test('is neither reported nor replaced after destroy(), and pending reads reject', async () => {
    const result = await inPage(async ({ stage, failure }) => {
      const { renderer, scene } = await stage(2, 1, { own: true });
      const { device } = renderer;
      const pending = failure(() => renderer.read(scene, scene.spawn(3)));
      renderer.destroy();
      await device.lost;
      await new Promise((resolve) => setTimeout(resolve, 300));
      return [await pending, renderer.device === device, renderer.stats.gpuBytes];
    });
    expect(result).toEqual([expect.stringMatching(/destroyed/), true, 0]);
  });
});

describe('size', () => {
  test('10,000,000 sprites evaluate rightly within the default limits', async () => {
    const result = await inPage(async ({ stage, lerp, each, index }) => {
      const { renderer, scene, clock } = await stage();
      const column = (period: number) => each((at) => at % period);
      const batch = scene.spawn(10_000_000, {
        x: lerp(column(7), column(11), { dt: 100 }),
        y: index,
        scale: [column(13), column(17)],
      });
      const last = scene.sprite({ x: lerp(0, 8, { dt: 100 }) });
      clock.time = 50;
      const { x, y, scaleY } = await renderer.read(scene, batch);
      const wrong = x.findIndex(
        (value, at) => value !== ((at % 7) + (at % 11)) / 2 || y[at] !== at || scaleY[at] !== at % 17,
      );
      return [
        renderer.device.limits.maxStorageBufferBindingSize,
        x.length,
        wrong,
        (await renderer.read(scene, last)).x[0],
        renderer.stats.cpuEvaluated,
      ];
    });
    expect(result).toEqual([2 ** 27, 10_000_000, -1, 4, 0]);
  });

  test.each([
    ['workgroups', { maxComputeWorkgroupsPerDimension: 2 }, 129],
    ['binding size', { maxStorageBufferBindingSize: 4096 }, 103],
  ])(
    'with a tiny limit on %s and one sprite more than fits, each is evaluated, drawn in order and picked',
    async (_, tiny, count) => {
      const result = await inPage(
        async ({ stage, newDevice, lerp, each, index, letters, toAnim }, tiny, count) => {
          // The device is real. It only owns up to less than it has, and its use is watched.
          const device = await newDevice();
          const limits = {
            maxStorageBufferBindingSize: 2 ** 27,
            maxBufferSize: 2 ** 28,
            maxComputeWorkgroupsPerDimension: 65_535,
            maxTextureDimension2D: 8192,
            ...tiny,
          };
          Object.defineProperty(device, 'limits', { value: limits });
          const most = { bytes: 0, workgroups: 0 };
          const { createBindGroup } = device;
          const { dispatchWorkgroups } = GPUComputePassEncoder.prototype;
          device.createBindGroup = (descriptor) => {
            for (const { resource } of descriptor.entries)
              most.bytes = Math.max(most.bytes, (resource as GPUBufferBinding).buffer.size);
            return createBindGroup.call(device, descriptor);
          };
          GPUComputePassEncoder.prototype.dispatchWorkgroups = function (groups) {
            most.workgroups = Math.max(most.workgroups, groups);
            dispatchWorkgroups.call(this, groups);
          };
          const { renderer, scene, clock } = await stage(count, 3, { device });
          const dot = { anchor: 0, size: 1, blend: 'add', rgb: [0.4, 0, 0] } as const;
          const manyColumns = Array.from({ length: 12 }, () => each(() => 0)).reduce(
            (sum, column) => sum.add(column),
            toAnim(0),
          );
          const batch = scene.spawn(count, { ...dot, x: lerp(0, index.mul(2), { dt: 100 }).add(manyColumns) });
          const singles = Array.from({ length: 2 * count }, (_, at) =>
            scene.sprite({ ...dot, x: lerp(0, 2 * (at % count), { dt: 100 }), y: 1 + Math.floor(at / count) }),
          );
          const cover = scene.spawn(count, { ...dot, x: index, y: 2, blend: 'normal', rgb: [0, 1, 0] });
          singles.at(-1)!.set({ z: 1, blend: 'normal', rgb: [0, 0, 1] });
          clock.time = 50;
          const { x } = await renderer.read(scene, batch);
          const picture = await renderer.snapshot(scene);
          const picks = [
            await renderer.pick(scene, count - 0.5, 2.5),
            await renderer.pick(scene, 0.5, 2.5),
            await renderer.pick(scene, count - 0.5, 0.5),
          ];
          GPUComputePassEncoder.prototype.dispatchWorkgroups = dispatchWorkgroups;
          return {
            evaluated: x.every((value, at) => value === at),
            reds: [...new Set(picture.data.subarray(0, 8 * count).filter((_, at) => at % 4 === 0))],
            lastRow: letters(picture)[2],
            picks: [picks[0] === singles.at(-1), picks[1] === cover.at(0), picks[2] === batch.at(count - 1)],
            within:
              most.bytes <= limits.maxStorageBufferBindingSize &&
              most.workgroups <= limits.maxComputeWorkgroupsPerDimension,
          };
        },
        tiny,
        count,
      );
      expect(result).toEqual({
        evaluated: true,
        reds: [102],
        lastRow: `${'G'.repeat(count - 1)}B`,
        picks: [true, true, true],
        within: true,
      });
    },
  );

  test('running out of memory is one clear error, and leaves what was there drawing', async () => {
    const result = await inPage(async ({ stage, letters, errors, failure, lerp }) => {
      const { renderer, scene, clock } = await stage(3, 1, { own: true });
      // Past a budget, the real device is asked for more than any device has.
      const { device } = renderer;
      const { createBuffer } = device;
      device.createBuffer = (descriptor) =>
        createBuffer.call(device, descriptor.size > 1e6 ? { ...descriptor, size: 2 ** 40 } : descriptor);
      scene.sprite({ size: 1, anchor: 0, x: lerp(0, 2, { dt: 100 }) });
      const look = async () => letters(await renderer.snapshot(scene))[0];
      const pictures = [await look()];
      const huge = scene.spawn(100_000, { rgb: [1, 0, 0] });
      clock.time = 50;
      renderer.render(scene);
      pictures.push(await look());
      const refusal = await failure(() => renderer.read(scene, huge));
      huge.remove();
      scene.spawn(2, { size: 1, anchor: 0, rgb: [0, 1, 0] });
      return { pictures: [...pictures, await look()], refusal, errors: errors.splice(0) };
    });
    expect(result).toEqual({
      pictures: ['W..', '.W.', 'GW.'],
      refusal: expect.stringMatching(/did not fit/),
      errors: [expect.stringMatching(/out of memory.*first 1 of the scene's 100001/)],
    });
  });

  test('expressions at the limits of depth and size run on the GPU', async () => {
    const values = await inPage(async ({ stage, lerp, limits, index }) => {
      const { renderer, scene, clock } = await stage();
      let [deep, wide] = [lerp(0, 100, { dt: 100 }), lerp(0, index, { dt: 100 })];
      for (let depth = 2; depth < limits.expressionDepth; depth++) deep = deep.add(1);
      for (let doubling = 0; doubling < 10; doubling++) wide = wide.add(wide);
      const [sprite, batch] = [scene.sprite({ x: deep }), scene.spawn(2, { x: wide })];
      clock.time = 50;
      return [
        (await renderer.read(scene, sprite)).x[0],
        (await renderer.read(scene, batch)).x[1],
        renderer.stats.cpuEvaluated,
      ];
    });
    expect(values).toEqual([560, 512, 0]);
  });
});

test('a function anim that throws or gives no number is reported once, and its last good value stays', async () => {
  const result = await inPage(async ({ stage, lerp, errors, index }) => {
    const { renderer, scene, clock } = await stage();
    const failing = (bad: () => unknown) => () => (clock.time < 20 ? clock.time : (bad() as number));
    const sprite = scene.sprite({ x: failing(() => JSON.parse('{')), y: lerp(0, 100, { dt: 100 }), rot: 7 });
    sprite.rot = () => undefined as never;
    const batch = scene.spawn(2, { y: index.add(failing(() => NaN)) });
    scene.emitter({ capacity: 9, life: 9, rate: 1, origin: [() => (clock.time === 20 ? Infinity : 0), 0] });
    for (const time of [10, 20, 30, 40]) {
      clock.time = time;
      renderer.render(scene);
    }
    const [single, many] = [await renderer.read(scene, sprite), await renderer.read(scene, batch)];
    return { values: [single.x[0], single.y[0], single.rot[0], many.y[1], sprite.x], errors: errors.splice(0).sort() };
  });
  expect(result).toEqual({
    values: [10, 40, 7, 11, 10],
    errors: [
      /batch.y returned NaN/,
      /emitter.origin.x returned Infinity/,
      /sprite.rot returned undefined/,
      /sprite.x threw/,
    ].map((message) => expect.stringMatching(message)),
  });
});

describe('churn', () => {
  test('thousands of random changes leave read() and property reads in agreement', async () => {
    const tally = await inPage(
      async ({ stage, runModel }, seed) => {
        const { renderer, scene } = await stage(64, 64);
        return runModel(renderer, scene, seed, 3000, 25);
      },
      Number(process.env.SEED ?? 1),
    );
    expect(tally.mismatch).toBe('');
    expect(tally.compared).toBeGreaterThan(10_000);
    expect(tally.cycles).toBeGreaterThan(0);
  });

  test('adding and removing for 1,000 frames leaves GPU memory level, and removal gives it back', async () => {
    const [early, late, emptied] = await inPage(async ({ stage, lerp, each }) => {
      const { renderer, scene, clock } = await stage();
      const things: { remove(): void }[] = [];
      const bytes = [];
      for (let frame = 1; frame <= 1000; frame++) {
        for (let nth = 0; nth < 20; nth++)
          things.push(scene.sprite({ x: lerp(99, frame, { dt: 100 }), size: frame, z: nth % 2 }));
        things.push(scene.spawn(100 + (frame % 7), { x: each(() => 99) }));
        while (things.length > 2000) things.splice((frame * 7919) % 1000, 1)[0].remove();
        clock.time++;
        renderer.render(scene);
        if (frame % 100 === 0) await renderer.device.queue.onSubmittedWorkDone();
        if (frame % 500 === 0) bytes.push(renderer.stats.gpuBytes);
      }
      for (const thing of things) thing.remove();
      renderer.render(scene);
      return [...bytes, renderer.stats.gpuBytes];
    });
    expect(late).toBeLessThan(1.1 * early);
    expect(emptied).toBeLessThan(0.3 * late);
  });

  test('kernels that nothing uses are dropped past a bound', async () => {
    const kernels = await inPage(async ({ stage, lerp }) => {
      const { renderer, scene } = await stage();
      const sprite = scene.sprite();
      for (let anim = lerp(0, 1, { dt: 1 }), nth = 0; nth < 45; nth++) {
        sprite.x = anim = anim.neg();
        await renderer.ready(scene);
      }
      return renderer.stats.kernels;
    });
    expect(kernels).toBe(33);
  });
});
