import * as library from 'leveret';
import { type Contender, finishWebGl } from '../workload.js';
import { makeTrips, openMap, POINT_SIZE, TRIP } from './workload.js';

export async function onMap(count: number, moves: boolean): Promise<Contender> {
  const { Clock, each, lerp, mapOverlay, marks, mercator, Scene } = library;
  const { map, pan } = await openMap();
  const [trips, scene] = [makeTrips(count), new Scene({ clock: new Clock() })];
  scene.clock.paused = true;
  // The overlay's own loop would go on drawing between the frames that are timed. The map's frames still reach it.
  const { requestAnimationFrame } = globalThis;
  globalThis.requestAnimationFrame = (): number => 0;
  const { renderer } = await mapOverlay(map, scene, { pixelRatio: 1 });
  globalThis.requestAnimationFrame = requestAnimationFrame;
  return {
    canvas: map.getCanvas().nextElementSibling as HTMLCanvasElement,
    build() {
      const [from, to] = trips.map(({ lons, lats }) => mercator(lons, lats).map((column) => each(column)));
      const xy = moves ? lerp([from[0], from[1]], [to[0], to[1]], { dt: TRIP }) : from;
      scene.spawn(count, { texture: marks, size: POINT_SIZE, sizeUnits: 'pixels', xy });
    },
    ready: () => renderer.ready(scene),
    frame: (time) => pan((scene.clock.time = time)),
    finish: () => renderer.device.queue.onSubmittedWorkDone(),
    stats: () => renderer.stats,
    destroy: () => map.remove(),
  };
}

/** The map's own share of each frame. */
export async function bareMap(): Promise<Contender> {
  const { map, pan } = await openMap();
  return {
    build() {},
    frame: pan,
    finish: () => finishWebGl(map.getCanvas().getContext('webgl2')!),
    destroy: () => map.remove(),
  };
}
