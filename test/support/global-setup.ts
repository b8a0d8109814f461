import type { Browser } from 'puppeteer';
import type { TestProject } from 'vitest/node';
import { launchBrowser, serveProject } from '../../tools/browser.js';

declare module 'vitest' {
  interface ProvidedContext {
    browserEndpoints: string[];
    siteUrl: string;
  }
}

export default async function setup(project: TestProject) {
  // Only a browser's front page gets frames, so each worker has a browser of its own.
  const browsers: Browser[] = [];
  while (browsers.length < project.vitest.config.maxWorkers) browsers.push(await launchBrowser());
  const site = await serveProject();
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
