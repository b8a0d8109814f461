// Real maps for the browser tests, on styles that need no network. Each library is loaded as its own build.
import type * as L from 'leveret';

async function load(tag: 'script' | 'link', path: string) {
  const url = `/node_modules/${path}`;
  // Fetched as it is: the dev server would turn a stylesheet into a module, and rewrite a script.
  const { default: text } = await import(/* @vite-ignore */ `${url}?raw`);
  document.head.append(
    Object.assign(document.createElement(tag === 'link' ? 'style' : 'script'), { textContent: text }),
  );
}

const libraries = {
  'MapLibre 6': async () => {
    await load('link', 'maplibre-gl/dist/maplibre-gl.css');
    const library = await import('maplibre-gl');
    const { default: worker } = await import('maplibre-gl/dist/maplibre-gl-worker.mjs?raw');
    library.setWorkerUrl(URL.createObjectURL(new Blob([worker], { type: 'text/javascript' })));
    return library;
  },
  'MapLibre 5': async () => (
    await load('link', 'maplibre-gl-5/dist/maplibre-gl.css'),
    await load('script', 'maplibre-gl-5/dist/maplibre-gl.js'),
    globalThis.maplibregl
  ),
  Leaflet: async () => (
    await load('link', 'leaflet/dist/leaflet.css'),
    await load('script', 'leaflet/dist/leaflet.js'),
    globalThis.L
  ),
};
const loaded = {};

export const PLACE = [-122.41941234, 37.77492345] as const;

/** A map of 160 × 120 at the page's top left, behind one face for both libraries. */
export async function openMap(name: keyof typeof libraries, options = {}) {
  const library = await (loaded[name] ??= libraries[name]());
  const container = document.body.appendChild(document.createElement('div'));
  container.style.cssText = 'position: fixed; left: 0; top: 0; width: 160px; height: 120px';
  const isLeaflet = name === 'Leaflet';
  const map = isLeaflet
    ? library
        .map(container, {
          zoomControl: false,
          attributionControl: false,
          inertia: false,
          zoomSnap: 0,
          maxZoom: 22,
          ...options,
        })
        .setView(PLACE.toReversed(), 12)
    : new library.Map({
        container,
        center: PLACE,
        zoom: 12,
        maxPitch: 85,
        attributionControl: false,
        style: { version: 8, sources: {}, layers: [] },
        ...options,
      });
  if (!isLeaflet) await map.once('load');
  return {
    map,
    library,
    container,
    isLeaflet,
    /** Leaflet's own `latLngToContainerPoint` rounds to whole pixels. */
    project([lng, lat]: readonly number[]) {
      const { x, y } = isLeaflet
        ? map.layerPointToContainerPoint(map.project([lat, lng]).subtract(map.getPixelOrigin()))
        : map.project([lng, lat]);
      return [x, y];
    },
    unproject(point: number[]) {
      const { lng, lat } = isLeaflet ? map.containerPointToLatLng(point) : map.unproject(point);
      return [lng, lat] as const;
    },
    listeners: () => Object.values<unknown[]>(map._listeners ?? map._events).flat().length,
    close: () => (map.remove(), container.remove()),
  };
}

export const nextFrame = () => new Promise(requestAnimationFrame);

/** After the frame's callbacks, when all that will be painted has been drawn. */
export const afterFrame = () => nextFrame().then(() => new Promise((resolve) => setTimeout(resolve)));

export const dotLook = ({ marks }: typeof L) =>
  ({ texture: marks, frame: marks.index('square'), size: 4, sizeUnits: 'pixels' }) as const;
