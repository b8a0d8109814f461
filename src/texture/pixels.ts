// Images as plain bytes, which need no browser.
import { isA, isList, isRecord, whole } from '../base/check.js';
import { fail, show } from '../base/error.js';

/** Rows of red, green, blue and alpha bytes, not premultiplied, as in `ImageData`. */
export interface PixelData {
  readonly data: Uint8ClampedArray | Uint8Array;
  readonly width: number;
  readonly height: number;
}

/** @internal A copy of pixel data, which stands where an `ImageBitmap` would. */
export class Pixels {
  constructor(
    public data: Uint8ClampedArray<ArrayBuffer>,
    readonly width: number,
    readonly height: number,
  ) {}

  close(): void {
    this.data = new Uint8ClampedArray(0);
  }

  premultiplied(): Uint8ClampedArray<ArrayBuffer> {
    const data = this.data.slice();
    for (let at = 0; at < data.length; at += 4) {
      const alpha = data[at + 3] / 255;
      if (alpha < 1) for (let channel = at; channel < at + 3; channel++) data[channel] *= alpha;
    }
    return data;
  }
}

/**
 * @internal What has been drawn on a canvas, which stands where an `ImageBitmap` would. WebKit gives WebGL a bitmap from
 * `transferToImageBitmap` with straight colours, and nothing can tell; a canvas is premultiplied on request.
 */
export class CanvasImage {
  readonly canvas: OffscreenCanvas;

  constructor(
    public width: number,
    readonly height: number,
  ) {
    this.canvas = new OffscreenCanvas(width, height);
  }

  close(): void {
    this.width = this.canvas.width = 0;
  }
}

/** @internal */
export type Image = ImageBitmap | CanvasImage | Pixels;

/** @internal False for `ImageData` that the browser has to convert first. */
export function isPixelData(source: unknown): source is PixelData {
  if (!isRecord(source) || !('data' in source)) return false;
  return source.colorSpace === undefined || (source.colorSpace === 'srgb' && isA(source.data, Uint8ClampedArray));
}

/** @internal */
export function copyPixels({ data, width, height }: PixelData): Pixels {
  const length = 4 * whole(width, "Pixel data's width", 1) * whole(height, "Pixel data's height", 1);
  if (!isList(data) || data.length !== length)
    fail(
      `Pixel data of ${width} × ${height} must have ${length} bytes, four for each pixel, not ${isList(data) ? data.length : show(data)}.`,
    );
  return new Pixels(new Uint8ClampedArray(data), width, height);
}

/** @internal What a 2D canvas can draw, and a GPU copy. */
export function drawable(image: Image): ImageBitmap | OffscreenCanvas {
  if (image instanceof CanvasImage) return image.canvas;
  if (!(image instanceof Pixels)) return image;
  const canvas = new OffscreenCanvas(image.width, image.height);
  canvas.getContext('2d', { willReadFrequently: true })!.putImageData(new ImageData(image.data, image.width), 0, 0);
  return canvas;
}
