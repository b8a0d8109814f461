import {
  AnimProxy,
  bloom,
  calc,
  Clock,
  createRenderer,
  layer,
  marks,
  ramp,
  random,
  rule,
  Scene,
  simulate,
  trails,
  webgl,
} from 'leveret';
import type { Renderer, Rule } from 'leveret';
import { PRESETS } from './data/presets.js';

export default async function playground(
  canvas: HTMLCanvasElement,
  { count = 1_000_000, text = PRESETS.Silk } = {},
  _say = console.log,
  onEdit?: (use: (text: string) => void) => void,
): Promise<[Scene, Renderer]> {
  const clock = new Clock();
  const scene = new Scene({ clock });
  scene.camera.projection = [0, 0, 1280, 720];

  // The pointer is recorded step by step, so a rewind replays it too.
  const [px, py] = [0, 1].map(() => new AnimProxy(-1000, { clock }));
  const ruleOf = (source: string): Rule =>
    rule(['let px = ', '; let py = ', `; ${source}`], px, py);
  const [turn, reach] = [random(0, 2 * Math.PI), random(0, 1)];
  const ring = calc`90 + 55 * floor(5 * ${reach}) + 9 * fract(5 * ${reach})`;
  const start = {
    x: calc`640 + 1.8 * ${ring} * cos(${turn})`,
    y: calc`360 + ${ring} * sin(${turn})`,
    vx: 0,
    vy: 0,
  };
  const dust = simulate(scene, count, start, ruleOf(text));
  // A rule with a fault throws here, and the last good one goes on.
  onEdit?.((source) => (dust.rule = ruleOf(source)));

  const [x, y, vx, vy] = dust.attrgetter(['x', 'y', 'vx', 'vy']);
  scene.spawn(count, {
    texture: marks,
    size: 1.5,
    xy: [x, y],
    rgb: ramp(
      ['#2438ff', '#14c8ff', '#c04bff', '#ff5a3c', '#ffd27a'],
      calc`hypot(${vx}, ${vy})`,
      { domain: [0, 0.07, 0.13, 0.2, 0.35] },
    ),
    alpha: Math.min(1, 90 / Math.sqrt(count)),
    blend: 'add',
  });

  const renderer = await createRenderer(canvas, {
    background: '#04040c',
    fallback: webgl,
  });
  const point = (place: readonly number[]): void => {
    if (!clock.paused && clock.speed > 0) [px.value, py.value] = place;
  };
  canvas.onpointermove = (event) =>
    point(scene.camera.toWorld(renderer.locate(event)));
  canvas.onpointerleave = () => point([-1000, -1000]);
  canvas.onkeydown = ({ key }) => {
    if (key === 'Enter') point([200 + 880 * Math.random(), 360]);
  };

  const effects = [trails({ halfLife: 90 }), bloom({ radius: 14, strength: 0.9 })];
  const glowing = layer(scene, { blend: 'add', effects });
  await renderer.ready(glowing);
  renderer.start(glowing);
  return [scene, renderer];
}
