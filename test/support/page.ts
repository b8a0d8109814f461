// Gives a test file a page with the library in it. After each test, anything that the page reported fails the test.
import { type Browser, connect, type Page } from 'puppeteer';
import { afterAll, afterEach, beforeAll, expect, inject, test } from 'vitest';
import type { Kit } from './kit.js';

export const platform = inject('platform');

export const fallsBack = platform === 'webgl' || platform === 'webkit';

/** What a browser says when asked for an adapter that it lacks, and when pixels are read. */
const EXPECTED = /^No available adapters|^Failed to create WebGPU Context Provider|stall due to ReadPixels/;

/** For a test of what the fallback does not have: a device, kernels or their counts. */
export const webGpuTest = test.skipIf(fallsBack);

/** Has the page find compatibility mode's adapter alone, as on an older GPU. */
export function onlyCompatibility() {
  const { requestAdapter } = GPU.prototype;
  GPU.prototype.requestAdapter = async function (options?: GPURequestAdapterOptions & { featureLevel?: string }) {
    return options?.featureLevel === 'compatibility' ? requestAdapter.call(this, options) : null;
  };
}

export function useBrowser() {
  let browser: Browser;
  beforeAll(async () => {
    const browserWSEndpoint = inject('browserEndpoints')[Number(process.env.VITEST_POOL_ID) - 1];
    browser = await (browserWSEndpoint
      ? connect({ browserWSEndpoint, protocolTimeout: 600_000 })
      : (await import('../../tools/browser.js')).launchBrowser(platform));
  });
  afterAll(() => (inject('browserEndpoints').length === 0 ? browser.close() : browser.disconnect()));

  return async function open(path: string, prepare?: (page: Page) => Promise<unknown>) {
    const page = await browser.newPage();
    const problems: string[] = [];
    page.on('pageerror', (error) => problems.push(String(error)));
    page.on('error', (error) => problems.push(String(error)));
    page.on('console', (message) => {
      if (['error', 'warn'].includes(message.type()) && !EXPECTED.test(message.text())) problems.push(message.text());
    });
    if (platform === 'compatibility') await page.evaluateOnNewDocument(onlyCompatibility);
    await prepare?.(page);
    await page.goto(inject('siteUrl') + path);
    return { page, problems };
  };
}

/** Runs `work` in a page that has the kit. It can use nothing from outside itself but its arguments. */
export function runIn<Args extends unknown[], Result>(
  page: Page,
  work: (kit: Kit, ...args: Args) => Result,
  ...args: Args
) {
  return page.evaluate(`(${work.toString()})(kit, ...${JSON.stringify(args)})`) as Promise<Awaited<Result>>;
}

/** Gives `runIn` for one page that all the file's tests share. */
export function usePage() {
  const open = useBrowser();
  let opened: Awaited<ReturnType<typeof open>>;
  beforeAll(async () => {
    opened = await open(`test/support/kit.html${fallsBack ? '?webgl' : ''}`);
  });
  afterEach(async () => {
    const reported = await opened.page.evaluate('kit.cleanUp()');
    expect([...(reported as string[]), ...opened.problems.splice(0)]).toEqual([]);
  });
  afterAll(() => opened.page.close());

  const inPage = <Args extends unknown[], Result>(work: (kit: Kit, ...args: Args) => Result, ...args: Args) =>
    runIn(opened.page, work, ...args);
  /** Takes what the page has logged so far, and fails unless all of it matches. */
  const expectOnlyLogged = (pattern: RegExp) =>
    expect(opened.problems.splice(0).filter((problem) => !pattern.test(problem))).toEqual([]);
  return Object.assign(inPage, { page: () => opened.page, problems: () => opened.problems, expectOnlyLogged, open });
}
