import { fail, messageOf, show } from '../base/error.js';
import { limits } from '../base/limits.js';
import { parseTextureOptions, plainFrame, Texture, type TextureOptions } from './texture.js';

/** A URL, or an image in any form that the browser has. */
export type TextureSource =
  | string
  | URL
  | Blob
  | ImageBitmap
  | ImageData
  | HTMLImageElement
  | HTMLCanvasElement
  | OffscreenCanvas;

/** @internal A URL as it goes into a message: data URLs are cut short. */
export function nameOfUrl(url: string | URL): string {
  return String(url).startsWith('data:') ? `${String(url).slice(0, 40)}…` : String(url);
}

/** @internal */
export async function fetchFile(url: string | URL): Promise<{ blob: Blob; url: string }> {
  let response: Response;
  try {
    response = await fetch(url);
    if (response.ok) return { blob: await response.blob(), url: response.url || String(url) };
  } catch (error) {
    fail(
      `Could not load ${nameOfUrl(url)} (${messageOf(error)}). Check the address, and that its server allows this origin.`,
      error,
    );
  }
  fail(
    `Could not load ${nameOfUrl(url)}: the server answered ${response.status} ${response.statusText}. Check the address.`,
  );
}

/** `createImageBitmap` can't read an SVG file, but an image element can. */
async function decodeSvg(blob: Blob): Promise<HTMLImageElement> {
  const image = new Image();
  image.src = URL.createObjectURL(blob);
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  return image;
}

async function decode(source: Exclude<TextureSource, string | URL>, origin: string): Promise<ImageBitmap> {
  try {
    const image = source instanceof Blob && source.type.startsWith('image/svg') ? await decodeSvg(source) : source;
    if ('decode' in image) await image.decode();
    return await createImageBitmap(image, { premultiplyAlpha: 'premultiply' });
  } catch (error) {
    const isPage = source instanceof Blob && /^\s*<(!doctype html|html)/i.test(await source.slice(0, 200).text());
    const cause = isPage ? 'it is an HTML page, which some servers send for a wrong address' : messageOf(error);
    fail(
      `Could not read ${origin} as an image: ${cause}. Give a PNG, JPEG, WebP, AVIF, GIF or SVG with at least one pixel.`,
      error,
    );
  }
}

async function loadImage(source: TextureSource): Promise<{ image: ImageBitmap; origin: string }> {
  if (typeof createImageBitmap !== 'function')
    fail('Images load only in a browser or a worker. In Node, make sprites without a texture.');
  const isUrl = typeof source === 'string' || source instanceof URL;
  if (!isUrl && !(source instanceof Blob) && !(typeof source === 'object' && source !== null && 'width' in source)) {
    fail(`A texture's source must be a URL, Blob, ImageBitmap, ImageData, image or canvas, not ${show(source)}.`);
  }
  const origin = isUrl ? nameOfUrl(source) : 'src' in source ? nameOfUrl(source.src) : show(source);
  const image = await decode(isUrl ? (await fetchFile(source)).blob : source, origin);
  const { width, height } = image;
  if (Math.max(width, height) > limits.textureSize) {
    image.close();
    fail(
      `${origin} is ${width} × ${height}, too big for a GPU: the limit is ${limits.textureSize} a side. Scale it down or split it.`,
    );
  }
  return { image, origin };
}

/** @internal Loads all or none: if one fails, the others are closed. */
export async function loadImages(sources: readonly TextureSource[]): Promise<ImageBitmap[]> {
  const results = await Promise.allSettled(sources.map(loadImage));
  const images = results.flatMap((result) => (result.status === 'fulfilled' ? [result.value.image] : []));
  const failure = results.find((result) => result.status === 'rejected');
  if (!failure) return images;
  for (const image of images) image.close();
  throw failure.reason;
}

/**
 * Loads an image for sprites to show. The pixels are copied, so the source may change or be closed afterwards.
 *
 * @example
 * const texture = await loadTexture('star.png', { filter: 'nearest' });
 */
export async function loadTexture(source: TextureSource, options: TextureOptions = {}): Promise<Texture> {
  const settings = parseTextureOptions(options, 'loadTexture');
  const { image, origin } = await loadImage(source);
  return new Texture({ images: [image], origin, users: 0 }, [plainFrame(0, 0, image.width, image.height)], settings);
}
