import { expect, test } from 'vitest';
import { usePage } from '../support/page.js';

const inPage = usePage();

test("encode draws two scenes into the caller's own commands and texture", async () => {
  const picture = await inPage(async ({ stage, newDevice, letters, Scene }) => {
    const device = await newDevice();
    const { renderer, scene } = await stage(1, 1, { device, background: [0, 0, 1] });
    const overlay = new Scene();
    scene.sprite({ size: [4, 2], rgb: [1, 0, 0] });
    overlay.sprite({ size: 2 });
    const texture = device.createTexture({ size: [3, 1], format: 'bgra8unorm', usage: 16 | 1 });
    const buffer = device.createBuffer({ size: 12, usage: 1 | 8 });
    renderer.encode(scene, device.createCommandEncoder(), texture);
    const encoder = device.createCommandEncoder();
    renderer.encode(scene, encoder, texture);
    renderer.encode(overlay, encoder, texture, { clear: false });
    encoder.copyTextureToBuffer({ texture }, { buffer }, [3, 1]);
    device.queue.submit([encoder.finish()]);
    renderer.destroy();
    await buffer.mapAsync(1);
    return letters(new ImageData(new Uint8ClampedArray(buffer.getMappedRange().slice(0)), 3));
  });
  // Blue and red change places in this format.
  expect(picture).toEqual(['WBR']);
});
