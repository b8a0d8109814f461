import potpack from 'potpack';

/** Pages are kept within what every device takes, unless one image alone is larger. */
const PAGE_SIDE = 4096;

interface Box {
  readonly nth: number;
  readonly w: number;
  readonly h: number;
  x?: number;
  y?: number;
}

function paginate(boxes: Box[]): { boxes: Box[]; w: number; h: number }[] {
  const { w, h } = potpack(boxes);
  if (boxes.length === 1 || Math.max(w, h) <= PAGE_SIDE) return [{ boxes, w, h }];
  return [0, 1].flatMap((half) => paginate(boxes.filter((_, at) => at % 2 === half)));
}

export interface Packed {
  readonly images: ImageBitmap[];
  /** Where each of the loose ones lies. */
  readonly places: { readonly page: number; readonly x: number; readonly y: number }[];
}

/** `check` is told the number of pages before any is made. */
export function packImages(loose: readonly ImageBitmap[], check: (pages: number) => void): Packed {
  const pages = paginate(loose.map(({ width, height }, nth) => ({ nth, w: width, h: height })));
  check(pages.length);
  const places: Packed['places'] = [];
  const images = pages.map(({ boxes, w, h }, page) => {
    const canvas = new OffscreenCanvas(w, h);
    const context = canvas.getContext('2d')!;
    for (const { nth, x = 0, y = 0 } of boxes) {
      context.drawImage(loose[nth], x, y);
      places[nth] = { page, x, y };
    }
    return canvas.transferToImageBitmap();
  });
  return { images, places };
}
