// Draws on a canvas that the page has handed over, and reports what the frame loop shows.
import { createRenderer, lerp, loadTexture, Scene, webgl } from 'leveret';

addEventListener('message', async ({ data: canvas }) => {
  const renderer = await createRenderer(canvas, { fallback: webgl });
  const scene = new Scene();
  const texture = await loadTexture(new ImageData(Uint8ClampedArray.of(0, 255, 0, 255), 1));
  const sprite = scene.sprite({ texture, x: lerp(0, 2, { dt: 50 }), anchor: 0 });
  renderer.resize(3, 1, 2);
  renderer.start(scene);
  await sprite.finished();
  postMessage(await renderer.snapshot(scene));
  renderer.destroy();
});
