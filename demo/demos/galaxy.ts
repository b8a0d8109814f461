import {
  Clock,
  createRenderer,
  elapsed,
  lerp,
  marks,
  random,
  Scene,
  webgl,
} from 'leveret';
import type { Anim, Renderer } from 'leveret';

export default async function galaxy(
  canvas: HTMLCanvasElement,
  { count = 500_000, twist = 7 } = {},
): Promise<[Scene, Renderer]> {
  const renderer = await createRenderer(canvas, {
    background: '#03040b',
    fallback: webgl,
  });
  const scene = new Scene({ clock: new Clock() });
  scene.camera.projection = [-640, -360, 640, 360];
  scene.camera.rot = 16;
  const glowing = {
    texture: marks,
    frame: marks.index('glow'),
    blend: 'add',
  } as const;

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
    outer: string,
  ): void => {
    const out = random(0.01, 1);
    const rgb = lerp('#ffad61', outer, { t: out.mul(2.2) });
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
    size: 3,
    scale: random(0.4, 1),
    alpha: twinkle,
  });
  disc(2500, 34, 0.03, '#4c4cff');
  disc(count, 2.3, Math.min(0.9, 45_000 / count), '#73a6ff');
  disc(500, 5, 0.9, '#ff5999');
  scene.sprite({ ...glowing, size: [260, 150], rgb: [1, 0.75, 0.5], alpha: 0.6 });

  renderer.start(scene);
  return [scene, renderer];
}
