// Drag, wheel and pinch, for a camera.
import { knownKeys, nonNegative, positive } from '../base/check.js';
import { fail, show } from '../base/error.js';
import { Camera } from '../scene/camera.js';
import { Layer } from './layer/layer.js';
import { contentBoxOf, locateIn } from './shared/content-box.js';
import { layerViewerOf, type Viewer } from './shared/viewer.js';

/** The options of `panZoom`. */
export interface PanZoomOptions {
  /** The furthest out that the user can zoom. Default: no limit. */
  minZoom?: number;
  /** The furthest in. Default: no limit. */
  maxZoom?: number;
}

type Point = [number, number];

/** A pointer that is down. */
interface Press {
  /** Where it was when the camera last went with it. */
  point: Point;
  readonly event: PointerEvent;
}

/** For each canvas, the layers that are being panned on it, in the order that they were given. */
const layersOn = new WeakMap<HTMLElement, Viewer[]>();

const holds = ({ rect }: Viewer, [x, y]: Point): boolean =>
  !!rect && x >= rect[0] && y >= rect[1] && x < rect[2] && y < rect[3];

/** The wheel's travel that doubles the zoom, in pixels, lines and pages. */
const DOUBLING = [500, 15, 1];
/** A touchpad's pinch comes as a wheel with Ctrl held, in small steps. */
const PINCH_GAIN = 5;
/** A press that moves no further than this is still a click. */
const CLICK_SLOP = 4;
/** Without limits, the zoom still has to stay a number that a GPU can work with. */
const [LEAST_ZOOM, MOST_ZOOM] = [1e-15, 1e15];

function spreadOf(points: readonly Point[]): { middle: Point; span: number } {
  const mean = (of: (point: Point) => number): number =>
    points.reduce((sum, point) => sum + of(point), 0) / points.length;
  const middle: Point = [mean(([x]) => x), mean(([, y]) => y)];
  return { middle, span: mean(([x, y]) => Math.hypot(x - middle[0], y - middle[1])) };
}

/**
 * Lets the user drag, wheel and pinch a camera, or a layer's within its `rect`. Returns the function that ends it.
 * It passes over a press or a wheel whose default has been prevented, and a drag ends in no click. A click leaves the camera alone.
 *
 * @example
 * const stop = panZoom(canvas, scene.camera, { minZoom: 0.5, maxZoom: 100 });
 */
export function panZoom(canvas: HTMLElement, camera: Camera | Layer, options: PanZoomOptions = {}): () => void {
  if (typeof (canvas as Partial<HTMLElement> | null)?.setPointerCapture !== 'function')
    fail(`panZoom needs the canvas element that is on the page, not ${show(canvas)}.`);
  const layer = layerViewerOf(camera);
  if (!(camera instanceof Camera) && !layer)
    fail(`panZoom's second argument must be a camera or a layer, not ${show(camera)}. Give scene.camera.`);
  // A layer may be given another camera later.
  const moved = (): Camera => layer?.camera ?? (camera as Camera);
  if (!layersOn.has(canvas)) layersOn.set(canvas, []);
  const layers = layersOn.get(canvas)!;
  /** A gesture that begins in a layer's rectangle is that layer's alone. */
  const isOwn = (point: Point): boolean => {
    if (moved().matrix) return false;
    const taker = layers.findLast((other) => other.isVisible && holds(other, point));
    return taker ? taker === layer : !layer || (layer.isVisible === true && !layer.rect);
  };
  knownKeys(options, ['minZoom', 'maxZoom'], 'panZoom');
  const least = Math.max(nonNegative(options.minZoom ?? 0, 'minZoom'), LEAST_ZOOM);
  const most = positive(options.maxZoom === Infinity ? MOST_ZOOM : (options.maxZoom ?? MOST_ZOOM), 'maxZoom');
  if (least > most) fail(`minZoom is ${least}, above the maxZoom of ${most}. Swap them.`);

  const presses = new Map<number, Press>();
  /** True once a press has moved too far to be a click, until the next gesture begins. */
  let isDrag = false;
  const locate = ({ clientX, clientY }: MouseEvent): Point => {
    const box = contentBoxOf(canvas);
    if (layer) layer.canvasSize ??= box.size;
    else moved().viewport ??= box.size;
    return locateIn(box, box.size, clientX, clientY);
  };
  const zoomAt = (point: Point, factor: number): void => {
    // A zoom that the program has set beyond a limit may come back from there, without a jump.
    const zoom = Math.abs(moved().zoom);
    const wanted = Math.min(Math.max(zoom * factor, Math.min(least, zoom)), Math.max(most, zoom));
    if (wanted !== zoom) moved().zoomAbout(camera.toWorld(point), wanted / zoom);
  };

  const listening = new AbortController();
  const on = <Type extends keyof HTMLElementEventMap>(
    type: Type,
    listener: (event: HTMLElementEventMap[Type]) => void,
    capture = false,
  ): void => canvas.addEventListener(type, listener, { signal: listening.signal, passive: false, capture });
  const spread = (): ReturnType<typeof spreadOf> => spreadOf(Array.from(presses.values(), ({ point }) => point));

  // A release can go missing, as when the canvas is moved in the page or a menu opens. Later events then show that it has.
  on('pointerdown', (event) => {
    for (const [id, { event: earlier }] of presses)
      if (id === event.pointerId || (event.isPrimary && earlier.pointerType === event.pointerType)) presses.delete(id);
    if (presses.size === 0) isDrag = false;
    if (event.defaultPrevented || event.button > 1 || !isOwn(locate(event))) return;
    presses.set(event.pointerId, { point: locate(event), event });
    if (event.isTrusted) canvas.setPointerCapture(event.pointerId);
  });
  on('pointermove', (event) => {
    const press = presses.get(event.pointerId);
    if (!press || moved().zoom === 0 || moved().matrix) return;
    if (press.event.buttons !== 0 && !(event.buttons & press.event.buttons))
      return void presses.delete(event.pointerId);
    const point = locate(event);
    isDrag ||= Math.hypot(point[0] - press.point[0], point[1] - press.point[1]) > CLICK_SLOP;
    if (!isDrag) return;
    const before = spread();
    press.point = point;
    const after = spread();
    const [held, under] = [camera.toWorld(before.middle), camera.toWorld(after.middle)];
    moved().xy = moved().xy.map((eye, axis) => eye + held[axis] - under[axis]);
    if (before.span > 0 && after.span > 0) zoomAt(after.middle, after.span / before.span);
  });
  const release = (event: PointerEvent): void => void presses.delete(event.pointerId);
  for (const type of ['pointerup', 'pointercancel'] as const) {
    on(type, release);
    canvas.ownerDocument.addEventListener(type, release, { signal: listening.signal, capture: true });
  }
  on('click', (event) => isDrag && event.detail > 0 && event.stopImmediatePropagation(), true);
  on('wheel', (event) => {
    if (event.defaultPrevented || moved().zoom === 0 || !isOwn(locate(event))) return;
    event.preventDefault();
    const doublings = (-event.deltaY / DOUBLING[event.deltaMode]) * (event.ctrlKey ? PINCH_GAIN : 1);
    zoomAt(locate(event), 2 ** Math.min(Math.max(doublings, -2), 2));
  });

  if (layer) layers.push(layer);
  const { touchAction } = canvas.style;
  canvas.style.touchAction = 'none';
  return () => {
    if (listening.signal.aborted) return;
    canvas.style.touchAction = touchAction;
    if (layer) layers.splice(layers.indexOf(layer), 1);
    listening.abort();
  };
}
