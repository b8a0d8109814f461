// One array texture that holds the images of many textures, so that their sprites can share a draw call.
import { fail } from '../../base/error.js';
import { topLevelOf } from '../../scene/store/features.js';
import type { Image } from '../../texture/pixels.js';
import type { Texture } from '../../texture/texture.js';
import { type Rectangle, Shelves } from './shelves.js';

/** A sheet of no more texels than this is not worth repacking. */
const SMALL = 2 ** 18;

/** Where one texture's pages lie. */
export interface Placement {
  readonly sheet: Sheet;
  readonly texture: Texture;
  readonly rectangles: readonly Rectangle[];
  readonly topLevel: number;
  /** Those that it has, or is about to be given. */
  images: readonly Image[];
}

export type Size = readonly [width: number, height: number, layers: number, levels: number];

export interface MipmapRequest {
  readonly rectangle: Rectangle;
  readonly topLevel: number;
}

/** A back end's array texture, of premultiplied colours. */
export interface TextureArray {
  upload(image: Image, rectangle: Rectangle, premultiply: boolean): void;
  makeMipmaps(requests: readonly MipmapRequest[]): void;
  destroy(): void;
}

export interface TextureArrays {
  readonly mostSide: number;
  readonly mostLayers: number;
  /** It starts with what `previous` has. `onFailure` is called, perhaps later, if there is no memory for it. */
  create(size: Size, previous: TextureArray | undefined, onFailure: () => void): TextureArray;
}

export const bytesOf = ([width, height, layers, levels]: Size): number =>
  Math.round(4 * width * height * layers * (levels > 1 ? 4 / 3 : 1));

export const powerOfTwoFor = (length: number): number => 2 ** Math.ceil(Math.log2(length));

export const texelsOf = ({ rectangles }: Placement): number =>
  rectangles.reduce((sum, { width, height }) => sum + width * height, 0);

export class Sheet {
  readonly placements = new Set<Placement>();
  readonly shelves: Shelves;
  #fresh: Placement[] = [];
  array: TextureArray | undefined;
  #size: Size = [0, 0, 0, 0];
  #texels = 0;
  #mostTexels = 0;

  /** One that is not `shared` is for a texture too large to go with others. */
  constructor(
    readonly arrays: TextureArrays,
    side: number,
    mostLayers: number,
    readonly shared: boolean,
  ) {
    this.shelves = new Shelves(side, mostLayers);
  }

  /** True if most of what it was made for has gone. */
  get isSparse(): boolean {
    return this.#mostTexels > SMALL && 4 * this.#texels < this.#mostTexels;
  }

  /** True if it is one frame from edge to edge, which the simplest shader can draw. */
  get isOneFrame(): boolean {
    if (this.placements.size !== 1) return false;
    const [{ texture }] = this.placements;
    if (texture.frames.length !== 1) return false;
    const [{ width, height }] = texture.frames;
    return width === this.#size[0] && height === this.#size[1] && this.#size[2] === 1;
  }

  /** Finds room for all its pages, or for none. `commit` uploads them. */
  place(texture: Texture): Placement | undefined {
    const topLevel = topLevelOf(texture);
    const rectangles: Rectangle[] = [];
    for (const { width, height } of texture.pages.images) {
      const rectangle = this.shelves.take(width, height, 2 ** topLevel);
      if (!rectangle) {
        for (const taken of rectangles) this.shelves.give(taken);
        return undefined;
      }
      rectangles.push(rectangle);
    }
    const placement = { sheet: this, texture, rectangles, topLevel, images: texture.pages.images };
    this.placements.add(placement);
    this.#fresh.push(placement);
    this.#mostTexels = Math.max(this.#mostTexels, (this.#texels += texelsOf(placement)));
    return placement;
  }

  /** Has `commit` upload its pages again. */
  refresh(placement: Placement): this {
    placement.images = placement.texture.pages.images;
    this.#fresh.push(placement);
    return this;
  }

  remove(placement: Placement): void {
    this.placements.delete(placement);
    this.#texels -= texelsOf(placement);
    for (const rectangle of placement.rectangles) this.shelves.give(rectangle);
  }

  /** `onFailure` is given what was new, if there turns out to be no memory for it. */
  commit(
    onFailure: (fresh: readonly Placement[]) => void,
    onUnreadable: (placement: Placement, error: unknown) => void,
  ): void {
    const fresh = this.#fresh;
    if (fresh.length === 0) return;
    this.#fresh = [];
    const array = this.#grow(fresh, () => onFailure(fresh));
    for (const placement of fresh) {
      const { images, premultiplied } = placement.texture.pages;
      try {
        // Some browsers only warn of this.
        if (images.some(({ width }) => width === 0)) fail('its image has been closed');
        images.forEach((image, page) => array.upload(image, placement.rectangles[page], !premultiplied?.[page]));
      } catch (error) {
        onUnreadable(placement, error);
      }
    }
    const requests = fresh.flatMap(({ rectangles, topLevel }) =>
      topLevel > 0 ? rectangles.map((rectangle) => ({ rectangle, topLevel })) : [],
    );
    if (requests.length > 0) array.makeMipmaps(requests);
  }

  destroy(): void {
    this.array?.destroy();
  }

  #sizeFor(fresh: readonly Placement[]): Size {
    let [width, height, layers, levels] = this.#size;
    for (const { rectangles, topLevel } of fresh) {
      levels = Math.max(levels, topLevel + 1);
      for (const rectangle of rectangles) {
        width = Math.max(width, rectangle.x + rectangle.width);
        height = Math.max(height, rectangle.y + rectangle.height);
        layers = Math.max(layers, rectangle.layer + 1);
      }
    }
    if ([width, height, layers, levels].every((length, at) => length === this.#size[at])) return this.#size;
    if (layers > this.#size[2])
      layers = Math.min(Math.max(layers, Math.ceil(1.25 * this.#size[2])), this.shelves.mostLayers);
    // With sides that are powers of two, a texel's centre is exact, so a clamped sample takes in nothing of a neighbour.
    const snug = !this.shared || (!this.array && fresh.length === 1 && fresh[0].rectangles.length === 1);
    return snug ? [width, height, layers, levels] : [powerOfTwoFor(width), powerOfTwoFor(height), layers, levels];
  }

  #grow(fresh: readonly Placement[], onFailure: () => void): TextureArray {
    const [previous, size] = [this.array, this.#sizeFor(fresh)];
    if (previous && size === this.#size) return previous;
    this.#size = size;
    this.array = this.arrays.create(size, previous, onFailure);
    previous?.destroy();
    return this.array;
  }
}
