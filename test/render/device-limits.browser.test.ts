import { describe, expect, test } from 'vitest';
import { usePage } from '../support/page.js';

const inPage = usePage();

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
