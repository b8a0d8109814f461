// npm run bench [-- section ...]
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build, type Rolldown } from 'vite';
import { ROOT, withBrowser } from './browser.js';

const TARGET_KB = 35;

async function swarmBundleSize(): Promise<string> {
  const built = await build({
    configFile: join(ROOT, 'vite.config.ts'),
    mode: 'library',
    logLevel: 'silent',
    build: {
      write: false,
      lib: { entry: join(ROOT, 'demo/demos/swarm.ts') },
      minify: true,
      rolldownOptions: { output: { minify: true, postBanner: '' } },
    },
  });
  const [{ code }] = (built as Rolldown.RolldownOutput[])[0].output;
  const size = gzipSync(code).length / 1024;
  return `### Size\n\nThe swarm demo, bundled, minified and gzipped: ${size.toFixed(1)} KB (target: at most ${TARGET_KB} KB, ${size <= TARGET_KB ? 'met' : 'missed'})`;
}

export async function main(args: string[]): Promise<void> {
  const sections = args.filter((id) => id !== 'size');
  if (args.length === 0 || sections.length > 0) {
    await withBrowser(async (browser, url) => {
      const page = await browser.newPage();
      await page.exposeFunction('printResult', (markdown: string) => console.log(`${markdown}\n`));
      await page.goto(`${url}demo/bench/index.html`);
      await page.evaluate(`runBenchmark(1, ${JSON.stringify(sections)}, printResult)`);
    });
  }
  if (args.length === 0 || args.includes('size')) console.log(await swarmBundleSize());
}
