// The textures that pictures lie in between passes. Passes run in order, so one that is given back can be taken again at once.

import type { Format, PassDevice, PictureTexture, Size } from './passes.js';

/** A spare one is freed after so many frames. */
const MOST_IDLE = 30;
/** While a layer's size is animated, each frame leaves spares that nothing will ask for again. Past this many, they go at once. */
const MOST_SPARES = 24;

export class Pool {
  #spares: { texture: PictureTexture; since: number }[] = [];
  #frame = 0;

  constructor(readonly device: Pick<PassDevice<unknown>, 'create' | 'free'>) {}

  take(size: Size, format: Format): PictureTexture {
    const at = this.#spares.findLastIndex(
      ({ texture }) => texture.format === format && texture.size[0] === size[0] && texture.size[1] === size[1],
    );
    return at < 0 ? this.device.create(size, format) : this.#spares.splice(at, 1)[0].texture;
  }

  give(texture: PictureTexture): void {
    this.#spares.push({ texture, since: this.#frame });
  }

  nextFrame(): void {
    this.trim(this.#spares.length > MOST_SPARES ? 0 : MOST_IDLE);
    this.#frame++;
  }

  /** Frees those that have been spare for more frames than this. */
  trim(frames: number): void {
    const isOld = ({ since }: { since: number }): boolean => this.#frame - since > frames;
    if (!this.#spares.some(isOld)) return;
    for (const spare of this.#spares) if (isOld(spare)) this.device.free(spare.texture);
    this.#spares = this.#spares.filter((spare) => !isOld(spare));
  }
}
