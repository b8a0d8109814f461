// The drawing pipelines of one device, each made when it is first needed.
import align from '../../../../shaders/render/webgpu/draw/align.wgsl?raw';
import draw from '../../../../shaders/render/webgpu/draw/draw.wgsl?raw';
import marks from '../../../../shaders/render/webgpu/draw/marks.wgsl?raw';
import type { Blend } from '../../../scene/store/blend.js';
import { MANY_SPECKS, quadIndices } from '../../shared/quads.js';
import { bufferLayout, DYNAMIC_WORD, Visibility } from '../device/bindings.js';
import { READ } from '../device/fixed-kernels.js';
import type { Gpu } from '../device/gpu.js';
import { BufferUsage, UNIFORM } from '../device/memory.js';
import type { Run } from './runs.js';
import { PRELUDE, SPRITE_BINDINGS } from './shader-prelude.js';
import { type Shading, shadingFor } from './shading.js';

const OVER: GPUBlendComponent = { srcFactor: 'one', dstFactor: 'one-minus-src-alpha' };
const SUM: GPUBlendComponent = { srcFactor: 'one', dstFactor: 'one' };

/** For premultiplied colours. */
const BLENDS: Record<Blend, GPUBlendState> = {
  normal: { color: OVER, alpha: OVER },
  add: { color: SUM, alpha: SUM },
  multiply: { color: { srcFactor: 'dst', dstFactor: 'one-minus-src-alpha' }, alpha: OVER },
  screen: { color: { srcFactor: 'one', dstFactor: 'one-minus-src' }, alpha: OVER },
};

/**
 * No one blend state multiplies over a see-through target, but on the target as seen over white the usual one is exact.
 * So a run of `multiply` there comes between two draws, which add the white that shows through and take it away again.
 */
const WHITE: GPUBlendComponent = { srcFactor: 'one-minus-dst-alpha', dstFactor: 'one' };
const KEEP: GPUBlendComponent = { srcFactor: 'zero', dstFactor: 'one' };

/** Every device takes dynamic offsets that are multiples of this. */
export const RUN_NUMBER_STRIDE = 256;

export const isSrgb = (format: GPUTextureFormat): boolean => format.endsWith('-srgb');

export class Pipelines {
  readonly drawLayout: GPUBindGroupLayout;
  readonly imageLayout: GPUBindGroupLayout;
  readonly quads: GPUBuffer;
  #runNumbers: GPUBuffer | undefined;
  #drawModule: GPUShaderModule | undefined;
  readonly #draws = new Map<string, GPURenderPipeline>();
  readonly #drawsByFeatures = new Map<string, GPURenderPipeline>();

  constructor(readonly gpu: Gpu) {
    const { device, memory } = gpu;
    this.drawLayout = bufferLayout(device, 'draw.layout', Visibility.vertex, [...SPRITE_BINDINGS, READ, DYNAMIC_WORD]);
    this.imageLayout = device.createBindGroupLayout({
      label: 'leveret.image.layout',
      entries: [
        { binding: 0, visibility: Visibility.vertex | Visibility.fragment, texture: { viewDimension: '2d-array' } },
        { binding: 1, visibility: Visibility.fragment, sampler: {} },
        { binding: 2, visibility: Visibility.fragment, sampler: {} },
      ],
    });
    const indices = quadIndices();
    this.quads = memory.buffer('draw.quads', indices.byteLength, BufferUsage.index | BufferUsage.copyDst);
    memory.write(this.quads, 0, indices);
  }

  /** The numbers 0, 1, 2…, `RUN_NUMBER_STRIDE` apart, for this many runs. Other scenes' draws may have the buffer that it outgrew. */
  runNumbers(runs: number): GPUBuffer {
    const { memory } = this.gpu;
    if (this.#runNumbers && this.#runNumbers.size >= RUN_NUMBER_STRIDE * runs) return this.#runNumbers;
    this.#runNumbers = memory.buffer('draw.runs', 2 * RUN_NUMBER_STRIDE * runs, UNIFORM);
    const words = new Uint32Array(this.#runNumbers.size / 4).map((_, at) => (4 * at) / RUN_NUMBER_STRIDE);
    memory.write(this.#runNumbers, 0, words);
    return this.#runNumbers;
  }

  /** `channel` is from 1 to 3 for a run that is drawn by channel. */
  draw(
    format: GPUTextureFormat,
    { blend, features, sheet, count }: Run,
    channel: number,
    usesPixels: boolean,
  ): GPURenderPipeline {
    const specks = count >= MANY_SPECKS;
    const key = `${format} ${blend} ${features} ${sheet?.isOneFrame} ${specks} ${channel} ${usesPixels}`;
    if (!this.#drawsByFeatures.has(key))
      this.#drawsByFeatures.set(
        key,
        this.#draw(format, blend, channel, shadingFor(features, blend === 'normal', specks, sheet), usesPixels),
      );
    return this.#drawsByFeatures.get(key)!;
  }

  /** The draws that go before and after a run of `multiply` on a see-through target. */
  whitening(format: GPUTextureFormat): readonly GPURenderPipeline[] {
    const module = this.#module;
    return (['add', 'reverse-subtract'] as const).map((operation) => {
      const label = `leveret.draw.${format}.white.${operation}`;
      const targets = [{ format, blend: { color: { ...WHITE, operation }, alpha: KEEP } }];
      const stages = {
        vertex: { module, entryPoint: 'cover_vertex' },
        fragment: { module, entryPoint: 'cover_fragment', targets },
      };
      if (!this.#draws.has(label))
        this.#draws.set(label, this.gpu.device.createRenderPipeline({ label, layout: 'auto', ...stages }));
      return this.#draws.get(label)!;
    });
  }

  get #module(): GPUShaderModule {
    const { device, fixed } = this.gpu;
    // Compatibility mode has no linear interpolation. With w at 1 the default gives the same, for a division a pixel.
    const code = device.features.has('core-features-and-limits') ? draw : draw.replaceAll('@interpolate(linear)', '');
    return (this.#drawModule ??= fixed.module('draw', PRELUDE + marks + align + code));
  }

  #draw(
    format: GPUTextureFormat,
    blend: Blend,
    channel: number,
    { stage, vertex, fragment }: Shading,
    usesPixels: boolean,
  ): GPURenderPipeline {
    const key = [format, blend, channel, usesPixels, stage, ...Object.values({ ...vertex, ...fragment })].join('.');
    let pipeline = this.#draws.get(key);
    if (pipeline) return pipeline;
    const { device } = this.gpu;
    const label = `leveret.draw.${key}`;
    const module = this.#module;
    pipeline = device.createRenderPipeline({
      label,
      layout: device.createPipelineLayout({
        label,
        bindGroupLayouts:
          stage === 'plain' || stage === 'marked' ? [this.drawLayout] : [this.drawLayout, this.imageLayout],
      }),
      vertex: {
        module,
        entryPoint: `${stage === 'plain' ? 'whole' : stage}_vertex`,
        constants: { ...vertex, by_channel: Number(channel > 0), uses_pixels: Number(usesPixels) },
      },
      fragment: {
        module,
        entryPoint: `${stage}_fragment`,
        constants: { ...fragment, only_channel: channel, srgb: Number(isSrgb(format)) },
        targets: [{ format, blend: BLENDS[blend], writeMask: channel > 0 ? 1 << (channel - 1) : undefined }],
      },
    });
    this.#draws.set(key, pipeline);
    return pipeline;
  }
}
