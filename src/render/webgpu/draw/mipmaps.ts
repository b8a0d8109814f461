import mipmap from '../../../../shaders/render/webgpu/draw/mipmap.wgsl?raw';
import type { MipmapRequest } from '../../shared/sheet.js';
import type { Gpu } from '../device/gpu.js';

const label = 'leveret.texture.mipmaps';

export class Mipmaps {
  #pipeline: GPURenderPipeline | undefined;

  constructor(readonly gpu: Gpu) {}

  /** Fills the levels of these parts of a texture, and leaves the rest of it alone. */
  make(texture: GPUTexture, requests: readonly MipmapRequest[]): void {
    const { device } = this.gpu;
    const pipeline = (this.#pipeline ??= this.#compile(texture.format));
    const layout = pipeline.getBindGroupLayout(0);
    const encoder = device.createCommandEncoder({ label });
    for (const layer of new Set(requests.map(({ rectangle }) => rectangle.layer))) {
      const viewOf = (level: number): GPUTextureView =>
        texture.createView({
          label,
          dimension: '2d',
          baseMipLevel: level,
          mipLevelCount: 1,
          baseArrayLayer: layer,
          arrayLayerCount: 1,
        });
      for (let level = 1; ; level++) {
        const due = requests.filter(({ rectangle, topLevel }) => rectangle.layer === layer && topLevel >= level);
        if (due.length === 0) break;
        const pass = encoder.beginRenderPass({
          label,
          colorAttachments: [{ view: viewOf(level), loadOp: 'load', storeOp: 'store' }],
        });
        const finer = texture.createView({ label, dimension: '2d-array', baseMipLevel: level - 1, mipLevelCount: 1 });
        pass.setPipeline(pipeline);
        pass.setBindGroup(0, device.createBindGroup({ label, layout, entries: [{ binding: 0, resource: finer }] }));
        for (const { rectangle } of due) {
          pass.setScissorRect(
            rectangle.x >> level,
            rectangle.y >> level,
            rectangle.width >> level,
            rectangle.height >> level,
          );
          pass.draw(3, 1, 0, layer);
        }
        pass.end();
      }
    }
    device.queue.submit([encoder.finish()]);
  }

  #compile(format: GPUTextureFormat): GPURenderPipeline {
    const module = this.gpu.fixed.module('mipmap', mipmap);
    return this.gpu.device.createRenderPipeline({
      label,
      layout: 'auto',
      vertex: { module },
      fragment: { module, targets: [{ format }] },
    });
  }
}
