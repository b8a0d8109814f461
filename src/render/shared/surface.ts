// A canvas and its size. The drawing buffer follows the size on the page, and never feeds back into it.
import { isRecord, whole } from '../../base/check.js';
import { fail, show } from '../../base/error.js';
import { limits } from '../../base/limits.js';
import { contentBoxOf, locateIn, snappedSize } from './content-box.js';
import type { Viewport } from './view-floats.js';

/** Without a canvas, only its size. */
export type Canvas = HTMLCanvasElement | OffscreenCanvas | { width: number; height: number };

/** The CSS size that each canvas would have with no styles. It outlives a renderer, whose successor finds a scaled buffer. */
const naturalSizes = new WeakMap<Canvas, { natural: number[]; buffer: number[] }>();

/** A size alone is copied, since it is written to as a canvas's would be. */
export function parseCanvas(canvas: unknown): Canvas {
  if (typeof (canvas as Partial<OffscreenCanvas> | null)?.getContext === 'function') return canvas as Canvas;
  if (!isRecord(canvas) || !('width' in canvas || 'height' in canvas) || 'nodeType' in canvas)
    fail(
      `createRenderer needs a canvas element, an OffscreenCanvas or { width, height }, not ${show(canvas)}. Is the canvas on the page yet?`,
    );
  return {
    width: whole(canvas.width, "createRenderer's width", 1, limits.textureSize),
    height: whole(canvas.height, "createRenderer's height", 1, limits.textureSize),
  };
}

export class Surface {
  /** The last size that had an area. */
  viewport: Viewport;
  /** True while the canvas has no area, or is not displayed. */
  hidden = false;
  #maxSide = Infinity;
  #destroyed = false;
  /** What `viewport` was worked out from. */
  #seen = [NaN, NaN, NaN, NaN, NaN];
  /** A canvas that only moves can gain or lose a device pixel, and nothing else tells of that. */
  #observer: ResizeObserver | undefined;

  constructor(
    readonly canvas: Canvas,
    public pixelRatio: number | undefined,
  ) {
    const size = [canvas.width || 1, canvas.height || 1] as const;
    this.viewport = { size, pixels: size };
  }

  get #element(): HTMLCanvasElement | undefined {
    return 'clientWidth' in this.canvas ? (this.canvas as HTMLCanvasElement) : undefined;
  }

  /** A canvas that is not on a page has no screen to match. */
  get #ratio(): number {
    return this.pixelRatio ?? (this.#element?.isConnected ? devicePixelRatio : 1);
  }

  destroy(): void {
    this.#destroyed = true;
    this.#observer?.disconnect();
  }

  /** A point of the page's viewport, in the canvas's own CSS pixels. */
  locate(clientX: number, clientY: number): [number, number] {
    const element = this.#element;
    if (!element?.isConnected)
      fail(
        'locate needs a canvas element that is on the page. For a worker, locate the event on the page and send the point.',
      );
    const { size } = this.measure();
    return locateIn(contentBoxOf(element), size, clientX, clientY);
  }

  /** The longest side that the GPU can draw on. */
  limit(side: number): void {
    this.#maxSide = side;
    this.#seen[0] = NaN;
  }

  /** The viewport that it would have at another ratio. If that is its own, this is the very same object. */
  measureAt(ratio: number | undefined): Viewport {
    const own = this.measure();
    if (ratio === undefined) return own;
    const [width, height] = own.size.map((side) => Math.max(1, Math.round(side * ratio)));
    if (Math.max(width, height) > this.#maxSide)
      fail(
        `A pixelRatio of ${ratio} makes a picture of ${width} × ${height}, but this GPU draws at most ${this.#maxSide} a side. Give a smaller one.`,
      );
    return width === own.pixels[0] && height === own.pixels[1] ? own : { size: own.size, pixels: [width, height] };
  }

  /** Sets the size that the canvas has where CSS gives it none. */
  resize(width: number, height: number): void {
    naturalSizes.set(this.canvas, { natural: [width, height], buffer: [this.canvas.width, this.canvas.height] });
    this.#seen[0] = NaN;
    this.measure();
  }

  measure(): Viewport {
    const { canvas } = this;
    const element = this.#element;
    const seen = this.#seen;
    const sameLayout = seen[3] === (element?.clientWidth ?? 0) && seen[4] === (element?.clientHeight ?? 0);
    if (sameLayout && seen[0] === canvas.width && seen[1] === canvas.height && seen[2] === this.#ratio)
      return this.viewport;

    const natural = this.#naturalSize();
    const size = element?.isConnected ? this.#sizeOnPage(element, natural) : natural;
    this.hidden = !(size[0] > 0 && size[1] > 0);
    if (!this.hidden) {
      const ratio = Math.min(this.#ratio, this.#maxSide / Math.max(...size));
      const onScreen = element?.isConnected && ratio === devicePixelRatio ? snappedSize(element, ratio) : undefined;
      const [width, height] = size.map((side, axis) =>
        Math.min(Math.max(1, onScreen?.[axis] ?? Math.round(side * ratio)), this.#maxSide),
      );
      if (canvas.width !== width) canvas.width = width;
      if (canvas.height !== height) canvas.height = height;
      this.viewport = { size: [size[0], size[1]], pixels: [width, height] };
    }
    naturalSizes.set(canvas, { natural, buffer: [canvas.width, canvas.height] });
    this.#seen = [canvas.width, canvas.height, this.#ratio, element?.clientWidth ?? 0, element?.clientHeight ?? 0];
    return this.viewport;
  }

  /** A width or height that someone else has set is a new size in CSS pixels. */
  #naturalSize(): number[] {
    const known = naturalSizes.get(this.canvas);
    return [this.canvas.width, this.canvas.height].map((side, axis) =>
      side === known?.buffer[axis] ? known.natural[axis] : side,
    );
  }

  /** It waits until the canvas is on the page. For one that is not, WebKit reports an error to the window. */
  #observe(element: HTMLCanvasElement): void {
    this.#observer = new ResizeObserver(() => (this.#seen[0] = NaN));
    const hasDevicePixels = 'devicePixelContentBoxSize' in ResizeObserverEntry.prototype;
    this.#observer.observe(element, { box: hasDevicePixels ? 'device-pixel-content-box' : 'content-box' });
  }

  #sizeOnPage(element: HTMLCanvasElement, [width, height]: number[]): number[] {
    const { style } = element;
    if (!this.#observer && !this.#destroyed) this.#observe(element);
    // Size containment hides the buffer's size from layout, and yields to any size that CSS gives.
    const ownsRatio =
      style.containIntrinsicSize !== ''
        ? style.getPropertyValue('--leveret-ratio') !== ''
        : getComputedStyle(element).aspectRatio.startsWith('auto');
    style.contain = 'size';
    style.containIntrinsicSize = `${width}px ${height}px`;
    if (ownsRatio) {
      style.setProperty('--leveret-ratio', `auto ${width} / ${height}`);
      style.aspectRatio = 'var(--leveret-ratio)';
    }
    const { paddingLeft, paddingRight, paddingTop, paddingBottom } = getComputedStyle(element);
    return [
      element.clientWidth - parseFloat(paddingLeft) - parseFloat(paddingRight),
      element.clientHeight - parseFloat(paddingTop) - parseFloat(paddingBottom),
    ];
  }
}
