// Renders a scene's frames to PNG files at exact times, as for a video, in Node or Deno.
//   node examples/frames.js out && ffmpeg -framerate 30 -i out/%03d.png video.mp4
import { mkdirSync, writeFileSync } from 'node:fs';
import { argv } from 'node:process';
import { calc, createRenderer, index, lerp, marks, ramp, Scene } from 'leveret';
import { PNG } from 'pngjs';

const [FRAMES, FRAME_RATE] = [30, 30];
const folder = argv.at(2) ?? 'frames';

// Deno has WebGPU built in, and Node gets it from a package.
const gpu = globalThis.navigator?.gpu ?? (await import('webgpu')).create([]);
const adapter = await gpu.requestAdapter();
if (!adapter) throw new Error('There is no WebGPU adapter. Install a Vulkan, Metal or Direct3D driver.');
const device = await adapter.requestDevice();
const renderer = await createRenderer({ width: 320, height: 180 }, { device, background: '#101828' });

const scene = new Scene();
scene.spawn(300, {
  texture: marks,
  size: 6,
  x: index.add(10),
  y: calc`80 + 50 * sin(index / 30 + elapsed * 2 * pi / 1000)`,
  rgb: ramp(['deepskyblue', 'hotpink'], index.div(300)),
});
scene.sprite({ xy: [0, 170], size: [320, 10], anchor: 0, scaleX: lerp(0, 1, { dt: 1000 }) });
await renderer.ready(scene);

mkdirSync(folder, { recursive: true });
for (let frame = 0; frame < FRAMES; frame++) {
  scene.clock.time = (1000 * frame) / FRAME_RATE;
  const picture = await renderer.snapshot(scene);
  writeFileSync(`${folder}/${String(frame).padStart(3, '0')}.png`, PNG.sync.write(picture));
}
renderer.destroy();
device.destroy();
