import {
  Clock,
  createRenderer,
  elapsed,
  index,
  lerp,
  Scene,
  Task,
  textTexture,
  webgl,
} from 'leveret';
import type { Renderer } from 'leveret';

export default async function parity(
  canvas: HTMLCanvasElement,
  { count = 20_000 } = {},
  say = console.log,
): Promise<[Scene, ...Renderer[]]> {
  // A second canvas lies over the right half of the first. The same scene is drawn on both.
  const twin = document.createElement('canvas');
  twin.style.cssText =
    'position: absolute; inset: 0; width: 100%; height: 100%; clip-path: inset(0 0 0 50%)';
  canvas.after(twin);
  const gpu = await createRenderer(canvas, {
    background: '#070914',
    fallback: webgl,
  });
  const cpu = await createRenderer(twin, {
    background: '#12142b',
    evaluator: 'cpu',
    device: gpu.backend === 'webgpu' ? gpu.device : undefined,
    fallback: webgl,
  });
  const scene = new Scene({ clock: new Clock() });
  scene.camera.projection = [-640, -360, 640, 360];

  const out = index.div(count).sqrt();
  const pulse = lerp(0, 1, {
    startt: out.mul(5000),
    dt: 1200,
    extend: 'reverse',
    easing: 'inOutBack',
  });
  const angle = index.mul(Math.PI * (3 - Math.sqrt(5))).add(elapsed().div(8000));
  const radius = out.mul(720).add(pulse.mul(out).mul(30));
  const seeds = scene.spawn(count, {
    xy: [angle.cos().mul(radius), angle.sin().mul(radius)],
    rot: pulse.mul(90),
    size: 700 / Math.sqrt(count),
    scale: pulse.mul(0.75).add(0.35),
    rgb: lerp([0.3, 0.4, 1], [1, 0.7, 0.4], { t: pulse }),
  });

  const style = {
    font: '30px sans-serif',
    stroke: '#070914',
    strokeWidth: 6,
    resolution: 2,
  };
  const names = [gpu.backend === 'webgpu' ? 'GPU' : 'CPU', 'CPU'];
  scene.spawn(2, {
    texture: textTexture(names, style),
    frame: index,
    xy: [index.mul(1140).sub(570), -310],
  });

  await gpu.ready(scene);
  const compare = async (): Promise<void> => {
    const [expected, found] = [seeds.evaluate(), await gpu.read(scene, seeds)];
    const gap = found.x.reduce(
      (most, x, at) =>
        Math.max(
          most,
          Math.hypot(x - expected.x[at], found.y[at] - expected.y[at]),
        ),
      0,
    );
    say(
      `The furthest that any sprite lies from its twin: ${gap.toFixed(4)} pixels.`,
    );
  };
  scene.tasks.add(new Task(() => void compare().catch(say), 1000, -1));

  gpu.start(scene);
  cpu.start(scene);
  return [scene, gpu, cpu];
}
