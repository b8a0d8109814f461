// Points that drift over a city, on a MapLibre map that pans in every frame.
import { MapLibre } from '../../demos/data/maplibre.js';
import { HEIGHT, seeded, WIDTH } from '../workload.js';

export const CENTRE = [-122.42, 37.77] as const;
/** So far in that positions need more than 32 bits. */
const ZOOM = 13;
/** What the map shows at that zoom, in degrees. */
const SPAN = [0.11, 0.049];
export const TRIP = 600_000;
export const POINT_SIZE = 2;

export type Places = Record<'lons' | 'lats', Float64Array>;

/** Where each point sets out from, and where it is after `TRIP`. */
export function makeTrips(count: number): [from: Places, to: Places] {
  const next = seeded(1);
  const places = (): Places => {
    const [lons, lats] = [0, 1].map((axis) =>
      new Float64Array(count).map(() => CENTRE[axis] + SPAN[axis] * (next() - 0.5)),
    );
    return { lons, lats };
  };
  return [places(), places()];
}

/** `pan` has the map move and draw, and with it whatever lies on it. */
export async function openMap(): Promise<{ map: MapLibre; pan: (time: number) => void }> {
  const container = document.body.appendChild(document.createElement('div'));
  container.style.cssText = `position: relative; width: ${WIDTH}px; height: ${HEIGHT}px`;
  const map = new MapLibre({
    container,
    center: [...CENTRE],
    zoom: ZOOM,
    pixelRatio: 1,
    attributionControl: false,
    style: { version: 8, sources: {}, layers: [] },
  });
  await map.once('load');
  return {
    map,
    pan: (time) => void map.jumpTo({ center: [CENTRE[0] + 0.002 * Math.sin(time / 500), CENTRE[1]] }).redraw(),
  };
}
