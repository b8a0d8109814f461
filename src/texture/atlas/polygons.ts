// A polygon-packed frame may have a neighbour inside its rectangle, so it is cut out onto a page of its own kind.
import { fail } from '../../base/error.js';
import { CanvasImage, drawable, type Image } from '../pixels.js';
import type { Frame } from '../texture.js';
import { checkSize, type Polygon } from './atlas-file.js';
import { packImages } from './pack-images.js';

/** Frames may overlap, so a small file could otherwise ask for a huge amount of memory. */
const MOST_TEXELS = 2 ** 28;

const storedSize = ({ width, height, rotated }: Frame): number[] =>
  (rotated ? [height, width] : [width, height]).map(Math.ceil);

/** Opaque at each texel whose centre lies in a triangle. A canvas's own clip would blur the edges. */
function maskOf(polygon: Polygon, width: number, height: number): ImageData {
  const mask = new ImageData(width, height);
  const texels = new Uint32Array(mask.data.buffer);
  for (let at = 0; at < polygon.length; at += 6) {
    const corners = [0, 2, 4].map((corner) => [polygon[at + corner], polygon[at + corner + 1]]);
    const ys = corners.map(([, y]) => y);
    for (let row = Math.max(0, Math.ceil(Math.min(...ys) - 0.5)); row < height && row + 0.5 <= Math.max(...ys); row++) {
      let [left, right] = [Infinity, -Infinity];
      corners.forEach(([x0, y0], nth) => {
        const [x1, y1] = corners[(nth + 1) % 3];
        const share = (row + 0.5 - y0) / (y1 - y0);
        if (share >= 0 && share <= 1)
          [left, right] = [Math.min(left, x0 + share * (x1 - x0)), Math.max(right, x0 + share * (x1 - x0))];
      });
      const [first, end] = [Math.max(0, Math.ceil(left - 0.5 - 1e-9)), Math.min(width, Math.floor(right + 0.5 + 1e-9))];
      if (first < end) texels.fill(0xffffffff, row * width + first, row * width + end);
    }
  }
  return mask;
}

function cutOut(image: CanvasImageSource, { x, y }: Frame, mask: ImageData): Image {
  const cut = new CanvasImage(mask.width, mask.height);
  const context = cut.canvas.getContext('2d', { willReadFrequently: true })!;
  context.putImageData(mask, 0, 0);
  context.globalCompositeOperation = 'source-in';
  context.drawImage(image, -x, -y);
  return cut;
}

/** Adds pages to `images`, and returns the frames with those that need it moved there. */
export function cutOutPolygons(
  frames: readonly Frame[],
  polygons: ReadonlyMap<number, Polygon>,
  images: Image[],
): readonly Frame[] {
  const texels = [...polygons.keys()].reduce((sum, at) => sum + frames[at].width * frames[at].height, 0);
  if (texels > MOST_TEXELS)
    fail(`its polygons' rectangles cover ${texels} texels; the limit is ${MOST_TEXELS}. Split it.`);
  const cuts = new Map<number, Image>();
  const sources = polygons.size > 0 ? images.map(drawable) : [];
  try {
    for (const [at, polygon] of polygons) {
      const [width, height] = storedSize(frames[at]);
      const mask = width * height > 0 ? maskOf(polygon, width, height) : undefined;
      if (mask?.data.includes(0)) cuts.set(at, cutOut(sources[frames[at].page], frames[at], mask));
    }
    if (cuts.size === 0) return frames;
    const packed = packImages([...cuts.values()], (pages) => checkSize(frames.length, images.length + pages));
    const moved = [...frames];
    [...cuts.keys()].forEach(
      (at, nth) =>
        (moved[at] = { ...frames[at], ...packed.places[nth], page: images.length + packed.places[nth].page }),
    );
    images.push(...packed.images);
    return moved;
  } finally {
    for (const cut of cuts.values()) cut.close();
  }
}
