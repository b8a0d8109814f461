import type { Page } from 'puppeteer';
import { expect, test } from 'vitest';
import { useBrowser } from '../support/page.js';

const open = useBrowser();
const textOf = (page: Page, selector: string) => page.$eval(selector, (element) => element.textContent);
test('the benchmark page runs every contender, and gives a chart and results to copy', async () => {
  const { page, problems } = await open('demo/bench/index.html?only=medium&only=singles');
  await page.waitForFunction("document.querySelector('#status').textContent.includes('GPU')");
  await page.select('select', '0.01');
  await page.click('#start');
  await page.waitForSelector('#copy:enabled', { timeout: 170_000 });
  expect(await textOf(page, '#status')).toMatch(/^Done. SOFTWARE GPU/);
  expect(await page.$$eval('.bar', (bars) => bars.length)).toBe(18);
  expect(await page.$eval('textarea', ({ value }) => value)).toMatch(
    /\| PixiJS \| \d[^]*\| Phaser \| \d[^]*\| GSAP \| \d/,
  );
  await page.close();
  // The one-pixel read that waits for WebGL is meant to stall.
  expect(problems.filter((problem) => !problem.includes('ReadPixels'))).toEqual([]);
});

test('one click gives a report that names the adapter, with counts, and times with splatting on and off', async () => {
  const { page, problems } = await open('demo/bench/index.html');
  await page.waitForFunction("document.querySelector('#status').textContent.includes('GPU')");
  await page.select('select', '0.01');
  await page.click('#hardware');
  await page.waitForSelector('#copy:enabled', { timeout: 170_000 });
  expect(await textOf(page, '#status')).toMatch(/^Done/);
  expect(await page.$eval('textarea', ({ value }) => value)).toMatch(
    /swiftshader[^]*\| Swarm \| (under )?\d[^]*not splatted \| [\d.,]+ \| compute [\d.,]+, draw \d/,
  );
  await page.close();
  expect(problems.filter((problem) => !problem.includes('ReadPixels'))).toEqual([]);
});
