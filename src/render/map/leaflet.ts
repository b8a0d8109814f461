// Follows a Leaflet map. The canvas lies in its overlay pane, which a pan carries along, so each frame moves it back over the map.
// While Leaflet animates a zoom, it scales what is in its panes with a CSS transition, and the canvas goes with the tiles.

import { fail, show } from '../../base/error.js';
import { type Evented, listenTo, type MapAdapter, REMOVED, toClipSpace } from './map-adapter.js';

interface Point {
  readonly x: number;
  readonly y: number;
}

/** The part of a Leaflet map that is used. */
interface LeafletMap extends Evented {
  readonly options: { readonly crs: { readonly code?: string; scale(zoom: number): number } };
  getPane(name: string): HTMLElement | undefined;
  getPixelOrigin(): Point;
  getSize(): Point;
  getZoom(): number | undefined;
  containerPointToLayerPoint(point: [number, number]): Point;
  project(latLng: unknown, zoom: number): Point;
}

export const isLeaflet = (map: Record<string, unknown>): boolean =>
  ['getPane', 'getPixelOrigin', 'containerPointToLayerPoint', 'on', 'off'].every(
    (name) => typeof map[name] === 'function',
  );

const pairOf = ({ x, y }: Point): number[] => [x, y];
const transformOf = ([x, y]: readonly number[], scale: number): string =>
  `translate3d(${x}px, ${y}px, 0) scale(${scale})`;

export function followLeaflet(given: object): MapAdapter {
  const map = given as LeafletMap;
  const { crs } = map.options;
  const pane = map.getPane('overlayPane') ?? fail(REMOVED);
  if (crs.code !== 'EPSG:3857' && crs.code !== 'EPSG:900913')
    fail(
      `mapOverlay needs Web Mercator, but this map's crs is ${show(crs.code ?? 'Simple')}. Leave its crs at the default.`,
    );
  if (map.getZoom() === undefined) fail('This map has no view yet. Call map.setView first.');
  /** As the canvas was last fitted: the pixels across the world, and the one of them at its top left. */
  let [worldSize, corner] = [1, [0, 0]];
  const inPane = (): number[] => pairOf(map.containerPointToLayerPoint([0, 0]));
  return {
    attach(canvas) {
      canvas.classList.add('leaflet-zoom-animated');
      pane.append(canvas);
    },
    fit({ style }) {
      const [[width, height], place] = [pairOf(map.getSize()), inPane()];
      worldSize = crs.scale(map.getZoom()!);
      corner = pairOf(map.getPixelOrigin()).map((origin, axis) => origin + place[axis]);
      Object.assign(style, { width: `${width}px`, height: `${height}px`, transform: transformOf(place, 1) });
      const rows = [
        [worldSize, 0, -corner[0]],
        [0, worldSize, -corner[1]],
        [0, 0, 1],
      ];
      return width > 0 && height > 0 ? toClipSpace(rows, width, height) : undefined;
    },
    listen({ style }, onView, unload) {
      const zoomanim = ({ center, zoom }: { center: unknown; zoom: number }): void => {
        const [scale, size, place] = [crs.scale(zoom) / worldSize, pairOf(map.getSize()), inPane()];
        // Leaflet rounds the pane's origin, which is where the tiles will end up.
        const origin = pairOf(map.project(center, zoom)).map((middle, axis) =>
          Math.round(middle - size[axis] / 2 - place[axis]),
        );
        style.transform = transformOf(
          corner.map((pixel, axis) => pixel * scale - origin[axis]),
          scale,
        );
      };
      return listenTo(map, { move: onView, zoom: onView, viewreset: onView, resize: onView, zoomanim, unload });
    },
  };
}
