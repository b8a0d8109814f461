// npm run soak [-- rounds]
// Churns scenes on one renderer each, and fails unless heap, GPU bytes and kernels level off.
import type { Browser } from 'puppeteer';
import { withBrowser } from './browser.js';

interface Sample {
  heap: number;
  gpuBytes: number;
  kernels: number;
}

/** An emitter whose rate, origin and colour change in every frame. A round is as long as its history. */
const stirred = (timeOf: string): string => `{
  globalThis.tint ??= new kit.AnimProxy(0);
  globalThis.emitter ??= scene.emitter({ capacity: 500, life: 300, red: kit.atBirth(tint) });
  for (let frame = 0; frame < kit.limits.emitterHistory; frame++) {
    scene.clock.time = ${timeOf};
    emitter.rate = tint.value = Math.random();
    emitter.origin = [frame % 64, 0];
    emitter.burst(2);
    if (frame % 64 === 0) await renderer.snapshot(scene);
    else scene.update();
  }
  return '';
}`;

/** Each is the body of a function that runs one round in the page, and returns what went wrong. */
const WORKLOADS = {
  'Random edits': '(await kit.runModel(renderer, scene, round, 1500, 50)).mismatch',
  'An emitter that keeps changing': stirred('scene.clock.time + 16'),
  'The same, on a clock that loops': stirred('(16 * frame) % 8192 + Math.random()'),
  'Rows that come and go': `{
    globalThis.rows ??= kit.dataset(scene, { x: 0 }, { linger: 50, history: 4 });
    globalThis.cars ??= scene.spawn(rows, { x: rows.track('x'), y: rows.glide('x', { dt: 99 }), alpha: rows.presence(50) });
    for (let frame = 0; frame < 1024; frame++) {
      const keys = Array.from({ length: 300 }, (_, nth) => 'car ' + (100 * (1024 * round + frame) + nth));
      scene.clock.time += 16;
      rows.join(keys, { x: () => 64 * Math.random() });
      cars.at(rows.indexOf(keys[0])).set({ rot: frame, size: frame });
      scene.sprite({ parent: cars.at(rows.indexOf(keys[1])) });
      if (frame % 16 === 0) await renderer.snapshot(scene);
    }
    return '';
  }`,
  'A simulation whose pointer moves in every step': `{
    globalThis.pointer ??= new kit.AnimProxy(0);
    globalThis.dust ??= scene.spawn(500, {
      x: kit.simulate(scene, 500, { x: kit.random(0, 64) }, kit.rule\`x += (\${pointer} - x) / 99\`).attrgetter('x'),
    });
    for (let frame = 0; frame < 8192; frame++) {
      scene.clock.time += 1000 / 60;
      pointer.value = 64 * Math.random();
      if (frame % 64 === 0) await renderer.snapshot(scene);
      else scene.update();
    }
    return '';
  }`,
};

async function soak(browser: Browser, url: string, workload: string, rounds: number): Promise<Sample[]> {
  const samples: Sample[] = [];
  const page = await browser.newPage();
  const devtools = await page.createCDPSession();
  await page.goto(`${url}test/support/kit.html`);
  await page.evaluate(
    `kit.stage(64, 64).then((made) => void Object.assign(globalThis, made, { work: async (round) => ${workload} }))`,
  );
  for (let round = 1; round <= rounds; round++) {
    const { faults, gpuBytes, kernels } = (await page.evaluate(
      `work(${round}).then((fault) => ({ faults: fault + kit.errors.join(), ...renderer.stats }))`,
    )) as Omit<Sample, 'heap'> & { faults: string };
    if (faults) throw new Error(`Round ${round}: ${faults}`);
    await devtools.send('HeapProfiler.collectGarbage');
    const { usedSize: heap } = await devtools.send('Runtime.getHeapUsage');
    samples.push({ heap, gpuBytes, kernels });
    console.log(
      `${round}: heap ${(heap / 2 ** 20).toFixed(2)} MiB, GPU ${(gpuBytes / 1024).toFixed(0)} KiB, ${kernels} kernels`,
    );
  }
  await page.close();
  return samples;
}

/** The first third is for caches to fill. Histories are trimmed now and then, so peaks would go by luck. */
function judge(samples: readonly Sample[]): void {
  const third = Math.floor(samples.length / 3);
  for (const key of ['heap', 'gpuBytes', 'kernels'] as const) {
    const median = (part: readonly Sample[]): number =>
      part.map((sample) => sample[key]).sort((a, b) => a - b)[part.length >> 1];
    const growth = median(samples.slice(-third)) / median(samples.slice(-2 * third, -third));
    console.log(`${key}: the last third's median is ${growth.toFixed(2)} times the middle third's`);
    if (growth > (key === 'heap' ? 1.08 : 1.2)) process.exitCode = 1;
  }
}

export async function main([given = '24']: string[]): Promise<void> {
  const rounds = Number(given);
  if (!Number.isInteger(rounds) || rounds < 6)
    throw new Error(`The number of rounds must be 6 or more, not '${given}'.`);
  await withBrowser(async (browser, url) => {
    for (const [name, workload] of Object.entries(WORKLOADS)) {
      console.log(`\n${name}`);
      judge(await soak(browser, url, workload, rounds));
    }
  });
}
