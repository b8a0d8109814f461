import {
  Clock,
  createRenderer,
  cubicBezier,
  index,
  lerp,
  marks,
  Scene,
  spring,
  steps,
  textTexture,
  transitions,
  webgl,
} from 'leveret';
import type { Anim, CurveName, Easing, Renderer } from 'leveret';

const named = Object.keys(transitions).filter(
  (name) => !name.includes('_'),
) as CurveName[];
const CURVES: [string, Easing][] = [
  ...named.slice(1).map((name): [string, Easing] => [name, name]),
  ['linear', 'linear'],
  ['cubicBezier', cubicBezier(0.8, -0.4, 0.2, 1.4)],
  ['steps', steps(5)],
  ['spring', spring()],
  ['soft spring', spring({ damping: 24 })],
  ['a function', (p) => p + Math.sin(6 * Math.PI * p) / 12],
];

const centreOf = (nth: number): [number, number] => [
  84 + 139 * (nth % 9),
  96 + 176 * Math.floor(nth / 9),
];

export default async function easing(
  canvas: HTMLCanvasElement,
): Promise<[Scene, Renderer]> {
  const renderer = await createRenderer(canvas, {
    background: '#0a0d1c',
    fallback: webgl,
  });
  const scene = new Scene({ clock: new Clock() });
  scene.camera.projection = [0, 0, 1280, 720];

  // It overshoots both ends, so that each ball rests a moment there.
  const sweep = lerp(-0.2, 1.2, { dt: 2800, extend: 'repeat' });

  CURVES.forEach(([name, curve], nth) => {
    const [x, y] = centreOf(nth);
    const at = (t: Anim): [Anim, Anim] => [
      lerp(x - 50, x + 50, { t }),
      lerp(y + 28, y - 50, { t, easing: curve }),
    ];
    const hue = 0.55 * Math.floor(nth / 3);
    const rgb = [
      0.76 + 0.24 * Math.cos(hue),
      0.72 + 0.24 * Math.cos(hue - 2.1),
      0.76 + 0.24 * Math.cos(hue + 2.1),
    ] as const;

    scene.sprite({ xy: [x, y], size: [129, 166], rgb: [0.07, 0.085, 0.17], z: -1 });
    scene.spawn(300, { texture: marks, xy: at(index.div(299)), size: 3.2, rgb });
    scene.sprite({ texture: marks, xy: at(sweep), size: 13 });
    scene.sprite({
      texture: textTexture(name, { resolution: 2 }),
      xy: [x, y + 66],
    });
  });

  renderer.start(scene);
  return [scene, renderer];
}
