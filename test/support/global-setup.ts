import type { Browser } from 'puppeteer';
import type { TestProject } from 'vitest/node';
import { isUnshared, launchBrowser, type Platform, serveProject } from '../../tools/browser.js';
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
  // Only a browser's front page gets frames, so each worker has a browser of its own.
  const browsers: Browser[] = [];
  while (!isUnshared(platform) && browsers.length < project.vitest.config.maxWorkers)
    browsers.push(await launchBrowser(platform));
  // These run the shaders as the package has them.
  const plugins = ['compatibility', 'webgl', 'webkit'].includes(platform) ? [minifyShaders] : [];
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
