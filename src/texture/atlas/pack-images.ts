import potpack from 'potpack';
import { CanvasImage, drawable, type Image, Pixels } from '../pixels.js';

/** Pages are kept within what every device takes, unless one image alone is larger. */
const PAGE_SIDE = 4096;

interface Box {
  readonly nth: number;
  readonly w: number;
  readonly h: number;
  x: number;
  y: number;
}

function paginate(boxes: Box[]): { boxes: Box[]; w: number; h: number }[] {
  const { w, h } = potpack(boxes);
  if (boxes.length <= 1 || Math.max(w, h) <= PAGE_SIDE) return [{ boxes, w, h }];
  return [0, 1].flatMap((half) => paginate(boxes.filter((_, at) => at % 2 === half)));
}

interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Packed {
  readonly images: Image[];
  /** Where each of the loose ones lies. */
  readonly places: { readonly page: number; readonly x: number; readonly y: number }[];
}

/** `check` is told the number of pages before any is made. */
export function pack(
  sizes: readonly Size[],
  check: (pages: number) => void,
  makePage: (width: number, height: number, boxes: readonly Box[]) => Image,
): Packed {
  const pages = paginate(sizes.map(({ width, height }, nth) => ({ nth, w: width, h: height, x: 0, y: 0 })));
  check(pages.length);
  const places: Packed['places'] = Array.from({ length: sizes.length });
  pages.forEach(({ boxes }, page) => boxes.forEach(({ nth, x, y }) => (places[nth] = { page, x, y })));
  return { images: pages.map(({ boxes, w, h }) => makePage(w, h, boxes)), places };
}

export function packImages(loose: readonly Image[], check: (pages: number) => void): Packed {
  return pack(loose, check, (width, height, boxes) => {
    if (loose.every((image) => image instanceof Pixels)) {
      const data = new Uint8ClampedArray(4 * width * height);
      for (const { nth, x, y, w, h } of boxes)
        for (let row = 0; row < h; row++)
          data.set(loose[nth].data.subarray(4 * w * row, 4 * w * (row + 1)), 4 * ((y + row) * width + x));
      return new Pixels(data, width, height);
    }
    const page = new CanvasImage(width, height);
    // A canvas on the GPU would be wiped when that is reset, and it is what a lost device is refilled from.
    const context = page.canvas.getContext('2d', { willReadFrequently: true })!;
    for (const { nth, x, y } of boxes) context.drawImage(drawable(loose[nth]), x, y);
    return page;
  });
}
