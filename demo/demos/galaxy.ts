import {
  Clock,
  createRenderer,
  elapsed,
  lerp,
  loadTexture,
  random,
  Scene,
} from 'leveret';
import type { Anim, Renderer } from 'leveret';

export default async function galaxy(
  canvas: HTMLCanvasElement,
  { count = 500_000, twist = 7 } = {},
): Promise<[Scene, Renderer]> {
  const renderer = await createRenderer(canvas, { background: '#03040b' });
  const scene = new Scene({ clock: new Clock() });
  scene.camera.projection = [-640, -360, 640, 360];
  scene.camera.rot = 16;
  const texture = await loadTexture(new URL('art/glow.svg', import.meta.url), {
    mipmaps: true,
  });
  const glowing = { texture, blend: 'add' } as const;

  // Every star keeps to an ellipse, each a little more turned than the one inside it. The arms are where they crowd.
  const orbit = (out: Anim): [Anim, Anim] => {
    const angle = elapsed()
      .div(out.mul(6000).add(1500))
      .add(random(0, 2 * Math.PI));
    const tilt = out.mul(twist).add(random(-0.2, 0.2));
    const [long, short] = [
      angle.cos().mul(out.mul(690)),
      angle.sin().mul(out.mul(480)),
    ];
    return [
      long.mul(tilt.cos()).sub(short.mul(tilt.sin())),
      long.mul(tilt.sin()).add(short.mul(tilt.cos())).mul(0.5).add(random(-5, 5)),
    ];
  };

  const disc = (
    stars: number,
    size: number,
    alpha: number,
    outer: readonly [number, number, number],
  ): void => {
    const out = random(0.01, 1);
    const rgb = lerp([1, 0.68, 0.38], outer, { t: out.mul(2.2) });
    scene.spawn(stars, {
      ...glowing,
      xy: orbit(out),
      size,
      scale: random(0.5, 1.2),
      rgb,
      alpha: lerp(alpha, 0, { t: out, easing: 'inQuart' }),
    });
  };

  const twinkle = lerp(0.15, 0.9, { dt: random(400, 2500), extend: 'reverse' });
  scene.spawn(700, {
    ...glowing,
    xy: [random(-750, 750), random(-520, 520)],
    size: 6,
    scale: random(0.4, 1),
    alpha: twinkle,
  });
  disc(2500, 60, 0.03, [0.3, 0.3, 1]);
  disc(count, 4.5, Math.min(0.9, 45_000 / count), [0.45, 0.65, 1]);
  disc(500, 11, 0.9, [1, 0.35, 0.6]);
  scene.sprite({ ...glowing, size: [420, 250], rgb: [1, 0.75, 0.5], alpha: 0.6 });

  renderer.start(scene);
  return [scene, renderer];
}
