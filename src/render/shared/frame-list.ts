// The frames of a scene's textures, as they lie in one device's sheets.
import { TrackedArray } from '../../base/tracked-array.js';
import { type FrameSet, type Materials, sizeOf, trimOf } from '../../scene/store/materials.js';
import { packStruct } from '../../scene/store/struct.js';
import type { Frame, Texture } from '../../texture/texture.js';
import type { Images } from './images.js';
import type { Placement, Sheet } from './sheet.js';

/** The shaders' `Frame`. `turns` is how many quarter turns clockwise it is stored, from 0 to 3. */
export const FRAME_FIELDS = { rect: 4, trim: 4, size: 2, pivot: 2, layer: 1, turns: 1, soft_sides: 1 } as const;
/** With the padding. */
const FLOATS = 16;

function packFrame(frame: Frame, placement: Placement | undefined): number[] {
  const { x, y, width, height, rotated, offsetX, offsetY } = frame;
  const page = placement?.rectangles[frame.page] ?? { x: 0, y: 0, layer: 0 };
  const filtered = placement?.texture.filter === 'linear';
  // Where transparent texels were trimmed off, the filter's fade into them has to be put back.
  const trimmed = [
    offsetX > 0,
    offsetY > 0,
    offsetX + width < frame.sourceWidth,
    offsetY + height < frame.sourceHeight,
  ];
  return packStruct(FRAME_FIELDS, {
    rect: [page.x + x, page.y + y, width, height],
    trim: trimOf(frame),
    size: sizeOf(frame),
    pivot: frame.pivot,
    layer: page.layer,
    turns: rotated ? (frame.counterclockwise ? 3 : 1) : frame.upsideDown ? 2 : 0,
    soft_sides: filtered && width * height > 0 ? trimmed.reduce((bits, side, at) => bits | (Number(side) << at), 0) : 0,
  });
}

/** The marks, like no texture at all, need no sheet. */
const imageOf = ({ texture }: FrameSet): Texture | undefined => (texture?.hasImage ? texture : undefined);

export class FrameList {
  readonly frames = new TrackedArray(Float32Array);
  /** The one sheet that has every texture, `null` if there are none, or undefined if it takes `sheetOf` to tell. */
  onlySheet: Sheet | null | undefined = null;
  readonly #placements = new Map<FrameSet, Placement | undefined>();
  #materialsVersion = -1;
  #imagesVersion = -1;

  constructor(
    readonly materials: Materials,
    readonly images: Images,
  ) {}

  /** `null` for a frame set without an image, and undefined for one that can't be drawn. */
  sheetOf(frameSet: FrameSet): Sheet | null | undefined {
    return imageOf(frameSet) ? this.#placements.get(frameSet)?.sheet : null;
  }

  /** Has the scene's textures uploaded. Returns true if anything has changed. */
  sync(): boolean {
    const { materials, images } = this;
    if (materials.version === this.#materialsVersion && images.version === this.#imagesVersion) return false;
    const frameSets = [...materials.frameSets.values()];
    for (const frameSet of this.#placements.keys())
      if (materials.frameSets.get(frameSet.texture) !== frameSet) this.#forget(frameSet);
    images.load(frameSets.flatMap((frameSet) => imageOf(frameSet) ?? []));
    const sheets = new Set<Sheet | undefined>();
    for (const frameSet of frameSets) {
      const texture = imageOf(frameSet);
      const placement = texture && images.placementOf(texture);
      const isNew = !this.#placements.has(frameSet);
      if (texture) sheets.add(placement?.sheet);
      if (texture && isNew) images.retain(texture);
      if (!isNew && this.#placements.get(frameSet) === placement) continue;
      this.#placements.set(frameSet, placement);
      frameSet.frames.forEach((frame, at) =>
        this.frames.write((frameSet.firstFrame + at) * FLOATS, packFrame(frame, placement)),
      );
    }
    this.onlySheet = sheets.size === 0 ? null : sheets.size === 1 ? [...sheets][0] : undefined;
    [this.#materialsVersion, this.#imagesVersion] = [materials.version, images.version];
    return true;
  }

  destroy(): void {
    for (const frameSet of this.#placements.keys()) this.#forget(frameSet);
  }

  #forget(frameSet: FrameSet): void {
    this.#placements.delete(frameSet);
    if (imageOf(frameSet)) this.images.release(frameSet.texture!);
  }
}
