// Follows a MapLibre map. Its matrix is public only to a layer of its style, which every `setStyle` would take away again.
// So the matrix is worked out from `project`: a flat map is a plane in perspective, and five points say all there is to that.

import { fail, show } from '../../base/error.js';
import { type Evented, listenTo, type MapAdapter, REMOVED, toClipSpace } from './map-adapter.js';
import { latitudeOf, mercatorX, mercatorY } from './mercator.js';

/** The part of a MapLibre map that is used. */
interface MapLibreMap extends Evented {
  getCanvas(): HTMLCanvasElement;
  getCenter(): { lng: number; lat: number };
  getZoom(): number;
  getProjection?(): { type?: unknown } | undefined;
  getTerrain?(): unknown;
  project(lngLat: [number, number]): { x: number; y: number };
}

/** The pixels across the world at zoom 0. */
const TILE_SIZE = 512;

export const isMapLibre = (map: Record<string, unknown>): boolean =>
  ['getCanvas', 'getCanvasContainer', 'getCenter', 'project', 'on', 'off'].every(
    (name) => typeof map[name] === 'function',
  );

function refuseUnlessFlat(map: MapLibreMap): void {
  let type: unknown;
  try {
    type = map.getProjection?.()?.type;
  } catch {
    // It has no style yet, and so is flat.
  }
  if (type !== undefined && type !== 'mercator')
    fail(
      `mapOverlay can't follow a globe, and this map's projection is ${show(type)}. Call map.setProjection({ type: 'mercator' }).`,
    );
  if (map.getTerrain?.())
    fail("mapOverlay can't follow terrain, for sprites lie on a plane. Call map.setTerrain(null).");
}

function matrixOf(map: MapLibreMap, width: number, height: number): number[] {
  const { lng, lat } = map.getCenter();
  const centre = [mercatorX(lng), mercatorY(lat)];
  // Near enough to be before the viewer at any pitch.
  const step = Math.min(width, height) / (8 * TILE_SIZE * 2 ** map.getZoom());
  const pixelAt = (across: number, down: number): number[] => {
    const { x, y } = map.project([lng + 360 * step * across, latitudeOf(centre[1] + step * down)]);
    return [x, y];
  };
  const middle = pixelAt(0, 0);
  // A step of t along an axis appears at middle + slope · t / (1 + tilt · t). A step each way gives both unknowns.
  const [byX, byY] = [
    [1, 0],
    [0, 1],
  ].map(([across, down]) => {
    const [ahead, behind] = [1, -1].map((sign) =>
      pixelAt(sign * across, sign * down).map((pixel, axis) => pixel - middle[axis]),
    );
    const tilt =
      (Math.hypot(...behind) ** 2 - Math.hypot(...ahead) ** 2) /
      Math.hypot(ahead[0] - behind[0], ahead[1] - behind[1]) ** 2;
    return [...ahead.map((pixel, axis) => pixel * (1 + tilt) + middle[axis] * tilt), tilt].map((part) => part / step);
  });
  const rows = [...middle, 1].map((at, row) => [byX[row], byY[row], at - byX[row] * centre[0] - byY[row] * centre[1]]);
  return toClipSpace(rows, width, height);
}

export function followMapLibre(given: object): MapAdapter {
  const map = given as MapLibreMap;
  const own = map.getCanvas();
  if (!own.parentNode?.parentNode) fail(REMOVED);
  refuseUnlessFlat(map);
  return {
    attach: (canvas) => own.after(canvas),
    fit({ style }) {
      refuseUnlessFlat(map);
      [style.width, style.height] = [own.style.width, own.style.height];
      const [width, height] = [style.width, style.height].map(parseFloat);
      return width > 0 && height > 0 ? matrixOf(map, width, height) : undefined;
    },
    listen: (_, render, remove) => listenTo(map, { render, remove }),
  };
}
