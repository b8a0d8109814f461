// Passes over pictures on WebGPU.
import prelude from '../../../shaders/render/layer/pass.wgsl?raw';
import type { Blend } from '../../scene/store/blend.js';
import type { Viewport } from '../shared/view-floats.js';
import type { Pane } from '../shared/viewer.js';
import { Visibility } from '../webgpu/device/bindings.js';
import { TextureUsage, UNIFORM } from '../webgpu/device/memory.js';
import { declareConstants } from '../webgpu/device/wgsl.js';
import type { GpuFrame, Painter } from '../webgpu/draw/painter.js';
import { BLENDS } from '../webgpu/draw/pipelines.js';
import { isFloat, isSrgb, kindOf, TargetPasses } from '../webgpu/draw/target.js';
import {
  commonCode,
  COPY,
  type Format,
  HEADER_VECTORS,
  numbersOfPass,
  type Pass,
  type PassDevice,
  type PassProgram,
  type PictureTexture,
  type Size,
  type TargetTraits,
} from './passes.js';
import { shaderError } from './shader-error.js';

interface GpuPicture extends PictureTexture {
  readonly texture: GPUTexture;
  readonly view: GPUTextureView;
}

/** What one pass of a layer keeps. Every pass of a frame has its own uniform, since all are written before any runs. */
interface PassSlot {
  buffer?: GPUBuffer;
  numbers?: Float32Array;
  bound?: readonly unknown[];
  bindings?: GPUBindGroup;
}

/** A user's shader is `pending` until the device has said whether it compiles. */
interface Compiled {
  readonly module: GPUShaderModule;
  readonly pipelines: Map<string, GPURenderPipeline>;
  verdict: 'pending' | 'good' | 'bad';
}

const BYTES_A_PIXEL = { rgba8unorm: 4, rgba16float: 8, rgba32float: 16 };

export class GpuPasses implements PassDevice<GpuFrame> {
  readonly hasFloats = true;
  /** For drawing on a picture, and on the target. */
  readonly #compiled = [new WeakMap<PassProgram, Compiled>(), new WeakMap<PassProgram, Compiled>()];
  readonly #slots = new Map<object, PassSlot[]>();
  /** For pictures that can be filtered, and for those of 32-bit floats. */
  readonly #layouts: { layout: GPUBindGroupLayout; sampler: GPUSampler }[];
  /** For a pass that has no input. */
  readonly #nothing: GpuPicture;
  #frame!: GpuFrame;
  #ownSlots: PassSlot[] = [];
  #slotsUsed = 0;

