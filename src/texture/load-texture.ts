import { isA } from '../base/check.js';
import { fail, messageOf, show } from '../base/error.js';
import { limits } from '../base/limits.js';
import { failTainted, isTainted } from './capture.js';
import { CanvasImage, copyPixels, drawable, type Image, isPixelData, type PixelData } from './pixels.js';
import { decodeSvg, isSvg } from './svg.js';
import { parseTextureOptions, plainFrame, Texture, type TextureOptions } from './texture.js';
import { isVideo, whenSought } from './video.js';

/** A URL, an image in any form that the browser has, or pixel data. */
export type TextureSource =
  | string
  | URL
  | Blob
  | ImageBitmap
  | ImageData
  | HTMLImageElement
  | HTMLCanvasElement
  | OffscreenCanvas
  | HTMLVideoElement
  | PixelData;

type Decodable = Blob | Exclude<ImageBitmapSource, SVGImageElement | VideoFrame>;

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
  // An SVG with no size is given CSS's default one by some browsers, and no bitmap by others.
  if (element.naturalWidth === 300 || element.naturalHeight === 150) {
    const file = /\.svg($|[?#])|^(blob:|data:image\/svg)/i.test(element.currentSrc)
      ? await fetchFile(element.currentSrc).catch(() => undefined)
      : undefined;
    if (file && (await isSvg(file.blob))) return bitmapOf(file.blob, options);
  }
  return createImageBitmap(element, options).catch(async () =>
    bitmapOf((await fetchFile(element.currentSrc)).blob, options),
  );
}

async function bitmapOf(source: Decodable, options: ImageBitmapOptions): Promise<ImageBitmap> {
  if ('decode' in source) return bitmapOfElement(source, options);
  if (isVideo(source)) await whenSought(source);
  return createImageBitmap(isA(source, Blob) && (await isSvg(source)) ? await decodeSvg(source) : source, options);
}

function copyOnCanvas(bitmap: ImageBitmap): Image {
  const copy = new CanvasImage(bitmap.width, bitmap.height);
  copy.canvas.getContext('2d', { willReadFrequently: true })!.drawImage(bitmap, 0, 0);
  return copy;
}

async function decode(source: Decodable, origin: string, premultiplied: boolean): Promise<Image> {
  try {
    // Asked to premultiply a bitmap, WebKit does so even if it is already.
    if (isA(source, ImageBitmap) && !premultiplied) return copyOnCanvas(source);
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

function checkSide({ width, height }: { width: number; height: number }, origin: string): void {
  if (Math.max(width, height) > limits.textureSize)
    fail(
      `${origin} is ${width} × ${height}, too big for a GPU: the limit is ${limits.textureSize} a side. Scale it down or split it.`,
    );
}

/** @internal With `premultiplied`, the source's colours have been multiplied by alpha already, and are left as they are. */
export async function loadImage(
  source: TextureSource,
  premultiplied = false,
): Promise<{ image: Image; origin: string }> {
  if (isPixelData(source)) {
    checkSide(source, 'Pixel data');
    return { image: copyPixels(source), origin: 'pixel data' };
  }
  if (typeof createImageBitmap !== 'function' || typeof OffscreenCanvas !== 'function')
    fail(
      `Only a browser or a worker can decode ${show(source)}. Here, decode it yourself and give { data, width, height }.`,
    );
  const isUrl = typeof source === 'string' || isA(source, URL);
  if (!isUrl && !isA(source, Blob) && !(typeof source === 'object' && source !== null && 'width' in source))
    fail(
      `A texture's source must be a URL, Blob, ImageBitmap, ImageData, image, canvas or video, not ${show(source)}.`,
    );
  const origin = isUrl ? nameOfUrl(source) : 'src' in source && source.src ? nameOfUrl(source.src) : show(source);
  const image = await decode(isUrl ? (await fetchFile(source)).blob : source, origin, premultiplied);
  try {
    if (!isUrl && !isA(source, Blob) && isTainted(drawable(image))) failTainted(origin);
    checkSide(image, origin);
  } catch (error) {
    image.close();
    throw error;
  }
  return { image, origin };
}

/** @internal Loads all or none: if one fails, the others are closed. */
export async function loadImages(loads: readonly Promise<{ image: Image }>[]): Promise<Image[]> {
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
