import { callable, isRecord, knownKeys } from '../../base/check.js';
import { fail, show } from '../../base/error.js';
import { createRenderer } from '../create-renderer.js';
import type { Loop } from '../loop.js';
import { parseOptions, RENDERER_OPTIONS, type RendererOptions } from '../options.js';
import { Renderer, type Shown } from '../renderer.js';
import { scenesOf, viewersOf } from '../shared/viewer.js';
import { followLeaflet, isLeaflet } from './leaflet.js';
import { type MapAdapter, REMOVED } from './map-adapter.js';
import { followMapLibre, isMapLibre } from './maplibre.js';

/** The options of `mapOverlay`: a renderer's, whose `background` is clear by default, and `onFrame`. */
export interface MapOverlayOptions extends RendererOptions {
  /** Called before each frame, with the real time passed. */
  onFrame?: (dt: number) => void;
}

/** What `mapOverlay` gives. */
export interface MapOverlay {
  /** For `pick`, `locate` and the rest. Its loop is running. */
  readonly renderer: Renderer;
  /** Destroys the renderer, takes the canvas away and gives the cameras back. The map's own removal does the same. */
  readonly remove: () => void;
}

function adapterFor(map: unknown): MapAdapter {
  if (isRecord(map) && isMapLibre(map)) return followMapLibre(map);
  if (isRecord(map) && isLeaflet(map)) return followLeaflet(map);
  fail(
    `mapOverlay's first argument must be a MapLibre or Leaflet map, not ${show(map)}. Give the Map itself, not its element.`,
  );
}

/**
 * Lays a see-through canvas over a MapLibre or Leaflet map, runs the frame loop, and keeps the scenes' cameras on the map.
 * Their world is that of `mercator`. The map keeps its pointer events.
 *
 * @example
 * scene.sprite({ xy: mercator(-0.13, 51.51), size: 8, sizeUnits: 'pixels' });
 * const { renderer, remove } = await mapOverlay(map, scene);
 */
export async function mapOverlay(map: object, scenes: Shown, options: MapOverlayOptions = {}): Promise<MapOverlay> {
  const adapter = adapterFor(map);
  const viewers = viewersOf(scenes, "mapOverlay's second argument");
  knownKeys(options, [...RENDERER_OPTIONS, 'onFrame'], 'mapOverlay');
  const { onFrame, background = 'transparent', ...rest } = options;
  const { onError } = parseOptions(rest);
  if (onFrame !== undefined) callable(onFrame, 'onFrame');

  const canvas = document.createElement('canvas');
  Object.assign(canvas.style, { position: 'absolute', left: '0', top: '0', pointerEvents: 'none' });
  const earlier = new Map(scenesOf(viewers).map(({ camera }) => [camera, camera.matrix]));
  let renderer: Renderer | undefined;
  let loop: Loop | undefined;
  let [shown, isRemoved] = ['', false];

  /** Returns true if the cameras have moved. */
  const follow = (): boolean => {
    const wasHidden = canvas.style.visibility === 'hidden';
    try {
      const matrix = adapter.fit(canvas);
      const view = [matrix, canvas.style.width, canvas.style.height].join();
      canvas.style.visibility = '';
      if (!matrix || view === shown) return false;
      for (const camera of earlier.keys()) camera.matrix = matrix;
      shown = view;
      return true;
    } catch (error) {
      // The map has become a globe. Its sprites are back when it is flat again.
      canvas.style.visibility = 'hidden';
      if (!wasHidden) onError(error as Error);
      return false;
    }
  };
  const remove = (): void => {
    if (isRemoved) return;
    isRemoved = true;
    stopListening();
    renderer?.destroy();
    canvas.remove();
    if (loop) for (const [camera, matrix] of earlier) camera.matrix = matrix;
  };
  const stopListening = adapter.listen(canvas, () => loop && follow() && loop.runNow(), remove);

  try {
    renderer = await createRenderer(canvas, { ...rest, background });
    if (isRemoved) renderer.destroy();
    if (isRemoved) fail(REMOVED);
  } catch (error) {
    remove();
    throw error;
  }
  adapter.attach(canvas);
  loop = renderer.startLoop(viewers, onFrame);
  follow();
  // So that `toScreen` works before the first frame.
  for (const camera of earlier.keys()) camera.viewport = renderer.size;
  return { renderer, remove };
}
