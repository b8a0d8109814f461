import {
  Clock,
  createRenderer,
  lerp,
  loadTexture,
  random,
  Scene,
  wrap,
} from 'leveret';
import type { Anim, Renderer } from 'leveret';

export default async function swarm(
  canvas: HTMLCanvasElement,
  { count = 1_000_000 } = {},
): Promise<[Scene, Renderer]> {
  const renderer = await createRenderer(canvas, { background: '#070914' });
  const scene = new Scene({ clock: new Clock() });
  scene.camera.projection = [0, 0, 1280, 720];

  const drift = (size: number): Anim =>
    wrap(
      [0, size],
      lerp(random(0, size), random(0, size), { dt: 2000, extend: 'extrapolate' }),
    );

  // Nine animated values for each sprite, and no JavaScript for any of them.
  scene.spawn(count, {
    texture: await loadTexture(
      new ImageData(new Uint8ClampedArray(64).fill(255), 4),
    ),
    x: drift(1280),
    y: drift(720),
    rot: lerp(0, 360, { dt: 2000, extend: 'extrapolate' }),
    scale: lerp(0.1, 1, { dt: random(250, 1250), extend: 'reverse' }),
    rgba: lerp([0.5, 0.2, 1, 0.2], [0, 0.8, 0, 0.6], {
      dt: random(500, 3500),
      extend: 'reverse',
    }),
  });

  // From close enough to tell them apart, out to all of them, and back.
  const { camera } = scene;
  camera.anchor = [0.5, 0.5];
  camera.xy = [640, 360];
  camera.zoom = lerp(5, 1, {
    dt: 12_000,
    extend: 'reverse',
    easing: 'inOutSine',
  });

  renderer.start(scene);
  return [scene, renderer];
}
