import {
  ago,
  calc,
  Clock,
  each,
  heading,
  index,
  keyframes,
  line,
  loadTexture,
  mapOverlay,
  mercator,
  ramp,
  Scene,
  textTexture,
  webgl,
} from 'leveret';
import type { Renderer } from 'leveret';
import { openBaseMap } from './data/base-map.js';
import { loadFlights } from './data/flights.js';

/** A minute of flying takes this many milliseconds, from 7 in the morning on 1 January. */
const [MINUTE, START] = [40, 7 * 60];
const [WAYPOINTS, TRAIL] = [5, 4];

export default async function replay(
  container: HTMLElement,
  { count = 100_000 } = {},
): Promise<[Scene, Renderer, () => void]> {
  const scene = new Scene({ clock: new Clock() });
  const { airports, minute, delay, miles, origin, destination } =
    await loadFlights();

  const places = airports.map(({ longitude, latitude }) => {
    const [x, y] = mercator(longitude, latitude);
    return { x, y };
  });

  // A few waypoints for each flight, on an arc to its right.
  const [times, xs, ys] = [0, 1, 2].map(() => new Float64Array(count * WAYPOINTS));
  for (let row = 0; row < times.length; row++) {
    const [i, t] = [
      Math.floor(row / WAYPOINTS),
      (row % WAYPOINTS) / (WAYPOINTS - 1),
    ];
    const [a, b, bow] = [
      places[origin[i]],
      places[destination[i]],
      0.3 * t * (1 - t),
    ];
    const departure = minute[i] + 60 * airports[origin[i]].zone - START;
    times[row] = MINUTE * (departure + t * (25 + miles[i] / 8));
    xs[row] = a.x + t * (b.x - a.x) - bow * (b.y - a.y);
    ys[row] = a.y + t * (b.y - a.y) + bow * (b.x - a.x);
  }
  const offsets = Array.from({ length: count + 1 }, (_, i) => i * WAYPOINTS);
  const trips = keyframes(times, { offsets, startt: 0 });
  const xy = trips.through([xs, ys], { interpolate: 'smooth' });
  const planes = scene.spawn(count, {
    texture: await loadTexture(new URL('art/plane.svg', import.meta.url), {
      mipmaps: true,
    }),
    size: 11,
    sizeUnits: 'pixels',
    xy,
    rot: heading(xy),
    rotUnits: 'world',
    rgb: ramp(['#6fd6ff', '#ffe08a', '#ff5470'], each(delay.subarray(0, count)), {
      domain: [5, 30, 90],
    }),
    alpha: trips.active,
    z: 1,
  });

  // A trail is where its plane was, so it is right wherever the clock is set.
  const [plane, step] = [index.div(TRAIL).floor(), index.mod(TRAIL)];
  const place = planes.attrgetter('xy', plane);
  scene.spawn(count * TRAIL, {
    ...line(
      ago(place, step.mul(6 * MINUTE)),
      ago(place, step.add(1).mul(6 * MINUTE)),
      { width: 1.3 },
    ),
    sizeUnits: 'pixels',
    rgb: planes.attrgetter('rgb', plane),
    alpha: calc`0.4 * (1 - ${step} / ${TRAIL})`,
    blend: 'add',
  });

  const style = { font: 'bold 11px sans-serif', stroke: '#070b18', strokeWidth: 3 };
  const hubs = airports.slice(0, 16).map(({ code }) => code);
  scene.spawn(hubs.length, {
    texture: textTexture(hubs, style),
    frame: index,
    xy: [each((i) => places[i].x), each((i) => places[i].y)],
    sizeUnits: 'pixels',
    z: 2,
  });
  const hours = Array.from(
    { length: 15 * 24 },
    (_, n) => `${Math.floor(n / 24) + 1} January, ${n % 24}:00 Eastern`,
  );
  scene.sprite({
    texture: textTexture(hours, { ...style, font: '15px sans-serif' }),
    frame: calc`(elapsed / ${MINUTE} + ${START}) / 60`,
    parent: scene.screen,
    xy: [12, 8],
    anchor: 0,
    z: 2,
  });

  const map = openBaseMap(container);
  const { renderer } = await mapOverlay(map, scene, { fallback: webgl });
  return [scene, renderer, () => map.remove()];
}
