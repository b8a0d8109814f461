import { flag, knownKeys, oneOf } from '../base/check.js';
import { fail, show } from '../base/error.js';
import { fixFields, refuseWrites } from '../base/read-only.js';
import { capture, type LiveSource } from './capture.js';
import type { Image } from './pixels.js';

/** How a texture is sampled. */
export interface TextureOptions {
  /** `'nearest'` keeps pixel art crisp. Default `'linear'`. */
  filter?: 'linear' | 'nearest';
  /** Smooths sprites that are drawn much smaller than their texture, for a third more memory. Default `false`. */
  mipmaps?: boolean;
}

/** One picture in a texture. All lengths are in texels. */
export interface Frame {
  /** Which of the atlas's images holds it. */
  readonly page: number;
  /** Its left edge in that image. */
  readonly x: number;
  /** Its top edge in that image. */
  readonly y: number;
  /** The width of what is stored, the right way up. */
  readonly width: number;
  /** The height of what is stored, the right way up. */
  readonly height: number;
  /** True if it is stored a quarter turn round: clockwise, unless `counterclockwise` says otherwise. */
  readonly rotated: boolean;
  /** True if that turn is the other way, as libGDX has it. */
  readonly counterclockwise?: boolean;
  /** True if it is stored half a turn round. */
  readonly upsideDown?: boolean;
  /** What was trimmed off on the left. */
  readonly offsetX: number;
  /** What was trimmed off at the top. */
  readonly offsetY: number;
  /** The width before trimming. */
  readonly sourceWidth: number;
  /** The height before trimming. */
  readonly sourceHeight: number;
  /** The default anchor, as fractions of the untrimmed box. */
  readonly pivot: readonly [number, number];
  /** Texels for each unit of a sprite's default size. */
  readonly scale: number;
  /** How long it shows in a flipbook, if the file says. */
  readonly duration: number | undefined;
}

/** @internal */
export function plainFrame(x: number, y: number, width: number, height: number, page = 0): Frame {
  const untrimmed = { offsetX: 0, offsetY: 0, sourceWidth: width, sourceHeight: height };
  return { page, x, y, width, height, ...untrimmed, rotated: false, pivot: [0.5, 0.5], scale: 1, duration: undefined };
}

/** @internal Decoded images, kept so that a lost device can be refilled. A sheet and its grid atlas share them. */
export interface Pages {
  images: readonly Image[];
  /** By image: true if its file had premultiplied colours, which the browser then takes for straight ones. */
  premultiplied?: readonly boolean[];
  /** Where they came from, for messages. */
  readonly origin: string;
  users: number;
  /** Text is drawn on whole pixels where it can be. It is often thrown away, so it leaves the GPU as soon as no sprite has it. */
  readonly isText?: boolean;
}

/** @internal */
export function parseTextureOptions(options: TextureOptions, what: string): Required<TextureOptions> {
  knownKeys(options, ['filter', 'mipmaps'], what);
  return {
    filter: oneOf(options.filter ?? 'linear', ['linear', 'nearest'], 'filter'),
    mipmaps: flag(options.mipmaps ?? false, 'mipmaps'),
  };
}

/** @internal Counts the textures destroyed or updated, so that a frame need not ask each one. */
export const textureEdits = { count: 0 };

/** An image that sprites can show. Make one with `loadTexture`. It belongs to no scene and no renderer. */
export class Texture {
  /** The width of its image (an atlas's first), in texels. */
  readonly width: number;
  /** The height of its image (an atlas's first), in texels. */
  readonly height: number;
  /** How it is sampled. */
  readonly filter: 'linear' | 'nearest';
  /** Whether it has mipmaps. */
  readonly mipmaps: boolean;
  /** The pictures that a sprite's `frame` chooses among. A plain texture has one. */
  readonly frames: readonly Frame[];
  /** @internal */
  readonly pages: Pages;
  #destroyed = false;

  /** @internal */
  constructor(pages: Pages, frames: readonly Frame[], { filter, mipmaps }: Required<TextureOptions>) {
    pages.users++;
    this.pages = pages;
    this.frames = frames;
    ({ width: this.width, height: this.height } = pages.images[0] ?? frames[0]);
    this.filter = filter;
    this.mipmaps = mipmaps;
    const remedy = 'Make another, with the options that it should have';
    fixFields<Texture>(this, remedy, 'width', 'height', 'filter', 'mipmaps', 'frames');
    refuseWrites(Texture, 'Call destroy()');
  }

  /** @internal False for the marks. */
  get hasImage(): boolean {
    return this.pages.images.length > 0;
  }

  /** True after `destroy`. */
  get destroyed(): boolean {
    return this.#destroyed;
  }

  /**
   * Gives it new pixels of the same size, which are copied at once. A video is scaled to fit, and while it seeks or
   * waits for data the last picture stays.
   *
   * @example
   * renderer.start(scene, () => texture.update(video));
   */
  update(source: LiveSource): void {
    const { pages } = usableTexture(this, 'The texture');
    if (pages.images.length !== 1)
      fail(
        `The texture from ${pages.origin} has ${pages.images.length} images, and update needs one. Load a texture of your own.`,
      );
    const image = capture(source, this.width, this.height);
    if (!image) return;
    pages.images[0].close();
    pages.images = [image];
    pages.premultiplied = undefined;
    textureEdits.count++;
  }

  /** Frees its images now, and its GPU memory at each renderer's next frame. Sprites that have it are no longer drawn. */
  destroy(): void {
    if (this.#destroyed || !this.hasImage) return;
    this.#destroyed = true;
    textureEdits.count++;
    if (--this.pages.users === 0) for (const image of this.pages.images) image.close();
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Texture';
  }
}

/** @internal */
export function usableTexture(texture: unknown, what: string): Texture {
  if (!(texture instanceof Texture))
    fail(`${what} must be a Texture, not ${show(texture)}. Make one with await loadTexture(source).`);
  if (texture.destroyed) fail(`The texture from ${texture.pages.origin} has been destroyed. Load it again.`);
  return texture;
}
