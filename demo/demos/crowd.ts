import {
  Clock,
  createRenderer,
  easeOut,
  elapsed,
  gridAtlas,
  lerp,
  loadTexture,
  panZoom,
  random,
  Scene,
  wrap,
  webgl,
} from 'leveret';
import type { Renderer } from 'leveret';

export default async function crowd(
  canvas: HTMLCanvasElement,
  { count = 200_000, zoom: start = 100 } = {},
  say = console.log,
): Promise<[Scene, Renderer]> {
  const renderer = await createRenderer(canvas, {
    background: '#1d4a3c',
    fallback: webgl,
  });
  const scene = new Scene({ clock: new Clock() });
  const { camera } = scene;
  camera.projection = [-640, -360, 640, 360];
  camera.zoom = start / 100;
  const sheet = await loadTexture(new URL('art/hare.svg', import.meta.url), {
    mipmaps: true,
  });
  const atlas = gridAtlas(sheet, {
    frameWidth: 96,
    frameHeight: 96,
    duration: 60,
    animations: { hop: [0, 1, 2, 3, 4, 5, 6, 7] },
  });

  // Only the hares in view are drawn at all.
  const half = 42 * Math.sqrt(count);
  const pace = random(0.7, 1.5);
  const facing = random(0, 2).floor().mul(2).sub(1);
  const hares = scene.spawn(count, {
    texture: atlas,
    frame: atlas.play('hop', { speed: pace, startt: random(-1000, 0) }),
    x: wrap(
      [-half, half],
      elapsed().mul(pace.mul(facing).mul(0.09)).add(random(-half, half)),
    ),
    y: wrap(
      [-half, half],
      elapsed().mul(random(-0.02, 0.02)).add(random(-half, half)),
    ),
    scale: [facing.mul(0.8), 0.8],
    rgb: lerp([1, 1, 1], [0.66, 0.46, 0.33], { t: random(-0.2, 1) }),
  });

  // Whoever is lower down is in front.
  hares.z = hares.attrgetter('y');

  const pick = async (x: number, y: number): Promise<void> => {
    const hare = await renderer.pick(scene, x, y);
    say(hare ? `That is hare ${hare.index} of ${hares.count}.` : 'No hare there.');
    hare?.set({
      rgb: [1, 0.8, 0.1],
      rot: lerp(0, -360, { dt: 600, easing: 'outBack' }),
    });
  };
  const zoom = (by: number): void =>
    void (camera.zoom = easeOut({
      end: Math.min(3, Math.max(0.02, camera.zoom * by)),
      dt: 200,
    }));
  const pan = (x: number, y: number): void =>
    void (camera.xy = camera.toWorld(
      canvas.clientWidth / 2 + x,
      canvas.clientHeight / 2 + y,
    ));

  panZoom(canvas, camera, { minZoom: 0.02, maxZoom: 3 });
  canvas.onclick = (event) => pick(...renderer.locate(event));
  const keys: Record<string, () => unknown> = {
    ArrowLeft: () => pan(-40, 0),
    ArrowRight: () => pan(40, 0),
    ArrowUp: () => pan(0, -40),
    ArrowDown: () => pan(0, 40),
    '+': () => zoom(1.5),
    '-': () => zoom(1 / 1.5),
    Enter: () => pick(canvas.clientWidth / 2, canvas.clientHeight / 2),
  };
  canvas.onkeydown = (event) => {
    if (event.key in keys) event.preventDefault();
    keys[event.key]?.();
  };

  renderer.start(scene);
  return [scene, renderer];
}
