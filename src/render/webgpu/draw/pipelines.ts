// The pipelines of one device that draw or splat sprites, each made when it is first needed.
import align from '../../../../shaders/render/webgpu/draw/align.wgsl?raw';
import cover from '../../../../shaders/render/webgpu/draw/cover.wgsl?raw';
import draw from '../../../../shaders/render/webgpu/draw/draw.wgsl?raw';
import light from '../../../../shaders/render/webgpu/draw/light.wgsl?raw';
import marks from '../../../../shaders/render/webgpu/draw/marks.wgsl?raw';
import order from '../../../../shaders/render/webgpu/draw/order.wgsl?raw';
import shading from '../../../../shaders/render/webgpu/draw/shading.wgsl?raw';
import splat from '../../../../shaders/render/webgpu/draw/splat.wgsl?raw';
import type { Blend } from '../../../scene/store/blend.js';
import { Feature } from '../../../scene/store/features.js';
import { MANY_SPECKS, quadIndices } from '../../shared/quads.js';
import { RecordLayout } from '../compute/record-layout.js';
import { bufferLayout, DYNAMIC_WORD, Visibility } from '../device/bindings.js';
import { READ, WRITE } from '../device/fixed-kernels.js';
import { Gpu } from '../device/gpu.js';
import { BufferUsage, UNIFORM } from '../device/memory.js';
import { declareConstants } from '../device/wgsl.js';
import type { Run } from './runs.js';
import { PRELUDE, SPRITE_BINDINGS, VIEW } from './shader-prelude.js';
import { type DrawStyle, shadingFor, splattingFor } from './shading.js';
import { isFloat, isSrgb } from './target.js';
import { type GpuTextureArray, textureArraysOf } from './texture-array.js';

const OVER: GPUBlendComponent = { srcFactor: 'one', dstFactor: 'one-minus-src-alpha' };
const SUM: GPUBlendComponent = { srcFactor: 'one', dstFactor: 'one' };

