import type { Browser } from 'puppeteer';
import type { TestProject } from 'vitest/node';
import { launchBrowser, type Platform, serveProject } from '../../tools/browser.js';
import { minifyShaders } from '../../tools/minify-shaders.js';
import { bundledKit } from './bundled-kit.js';

declare module 'vitest' {
  interface ProvidedContext {
    browserEndpoints: string[];
    siteUrl: string;
    platform: Platform;
  }
}

export default async function setup(project: TestProject) {
  const { platform } = project.getProvidedContext();
  // Only a browser's front page gets frames, so each worker has a browser of its own. Firefox takes only one connection,
  // so there each file starts its own.
  const browsers: Browser[] = [];
  while (platform !== 'firefox' && browsers.length < project.vitest.config.maxWorkers)
    browsers.push(await launchBrowser(platform));
  // These two run the shaders as the package has them.
  const plugins = platform === 'compatibility' || platform === 'webgl' ? [minifyShaders] : [];
  const site = await serveProject([await bundledKit(plugins)]);
  project.provide(
    'browserEndpoints',
    browsers.map((browser) => browser.wsEndpoint()),
  );
  project.provide('siteUrl', site.url);
  return async () => {
    for (const browser of browsers) await browser.close();
    await site.close();
  };
}
