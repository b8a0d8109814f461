// Textures on one device. They are uploaded when first drawn, and dropped when destroyed or long unused.
import mipmap from '../../shaders/mipmap.wgsl?raw';
import { LeveretError } from '../base/error.js';
import type { Gpu } from '../gpu/gpu.js';
import { TextureUsage } from '../gpu/memory.js';
import type { Texture } from '../texture/texture.js';

const FORMAT = 'rgba8unorm';
/** Each level needs the image padded to a multiple of its texel, which past this would waste too much. */
const HIGHEST_LEVEL = 6;

/** What has not been drawn for this many frames gives its memory back. */
export const IDLE_FRAMES = 600;

interface Image {
  readonly texture: GPUTexture;
  readonly bindings: GPUBindGroup;
  lastUsed: number;
}

export class Images {
  readonly #images = new Map<Texture, Image>();
  #frame = 0;
  #mipmapPipeline: GPURenderPipeline | undefined;

  /** `refused` outlives the device, so that each texture is reported once. */
  constructor(
    readonly gpu: Gpu,
    readonly layout: GPUBindGroupLayout,
    readonly refused: WeakSet<Texture>,
    readonly onError: (error: Error) => void,
  ) {}

  /** Undefined for a texture that can't be drawn. */
  bindings(texture: Texture): GPUBindGroup | undefined {
    if (texture.destroyed || this.refused.has(texture)) return undefined;
    const image = this.#images.get(texture) ?? this.#upload(texture);
    if (image) image.lastUsed = this.#frame;
    return image?.bindings;
  }

  nextFrame(): void {
    this.#frame++;
    this.#images.forEach(this.#dropIfUnwanted);
  }

  readonly #dropIfUnwanted = (image: Image, texture: Texture): void => {
    if (!texture.destroyed && !this.refused.has(texture) && this.#frame - image.lastUsed < IDLE_FRAMES) return;
    this.gpu.memory.free(image.texture);
    this.#images.delete(texture);
  };

  #refuse(texture: Texture, cause: string): undefined {
    this.refused.add(texture);
    this.onError(
      new LeveretError(
        `The texture from ${texture.pages.origin} ${cause}, so its sprites are not drawn. Scale it down or split it.`,
      ),
    );
  }

  #upload(source: Texture): Image | undefined {
    const { device, memory } = this.gpu;
    const { images } = source.pages;
    const [widest, tallest] = [
      Math.max(...images.map(({ width }) => width)),
      Math.max(...images.map(({ height }) => height)),
    ];
    const limit = device.limits.maxTextureDimension2D;
    if (Math.max(widest, tallest) > limit)
      return this.#refuse(source, `is ${widest} × ${tallest}, too big for this device, which takes ${limit} a side`);

    const roomiest = source.frames.reduce((side, { width, height }) => Math.max(side, Math.min(width, height)), 1);
    const topLevel = source.mipmaps ? Math.min(HIGHEST_LEVEL, Math.floor(Math.log2(roomiest))) : 0;
    const size = [...[widest, tallest].map((side) => Math.ceil(side / 2 ** topLevel) * 2 ** topLevel), images.length];
    const label = `leveret.texture.${source.pages.origin}`;
    const texture = memory.texture(
      {
        label,
        size,
        format: FORMAT,
        mipLevelCount: topLevel + 1,
        usage: TextureUsage.sampled | TextureUsage.copyDst | TextureUsage.attachment,
      },
      Math.round(4 * size[0] * size[1] * size[2] * (topLevel > 0 ? 4 / 3 : 1)),
      () => this.#refuse(source, 'does not fit in what is left of GPU memory'),
    );
    images.forEach((image, page) => {
      device.queue.copyExternalImageToTexture(
        { source: image },
        { texture, origin: [0, 0, page], premultipliedAlpha: true },
        [image.width, image.height],
      );
      memory.uploadedBytes += 4 * image.width * image.height;
    });
    if (topLevel > 0) this.#makeMipmaps(texture);

    const { filter } = source;
    const sampler = device.createSampler({
      label,
      magFilter: filter,
      minFilter: filter,
      mipmapFilter: source.mipmaps ? 'linear' : 'nearest',
    });
    const resources = [sampler, texture.createView({ label, dimension: '2d-array' })];
    const bindings = device.createBindGroup({
      label,
      layout: this.layout,
      entries: resources.map((resource, binding) => ({ binding, resource })),
    });
    const image = { texture, bindings, lastUsed: this.#frame };
    this.#images.set(source, image);
    return image;
  }

  #makeMipmaps(texture: GPUTexture): void {
    const { device } = this.gpu;
    const label = 'leveret.texture.mipmaps';
    if (!this.#mipmapPipeline) {
      const module = this.gpu.module('mipmap', mipmap);
      this.#mipmapPipeline = device.createRenderPipeline({
        label,
        layout: 'auto',
        vertex: { module },
        fragment: { module, targets: [{ format: FORMAT }] },
      });
    }
    const layout = this.#mipmapPipeline.getBindGroupLayout(0);
    const encoder = device.createCommandEncoder({ label });
    for (let page = 0; page < texture.depthOrArrayLayers; page++) {
      const viewOf = (level: number): GPUTextureView =>
        texture.createView({
          label,
          dimension: '2d',
          baseMipLevel: level,
          mipLevelCount: 1,
          baseArrayLayer: page,
          arrayLayerCount: 1,
        });
      for (let level = 1; level < texture.mipLevelCount; level++) {
        const pass = encoder.beginRenderPass({
          label,
          colorAttachments: [{ view: viewOf(level), loadOp: 'clear', storeOp: 'store' }],
        });
        pass.setPipeline(this.#mipmapPipeline);
        pass.setBindGroup(
          0,
          device.createBindGroup({ label, layout, entries: [{ binding: 0, resource: viewOf(level - 1) }] }),
        );
        pass.draw(3);
        pass.end();
      }
    }
    device.queue.submit([encoder.finish()]);
  }
}
