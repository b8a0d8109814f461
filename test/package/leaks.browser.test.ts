import { expect, test } from 'vitest';
import { usePage } from '../support/page.js';

const inPage = usePage();

test.each([true, false])('50 renderers made and destroyed in turn leave nothing (own device: %s)', async (own) => {
  const undestroyed = await inPage(async ({ createRenderer, newDevice, Scene, loadTexture, image, lerp }, own) => {
    const [canvas, scene, device] = [new OffscreenCanvas(4, 4), new Scene(), own ? undefined : await newDevice()];
    scene.spawn(100, { texture: await loadTexture(image(['W'])), x: lerp(0, 1, { dt: 9 }) });
    const restores: (() => void)[] = [];
    const watch = ({ prototype }, method: string, note: (result, self) => unknown) => {
      const original = prototype[method];
      prototype[method] = function (...args) {
        const result = original.apply(this, args);
        note(result, this);
        return result;
      };
      restores.push(() => (prototype[method] = original));
    };
    const undestroyed = new Set<unknown>();
    const inFlight: Promise<unknown>[] = [];
    for (const method of ['createBuffer', 'createTexture']) watch(GPUDevice, method, (made) => undestroyed.add(made));
    for (const Type of [GPUBuffer, GPUTexture]) watch(Type, 'destroy', (_, self) => undestroyed.delete(self));
    for (const method of ['createComputePipelineAsync', 'popErrorScope'])
      watch(GPUDevice, method, (promise) => inFlight.push(promise));
    watch(GPUQueue, 'onSubmittedWorkDone', (promise) => inFlight.push(promise));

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
    // Until the GPU has answered, its promises rightly hold whoever asked.
    await Promise.allSettled(inFlight.splice(0));
    // What outlives the renderers must outlive the collection too, or it could hide a leak.
    Object.assign(globalThis, { survivors: { callbacks, canvas, scene, device } });
    return undestroyed.size;
  }, own);

  // The page's own gc() scans the native stack conservatively, where a stale word now and then keeps one object alive.
  // The debugger's collection runs with an empty stack, so it keeps only what is reachable.
  const devtools = await inPage.page().createCDPSession();
  await devtools.send('HeapProfiler.collectGarbage');
  const alive = await inPage.page().evaluate('survivors.callbacks.filter((callback) => callback.deref()).length');
  expect([undestroyed, alive]).toEqual([0, 0]);

  const picture = await inPage(async ({ stage, letters }) => {
    const { renderer, scene } = await stage(1, 1, { own: true });
    scene.sprite();
    return letters(await renderer.snapshot(scene));
  });
  expect(picture).toEqual(['W']);
});
