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

  test('that the same frame keeps killing is given up, after pauses that grow', async () => {
    const result = await inPage(async ({ stage, until, errors, failure, newDevice, letters }) => {
      const { renderer, scene } = await stage(1, 1, { own: true });
      scene.sprite();
      const { setTimeout } = globalThis;
      const pauses: number[] = [];
      globalThis.setTimeout = ((work: () => void, wait: number) => (
        wait > 10 && pauses.push(wait),
        setTimeout(work, wait)
      )) as never;
      for (let killed: GPUDevice | undefined, kills = 0; kills < 6; kills++) {
        await until(() => renderer.device !== killed);
        renderer.render(scene);
        (killed = renderer.device).destroy();
      }
      await until(() => errors.length === 6);
      globalThis.setTimeout = setTimeout;
      const refusal = await failure(() => renderer.snapshot(scene));
      renderer.setDevice(await newDevice());
      return [pauses, errors.splice(0)[5], refusal, letters(await renderer.snapshot(scene))];
    });
    const gaveUp = expect.stringMatching(/lost 6 times in a row.*fewer sprites/);
    expect(result).toEqual([[100, 200, 400, 800], gaveUp, gaveUp, ['W']]);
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
