// deck.gl's MapboxOverlay with a ScatterplotLayer. Its transitions keep only 32 bits of a position, which is too few here,
// so it is given new binary positions in each frame, from the plainest loop.
import { ScatterplotLayer } from '@deck.gl/layers';
import { MapboxOverlay } from '@deck.gl/mapbox';
import type { Innards } from '../deck.js';
import { type Contender, finishWebGl } from '../workload.js';
import { makeTrips, openMap, POINT_SIZE, TRIP } from './workload.js';

export async function onMap(count: number): Promise<Contender> {
  const { map, pan } = await openMap();
  const [from, to] = makeTrips(count);
  const overlay = await new Promise<MapboxOverlay>((resolve) => {
    const made: MapboxOverlay = new MapboxOverlay({
      useDevicePixels: false,
      deviceProps: { webgl: { antialias: false } },
      onLoad: () => setTimeout(() => resolve(made), 100),
    });
    map.addControl(made);
  });
  const { animationLoop, layerManager } = (overlay as unknown as { _deck: Innards })._deck;
  animationLoop.stop();
  const [canvas, buffers] = [overlay.getCanvas()!, [0, 1].map(() => new Float64Array(2 * count))];
  let turn = 0;
  return {
    canvas,
    build() {},
    frame(time) {
      const [value, progress] = [buffers[turn++ & 1], time / TRIP];
      for (let at = 0; at < count; at++) {
        value[2 * at] = from.lons[at] + (to.lons[at] - from.lons[at]) * progress;
        value[2 * at + 1] = from.lats[at] + (to.lats[at] - from.lats[at]) * progress;
      }
      const data = { length: count, attributes: { getPosition: { value, size: 2 } } };
      overlay.setProps({
        layers: [
          new ScatterplotLayer({
            id: 'points',
            data,
            radiusUnits: 'pixels',
            getRadius: POINT_SIZE / 2,
            getFillColor: [255, 255, 255],
          }),
        ],
      });
      layerManager.updateLayers();
      pan(time);
    },
    finish: () => finishWebGl(canvas.getContext('webgl2')!),
    destroy: () => map.remove(),
  };
}
