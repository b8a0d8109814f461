import type { PixelData } from '../../texture/pixels.js';

/** Turns a target's premultiplied rows into straight ones: `ImageData` where there is such a thing. Rows run upwards if `bytesPerRow` is negative. */
export function pictureOf(
  source: Uint8Array,
  width: number,
  height: number,
  bytesPerRow: number,
  isBgra = false,
): PixelData {
  const data = new Uint8ClampedArray(4 * width * height);
  const red = isBgra ? 2 : 0;
  for (let to = 0, y = 0; y < height; y++) {
    for (let from = (bytesPerRow < 0 ? y + 1 - height : y) * bytesPerRow, x = 0; x < width; x++, from += 4, to += 4) {
      const gain = source[from + 3] > 0 ? 255 / source[from + 3] : 0;
      data[to] = source[from + red] * gain;
      data[to + 1] = source[from + 1] * gain;
      data[to + 2] = source[from + 2 - red] * gain;
      data[to + 3] = source[from + 3];
    }
  }
  return typeof ImageData === 'function' ? new ImageData(data, width, height) : { data, width, height };
}
