import { beforeEach, expect, test } from 'vitest';
import { usePage } from '../support/page.js';

const inPage = usePage();

// The picture's point (x, y) is at (20 + 2x, 20 + 2y) on the page.
beforeEach(() =>
  inPage(async ({ stage, panZoom }) => {
    const { renderer, scene, canvas } = await stage(100, 100);
    canvas.style.cssText = 'position: fixed; left: 0; top: 0; padding: 10px; transform-origin: 0 0; scale: 2';
    document.body.append(canvas);
    scene.camera.rot = 90;
    renderer.render(scene);
    const state = {
      camera: scene.camera,
      canvas,
      clicks: 0,
      held: scene.camera.toWorld(30, 40),
      stop: panZoom(canvas, scene.camera, { minZoom: 0.5, maxZoom: 4 }),
    };
    canvas.onclick = () => state.clicks++;
    Object.assign(globalThis, { state });
  }),
);

/** Waits for the world's point that began at (30, 40) to be at this place, with this zoom. */
const expectView = (...view: number[]) =>
  expect
    .poll(() => inPage.page().evaluate('[...state.camera.toScreen(state.held), state.camera.zoom]'), {
      timeout: 30_000,
    })
    .toEqual(view.map((value) => expect.closeTo(value, 3)));

async function drag(x: number, y: number) {
  const { mouse } = inPage.page();
  await mouse.move(80, 100);
  await mouse.down();
  await mouse.move(x, y, { steps: 3 });
  await mouse.up();
}

test('a drag carries the world along, off the canvas too, and is no click', async () => {
  await drag(400, 60);
  await expectView(190, 20, 1);
  await inPage.page().mouse.click(50, 50);
  expect(await inPage.page().evaluate('state.clicks')).toBe(1);
});

test.each(['on the canvas', 'unseen'])(
  'a drag ends when the canvas is moved in the page, and let go %s',
  async (how) => {
    const page = inPage.page();
    await page.mouse.move(80, 100);
    await page.mouse.down();
    await page.mouse.move(100, 100);
    await page.evaluate('document.body.append(state.canvas)');
    if (how === 'unseen')
      await page.evaluate("addEventListener('pointerup', (up) => up.stopPropagation(), { capture: true, once: true })");
    await page.mouse.up();
    await page.mouse.move(150, 150, { steps: 3 });
    await page.mouse.click(150, 150);
    await expectView(40, 40, 1);
    expect(await page.evaluate('state.clicks')).toBe(1);
  },
);

test('a finger whose release went missing does not make a pinch of the next drag', async () => {
  const page = inPage.page();
  await page.evaluate("addEventListener('pointerup', (up) => up.stopPropagation(), { capture: true, once: true })");
  await page.touchscreen.tap(200, 200);
  const finger = await page.touchscreen.touchStart(80, 100);
  await finger.move(160, 100);
  await expectView(70, 40, 1);
  await finger.end();
});

test('a click that slips leaves a camera following, and a drag then catches up', async () => {
  const page = inPage.page();
  await page.evaluate('state.proxy = new kit.AnimProxy(0); state.camera.y = state.proxy; 0');
  await drag(82, 102);
  expect(await page.evaluate('state.proxy.value = 7, [state.camera.y, state.clicks]')).toEqual([7, 1]);
  await page.evaluate('state.proxy.value = 0');
  await drag(92, 100);
  await expectView(36, 40, 1);
});

test('the wheel zooms about the pointer, within the limits', async () => {
  const { mouse } = inPage.page();
  await mouse.move(60, 100);
  await mouse.wheel({ deltaY: -500 });
  await expectView(40, 40, 2);
  await mouse.wheel({ deltaY: -2000 });
  await expectView(60, 40, 4);
  for (const deltaY of [1000, 1000]) await mouse.wheel({ deltaY });
  await expectView(25, 40, 0.5);
});

test('a pinch keeps what is under both fingers, and one finger goes on', async () => {
  const { touchscreen } = inPage.page();
  const [first, second] = [await touchscreen.touchStart(80, 100), await touchscreen.touchStart(120, 100)];
  await second.move(200, 100);
  await expectView(30, 40, 3);
  await second.end();
  await first.move(40, 160);
  await expectView(10, 70, 3);
  await first.end();
});

test('it passes over a press that is prevented, and does nothing once stopped', async () => {
  await inPage
    .page()
    .evaluate("addEventListener('pointerdown', (event) => event.preventDefault(), { capture: true, once: true })");
  await drag(120, 120);
  expect(
    await inPage
      .page()
      .evaluate('[state.canvas.style.touchAction, state.stop(), state.canvas.style.touchAction].join()'),
  ).toBe('none,,');
  await drag(120, 120);
  await expectView(30, 40, 1);
});

test('bad arguments are refused', async () => {
  const messages = await inPage(({ panZoom, failure, Scene }) => {
    const [canvas, scene] = [document.createElement('canvas'), new Scene()];
    const attempts = [
      [null, scene.camera],
      [canvas, scene],
      [canvas, scene.camera, { minZoom: 3, maxZoom: 2 }],
    ];
    return Promise.all(attempts.map((args) => failure(() => Reflect.apply(panZoom, undefined, args))));
  });
  expect(messages).toEqual(
    [/not null/, /scene.camera/, /minZoom is 3/].map((pattern) => expect.stringMatching(pattern)),
  );
});

test("a gesture that begins in a layer's rectangle moves that layer's camera, and no other", async () => {
  await inPage(({ layer, panZoom, Scene }) => {
    const { canvas } = globalThis.state;
    const inset = layer(new Scene(), { rect: [20, 30, 60, 70], camera: { zoom: 0.5 } });
    panZoom(canvas, inset);
    Object.assign(globalThis.state, { inset, under: inset.toWorld(30, 40) });
  });
  const { mouse } = inPage.page();
  const insetView = () => inPage.page().evaluate('[...state.inset.toScreen(state.under), state.inset.camera.zoom]');
  await drag(100, 120);
  await mouse.wheel({ deltaY: -500 });
  await expect.poll(insetView, { timeout: 30_000 }).toEqual([40, 50, 1].map((value) => expect.closeTo(value, 3)));
  await expectView(30, 40, 1);
  await inPage.page().evaluate('state.inset.rect = [70, 70, 99, 99]');
  const before = await insetView();
  await drag(100, 120);
  await expectView(40, 50, 1);
  expect(await insetView()).toEqual(before);
});
