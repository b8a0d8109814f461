// npm run snapshot [-- demo [--out file.png] [--at time] [--count sprites]]
// npm run snapshot -- --thumbnails
// npm run snapshot -- --guide
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import type { Browser } from 'puppeteer';
import type { Plugin } from 'vite';
import { DEMOS } from '../demo/gallery/catalogue.js';
import { ROOT, withBrowser } from './browser.js';

const STAGE_ALONE = '#stage { position: fixed; inset: 0; z-index: 1; border-radius: 0 } html { overflow: hidden }';

async function capture(browser: Browser, address: string, path: string): Promise<void> {
  const page = await browser.newPage();
  await page.setViewport({ width: 1280, height: 720 });
  await page.goto(address);
  await page.addStyleTag({ content: STAGE_ALONE });
  await page.waitForSelector('#stage[data-state=running], #stage[data-state=failed]', { timeout: 300_000 });
  const failure = await page.evaluate("document.querySelector('.failure')?.textContent");
  if (typeof failure === 'string') throw new Error(failure);
  // The figures are filled in once frames have been drawn.
  await page.waitForFunction("document.querySelector('#sprites').textContent !== '–'", { timeout: 300_000 });
  await page.screenshot({ path, quality: path.endsWith('.webp') ? 70 : undefined });
  await page.close();
  console.log(`Wrote ${path}`);
}

async function captureBench(browser: Browser, url: string, path: string): Promise<void> {
  const page = await browser.newPage();
  await page.setViewport({ width: 640, height: 360, deviceScaleFactor: 2 });
  await page.goto(`${url}demo/bench/index.html`);
  await page.evaluate("runBenchmark(1, ['medium'], () => {})");
  await page.addStyleTag({
    content:
      'section { position: fixed; inset: 0; margin: 0; padding: 3rem 2rem; border: 0; border-radius: 0 } h2, figure:last-child, table { display: none } .bars { gap: 1rem; font-size: 1rem } .number { visibility: hidden } figcaption::after { content: ", software GPU" }',
  });
  await page.screenshot({ path, quality: 70 });
}

const GUIDE_STEPS = Array.from(
  readFileSync(join(ROOT, 'docs/guide.md'), 'utf8').matchAll(/```ts\n([^]*?)```/g),
  ([, code]) => code,
);

/** Serves the guide's program up to each step, paused. The last step is clicked on. */
const guide: Plugin = {
  name: 'guide',
  resolveId: (id) => (id.startsWith('/guide-') ? id : undefined),
  load: (id) =>
    id.startsWith('/guide-')
      ? `${GUIDE_STEPS.slice(0, Number(/\d+/.exec(id))).join('')}
        Object.assign(scene.clock, { paused: true, time: 1700 });
        canvas.dispatchEvent(new MouseEvent('click', { clientX: 330, clientY: 110 }));
        if (canvas.onclick) scene.clock.time += 350;
        await renderer.snapshot(scene);`
      : undefined,
};

async function captureGuide(browser: Browser, url: string): Promise<void> {
  for (let step = 1; step <= GUIDE_STEPS.length; step++) {
    const page = await browser.newPage();
    await page.setViewport({ width: 640, height: 360 });
    await page.goto(`${url}demo/bench/contender.html`);
    await page.addStyleTag({ content: 'body { margin: 0; overflow: hidden }' });
    await page.evaluate(`import('/guide-${step}.js').then(() => new Promise((resolve) => setTimeout(resolve, 1000)))`);
    await page.screenshot({ path: join(ROOT, `docs/guide/${step}.webp`) as `${string}.webp`, quality: 70 });
    await page.close();
  }
}

export async function main(args: string[]): Promise<void> {
  const options = {
    out: { type: 'string' },
    at: { type: 'string' },
    count: { type: 'string' },
    thumbnails: { type: 'boolean' },
    guide: { type: 'boolean' },
  } as const;
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  if (values.guide) return withBrowser(captureGuide, [guide]);
  const ids =
    positionals.length > 0 ? positionals : values.thumbnails ? [...DEMOS.map(({ id }) => id), 'bench'] : ['playground'];
  await withBrowser(async (browser, url) => {
    for (const id of ids) {
      const path = values.thumbnails ? join(ROOT, `demo/thumbnails/${id}.webp`) : (values.out ?? 'snapshot.png');
      if (values.thumbnails && id === 'bench') {
        await captureBench(browser, url, path);
        continue;
      }
      const demo = DEMOS.find((known) => known.id === id);
      if (!demo) throw new Error(`There is no demo '${id}'. Use: ${DEMOS.map((known) => known.id).join(', ')}.`);
      const control = demo.controls?.find(({ name }) => name === 'count');
      if (values.count && !control?.stops?.includes(Number(values.count))) {
        throw new Error(
          `'${id}' has no count of ${values.count}. Use: ${control?.stops?.join(', ') ?? 'none at all'}.`,
        );
      }
      const query = new URLSearchParams({
        at: values.at ?? '',
        count: values.count ?? String(control?.initial),
      });
      await capture(browser, `${url}demo/index.html?${query}#${id}`, path);
    }
  });
}
