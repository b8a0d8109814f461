import { readdirSync, readFileSync } from 'node:fs';
import type { Page } from 'puppeteer';
import { expect, onTestFailed, test } from 'vitest';
import { DEMOS } from '../../demo/gallery/catalogue.js';
import { useBrowser } from '../support/page.js';

const openPage = useBrowser();

/** A demo that a failed test left running would starve the rest. */
async function open(...args: Parameters<typeof openPage>) {
  const opened = await openPage(...args);
  onTestFailed(() => opened.page.close());
  return opened;
}
const running = (page: Page) => page.waitForSelector('#stage[data-state=running]', { timeout: 120_000 });
const textOf = (page: Page, selector: string) => page.$eval(selector, (element) => element.textContent);
const backendOf = (page: Page) => textOf(page, '#backend');
const timeOf = (page: Page) => page.$eval('input#time', (input) => input.valueAsNumber);

/** The canvas's pixels, copied just after the loop has drawn on it. */
function picture(page: Page) {
  return page.evaluate(async () => {
    const context = new OffscreenCanvas(160, 90).getContext('2d', { willReadFrequently: true })!;
    for (let tries = 0; tries < 500; tries++) {
      await new Promise(requestAnimationFrame);
      context.drawImage(document.querySelector('#stage > canvas, .map canvas + canvas')!, 0, 0, 160, 90);
      const pixels = [...new Uint32Array(context.getImageData(0, 0, 160, 90).data.buffer)];
      if (pixels.some(Boolean)) return pixels;
    }
    return [];
  });
}

test('every demo is listed, and imports only leveret and its data', () => {
  const files = readdirSync('demo/demos').filter((file) => file.endsWith('.ts'));
  expect(files.sort()).toEqual(DEMOS.map(({ id }) => `${id}.ts`).sort());
  for (const file of files)
    expect(new Set(readFileSync(`demo/demos/${file}`, 'utf8').match(/from '(?!\.\/data\/).*'/g))).toEqual(
      new Set(["from 'leveret'"]),
    );
});

test.each(DEMOS)('$id draws, can be sought, and shows its source and figures', async ({ id }) => {
  const { page, problems } = await open(`demo/index.html?at&count=2000#${id}`, (page) =>
    page.setViewport({ width: 420, height: 560 }),
  );
  await running(page);
  const [first, began] = [await picture(page), await timeOf(page)];
  await page.$eval(
    'input#time',
    (input, time) => Object.assign(input, { value: time }).dispatchEvent(new Event('input')),
    began - 700,
  );
  await page.hover('#stage');
  await page.click('#stage');
  const second = await picture(page);
  expect(new Set(first).size).toBeGreaterThan(20);
  expect(second.filter((pixel, at) => pixel !== first[at]).length).toBeGreaterThan(20);
  expect(await textOf(page, '#source')).not.toMatch(/^import/);
  expect(`${await textOf(page, '#imports')}\n${await textOf(page, '#source')}`).toBe(
    readFileSync(`demo/demos/${id}.ts`, 'utf8'),
  );
  await expect.poll(() => textOf(page, '#sprites'), { timeout: 60_000 }).toMatch(/^[1-9][\d,]*$/);
  await page.close();
  expect(problems).toEqual([]);
});

test('works from the keyboard at phone width, waits under reduced motion, and frees the old demo', async () => {
  const { page, problems } = await open('demo/index.html', async (page) => {
    await page.setViewport({ width: 360, height: 700 });
    await page.emulateMediaFeatures([{ name: 'prefers-reduced-motion', value: 'reduce' }]);
    await page.evaluateOnNewDocument(() => {
      const { requestDevice } = GPUAdapter.prototype;
      const devices = new Set();
      GPUAdapter.prototype.requestDevice = async function (descriptor) {
        const device = await requestDevice.call(this, descriptor);
        devices.add(device);
        void device.lost.then(() => devices.delete(device));
        return device;
      };
      Object.assign(globalThis, { devices });
    });
  });
  const overflows = () => page.evaluate('document.documentElement.scrollWidth > innerWidth');
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  expect([
    await overflows(),
    await page.$$eval(
      '.card img',
      (images) => images.filter((image) => (image as HTMLImageElement).naturalWidth > 0).length,
    ),
  ]).toEqual([false, DEMOS.length + 1]);
  await press('Tab', 'Tab', 'Tab', 'Tab', 'Enter');
  await running(page);
  expect([
    await textOf(page, '#title'),
    await textOf(page, '#pause'),
    await textOf(page, 'output'),
    await overflows(),
  ]).toEqual(['Playground', 'Play', '20,000', false]);

  const still = await picture(page);
  expect(await picture(page)).toEqual(still);
  await press('Tab', 'Tab', 'Tab', 'Tab', 'Home');
  expect(await picture(page)).not.toEqual(still);
  await press('Tab', 'Tab', 'ArrowLeft');
  await page.waitForFunction("document.querySelector('#sprites').textContent === '10,000'");
  expect(await page.evaluate('devices.size')).toBe(1);
  await page.click('#pause');
  await page.waitForFunction("document.querySelector('#time').valueAsNumber > 3100");
  await page.click('.brand');
  await page.waitForFunction('devices.size === 0');
  await page.close();
  expect(problems).toEqual([]);
});

