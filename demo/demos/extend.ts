import {
  Clock,
  createRenderer,
  index,
  lerp,
  marks,
  Scene,
  textTexture,
  webgl,
} from 'leveret';
import type { Anim, Renderer } from 'leveret';

const MODES = ['constant', 'extrapolate', 'repeat', 'reverse'] as const;
const COLOURS = ['#ffb86b', '#ff7a9e', '#80e3b8', '#85adff'];

export default async function extend(
  canvas: HTMLCanvasElement,
): Promise<[Scene, Renderer]> {
  const renderer = await createRenderer(canvas, {
    background: '#0a0d1c',
    fallback: webgl,
  });
  const scene = new Scene({ clock: new Clock() });
  scene.camera.projection = [0, 0, 1280, 720];

  // Progress runs from -1.5 to 2.5. The bright square is 0 to 1; the mode decides what happens outside it.
  const sweep = lerp(-1.5, 2.5, { dt: 7000, extend: 'repeat' });
  const along = index.div(150).sub(1.5);

  MODES.forEach((mode, column) => {
    const middle = 175 + 310 * column;
    const at = (t: Anim): [Anim, Anim] => [
      t.sub(0.5).mul(64).add(middle),
      lerp(460, 330, { t, extend: mode }),
    ];
    const rgb = COLOURS[column];
    const passed = sweep.sub(along).mul(50).max(0.12).min(1);

    scene.sprite({ xy: [middle, 395], size: [290, 580], rgb: [0.07, 0.085, 0.17] });
    scene.sprite({ xy: [middle, 395], size: [64, 130], rgb, alpha: 0.16 });
    scene.sprite({
      texture: textTexture(mode, { font: '26px sans-serif', resolution: 2 }),
      xy: [middle, 60],
    });
    scene.spawn(600, {
      texture: marks,
      xy: at(along),
      size: 5,
      rgb,
      alpha: passed,
    });
    scene.sprite({
      texture: marks,
      frame: marks.index('glow'),
      xy: at(sweep),
      size: 56,
      rgb,
      blend: 'add',
    });
    scene.sprite({ texture: marks, xy: at(sweep), size: 20 });
  });

  renderer.start(scene);
  return [scene, renderer];
}