/** For premultiplied colours. */
export const BLENDS: Record<Blend, GPUBlendState> = {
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

/** No splat is more than `LARGEST_SPLAT` pixels across. splats.ts fills `Job`. */
const SPLATTING = `${declareConstants({ LARGEST_SPLAT: 8 })}struct Job { run: u32, first_thread: u32, unit: u32, width: u32 }\n`;
const SHADING = PRELUDE + marks + align + shading;

export class Pipelines {
  readonly drawLayout: GPUBindGroupLayout;
  readonly quads: GPUBuffer;
  readonly #imageLayout: GPUBindGroupLayout;
  #runNumbers: GPUBuffer | undefined;
  readonly #made = new Map<string, unknown>();

  constructor(readonly gpu: Gpu) {
    const { device, memory } = gpu;
    const { vertex, fragment, compute } = Visibility;
    this.drawLayout = bufferLayout(device, 'draw.layout', vertex, [...SPRITE_BINDINGS, READ, DYNAMIC_WORD]);
    this.#imageLayout = device.createBindGroupLayout({
      label: 'leveret.image.layout',
      entries: [
        { binding: 0, visibility: vertex | fragment | compute, texture: { viewDimension: '2d-array' } },
        { binding: 1, visibility: fragment | compute, sampler: {} },
        { binding: 2, visibility: fragment | compute, sampler: {} },
      ],
    });
    const indices = quadIndices();
    this.quads = memory.buffer('draw.quads', indices.byteLength, BufferUsage.index | BufferUsage.copyDst);
    memory.write(this.quads, 0, indices);
  }

  get splatLayout(): GPUBindGroupLayout {
    const types = [...SPRITE_BINDINGS, READ, READ, 'uniform', WRITE, WRITE, 'uniform'] as const;
    return this.#once('splat.layout', (name) => bufferLayout(this.gpu.device, name, Visibility.compute, types));
  }

  get lightLayout(): GPUBindGroupLayout {
    return this.#once('light.layout', (name) =>
      bufferLayout(this.gpu.device, name, Visibility.fragment, ['uniform', READ, 'uniform']),
    );
  }

  imageBindings({ sheet, features }: Run): GPUBindGroup | undefined {
    return (sheet?.array as GpuTextureArray | undefined)?.bindings(
      this.#imageLayout,
      (features & Feature.mipmaps) !== 0,
    );
  }

  /** For a splatting kernel that has no use for one. */
  get noImage(): GPUBindGroup {
    return this.#once('no image', () =>
      (textureArraysOf(this.gpu).create([1, 1, 1, 1], undefined, () => {}) as GpuTextureArray).bindings(
        this.#imageLayout,
        false,
      ),
    );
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
  draw(style: DrawStyle, run: Run, channel: number): GPURenderPipeline {
    const { format, uses, layout } = style;
    const { device } = this.gpu;
    const splatted = run.light !== undefined;
    const { stage, vertex, fragment } = shadingFor(run, style, run.count >= MANY_SPECKS && !splatted);
    Object.assign(fragment, { only_channel: channel, srgb: Number(isSrgb(format)) });
    Object.assign(vertex, {
      by_channel: Number(channel > 0),
      uses,
      flashes: Number((run.features & Feature.flash) !== 0),
      fine_alpha: Number(splatted || isFloat(format)),
      dithers: Number(splatted && !isFloat(format) && !isSrgb(format)),
    });
    const key = ['draw', format, layout.columns, run.blend, stage, ...Object.values({ ...vertex, ...fragment })].join(
      '.',
    );
    return this.#once(key, () => {
      // Compatibility mode has no linear interpolation. With w at 1 the default gives the same, for a division a pixel.
      const code = device.features.has('core-features-and-limits') ? draw : draw.replaceAll('@interpolate(linear)', '');
      const module = this.#module('draw', layout, SHADING + code);
      const targets = [{ format, blend: BLENDS[run.blend], writeMask: channel > 0 ? 1 << (channel - 1) : undefined }];
      const sampled = stage !== 'plain' && stage !== 'marked' && stage !== 'dot';
      return device.createRenderPipeline({
        ...this.#described(key, this.drawLayout, ...(sampled ? [this.#imageLayout] : [])),
        vertex: { module, entryPoint: `${stage === 'plain' ? 'whole' : stage}_vertex`, constants: vertex },
        fragment: { module, entryPoint: `${stage}_fragment`, constants: fragment, targets },
      });
    });
  }

  splat(style: DrawStyle, run: Run): GPUComputePipeline {
    const { format, opaque, uses, layout } = style;
    const constants = {
      ...splattingFor(run, style),
      channels: opaque ? 3 : 4,
      uses,
      fine_alpha: 1,
      srgb: Number(isSrgb(format)),
    };
    const key = ['splat', layout.columns, ...Object.values(constants)].join('.');
    return this.#once(key, () =>
      this.gpu.device.createComputePipeline({
        ...this.#described(key, this.splatLayout, this.#imageLayout),
        compute: { module: this.#module('splat', layout, SHADING + SPLATTING + order + splat), constants },
      }),
    );
  }

  /** Adds splatted light to the target. */
  light({ format, opaque }: DrawStyle): GPURenderPipeline {
    const code = SPLATTING + VIEW + light;
    return this.#cover(`light.${opaque}`, code, [this.lightLayout], format, BLENDS.add, 'add_light', {
      channels: opaque ? 3 : 4,
      most: format === 'rgba32float' ? 1e30 : 6e4,
    });
  }

  /** The draws that go before and after a run of `multiply` on a see-through target. */
  whitening(format: GPUTextureFormat): readonly GPURenderPipeline[] {
    return (['add', 'reverse-subtract'] as const).map((operation) =>
      this.#cover(
        `white.${operation}`,
        '',
        [],
        format,
        { color: { ...WHITE, operation }, alpha: KEEP },
        'white_fragment',
      ),
    );
  }

  #cover(
    name: string,
    code: string,
    layouts: GPUBindGroupLayout[],
    format: GPUTextureFormat,
    blend: GPUBlendState,
    entryPoint: string,
    constants?: Record<string, number>,
  ): GPURenderPipeline {
    return this.#once(`draw.${name}.${format}`, (key) => {
      const module = this.gpu.fixed.module(name, cover + code);
      return this.gpu.device.createRenderPipeline({
        ...this.#described(key, ...layouts),
        vertex: { module },
        fragment: { module, entryPoint, constants, targets: [{ format, blend }] },
      });
    });
  }

  #module(name: string, layout: RecordLayout, code: string): GPUShaderModule {
    return this.#once(`${name} module ${layout.columns}`, () => this.gpu.fixed.module(name, layout.declare(code)));
  }

  #described(key: string, ...bindGroupLayouts: GPUBindGroupLayout[]): GPUPipelineDescriptorBase {
    const label = `leveret.${key}`;
    return { label, layout: this.gpu.device.createPipelineLayout({ label, bindGroupLayouts }) };
  }

  #once<T>(key: string, make: (key: string) => T): T {
    if (!this.#made.has(key)) this.#made.set(key, make(key));
    return this.#made.get(key) as T;
  }
}
