// npm run check:atlases -- folder
// Draws every frame of every atlas under a folder, and compares it with the same frame cut out with a 2D canvas.
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import type { Plugin } from 'vite';
import { withBrowser } from './browser.js';
import type { FrameReport } from './compare-atlas.js';

/** The two paths round premultiplied colours differently. */
const TOLERANCE = 2;

export async function main([given]: string[]): Promise<void> {
  if (!given) throw new Error('Name a folder of atlases: npm run check:atlases -- path/to/atlases');
  const folder = resolve(process.env.INIT_CWD ?? '.', given);
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((file) => file.replaceAll(sep, '/'));
  const serveFolder: Plugin = {
    name: 'serve-atlases',
    configureServer({ middlewares }) {
      middlewares.use('/atlases', (request, response) => {
        const file = decodeURIComponent(request.url!).slice(1);
        if (files.includes(file)) response.end(readFileSync(join(folder, file)));
        else response.writeHead(404).end();
      });
    },
  };

  const tally = { passed: 0, failed: 0 };
  await withBrowser(
    async (browser, url) => {
      const page = await browser.newPage();
      await page.goto(`${url}test/support/kit.html`);
      for (const file of files.filter((name) => name.endsWith('.json'))) {
        const address = JSON.stringify(`${url}atlases/${file.split('/').map(encodeURIComponent).join('/')}`);
        const reports = (await page.evaluate(
          `import('/tools/compare-atlas.ts').then((module) => module.compareAtlas(${address}))`,
        )) as FrameReport[];
        const wrong = reports.filter(({ gap }) => gap > TOLERANCE);
        console.log(
          `${file}: ${reports.length} frames, largest difference ${Math.max(...reports.map(({ gap }) => gap))} of 255`,
        );
        for (const { name, gap } of wrong) console.log(`  ${name} differs by ${gap}`);
        tally.passed += reports.length - wrong.length;
        tally.failed += wrong.length;
      }
    },
    [serveFolder],
  );
  console.log(`atlases: ${tally.passed} passed, ${tally.failed} failed`);
  if (tally.failed > 0 || tally.passed === 0) process.exitCode = 1;
}
