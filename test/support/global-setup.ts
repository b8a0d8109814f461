import type { TestProject } from 'vitest/node';
import { launchBrowser, serveProject } from '../tools/browser.js';

declare module 'vitest' {
  interface ProvidedContext {
    browserEndpoint: string;
    siteUrl: string;
  }
}

export default async function setup(project: TestProject) {
  const browser = await launchBrowser();
  const site = await serveProject();
  project.provide('browserEndpoint', browser.wsEndpoint());
  project.provide('siteUrl', site.url);
  return async () => {
    await browser.close();
    await site.close();
  };
}
