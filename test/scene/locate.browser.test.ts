import { expect, test } from 'vitest';
import { usePage } from '../support/page.js';

const inPage = usePage();

test.each([
  ['padding: 32px', [32, 32, 1, 1]],
  ['padding: 4px 8px; border: 6px solid', [14, 10, 1, 1]],
  ['box-sizing: border-box; width: 120px; height: 70px; padding: 10px', [10, 10, 1, 1]],
  ['padding: 10px; transform-origin: 0 0; scale: 2 3', [20, 30, 2, 3]],
  ['border: 10px solid; zoom: 2', [20, 20, 2, 2]],
])('locate finds a real click and a real touch on a canvas with %s', async (css, [left, top, across, down]) => {
  await inPage(async ({ stage }, css) => {
    const { renderer, scene, canvas } = await stage(100, 50);
    canvas.style.cssText = `position: fixed; left: 0; top: 0; ${css}`;
    document.body.append(canvas);
    const sprite = scene.sprite({ xy: [30, 20], size: 2 });
    renderer.render(scene);
    const found = [];
    const note = (event: MouseEvent | TouchEvent) => {
      event.preventDefault();
      const point = renderer.locate(event);
      found.push(renderer.pick(scene, ...point).then((picked) => [...point, picked === sprite]));
    };
    canvas.addEventListener('click', note);
    canvas.addEventListener('touchend', note);
    Object.assign(globalThis, { found });
  }, css);
  const [x, y] = [left + 30 * across, top + 20 * down];
  await inPage.page().mouse.click(x, y);
  await inPage.page().touchscreen.tap(x, y);
  await inPage.page().waitForFunction('found.length === 2');
  expect(await inPage.page().evaluate('Promise.all(found)')).toEqual(Array(2).fill([30, 20, true]));
});

test('locate refuses what is no event, and a canvas that is on no page', async () => {
  const messages = await inPage(async ({ stage, failure }) => {
    const { renderer } = await stage();
    return Promise.all(
      [null, [1, 2], { clientX: 1, clientY: 1 }].map((event) => failure(() => renderer.locate(event as never))),
    );
  });
  expect(messages).toEqual(
    [/not null/, /not \[1, 2\]/, /on the page/].map((message) => expect.stringMatching(message)),
  );
});
