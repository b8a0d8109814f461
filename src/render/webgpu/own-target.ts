// A texture that the caller draws into with `encode`. What is made for it is kept from frame to frame.
import { fail, show } from '../../base/error.js';
import type { Viewport } from '../shared/view-floats.js';
import { TextureUsage } from './device/memory.js';

const targets = new WeakMap<GPUTexture, OwnTarget>();

export class OwnTarget {
  readonly view: GPUTextureView;
  readonly format: GPUTextureFormat;
  readonly #pixels: readonly [number, number];
  #viewport: { ratio: number; viewport: Viewport } | undefined;

  constructor(texture: GPUTexture) {
    if (typeof (texture as Partial<GPUTexture> | null)?.createView !== 'function')
      fail(`encode's target must be a GPUTexture, not ${show(texture)}. Give the texture itself, not a view of it.`);
    if (!(texture.usage & TextureUsage.attachment) || texture.sampleCount !== 1) {
      fail(
        `encode's target has usage ${texture.usage} and ${texture.sampleCount} samples. Create it with RENDER_ATTACHMENT and one sample.`,
      );
    }
    this.view = texture.createView({
      label: 'leveret.frame.target',
      dimension: '2d',
      mipLevelCount: 1,
      arrayLayerCount: 1,
    });
    this.format = texture.format;
    this.#pixels = [texture.width, texture.height];
  }

  viewportAt(ratio: number): Viewport {
    const pixels = this.#pixels;
    if (this.#viewport?.ratio !== ratio)
      this.#viewport = { ratio, viewport: { size: [pixels[0] / ratio, pixels[1] / ratio], pixels } };
    return this.#viewport.viewport;
  }
}

export function ownTarget(texture: GPUTexture): OwnTarget {
  if (!targets.has(texture)) targets.set(texture, new OwnTarget(texture));
  return targets.get(texture)!;
}
