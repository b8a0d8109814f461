import {
  add,
  bezier3,
  chain,
  Clock,
  createRenderer,
  elapsed,
  lerp,
  marks,
  mul,
  random,
  Scene,
  webgl,
} from 'leveret';
import type { Anim, Renderer, Value } from 'leveret';

export default async function paths(
  canvas: HTMLCanvasElement,
  { count = 120_000 } = {},
): Promise<[Scene, Renderer]> {
  const renderer = await createRenderer(canvas, {
    background: '#070914',
    fallback: webgl,
  });
  const scene = new Scene({ clock: new Clock() });
  scene.camera.projection = [-640, -360, 640, 360];

  // Four curves make a figure of eight. Each link starts when the one before it ends.
  const loop = (startt: Value): [Anim, Anim] =>
    chain(
      bezier3([0, 0], [170, -200], [500, -330], [500, 0], { startt, dt: 2000 }),
      bezier3([500, 0], [500, 330], [170, 200], [0, 0], { dt: 2000 }),
      bezier3([0, 0], [-170, -200], [-500, -330], [-500, 0], { dt: 2000 }),
      bezier3([-500, 0], [-500, 330], [-170, 200], [0, 0], { dt: 2000 }),
      { extend: 'repeat' },
    );

  // Each spark has a start time of its own, and keeps to one of nine strands that twist round the path.
  const startt = random(-8000, 0);
  const strand = random(0, 9).floor();
  const twist = elapsed()
    .sub(startt)
    .mul((3 * Math.PI) / 4000)
    .add(elapsed().div(2500))
    .add(strand.mul(0.7));
  const shade = strand.div(8);
  scene.spawn(count, {
    texture: marks,
    frame: marks.index('glow'),
    xy: add(loop(startt), mul([twist.cos(), twist.sin()], random(38, 50))),
    rgb: lerp([1, 0.42, 0.16], [0.25, 0.4, 1], { t: shade }),
    alpha: Math.min(0.8, 14_000 / count),
    size: 4,
    blend: 'add',
  });

  for (const lead of [0, -4000])
    scene.sprite({
      texture: marks,
      frame: marks.index('glow'),
      xy: loop(lead),
      size: 65,
      rgb: [1, 0.95, 0.85],
      blend: 'add',
    });

  renderer.start(scene);
  return [scene, renderer];
}
