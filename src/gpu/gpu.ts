import patchShader from '../../shaders/patch.wgsl?raw';
import { RECORD_WORDS } from '../data/record.js';
import { bufferLayout, Visibility } from './bindings.js';
import { type Kernel, Kernels } from './kernels.js';
import { Memory } from './memory.js';
import { declareConstants, WORKGROUP } from './wgsl.js';

/** Records of this many sprites take 80 MiB, within the 128 MiB that every device can bind. */
const MOST_PAGE_SLOTS = 2 ** 21;

/** The most values that the CPU evaluates in one frame to spare it the wait for a kernel: a millisecond or so. */
const MOST_STAND_INS = 8192;

export interface GpuOptions {
  readonly useKernels: boolean;
  readonly refusedKernels: Set<string>;
  readonly onKernelFailure: (cause: unknown) => void;
  readonly onExhausted: (error: GPUError, bytes: number) => void;
}

/** One device, and what all the scenes on it share. */
export class Gpu {
  readonly memory: Memory;
  readonly kernels: Kernels;
  readonly useKernels: boolean;
  /** The most threads in one dispatch. */
  readonly maxThreads: number;
  /** The slots in one page of records. */
  readonly pageSlots: number;
  readonly patchLayout: GPUBindGroupLayout;
  /** Counted since the frame began. */
  dispatches = 0;
  cpuEvaluated = 0;
  #patchPipeline: GPUComputePipeline | undefined;

  constructor(
    readonly device: GPUDevice,
    { useKernels, refusedKernels, onKernelFailure, onExhausted }: GpuOptions,
  ) {
    this.memory = new Memory(device, onExhausted);
    this.kernels = new Kernels(device, refusedKernels, onKernelFailure);
    this.useKernels = useKernels;
    this.maxThreads = device.limits.maxComputeWorkgroupsPerDimension * WORKGROUP;
    this.pageSlots = Math.min(
      MOST_PAGE_SLOTS,
      this.maxThreads,
      Math.floor(this.memory.maxBinding / (4 * RECORD_WORDS)),
    );
    this.patchLayout = bufferLayout(device, 'patch.layout', Visibility.compute, ['read-only-storage', 'storage']);
  }

  get patchPipeline(): GPUComputePipeline {
    return (this.#patchPipeline ??= this.fixedPipeline('patch', this.module('patch', patchShader), this.patchLayout));
  }

  /** True if these kernels are to do work that would take the CPU this many values, whether they have compiled or not. */
  prefersKernels(kernels: readonly Kernel[], values: number): boolean {
    if (kernels.some(({ failed }) => failed)) return false;
    if (this.cpuEvaluated + values > MOST_STAND_INS) for (const kernel of kernels) kernel.usable = true;
    return kernels.every(({ usable }) => usable);
  }

  module(name: string, code: string): GPUShaderModule {
    return this.device.createShaderModule({
      label: `leveret.${name}.shader`,
      code: declareConstants({ WORKGROUP }) + code,
    });
  }

  /** A hand-written kernel, which has no CPU stand-in and so can't wait for a background compile. */
  fixedPipeline(
    name: string,
    module: GPUShaderModule,
    bindings: GPUBindGroupLayout,
    entryPoint?: string,
  ): GPUComputePipeline {
    const label = `leveret.${name}.pipeline`;
    const layout = this.device.createPipelineLayout({ label, bindGroupLayouts: [bindings] });
    return this.device.createComputePipeline({ label, layout, compute: { module, entryPoint } });
  }
}