test('typed words stay text, and a click picks a hare', async () => {
  const { page, problems } = await open('demo/index.html?at#morph');
  await running(page);
  const before = await picture(page);
  await page.locator('input[name=words]').fill('<img src=x>');
  await page.keyboard.press('Enter');
  await running(page);
  expect(await picture(page)).not.toEqual(before);
  await page.evaluate("location.hash = 'crowd'");
  await page.waitForFunction("document.querySelector('#said').textContent.includes('Drag')");
  await running(page);
  const box = (await (await page.$('canvas'))!.boundingBox())!;
  let answer = '';
  for (let x = 10; x < box.width && !answer.startsWith('That'); x += 15) {
    await page.$eval('#said', (said) => said.replaceChildren());
    await page.mouse.click(box.x + x, box.y + 100);
    await page.waitForSelector('#said:not(:empty)');
    answer = await textOf(page, '#said');
  }
  expect(answer).toMatch(/^That is hare \d+ of 10000/);
  await page.close();
  expect(problems).toEqual([]);
});

test('without an adapter a demo falls back and says so, and without WebGL too it says why', async () => {
  const removal = 'GPU.prototype.requestAdapter = async () => null';
  const { page, problems } = await open('demo/index.html?at#survivors', (page) => page.evaluateOnNewDocument(removal));
  await running(page);
  expect([await backendOf(page), new Set(await picture(page)).size > 20, problems]).toEqual(['WebGL 2', true, []]);
  await page.evaluate("HTMLCanvasElement.prototype.getContext = () => null, location.hash = 'swarm'");
  await page.waitForSelector('[role=alert]');
  expect(await textOf(page, '[role=alert]')).toMatch(/no adapter.*chrome:\/\/gpu.*no WebGL 2/);
  await page.close();
});

test("the explorer names the flight under the pointer, and counts a lasso's", async () => {
  const { page, problems } = await open('demo/index.html?at&count=2000#explorer', (page) =>
    page.setViewport({ width: 600, height: 700 }),
  );
  await running(page);
  const { x, y, width, height } = (await (await page.$('canvas'))!.boundingBox())!;
  const moveTo = (across: number, down: number) => page.mouse.move(x + across * width, y + down * height);
  const said = (pattern: RegExp) => expect.poll(() => textOf(page, '#said'), { timeout: 60_000 }).toMatch(pattern);
  await moveTo(0.35, 0.73);
  await said(/^[A-Z]{3} to [A-Z]{3}: \d+ miles/);
  await page.keyboard.down('Shift');
  await moveTo(0.15, 0.9);
  await page.mouse.down();
  for (const [across, down] of [
    [-9, 0.9],
    [-9, -9],
    [9, -9],
    [9, 9],
    [-9, 9],
  ])
    await moveTo(across, down);
  await page.mouse.up();
  await said(/^2000 flights, on average/);
  const dots = await picture(page);
  await page.focus('#stage canvas');
  await page.keyboard.press('4');
  expect(await picture(page)).not.toEqual(dots);
  await page.close();
  expect(problems).toEqual([]);
});

test("the playground shows a rule's fault at its line, goes on with the last good one, and rewinds", async () => {
  const { page, problems } = await open('demo/index.html?at=400&count=1000#playground', (page) =>
    page.setViewport({ width: 420, height: 560 }),
  );
  await running(page);
  await page.$eval('textarea', (text) =>
    Object.assign(text, { value: 'x += 1\ny += wind' }).dispatchEvent(new Event('input')),
  );
  await page.waitForSelector('#fault:not(:empty)');
  expect([
    await textOf(page, '#fault'),
    await page.$eval('textarea', ({ style }) => style.getPropertyValue('--fault')),
  ]).toEqual([expect.stringContaining("unknown name 'wind' at line 2"), '2']);
  const seek = async (time: number) => {
    await page.$eval(
      'input#time',
      (input, value) => Object.assign(input, { value }).dispatchEvent(new Event('input')),
      time,
    );
    return picture(page);
  };
  const [early, late] = [await seek(200), await seek(500)];
  expect(late).not.toEqual(early);
  for (const preset of await page.$$('#presets button')) {
    await preset.click();
    expect(await textOf(page, '#fault')).toBe('');
  }
  expect(await seek(200)).toEqual(early);
  await page.close();
  expect(problems).toEqual([]);
});

test('the fleet names the vehicle under the pointer', async () => {
  const { page, problems } = await open('demo/index.html?at&count=1000#fleet', (page) =>
    page.setViewport({ width: 420, height: 560 }),
  );
  await running(page);
  await page.hover('#stage');
  await page.waitForFunction(
    "/^(Taxi|Bus|Courier) \\d+, one of 1000/.test(document.querySelector('#said').textContent)",
  );
  await page.close();
  expect(problems).toEqual([]);
});
