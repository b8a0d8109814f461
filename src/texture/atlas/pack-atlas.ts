import { isRecord } from '../../base/check.js';
import { fail, show } from '../../base/error.js';
import { loadImage, loadImages, type TextureSource } from '../load-texture.js';
import { parseTextureOptions, plainFrame, type TextureOptions } from '../texture.js';
import { checkSize } from './atlas-file.js';
import { Atlas, noAnimations } from './atlas.js';
import { packImages } from './pack-images.js';

/**
 * Packs loose images into one atlas, so that `frame` and flipbooks can choose among them. Frames keep the order of the keys.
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
    const { images, places } = packImages(loose, (pages) => checkSize(names.length, pages));
    const frames = places.map(({ x, y, page }, at) => plainFrame(x, y, loose[at].width, loose[at].height, page));
    return new Atlas(
      { images, origin: `packAtlas (${show(names)})`, users: 0 },
      { names, frames, animations: noAnimations() },
      settings,
    );
  } finally {
    for (const image of loose) image.close();
  }
}
