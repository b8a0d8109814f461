import { isA, knownKeys } from '../../base/check.js';
import { fail, messageOf, show } from '../../base/error.js';
import { fetchFile, loadImage, loadImages, nameOfUrl, type TextureSource } from '../load-texture.js';
import type { Image } from '../pixels.js';
import { parseTextureOptions, type TextureOptions } from '../texture.js';
import { type AtlasFile, type AtlasPage, blaming, checkSize } from './atlas-file.js';
import { Atlas } from './atlas.js';
import { joinFiles, type JoinedFiles } from './parse-atlas.js';
import { cutOutPolygons } from './polygons.js';
import { readAtlasFile } from './read-atlas.js';

/** The options of `loadAtlas`. */
export interface AtlasOptions extends TextureOptions {
  /** The atlas's image, or a function from a page's file name to that. Default: the file that it names, beside its own. */
  image?: TextureSource | ((fileName: string) => TextureSource | Promise<TextureSource>);
}

interface Located {
  readonly file: AtlasFile;
  /** Undefined for one that was given as data. */
  readonly url: string | undefined;
}

type Loaded = Awaited<ReturnType<typeof loadImage>>;

const IMAGE_ADVICE =
  'If a bundler has inlined, moved or renamed the files, say where the image is: loadAtlas(source, { image }).';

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
async function fetchRelated(first: string | URL): Promise<Located[]> {
  const found: Located[] = [];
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

async function readSource(source: unknown): Promise<Located[]> {
  // No URL starts as JSON or XML does, or has a line break within it.
  if (isA(source, URL) || (typeof source === 'string' && !/^[{<]|[\r\n]/.test(source.trim())))
    return fetchRelated(source);
  if (typeof source !== 'string' && (typeof source !== 'object' || source === null))
    fail(`loadAtlas takes the URL of an atlas's file, or its text, bytes or parsed JSON, not ${show(source)}.`);
  const data = isA(source, Blob) ? await source.arrayBuffer() : source;
  return [{ file: readAtlasFile(data, 'The data given to loadAtlas'), url: undefined }];
}

async function loadNamedImage({ file, url }: Located, { image, premultiplied }: AtlasPage): Promise<Loaded> {
  const hasFolder = url !== undefined && !/^(data|blob):/.test(url);
  if (!hasFolder && !/^(https?|data|blob):/i.test(image ?? ''))
    fail(
      `${file.origin} has no address beside which to look for ${image ? show(image) : 'its image'}. ${IMAGE_ADVICE}`,
    );
  const named = image && (hasFolder ? resolve(image, url) : image);
  // Files are often renamed in pairs after the export.
  const namesake =
    hasFolder && (!image || file.pages.length === 1) ? withoutQuery(url).replace(/(\.[^./]*)?$/, '.png') : undefined;
  let failure: unknown;
  for (const address of new Set([named, namesake])) {
    try {
      if (address) return await loadImage(address, premultiplied);
    } catch (error) {
      failure ??= error;
    }
  }
  fail(`${messageOf(failure)} ${IMAGE_ADVICE}`, failure);
}

async function loadPage(located: Located, page: AtlasPage, image: AtlasOptions['image']): Promise<Loaded> {
  if (image === undefined) return loadNamedImage(located, page);
  const source: TextureSource | undefined = typeof image === 'function' ? await image(page.image ?? '') : image;
  if (source === undefined)
    fail(
      `loadAtlas's image function gave nothing for ${show(page.image ?? '')}. Return a URL or an image for each page.`,
    );
  return loadImage(source, page.premultiplied);
}

function checkBounds(
  { frames, names }: JoinedFiles,
  images: readonly Image[],
  origin: string,
  imageOrigins: readonly string[],
): void {
  frames.forEach(({ page, x, y, width, height, rotated }, at) => {
    const [right, bottom] = rotated ? [x + height, y + width] : [x + width, y + height];
    if (right <= images[page].width && bottom <= images[page].height) return;
    fail(
      `Frame ${show(names[at])} of ${origin} reaches (${right}, ${bottom}), outside its image ` +
        `${imageOrigins[page]} of ${images[page].width} × ${images[page].height}. Export the atlas and the image together again.`,
    );
  });
}

/**
 * Loads TexturePacker or Aseprite JSON, Starling XML or a libGDX `.atlas`, with its images and any other files that it names.
 * `source` is its URL, or else its text, its bytes or the parsed JSON, which need the `image` option.
 *
 * @example
 * const atlas = await loadAtlas('hero.json', { filter: 'nearest' });
 * scene.sprite({ texture: atlas, frame: atlas.play('walk') });
 */
export async function loadAtlas(
  source: string | URL | ArrayBuffer | ArrayBufferView | object,
  options: AtlasOptions = {},
): Promise<Atlas> {
  knownKeys(options, ['filter', 'mipmaps', 'image'], 'loadAtlas');
  const { image, ...sampling } = options;
  const settings = parseTextureOptions(sampling, 'loadAtlas');
  const files = await readSource(source);
  const { origin } = files[0].file;
  const data = joinFiles(files.map(({ file }) => file));
  if (image !== undefined && typeof image !== 'function' && data.pages.length > 1)
    fail(
      `${origin} has ${data.pages.length} pages, so loadAtlas's image must be a function from a page's file name to its image.`,
    );
  const loads = files.flatMap((located) => located.file.pages.map((page) => loadPage(located, page, image)));
  const images = await loadImages(loads);
  try {
    checkBounds(
      data,
      images,
      origin,
      (await Promise.all(loads)).map((loaded) => loaded.origin),
    );
    const frames = blaming(origin, () => cutOutPolygons(data.frames, data.polygons, images));
    const premultiplied = data.pages.map((page) => page.premultiplied === true);
    return new Atlas({ images, premultiplied, origin, users: 0 }, { ...data, frames }, settings);
  } catch (error) {
    for (const loaded of images) loaded.close();
    throw error;
  }
}
