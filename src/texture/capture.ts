// Takes the pixels that a canvas, a video or the like has now.
import { isRecord } from '../base/check.js';
import { fail, messageOf, show } from '../base/error.js';
import { CanvasImage, copyPixels, type Image, isPixelData, type PixelData } from './pixels.js';
import { hasFrame, isVideo } from './video.js';

/** What `texture.update` takes. */
export type LiveSource =
  | HTMLCanvasElement
  | OffscreenCanvas
  | HTMLVideoElement
  | HTMLImageElement
  | ImageBitmap
  | ImageData
  | PixelData;

/** The check reads pixels back, which would stall each frame, so a source is checked once. */
const cleared = new WeakSet<object>();

/** @internal Pixels from another origin can be shown but not read, and a GPU won't take them. */
export function isTainted(image: CanvasImageSource): boolean {
  const context = new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true })!;
  context.drawImage(image, 0, 0);
  try {
    context.getImageData(0, 0, 1, 1);
    return false;
  } catch {
    return true;
  }
}

/** @internal */
export function failTainted(origin: string): never {
  fail(
    `${origin} has pixels from another origin, loaded without CORS, so the GPU may not read them. Set crossOrigin = 'anonymous' on the image before its src, and have its server send Access-Control-Allow-Origin.`,
  );
}

function checkSize(source: Exclude<LiveSource, HTMLVideoElement>, width: number, height: number): void {
  const size = 'naturalWidth' in source ? [source.naturalWidth, source.naturalHeight] : [source.width, source.height];
  if (size[0] !== width || size[1] !== height)
    fail(
      `update was given ${size.join(' × ')} pixels for a texture of ${width} × ${height}. Give that size, or load a new texture.`,
    );
}

/** @internal Undefined for a video that is between frames, as a looping one is while it seeks to its start. */
export function capture(source: LiveSource, width: number, height: number): Image | undefined {
  if (!isRecord(source as unknown) || !('width' in source))
    fail(`update takes a canvas, a video, a bitmap or pixel data, not ${show(source)}. Load a URL with loadTexture.`);
  // A stream may change its resolution as it plays, so a video is scaled.
  if (!isVideo(source)) checkSize(source, width, height);
  else if (!hasFrame(source)) {
    if (source.readyState > source.HAVE_NOTHING || cleared.has(source)) return undefined;
    fail('This video has no frame yet. Await its play() or its loadeddata event first.');
  }
  if (isPixelData(source)) return copyPixels(source);
  const image = new CanvasImage(width, height);
  try {
    const context = image.canvas.getContext('2d')!;
    if ('data' in source) context.putImageData(source as unknown as ImageData, 0, 0);
    else context.drawImage(source, 0, 0, width, height);
  } catch (error) {
    fail(
      `Could not read ${show(source)} (${messageOf(error)}). Give a canvas, a video, a bitmap or pixel data.`,
      error,
    );
  }
  if (!cleared.has(source) && isTainted(image.canvas)) failTainted(show(source));
  cleared.add(source);
  return image;
}
