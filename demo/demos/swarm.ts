import {
  calc,
  Clock,
  createRenderer,
  lerp,
  marks,
  ramp,
  random,
  Scene,
  webgl,
} from 'leveret';
import type { Renderer } from 'leveret';

export default async function swarm(
  canvas: HTMLCanvasElement,
  { count = 1_000_000 } = {},
): Promise<[Scene, Renderer]> {
  const renderer = await createRenderer(canvas, {
    background: '#060716',
    fallback: webgl,
  });
  const scene = new Scene({ clock: new Clock() });
  scene.camera.projection = [-640, -360, 640, 360];

  // Every sprite circles in one flat disc, the inner ones faster.
  const out = random(0, 1);
  const radius = calc`${out} ** 0.6`;
  const angle = calc`${random(0, 2 * Math.PI)} + elapsed / (2000 + 6000 * ${out})`;
  const [u, v] = [angle.cos().mul(radius), angle.sin().mul(radius)];

  // Noise folds the disc like a cloth in the wind. It is bright where it is seen edge on.
  const drift = calc`elapsed / 7000`;
  scene.spawn(count, {
    texture: marks,
    x: calc`500 * ${u} + 300 * noise(1.2 * ${u} + ${drift}, 1.2 * ${v}, ${drift})`,
    y: calc`170 * ${v} + 290 * noise(1.4 * ${u}, 1.1 * ${v} + 9, ${drift})`,
    rgb: ramp(['#ffb347', '#ff4f8b', '#7a5cff', '#19c8ff'], out),
    size: Math.max(1.3, 420 / Math.sqrt(count)),
    alpha: lerp(1, 0.4, { t: out }).mul(Math.min(0.8, 0.1 + 100_000 / count)),
    blend: 'add',
  });

  renderer.start(scene);
  return [scene, renderer];
}
