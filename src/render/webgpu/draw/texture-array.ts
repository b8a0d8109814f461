import { drawable, type Image, Pixels } from '../../../texture/pixels.js';
import { bytesOf, type MipmapRequest, type Size, type TextureArray, type TextureArrays } from '../../shared/sheet.js';
import type { Rectangle } from '../../shared/shelves.js';
import type { Gpu } from '../device/gpu.js';
import { TextureUsage } from '../device/memory.js';
import { Mipmaps } from './mipmaps.js';

const label = 'leveret.texture.sheet';

export class GpuTextureArray implements TextureArray {
  readonly #texture: GPUTexture;
  /** Without mipmaps, and with. */
  readonly #bindings: GPUBindGroup[] = [];

  constructor(
    readonly gpu: Gpu,
    readonly mipmaps: Mipmaps,
    size: Size,
    previous: GpuTextureArray | undefined,
    onFailure: () => void,
  ) {
    const { device, memory } = gpu;
    const usage = TextureUsage.sampled | TextureUsage.copySrc | TextureUsage.copyDst | TextureUsage.attachment;
    // Compatibility mode would take a texture of one layer for no array.
    const descriptor = {
      label,
      size: size.slice(0, 3),
      format: 'rgba8unorm',
      mipLevelCount: size[3],
      usage,
      textureBindingViewDimension: '2d-array',
    } as const;
    const texture = (this.#texture = memory.texture(descriptor, bytesOf(size), onFailure));
    if (!previous) return;
    const old = previous.#texture;
    const encoder = device.createCommandEncoder({ label });
    for (let mipLevel = 0; mipLevel < old.mipLevelCount; mipLevel++)
      encoder.copyTextureToTexture({ texture: old, mipLevel }, { texture, mipLevel }, [
        old.width >> mipLevel,
        old.height >> mipLevel,
        old.depthOrArrayLayers,
      ]);
    device.queue.submit([encoder.finish()]);
  }

  upload(source: Image, { x, y, layer }: Rectangle, premultipliedAlpha: boolean): void {
    const { device, memory } = this.gpu;
    const [destination, size] = [{ texture: this.#texture, origin: [x, y, layer] }, [source.width, source.height, 1]];
    if (source instanceof Pixels)
      device.queue.writeTexture(
        destination,
        premultipliedAlpha ? source.premultiplied() : source.data,
        { bytesPerRow: 4 * source.width },
        size,
      );
    else
      device.queue.copyExternalImageToTexture(
        { source: drawable(source) },
        { ...destination, premultipliedAlpha },
        size,
      );
    this.gpu.imageUploads++;
    memory.uploadedBytes += 4 * source.width * source.height;
  }

  makeMipmaps(requests: readonly MipmapRequest[]): void {
    this.mipmaps.make(this.#texture, requests);
  }

  bindings(layout: GPUBindGroupLayout, mipmapped: boolean): GPUBindGroup {
    return (this.#bindings[Number(mipmapped)] ??= this.#bind(layout, mipmapped));
  }

  destroy(): void {
    this.gpu.memory.free(this.#texture);
  }

  #bind(layout: GPUBindGroupLayout, mipmapped: boolean): GPUBindGroup {
    const { device } = this.gpu;
    const samplers = (['linear', 'nearest'] as const).map((filter) =>
      device.createSampler({
        label,
        magFilter: filter,
        minFilter: filter,
        mipmapFilter: mipmapped ? 'linear' : 'nearest',
      }),
    );
    const view = this.#texture.createView({ label, dimension: '2d-array', mipLevelCount: mipmapped ? undefined : 1 });
    return device.createBindGroup({
      label,
      layout,
      entries: [view, ...samplers].map((resource, binding) => ({ binding, resource })),
    });
  }
}

export function textureArraysOf(gpu: Gpu): TextureArrays {
  const mipmaps = new Mipmaps(gpu);
  return {
    mostSide: gpu.device.limits.maxTextureDimension2D,
    mostLayers: gpu.device.limits.maxTextureArrayLayers,
    create: (size, previous, onFailure) =>
      new GpuTextureArray(gpu, mipmaps, size, previous as GpuTextureArray | undefined, onFailure),
  };
}
