import {
  Clock,
  createRenderer,
  each,
  ease,
  index,
  lerp,
  line,
  lookup,
  marks,
  panZoom,
  ramp,
  random,
  Scene,
  textTexture,
  webgl,
} from 'leveret';
import type { Anim, Container, Renderer } from 'leveret';
import { loadFlights } from './data/flights.js';

type Label = [text: string, x: number, y: number];

export default async function explorer(
  canvas: HTMLCanvasElement,
  { count = 200_000 } = {},
  say = console.log,
): Promise<[Scene, Renderer]> {
  const renderer = await createRenderer(canvas, {
    background: '#0b0e1a',
    fallback: webgl,
  });
  const scene = new Scene({ clock: new Clock() });
  const { camera } = scene;
  camera.projection = [0, 0, 1280, 720];
  const { airports, minute, delay, miles, origin, destination } =
    await loadFlights();
  const from = (i: number): (typeof airports)[0] => airports[origin[i]];

  // Each layout is a place for every flight, and some labels.
  const late = (minutes: number): number => 520 - 130 * Math.asinh(minutes / 25);
  const delays = [-30, 0, 30, 60, 120, 240].map((n): Label => [
    `${n} min`,
    60,
    late(n),
  ]);
  const ticks = (step: number, gap: number, unit: string): Label[] =>
    [0, 1, 2, 3, 4].map((n) => [n * step + unit, 120 + n * gap, 695]);
  const layouts: Record<string, [(i: number) => number[], Label[]]> = {
    Hour: [
      (i) => [120 + 0.78 * (minute[i] % 1440), late(delay[i] + Math.random())],
      [...delays, ...ticks(6, 281, ':00')],
    ],
    Distance: [
      (i) => [
        120 + 0.4 * (miles[i] + 9 * Math.random()),
        late(delay[i] + Math.random()),
      ],
      [...delays, ...ticks(700, 280, ' mi')],
    ],
    Route: [
      (i) => {
        const [a, b, t] = [from(i), airports[destination[i]], Math.random()];
        return [a.x + t * (b.x - a.x), a.y + t * (b.y - a.y)];
      },
      airports.slice(0, 20).map(({ code, x, y }) => [code, x, y]),
    ],
  };
  const colours = {
    'By delay': (): Anim[] =>
      ramp(
        ['#2fd0ff', '#7a6cff', '#ff5470', '#ffd84a'],
        each(delay.subarray(0, count)),
        { domain: [-20, 5, 45, 150] },
      ),
    'By time zone': (): Anim[] =>
      lookup(
        ['#4aa3ff', '#3fdc97', '#ffd84a', '#ff6b9a'],
        each((i) => from(i).zone),
      ),
  };

  const usual = Math.min(0.9, 0.3 + 20_000 / count);
  const dots = scene.spawn(count, {
    texture: marks,
    size: 2,
    sizeUnits: 'pixels',
    xy: [640, 360],
    rgb: colours['By delay'](),
    alpha: usual,
  });
  let labels = scene.spawn(0);
  const arrange = (name: string): void => {
    const [placeOf, notes] = layouts[name];
    const places = Array.from({ length: count }, (_, i) => placeOf(i));
    dots.xy = ease({
      end: [each((i) => places[i][0]), each((i) => places[i][1])],
      delay: random(0, 500),
      dt: 900,
    });
    labels.remove();
    labels = scene.spawn(notes.length, {
      texture: textTexture(
        notes.map(([text]) => text),
        { font: '12px sans-serif', stroke: '#0b0e1a', strokeWidth: 3 },
      ),
      frame: index,
      xy: [each((i) => notes[i][1]), each((i) => notes[i][2])],
      sizeUnits: 'pixels',
      alpha: lerp(0, 1, { dt: 1000 }),
    });
  };
  arrange('Hour');

  // The buttons are sprites too, on the screen where the camera can't move them.
  const names = [...Object.keys(layouts), ...Object.keys(colours)];
  const press = (name: string): void => {
    if (name in layouts) arrange(name);
    else if (name)
      dots.rgb = ease({ end: colours[name as keyof typeof colours](), dt: 500 });
  };
  const buttons = scene.spawn(names.length, {
    texture: textTexture(
      names.map((name, n) => `${n + 1} ${name}`),
      { font: 'bold 12px sans-serif', stroke: '#0b0e1a', strokeWidth: 4 },
    ),
    frame: index,
    parent: scene.screen,
    xy: [each([10, 66, 148, 212, 294]), 6],
    anchor: 0,
    z: 1,
  });
  canvas.onkeydown = ({ key }) => press(names[Number(key) - 1]);
  canvas.onclick = async (event) => {
    const hit = await renderer.pick(scene, ...renderer.locate(event));
    if (hit?.batch === buttons) press(names[hit.index!]);
  };

  // With Shift held, a drag is a lasso, and panZoom leaves it alone.
  let lasso: [number, number][] = [];
  let drawn: Container;
  canvas.onpointerdown = (event) => {
    if (!event.shiftKey) return;
    event.preventDefault();
    canvas.setPointerCapture(event.pointerId);
    lasso = [camera.toWorld(renderer.locate(event))];
    drawn = scene.container();
  };
  canvas.onpointerup = async () => {
    if (lasso.length === 0) return;
    const polygon = lasso.splice(0);
    drawn.remove();
    const chosen = await renderer.within(scene, dots, { polygon });
    const alphas = new Float32Array(count).fill(chosen.length ? 0.05 : usual);
    for (const i of chosen) alphas[i] = 1;
    dots.alpha = each(alphas);
    const mean =
      chosen.reduce((sum, i) => sum + delay[i], 0) / (chosen.length || 1);
    say(`${chosen.length} flights, on average ${mean.toFixed(0)} minutes late.`);
  };

  const ring = scene.sprite({
    texture: marks,
    frame: marks.index('ring'),
    size: 14,
    sizeUnits: 'pixels',
    visible: false,
  });
  canvas.onpointermove = async (event) => {
    const point = renderer.locate(event);
    if (lasso.length > 0) {
      lasso.push(camera.toWorld(point));
      scene.sprite({
        ...line(lasso.at(-2)!, lasso.at(-1)!, { width: 2 }),
        sizeUnits: 'pixels',
        parent: drawn,
      });
      return;
    }
    ring.visible = false;
    const hit = await renderer.pick(scene, ...point, { radius: 10, minAlpha: 0.1 });
    if (hit?.batch !== dots) return;
    const i = hit.index!;
    ring.set({ xy: hit.attrgetter('xy'), visible: true });
    say(
      `${from(i).code} to ${airports[destination[i]].code}: ${miles[i]} miles, ${delay[i]} minutes late.`,
    );
  };
  panZoom(canvas, camera, { minZoom: 0.5, maxZoom: 200 });

  renderer.start(scene);
  return [scene, renderer];
}
