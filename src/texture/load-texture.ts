import { isA } from '../base/check.js';
import { fail, messageOf, show } from '../base/error.js';
import { limits } from '../base/limits.js';
import { decodeSvg, isSvg } from './svg.js';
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

async function bitmapOfElement(element: HTMLImageElement, options: ImageBitmapOptions): Promise<ImageBitmap> {
  // A lazy image that is not on screen would never load.
  const isLazy = element.loading === 'lazy';
  if (isLazy) element.loading = 'eager';
  try {
    await element.decode();
  } finally {
    if (isLazy) element.loading = 'lazy';
  }
  // One that has loaded and gives no bitmap is an SVG with no size.
  return createImageBitmap(element, options).catch(async () =>
    bitmapOf((await fetchFile(element.currentSrc)).blob, options),
  );
}

async function bitmapOf(
  source: Exclude<TextureSource, string | URL>,
  options: ImageBitmapOptions,
): Promise<ImageBitmap> {
  if ('decode' in source) return bitmapOfElement(source, options);
  return createImageBitmap(isA(source, Blob) && (await isSvg(source)) ? await decodeSvg(source) : source, options);
}

/** Pixels from another origin can be shown but not read, and WebGPU won't take them. */
function isTainted(image: ImageBitmap): boolean {
  const context = new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true })!;
  context.drawImage(image, 0, 0);
  try {
    context.getImageData(0, 0, 1, 1);
    return false;
  } catch {
    return true;
  }
}

async function decode(
  source: Exclude<TextureSource, string | URL>,
  origin: string,
  premultiplied: boolean,
): Promise<ImageBitmap> {
  try {
    return await bitmapOf(source, { premultiplyAlpha: premultiplied ? 'none' : 'premultiply' });
  } catch (error) {
    const isPage = isA(source, Blob) && /^\s*<(!doctype html|html)/i.test(await source.slice(0, 200).text());
    const cause = isPage ? 'it is an HTML page, which some servers send for a wrong address' : messageOf(error);
    fail(
      `Could not read ${origin} as an image: ${cause}. Give a PNG, JPEG, WebP, AVIF, GIF or SVG with at least one pixel.`,
      error,
    );
  }
}

/** @internal With `premultiplied`, the source's colours have been multiplied by alpha already, and are left as they are. */
export async function loadImage(
  source: TextureSource,
  premultiplied = false,
): Promise<{ image: ImageBitmap; origin: string }> {
  if (typeof createImageBitmap !== 'function')
    fail('Images load only in a browser or a worker. In Node, make sprites without a texture.');
  const isUrl = typeof source === 'string' || isA(source, URL);
  if (!isUrl && !isA(source, Blob) && !(typeof source === 'object' && source !== null && 'width' in source)) {
    fail(`A texture's source must be a URL, Blob, ImageBitmap, ImageData, image or canvas, not ${show(source)}.`);
  }
  const origin = isUrl ? nameOfUrl(source) : 'src' in source ? nameOfUrl(source.src) : show(source);
  const image = await decode(isUrl ? (await fetchFile(source)).blob : source, origin, premultiplied);
  const { width, height } = image;
  if (!isUrl && !isA(source, Blob) && !isA(source, ImageData) && isTainted(image)) {
    image.close();
    fail(
      `${origin} has pixels from another origin, loaded without CORS, so the GPU may not read them. Set crossOrigin = 'anonymous' on the image before its src, and have its server send Access-Control-Allow-Origin.`,
    );
  }
  if (Math.max(width, height) > limits.textureSize) {
    image.close();
    fail(
      `${origin} is ${width} × ${height}, too big for a GPU: the limit is ${limits.textureSize} a side. Scale it down or split it.`,
    );
  }
  return { image, origin };
}

/** @internal Loads all or none: if one fails, the others are closed. */
export async function loadImages(loads: readonly Promise<{ image: ImageBitmap }>[]): Promise<ImageBitmap[]> {
  const results = await Promise.allSettled(loads);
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
