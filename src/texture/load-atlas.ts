import { fail, show } from '../base/error.js';
import { type AtlasFile, blaming, checkSize, readAtlasFile } from './atlas-file.js';
import { Atlas } from './atlas.js';
import { fetchFile, loadImage, loadImages, nameOfUrl } from './load-texture.js';
import { joinFiles } from './parse-atlas.js';
import { parseTextureOptions, type TextureOptions } from './texture.js';

/** Exporters write file paths, in which `#`, `?` and a lone `%` are ordinary characters. */
function resolve(path: string, base: string): string {
  const isUrl = /^(https?|data|blob):/i.test(path);
  // A drive letter means the exporter's own disk; the image is looked for beside the JSON.
  const relative = /^[a-z]:\//i.test(path) ? path.slice(path.lastIndexOf('/') + 1) : path;
  const escaped = isUrl ? path : relative.replace(/#|\?(?![^./]*=)|%(?![\da-f]{2})/gi, encodeURIComponent);
  if (!URL.canParse(escaped, base))
    fail(`${nameOfUrl(base)} names ${show(path)}, which can't be found from there. Give its full URL in the file.`);
  return new URL(escaped, base).href;
}

const withoutQuery = (url: string): string => url.replace(/[?#].*/, '');

/** The file at `url`, then every file that it reaches through `related_multi_packs`, each once. */
async function fetchRelated(first: string | URL): Promise<{ file: AtlasFile; url: string }[]> {
  const found: { file: AtlasFile; url: string }[] = [];
  const queue = [first];
  const seen = new Set<string>();
  for (const wanted of queue) {
    const { blob, url } = await fetchFile(wanted);
    const file = readAtlasFile(await blob.arrayBuffer(), nameOfUrl(wanted));
    found.push({ file, url });
    seen.add(withoutQuery(url));
    for (const related of file.related.map((path) => resolve(path, url))) {
      if (!seen.has(withoutQuery(related))) queue.push(related);
      seen.add(withoutQuery(related));
      blaming(file.origin, () => checkSize(file.frames.length, queue.length));
    }
  }
  return found;
}

/**
 * Loads TexturePacker or Aseprite JSON with its images, and any other pages that it names.
 *
 * @example
 * const atlas = await loadAtlas('hero.json', { filter: 'nearest' });
 * scene.sprite({ texture: atlas, frame: atlas.play('walk') });
 */
export async function loadAtlas(url: string | URL, options: TextureOptions = {}): Promise<Atlas> {
  const settings = parseTextureOptions(options, 'loadAtlas');
  if (typeof url !== 'string' && !(url instanceof URL))
    fail(`loadAtlas takes the URL of a JSON file, not ${show(url)}.`);
  const files = await fetchRelated(url);
  const data = joinFiles(
    files.map(({ file }) => file),
    false,
  );
  const imageUrls = files.flatMap(({ file, url: base }) =>
    file.pages.map(({ image }) => (image ? resolve(image, base) : withoutQuery(base).replace(/(\.[^./]*)?$/, '.png'))),
  );
  const images = await loadImages(imageUrls.map((address) => loadImage(address)));
  data.frames.forEach(({ page, x, y, width, height, rotated }, at) => {
    const [right, bottom] = rotated ? [x + height, y + width] : [x + width, y + height];
    const size = `${images[page].width} × ${images[page].height}`;
    if (right <= images[page].width && bottom <= images[page].height) return;
    for (const image of images) image.close();
    fail(
      `Frame ${show(data.names[at])} of ${nameOfUrl(url)} reaches (${right}, ${bottom}), outside its image ` +
        `${nameOfUrl(imageUrls[page])} of ${size}. Export the JSON and the image together again.`,
    );
  });
  return new Atlas({ images, origin: nameOfUrl(url), users: 0 }, data, settings);
}
