import potpack from 'potpack';
import { isRecord } from '../base/check.js';
import { fail, show } from '../base/error.js';
import { checkSize } from './atlas-file.js';
import { Atlas, noAnimations } from './atlas.js';
import { loadImage, loadImages, type TextureSource } from './load-texture.js';
import { type Frame, parseTextureOptions, plainFrame, type TextureOptions } from './texture.js';

/** Pages are kept within what every device takes, unless one image alone is larger. */
const PAGE_SIDE = 4096;

interface Box {
  readonly frame: number;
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

/**
 * Packs loose images into one atlas, so that their sprites share a draw call. Frames keep the order of the keys.
 *
 * @example
 * const atlas = await packAtlas({ ship: 'ship.png', rock: rockCanvas });
 */
export async function packAtlas(
  sources: Readonly<Record<string, TextureSource>>,
  options: TextureOptions = {},
): Promise<Atlas> {
  const settings = parseTextureOptions(options, 'packAtlas');
  const names = isRecord(sources) ? Object.keys(sources) : [];
  if (names.length === 0)
    fail(`packAtlas takes one image or more by name, such as { ship: 'ship.png' }, not ${show(sources)}.`);
  checkSize(names.length, 1);
  const loose = await loadImages(Object.values(sources).map((source) => loadImage(source)));
  try {
    const pages = paginate(loose.map(({ width, height }, frame) => ({ frame, w: width, h: height })));
    checkSize(names.length, pages.length);
    const frames: Frame[] = [];
    const images = pages.map(({ boxes, w, h }, page) => {
      const canvas = new OffscreenCanvas(w, h);
      const context = canvas.getContext('2d')!;
      for (const box of boxes) {
        context.drawImage(loose[box.frame], box.x!, box.y!);
        frames[box.frame] = plainFrame(box.x!, box.y!, box.w, box.h, page);
      }
      return canvas.transferToImageBitmap();
    });
    return new Atlas(
      { images, origin: `packAtlas (${show(names)})`, users: 0 },
      { names, frames, animations: noAnimations() },
      settings,
    );
  } finally {
    for (const image of loose) image.close();
  }
}
