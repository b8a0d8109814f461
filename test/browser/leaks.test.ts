// Each case has a page to itself: Chromium's WebGPU calls can stall in a page that has just collected many devices.
import { expect, test } from 'vitest';
import { runIn, useBrowser } from '../support/page.js';

const open = useBrowser();

test.each([true, false])('50 renderers made and destroyed in turn leave nothing (own device: %s)', async (own) => {
  const { page, problems } = await open('test/support/kit.html');
  const result = await runIn(
    page,
    async ({ createRenderer, newDevice, Scene, loadTexture, image, lerp }, own) => {
      const [canvas, scene, device] = [new OffscreenCanvas(4, 4), new Scene(), own ? undefined : await newDevice()];
      scene.spawn(100, { texture: await loadTexture(image(['W'])), x: lerp(0, 1, { dt: 9 }) });
      const undestroyed = new Set<unknown>();
      const restores = (
        [
          ['createBuffer', GPUBuffer],
          ['createTexture', GPUTexture],
        ] as const
      ).map(([method, Type]) => {
        const [create, { destroy }] = [GPUDevice.prototype[method] as (descriptor) => never, Type.prototype];
        GPUDevice.prototype[method] = function (descriptor) {
          const made = create.call(this, descriptor);
          undestroyed.add(made);
          return made;
        };
        Type.prototype.destroy = function () {
          undestroyed.delete(this);
          destroy.call(this);
        };
        return () => [
          Object.assign(GPUDevice.prototype, { [method]: create }),
          Object.assign(Type.prototype, { destroy }),
        ];
      });
      const callbacks: WeakRef<object>[] = [];
      const cycle = async (draws: boolean) => {
        const onError = () => undestroyed.add('an error');
        const renderer = await createRenderer(canvas, { device, onError });
        renderer.start(scene);
        if (draws) renderer.render(scene);
        else renderer.compute(scene);
        renderer.destroy();
        callbacks.push(new WeakRef(onError));
      };
      // Compiling the drawing pipelines for each new device is slow in software.
      for (let nth = 0; nth < 50; nth++) await cycle(!own || nth % 5 === 0);
      for (const restore of restores) restore();
      // The canvas remembers nothing, so only work still in flight can hold a renderer.
      for (let tries = 0; tries < 100 && callbacks.some((callback) => callback.deref()); tries++) {
        await new Promise((resolve) => setTimeout(resolve, 100));
        gc!();
      }
      return [undestroyed.size, callbacks.filter((callback) => callback.deref()).length];
    },
    own,
  );
  await page.close();
  expect([result, problems]).toEqual([[0, 0], []]);
});
