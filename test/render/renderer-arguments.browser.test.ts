import { expect, test } from 'vitest';
import { usePage, webGpuTest } from '../support/page.js';

const inPage = usePage();

webGpuTest('bad arguments are refused with the remedy', async () => {
  const messages = await inPage(async ({ stage, createRenderer, failure, Scene }) => {
    const { renderer, scene, canvas } = await stage();
    const flat = document.createElement('canvas');
    flat.getContext('2d');
    const calls = [
      () => createRenderer(null as never),
      () => createRenderer(flat),
      () => createRenderer(canvas, { background: [0, 0, 255] }),
      () => createRenderer(canvas, { evaluator: 'wasm' as never }),
      () => renderer.render({} as never),
      () => renderer.read(scene, new Scene().sprite()),
      () => renderer.pick(scene, NaN, 0),
      () => (renderer.destroy(), renderer.render(scene)),
    ];
    const messages = [];
    for (const call of calls) messages.push(await failure(call));
    return messages;
  });
  expect(messages).toEqual(
    [
      /canvas element.*null/,
      /fresh canvas/,
      /from 0 to 1.*255/,
      /'wasm'.*gpu, cpu/,
      /new Scene/,
      /another scene/,
      /NaN/,
      /destroyed/,
    ].map((message) => expect.stringMatching(message)),
  );
});

test("assigning to a renderer's options throws", async () => {
  const messages = await inPage(async ({ stage, failure }) => {
    const { renderer } = await stage();
    const names = ['background', 'pixelRatio', 'onError', 'device', 'size'];
    return Promise.all(names.map((name) => failure(() => Reflect.set(renderer, name, 1))));
  });
  expect(messages).toEqual(Array(5).fill(expect.stringMatching(/of a Renderer can't be assigned.*createRenderer/)));
});
