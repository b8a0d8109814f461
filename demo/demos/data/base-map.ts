// A dark MapLibre map of North America, which needs no network.
import { MapLibre } from './maplibre.js';

export function openBaseMap(container: HTMLElement): MapLibre {
  const data = new URL('coasts.json', import.meta.url).href;
  return new MapLibre({
    container,
    bounds: [-126, 24, -66, 50],
    maxBounds: [-150, 5, -45, 65],
    attributionControl: { compact: false, customAttribution: 'Natural Earth' },
    style: {
      version: 8,
      sources: { land: { type: 'geojson', data } },
      layers: [
        { id: 'sea', type: 'background', paint: { 'background-color': '#050813' } },
        { id: 'land', type: 'fill', source: 'land', paint: { 'fill-color': '#111831' } },
        { id: 'coast', type: 'line', source: 'land', paint: { 'line-color': '#34467a' } },
      ],
    },
  });
}
