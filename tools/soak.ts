// npm run soak [-- rounds]
// Churns one scene on one renderer, and fails unless heap, GPU bytes and kernels level off.
import { withBrowser } from './browser.js';

const STEPS = 1500;

interface Sample {
  heap: number;
  gpuBytes: number;
  kernels: number;
}

export async function main([given = '24']: string[]): Promise<void> {
  const rounds = Number(given);
  if (!Number.isInteger(rounds) || rounds < 6)
    throw new Error(`The number of rounds must be 6 or more, not '${given}'.`);
  const samples: Sample[] = [];
  await withBrowser(async (browser, url) => {
    const page = await browser.newPage();
    const devtools = await page.createCDPSession();
    await page.goto(`${url}test/support/kit.html`);
    await page.evaluate('kit.stage(64, 64).then((made) => void Object.assign(globalThis, made))');
    // An emitter whose rate, origin and colour change in every frame.
    await page.evaluate(`globalThis.tint = new kit.AnimProxy(0);
      globalThis.emitter = scene.emitter({ capacity: 500, life: 300, red: kit.atBirth(tint) });
      globalThis.stir = () => {
        for (let frame = 0; frame < ${STEPS}; frame++) {
          scene.clock.time += 16;
          emitter.rate = tint.value = Math.random();
          emitter.origin = [frame % 64, 0];
          emitter.burst(2);
          scene.update();
        }
      }`);
    for (let round = 1; round <= rounds; round++) {
      const { faults, gpuBytes, kernels } = (await page.evaluate(
        `stir(), kit.runModel(renderer, scene, ${round}, ${STEPS}, 50).then(({ mismatch }) => ({ faults: mismatch + kit.errors.join(), ...renderer.stats }))`,
      )) as Omit<Sample, 'heap'> & { faults: string };
      if (faults) throw new Error(`Round ${round}: ${faults}`);
      await devtools.send('HeapProfiler.collectGarbage');
      const { usedSize: heap } = await devtools.send('Runtime.getHeapUsage');
      samples.push({ heap, gpuBytes, kernels });
      console.log(
        `${round * STEPS} steps: heap ${(heap / 2 ** 20).toFixed(2)} MiB, GPU ${(gpuBytes / 1024).toFixed(0)} KiB, ${kernels} kernels`,
      );
    }
  });

  // The first third is for caches to fill.
  const third = Math.floor(rounds / 3);
  for (const key of ['heap', 'gpuBytes', 'kernels'] as const) {
    const peak = (from: number, to?: number): number =>
      Math.max(...samples.slice(from, to).map((sample) => sample[key]));
    const growth = peak(-third) / peak(-2 * third, -third);
    console.log(`${key}: the last third peaks at ${growth.toFixed(2)} times the middle third`);
    if (growth > (key === 'heap' ? 1.08 : 1.2)) process.exitCode = 1;
  }
}