  constructor(readonly painter: Painter) {
    const { device } = painter.gpu;
    const visibility = Visibility.fragment;
    this.#layouts = [true, false].map((filters) => {
      const texture = { sampleType: filters ? 'float' : 'unfilterable-float' } as const;
      const [filter, edge] = [filters ? 'linear' : 'nearest', 'mirror-repeat'] as const;
      return {
        sampler: device.createSampler({
          label: 'leveret.layer.sampler',
          magFilter: filter,
          minFilter: filter,
          addressModeU: edge,
          addressModeV: edge,
        }),
        layout: device.createBindGroupLayout({
          label: 'leveret.layer.layout',
          entries: [
            { binding: 0, visibility, buffer: {} },
            { binding: 1, visibility, sampler: { type: filters ? 'filtering' : 'non-filtering' } },
            { binding: 2, visibility, texture },
            { binding: 3, visibility, texture },
          ],
        }),
      };
    });
    this.#nothing = this.create([1, 1], 'bytes');
  }

  create(size: Size, format: Format): GpuPicture {
    const { device, memory } = this.painter.gpu;
    const widest = device.features.has('float32-blendable') ? 'rgba32float' : 'rgba16float';
    const chosen = ({ bytes: 'rgba8unorm', light: 'rgba16float', sums: widest } as const)[format];
    const texture = memory.texture(
      {
        label: 'leveret.layer.picture',
        size: [...size],
        format: chosen,
        usage: TextureUsage.attachment | TextureUsage.sampled,
      },
      BYTES_A_PIXEL[chosen] * size[0] * size[1],
    );
    return { size, format, texture, view: texture.createView({ label: texture.label }) };
  }

  free({ texture }: GpuPicture): void {
    this.painter.gpu.memory.free(texture);
  }

  begin(owner: object, frame: GpuFrame): TargetTraits & { records: boolean } {
    const { target, encoder } = (this.#frame = frame).passes;
    this.#slots.set(owner, (this.#ownSlots = this.#slots.get(owner) ?? []));
    this.#slotsUsed = 0;
    return { isFloat: isFloat(target.format), isSrgb: isSrgb(target.format), records: encoder !== undefined };
  }

  forget(owner: object): void {
    for (const { buffer } of this.#slots.get(owner) ?? []) this.painter.gpu.memory.free(buffer);
    this.#slots.delete(owner);
  }

  drawSprites(pane: Pane, picture?: { texture: GpuPicture; background: readonly number[] }): void {
    const { commands, passes } = this.#frame;
    this.painter.drawSprites(pane, commands, picture ? this.#passesOn(picture.texture, picture.background) : passes);
  }

  draw(pass: Pass, output: GpuPicture): boolean {
    const { format } = output.texture;
    const { verdict } = this.#compile(pass.program);
    if (verdict === 'good') this.#passesOn(output).add(this.#recorder(pass, format, undefined, [0, 0]));
    if (verdict !== 'pending' || this.#frame.isShared || !this.#frame.passes.encoder) return verdict === 'good';
    // A shader that does not compile spoils all that is submitted with it, so until that is known it goes alone, over a copy.
    const { commands } = this.#frame;
    this.draw({ ...pass, program: COPY, numbers: [] }, output);
    commands.submit();
    const record = this.#recorder(pass, format, undefined, [0, 0]);
    void this.#catching(() => {
      this.#passesOn(output).add(record);
      commands.submit();
    });
    return true;
  }

  drawOnTarget(pass: Pass, blend: Blend, viewport: Viewport): void {
    const { passes } = this.#frame;
    const { format, opaque } = kindOf(passes.target);
    const record = this.#recorder(pass, format, blend, viewport.corner ?? [0, 0]);
    const [whiten, restore] = blend === 'multiply' && !opaque ? this.painter.pipelines.whitening(format) : [];
    const cover = (encoder: GPURenderPassEncoder, pipeline: GPURenderPipeline | undefined): void => {
      if (!pipeline) return;
      encoder.setPipeline(pipeline);
      encoder.draw(3);
      this.painter.countDraws(1);
    };
    passes.add((encoder) => {
      cover(encoder, whiten);
      record(encoder);
      cover(encoder, restore);
    }, viewport);
  }

  /** Its memory goes with the painter's. */
  destroy(): void {
    this.#slots.clear();
  }

  #passesOn({ view, texture }: GpuPicture, background: readonly number[] = [0, 0, 0, 0]): TargetPasses {
    return new TargetPasses({ view, format: texture.format, background }, this.#frame.passes.encoder);
  }

  /** Uploads a pass's numbers if they have changed, and gives the function that draws it. */
  #recorder(
    pass: Pass,
    format: GPUTextureFormat,
    blend: Blend | undefined,
    corner: readonly number[],
  ): (encoder: GPURenderPassEncoder) => void {
    const { device, memory } = this.painter.gpu;
    const [first = this.#nothing, second = first] = pass.inputs.map(({ texture }) => texture as GpuPicture);
    const isWide = first.texture.format === 'rgba32float';
    const { layout, sampler } = this.#layouts[Number(isWide)];
    const pipeline = this.#pipeline(
      this.#compile(pass.program, blend !== undefined),
      pass.program.name,
      format,
      blend,
      isWide,
    );
    const slot = (this.#ownSlots[this.#slotsUsed++] ??= {});
    const numbers = numbersOfPass(pass, corner);
    const buffer = memory.ensure(slot.buffer, 'layer.numbers', numbers.byteLength, UNIFORM);
    const differs = (number: number, at: number): boolean => buffer !== slot.buffer || number !== slot.numbers?.[at];
    const start = numbers.findIndex(differs);
    if (start >= 0) memory.write(buffer, 4 * start, numbers, start, numbers.findLastIndex(differs) + 1 - start);
    const bound = [buffer, first, second];
    if (bound.some((part, at) => part !== slot.bound?.[at])) {
      const entries = [{ buffer }, sampler, first.view, second.view].map((resource, binding) => ({
        binding,
        resource,
      }));
      slot.bindings = device.createBindGroup({ label: layout.label, layout, entries });
    }
    const { bindings } = Object.assign(slot, { buffer, numbers, bound });
    this.painter.countDraws(1);
    return (encoder) => {
      encoder.setPipeline(pipeline);
      encoder.setBindGroup(0, bindings!);
      encoder.draw(3);
    };
  }

  #pipeline(
    { module, pipelines }: Compiled,
    name: string,
    format: GPUTextureFormat,
    blend: Blend | undefined,
    isWide: boolean,
  ): GPURenderPipeline {
    const { device } = this.painter.gpu;
    const label = `leveret.layer.${name}.${format}.${blend}.${isWide}`;
    if (!pipelines.has(label)) {
      const layout = device.createPipelineLayout({ label, bindGroupLayouts: [this.#layouts[Number(isWide)].layout] });
      const fragment = { module, entryPoint: 'pass_fragment', targets: [{ format, blend: blend && BLENDS[blend] }] };
      pipelines.set(
        label,
        device.createRenderPipeline({ label, layout, vertex: { module, entryPoint: 'pass_vertex' }, fragment }),
      );
    }
    return pipelines.get(label)!;
  }

  #compile(program: PassProgram, onTarget = false): Compiled {
    const cache = this.#compiled[Number(onTarget)];
    const known = cache.get(program);
    if (known) return known;
    const { device, kernels } = this.painter.gpu;
    const { name, user, vectors } = program;
    // The user's source comes first, so that the compiler's lines are theirs.
    const code = [
      user?.wgsl,
      declareConstants({ PASS_VECTORS: HEADER_VECTORS + vectors }),
      prelude,
      commonCode(onTarget),
      user?.declarations,
      program.code,
    ].join('\n');
    const make = (): Compiled => {
      const module = device.createShaderModule({ label: `leveret.layer.${name}`, code });
      const compiled: Compiled = { module, pipelines: new Map(), verdict: user ? 'pending' : 'good' };
      cache.set(program, compiled);
      return compiled;
    };
    if (!user) return make();
    const judged = this.#catching(() => this.#pipeline(make(), name, 'rgba16float', undefined, false)).then((error) =>
      this.#judge(program, error),
    );
    kernels.compiling.add(judged);
    void judged.finally(() => kernels.compiling.delete(judged));
    return cache.get(program)!;
  }

  async #judge(program: PassProgram, error: GPUError | null): Promise<void> {
    const compiled = this.#compile(program);
    compiled.verdict = error ? 'bad' : 'good';
    if (!error) return;
    const { messages } = await compiled.module.getCompilationInfo().catch(() => ({ messages: [] }));
    const found = messages.find(({ type }) => type === 'error');
    this.painter.onError(shaderError('wgsl', program.user!.wgsl, found?.lineNum ?? 0, found?.message ?? error.message));
  }

  #catching(work: () => void): Promise<GPUError | null> {
    const { device } = this.painter.gpu;
    device.pushErrorScope('validation');
    work();
    // The scope rejects if the device has gone, which is reported as its loss.
    return device.popErrorScope().catch(() => null);
  }
}
