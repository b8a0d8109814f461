import { expect, test } from 'vitest';
import { usePage } from '../support/page.js';

const inPage = usePage();

test("on the caller's device, onError hears once of Leveret's own errors, and never of theirs", async () => {
  const result = await inPage(async ({ stage, until, newDevice }) => {
    const device = await newDevice(undefined, false);
    const [heard, theirs]: string[][] = [[], []];
    device.addEventListener('uncapturederror', (event) => {
      event.preventDefault();
      theirs.push((event as GPUUncapturedErrorEvent).error.message);
    });
    const { renderer, scene } = await stage(1, 1, { device, onError: ({ message }) => heard.push(message) });
    scene.sprite();
    renderer.render(scene);
    device.createBuffer({ label: 'mine', size: 4, usage: 0 });
    await until(() => theirs.length > 0);
    const before = [...heard];
    // Nothing can be blended into this format.
    const target = device.createTexture({
      size: [1, 1],
      format: 'rgba32float',
      usage: GPUTextureUsage.RENDER_ATTACHMENT,
    });
    for (let frame = 0; frame < 3; frame++) renderer.encode(scene, device.createCommandEncoder(), target);
    await renderer.snapshot(scene);
    return { before, heard, theirs };
  });
  expect(result).toEqual({
    before: [],
    heard: [expect.stringMatching(/WebGPU reported an error.*blend/i)],
    theirs: [expect.stringMatching(/usage/i)],
  });
});
