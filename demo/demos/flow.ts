import {
  calc,
  Clock,
  field,
  layer,
  mapOverlay,
  marks,
  mercator,
  ramp,
  random,
  rule,
  Scene,
  simulate,
  trails,
  webgl,
} from 'leveret';
import type { Renderer } from 'leveret';
import { openBaseMap } from './data/base-map.js';
import { makeWind, WIND_SIZE } from './data/wind.js';

export default async function flow(
  container: HTMLElement,
  { count = 100_000 } = {},
): Promise<[Scene, Renderer, () => void]> {
  const scene = new Scene({ clock: new Clock() });
  const [[left, top], [right, bottom]] = [mercator(-140, 62), mercator(-52, 8)];
  const bounds = [left, top, right, bottom] as const;
  const [east, south] = makeWind().map((values) =>
    field(values, { width: WIND_SIZE, height: WIND_SIZE, bounds }),
  );

  const air = simulate(
    scene,
    count,
    { x: random(left, right), y: random(top, bottom), speed: 0, shown: 0 },
    rule`
      let u = ${east}(x, y); let v = ${south}(x, y)
      x += u * dt / 90000; y += v * dt / 90000
      speed = hypot(u, v)
      shown = min(1, age / 400)
      if (rand() < dt / 3000) { restart }
    `,
  );
  const [x, y, speed, shown] = air.attrgetter(['x', 'y', 'speed', 'shown']);
  scene.spawn(count, {
    texture: marks,
    size: 1.5,
    sizeUnits: 'pixels',
    xy: [x, y],
    rgb: ramp(['#2a5bd7', '#27d3c3', '#f5e663', '#ff6b4a'], speed, {
      domain: [0.1, 1.9],
    }),
    alpha: calc`${shown} * ${Math.min(1, 120 / Math.sqrt(count))}`,
    blend: 'add',
  });

  // A trail is a picture, and can't follow the map, so it is cut short as that moves.
  const wake = trails({ halfLife: 200 });
  const map = openBaseMap(container);
  map.on('movestart', () => (wake.halfLife = 0));
  map.on('moveend', () => (wake.halfLife = 200));
  const { renderer } = await mapOverlay(map, layer(scene, { effects: [wake] }), {
    fallback: webgl,
  });
  return [scene, renderer, () => map.remove()];
}
