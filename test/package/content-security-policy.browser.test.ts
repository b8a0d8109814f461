import { expect, test } from 'vitest';
import { usePage } from '../support/page.js';

const inPage = usePage();

test('a page under a content security policy without unsafe-eval draws and evaluates', async () => {
  const { page, problems } = await inPage.open('test/support/strict.html');
  const verdict = await (await page.waitForSelector('output'))!.evaluate((output) => output.textContent);
  await page.close();
  // Firefox logs the page's own try at eval.
  expect([verdict, problems.filter((problem) => !problem.includes('blocked a JavaScript eval'))]).toEqual([
    'eval refused; CPU 5, GPU 5, red 255',
    [],
  ]);
});
