// Run by tools/check-headless.ts in Node and in Deno, on the built package. The expected values are worked by hand.
import { deepEqual } from 'node:assert/strict';
import { createRenderer, each, index, lerp, loadTexture, packAtlas, Scene } from 'leveret';

const gpu = globalThis.navigator?.gpu ?? (await import('webgpu')).create([]);
const device = await (await gpu.requestAdapter()).requestDevice();
const errors = [];
const renderer = await createRenderer(
  { width: 4, height: 1 },
  { device, onError: (error) => errors.push(error.message) },
);
const solid = (side, ...rgba) => ({
  width: side,
  height: side,
  data: new Uint8Array(4 * side * side).map((_, at) => rgba[at % 4]),
});

const scene = new Scene();
const dot = { size: 1, anchor: 0 };
const faint = await loadTexture(solid(4, 255, 0, 0, 51), { mipmaps: true });
const atlas = await packAtlas({ green: solid(1, 0, 255, 0, 255), blue: solid(1, 0, 0, 255, 255) });
const pair = scene.spawn(2, {
  ...dot,
  texture: atlas,
  frame: index,
  x: lerp(0, each([2, 4]), { dt: 100 }),
  z: lerp(2, 1, { dt: 100 }),
});
const single = scene.sprite({ ...dot, texture: faint, parent: scene.container({ x: lerp(0, 6, { dt: 100 }) }) });
scene.sprite({ ...dot, size: [2, 1], z: 1 });
await renderer.ready(scene);
scene.clock.time = 50;
renderer.render(scene);

const picture = async () => [...(await renderer.snapshot(scene)).data];
deepEqual(await picture(), [255, 255, 255, 255, 0, 255, 0, 255, 0, 0, 255, 255, 51, 0, 0, 255]);
deepEqual([...(await renderer.read(scene, pair)).x], [1, 2]);
deepEqual([...(await renderer.within(scene, pair, { rect: [1.5, -1, 3, 1] }))], [1]);
deepEqual((await renderer.pick(scene, 3.5, 0.5)) === single, true);
faint.update(solid(4, 255, 255, 0, 255));
deepEqual((await picture()).slice(12), [255, 255, 0, 255]);
deepEqual([errors, renderer.stats.cpuEvaluated], [[], 0]);
renderer.destroy();
device.destroy();
