import {
  Clock,
  createRenderer,
  dataset,
  density,
  each,
  index,
  layer,
  lerp,
  line,
  marks,
  panZoom,
  ramp,
  random,
  Scene,
  textTexture,
  webgl,
} from 'leveret';
import type { Renderer } from 'leveret';
import { loadFlights } from './data/flights.js';

export default async function explorer(
  canvas: HTMLCanvasElement,
  { count = 200_000 } = {},
  say = console.log,
): Promise<[Scene, Renderer]> {
  const renderer = await createRenderer(canvas, {
    background: '#0b0e1a',
    fallback: webgl,
  });
  const clock = new Clock();
  const [plot, notes, across, down, bar] = [0, 1, 2, 3, 4].map(
    () => new Scene({ clock }),
  );
  const { airports, minute, delay, miles, origin, destination } =
    await loadFlights();

  // Each flight that passes the filter is a row, in a plot that is 1 by 1.
  const rows = dataset(plot, { x: 0, y: 0, delay: 0 }, { linger: 500 });
  const dots = plot.spawn(rows, {
    texture: marks,
    size: 2,
    sizeUnits: 'pixels',
    xy: rows.glide(['x', 'y'], {
      dt: 900,
      delay: random(0, 400),
      easing: 'inOutCubic',
    }),
    rgb: ramp(['#2fd0ff', '#7a6cff', '#ff5470', '#ffd84a'], rows.column('delay'), {
      domain: [-20, 5, 45, 150],
    }),
    alpha: rows.presence(500).mul(Math.min(0.9, 0.15 + 10_000 / count)),
    blend: 'add',
  });

  // The axes are layers too, and each follows the plot's camera along its own side.
  const [right, bottom] = [() => renderer.size[0], () => renderer.size[1] - 20];
  const { camera } = plot;
  const projection = (camera.projection = [0, 0, 1, 1]);
  const [x, y, zoom] = (['x', 'y', 'zoom'] as const).map((name) =>
    camera.attrgetter(name),
  );
  const area = layer(plot, {
    rect: [58, 26, right, bottom],
    background: '#10142a',
  });
  const layers = [
    area,
    layer(notes, { rect: [58, 26, right, bottom], camera }),
    layer(across, {
      rect: [58, bottom, right, 9999],
      camera: { x, zoom, projection },
    }),
    layer(down, { rect: [0, 26, 58, bottom], camera: { y, zoom, projection } }),
    bar,
  ];
  const words = (texts: string[]) =>
    ({
      texture: textTexture(texts, { font: '12px sans-serif' }),
      frame: index,
      sizeUnits: 'pixels',
    }) as const;
  const late = (minutes: number): number => 0.72 - 0.2 * Math.asinh(minutes / 25);
  const delays = [-30, 0, 30, 60, 120, 240];
  down.spawn(6, {
    ...words(delays.map((n) => `${n} min`)),
    y: each(delays.map(late)),
    anchor: [-0.1, 0.5],
  });
  const ticks = across.spawn(5, { x: index.add(1).div(6), anchor: [0.5, -0.2] });

  const jitter = Float32Array.from({ length: count }, Math.random);
  const layouts = [
    { tick: 4, unit: ':00', of: (i: number) => (minute[i] % 1440) / 60 },
    {
      tick: 500,
      unit: ' mi',
      of: (i: number) => miles[i] + 9 * jitter[count - 1 - i],
    },
  ];
  const state = {
    'By distance': false,
    'Late only': false,
    'Long only': false,
    Density: false,
  };
  const heat = density({
    colors: ['#1b1f6b', '#b02a8f', '#ff8a3c', '#fff3b0'],
    radius: 5,
    scale: 'log',
  });
  const show = (): void => {
    const { tick, unit, of } = layouts[Number(state['By distance'])];
    const keys = [...jitter.keys()].filter(
      (i) =>
        (!state['Late only'] || delay[i] >= 15) &&
        (!state['Long only'] || miles[i] >= 1000),
    );
    rows.join(keys, {
      x: keys.map((i) => of(i) / (6 * tick)),
      y: keys.map((i) => late(delay[i] + jitter[i])),
      delay: keys.map((i) => delay[i]),
    });
    area.effects = state.Density ? [heat] : [];
    ticks.set(words([1, 2, 3, 4, 5].map((n) => n * tick + unit)));
    buttons.alpha = lerp({
      end: each(names.map((name) => (state[name] ? 1 : 0.5))),
      dt: 150,
    });
  };
  const names = Object.keys(state) as (keyof typeof state)[];
  const buttons = bar.spawn(4, {
    ...words(names.map((name, n) => `${n + 1} ${name}`)),
    xy: [each([6, 98, 174, 254]), 6],
    anchor: 0,
  });
  const toggle = (nth = -1): void => {
    if (!names[nth]) return;
    state[names[nth]] = !state[names[nth]];
    show();
  };
  canvas.onkeydown = ({ key }) => toggle(Number(key) - 1);
  canvas.onclick = async (event) =>
    toggle(
      (await renderer.pick(bar, ...renderer.locate(event), { radius: 6 }))?.index,
    );
  rows.put([...jitter.keys()], { x: 0.5, y: late(0) });
  show();

  // With Shift held, a drag is a lasso, and panZoom leaves it alone.
  const [lasso, flightAt] = [
    [] as [number, number][],
    (at: number) => rows.keyAt(at) as number,
  ];
  let drawn = notes.container();
  canvas.onpointerdown = (event) => {
    drawn.remove();
    if (!event.shiftKey) return;
    event.preventDefault();
    canvas.setPointerCapture(event.pointerId);
    lasso.push(area.toWorld(renderer.locate(event)));
    drawn = notes.container();
  };
  canvas.onpointerup = async () => {
    if (lasso.length === 0) return;
    const chosen = await renderer.within(plot, dots, { polygon: lasso.splice(0) });
    const total = [...chosen].reduce(
      (sum, at) => sum + (delay[flightAt(at)] ?? 0),
      0,
    );
    say(
      `${chosen.length} flights, on average ${(total / chosen.length || 0).toFixed(0)} minutes late.`,
    );
  };
  const ring = notes.sprite({
    texture: marks,
    frame: marks.index('ring'),
    size: 14,
    sizeUnits: 'pixels',
    visible: false,
  });
  canvas.onpointermove = async (event) => {
    const point = renderer.locate(event);
    if (lasso.length > 0) {
      const edge = line(lasso.at(-1)!, area.toWorld(point), { width: 2 });
      notes.sprite({ ...edge, sizeUnits: 'pixels', parent: drawn });
      return void lasso.push(area.toWorld(point));
    }
    const hit = await renderer.pick(area, ...point, { radius: 10, minAlpha: 0.1 });
    ring.set({ visible: hit !== null, xy: hit?.xy });
    if (!hit) return;
    const i = flightAt(hit.index!);
    const [from, to] = [origin, destination].map((ends) => airports[ends[i]].code);
    say(`${from} to ${to}: ${miles[i]} miles, ${delay[i]} minutes late.`);
  };
  panZoom(canvas, area, { minZoom: 0.5, maxZoom: 200 });

  renderer.start(layers);
  return [plot, renderer];
}
