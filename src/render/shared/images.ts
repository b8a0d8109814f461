// Textures on one device. They go into a sheet when first drawn, and leave it when destroyed or long unused.
import { LeveretError, messageOf } from '../../base/error.js';
import { type Texture, textureEdits } from '../../texture/texture.js';
import { type Placement, powerOfTwoFor, Sheet, texelsOf, type TextureArrays } from './sheet.js';

/** What has not been drawn for this many frames gives its memory back. */
export const IDLE_FRAMES = 600;

/** A shared sheet's layers are at most the first of these a side, or the second once an image needs that. */
const USUAL_SIDE = 2048;
const LARGEST_SIDE = 4096;
/** 1 GiB: some drivers refuse a single texture of more. */
const MOST_TEXELS = 2 ** 28;

const sideOf = ({ pages }: Texture): number =>
  Math.max(...pages.images.map(({ width, height }) => Math.max(width, height)));

export class Images {
  /** Rises when a texture has left its place, or a sheet has been replaced. */
  version = 0;
  readonly #sheets = new Set<Sheet>();
  readonly #placements = new Map<Texture, Placement>();
  readonly #users = new Map<Texture, number>();
  /** The frame at which each lost its last user, oldest first. */
  readonly #idleSince = new Map<Texture, number>();
  #frame = 0;
  #edits = textureEdits.count;

  /** `refused` outlives the device, so that each texture is reported once. */
  constructor(
    readonly arrays: TextureArrays,
    readonly refused: WeakSet<Texture>,
    readonly onError: (error: Error) => void,
  ) {}

  retain(texture: Texture): void {
    this.#users.set(texture, (this.#users.get(texture) ?? 0) + 1);
    this.#idleSince.delete(texture);
  }

  release(texture: Texture): void {
    const users = this.#users.get(texture)! - 1;
    if (users > 0) return void this.#users.set(texture, users);
    this.#users.delete(texture);
    if (texture.pages.isText) this.#drop(texture);
    else if (this.#placements.has(texture)) this.#idleSince.set(texture, this.#frame);
  }

  /** Undefined for a texture that can't be drawn. */
  placementOf(texture: Texture): Placement | undefined {
    return this.#placements.get(texture);
  }

  /** Uploads those that are not in a sheet yet. */
  load(textures: readonly Texture[]): void {
    this.#followEdits();
    const drawable = textures.filter((texture) => this.#placements.has(texture) || this.#accepts(texture));
    const missing = (): Texture[] => drawable.filter((texture) => !this.#placements.has(texture));
    if (missing().length === 0) return;
    const side = missing().some((texture) => sideOf(texture) > USUAL_SIDE && sideOf(texture) <= LARGEST_SIDE)
      ? LARGEST_SIDE
      : USUAL_SIDE;
    for (const sheet of this.#sheets) if (sheet.shared && sheet.shelves.side < side) this.#dissolve(sheet);
    // Tallest first packs best.
    for (const texture of missing().sort((a, b) => b.height - a.height))
      this.#placements.set(texture, this.#place(texture, side));
    for (const sheet of this.#sheets) this.#commit(sheet);
    this.version++;
  }

  /** Uploads what has been updated, and lets go of what has been destroyed and of what nothing has used for long. */
  nextFrame(): void {
    this.#frame++;
    this.#followEdits();
    for (const [texture, since] of this.#idleSince) {
      if (this.#frame - since < IDLE_FRAMES) break;
      this.#drop(texture);
    }
    for (const sheet of this.#sheets) if (sheet.placements.size === 0 || sheet.isSparse) this.#dissolve(sheet);
  }

  #followEdits(): void {
    if (this.#edits === textureEdits.count) return;
    this.#edits = textureEdits.count;
    const updated = new Set<Sheet>();
    for (const [texture, placement] of this.#placements) {
      if (placement.images === texture.pages.images && !texture.destroyed) continue;
      if (texture.destroyed || !this.#users.has(texture)) this.#drop(texture);
      else updated.add(placement.sheet.refresh(placement));
    }
    for (const sheet of updated) this.#commit(sheet);
  }

  #commit(sheet: Sheet): void {
    sheet.commit(
      (fresh) => this.#exhausted(sheet, fresh),
      ({ texture }, error) => {
        this.#drop(texture);
        this.#refuse(texture, `could not be copied to the GPU (${messageOf(error)})`, 'Load it again');
      },
    );
  }

  #accepts(texture: Texture): boolean {
    if (texture.destroyed || this.refused.has(texture)) return false;
    const limit = this.arrays.mostSide;
    const tooBig = texture.pages.images.find(({ width, height }) => Math.max(width, height) > limit);
    if (tooBig)
      this.#refuse(
        texture,
        `is ${tooBig.width} × ${tooBig.height}, too big for this device, which takes ${limit} a side`,
      );
    return !tooBig;
  }

  #place(texture: Texture, side: number): Placement {
    const { arrays } = this;
    const placeIn = (sheet: Sheet): Placement | undefined => {
      const placement = sheet.place(texture);
      if (placement) this.#sheets.add(sheet);
      return placement;
    };
    for (const sheet of this.#sheets) {
      const placement = sheet.shared && placeIn(sheet);
      if (placement) return placement;
    }
    return (
      placeIn(new Sheet(arrays, side, Math.min(arrays.mostLayers, MOST_TEXELS / side ** 2), true)) ??
      placeIn(new Sheet(arrays, powerOfTwoFor(sideOf(texture)), arrays.mostLayers, false))!
    );
  }

  #drop(texture: Texture): void {
    const placement = this.#placements.get(texture);
    placement?.sheet.remove(placement);
    this.#placements.delete(texture);
    this.#idleSince.delete(texture);
    this.version++;
  }

  /** Those of its textures that are still drawn are packed anew when they next are. */
  #dissolve(sheet: Sheet): void {
    for (const { texture } of sheet.placements) this.#drop(texture);
    this.#sheets.delete(sheet);
    sheet.destroy();
  }

  /** Gives up the larger half of what was new, and tries the rest again. */
  #exhausted(sheet: Sheet, fresh: readonly Placement[]): void {
    if (!this.#sheets.has(sheet)) return;
    this.#dissolve(sheet);
    const largest = fresh.toSorted((a, b) => texelsOf(b) - texelsOf(a));
    for (const { texture } of largest.slice(0, Math.ceil(fresh.length / 2)))
      this.#refuse(texture, 'does not fit in what is left of GPU memory');
  }

  #refuse(texture: Texture, cause: string, remedy = 'Scale it down or split it'): void {
    this.refused.add(texture);
    const message = `The texture from ${texture.pages.origin} ${cause}, so its sprites are not drawn. ${remedy}.`;
    // The handler may do anything, so it waits until the sheets are in order.
    queueMicrotask(() => this.onError(new LeveretError(message)));
  }
}
