import type { BindGroupCache } from './bindings.js';
import { FixedKernels, type Shader } from './fixed-kernels.js';
import { type Kernel, Kernels } from './kernels.js';
import { Memory } from './memory.js';
import { declareConstants, WORKGROUP } from './wgsl.js';

/** With up to 16 words each, the records of this many sprites fit in the 128 MiB that every device can bind. */
const MOST_PAGE_SLOTS = 2 ** 21;

/** The most values that the CPU evaluates in one frame to spare it the wait for a kernel: a millisecond or so. */
const MOST_STAND_INS = 8192;

/** Mali GPUs lose the device past 180 MB of varyings in a render pass. This many of our largest quads take 96. */
const SAFE_PASS_SPRITES = 2 ** 18;

export interface GpuOptions {
  readonly useKernels: boolean;
  readonly splat: boolean;
  readonly splitsPasses: boolean;
  readonly refusedKernels: Set<string>;
  readonly onKernelFailure: (cause: unknown) => void;
  readonly onFault: () => void;
  readonly onExhausted: (error: GPUError, bytes: number) => void;
}

/** One device, and what all the scenes on it share. */
export class Gpu {
  readonly memory: Memory;
  readonly kernels: Kernels;
  readonly useKernels: boolean;
  /** False if the user has turned splatting off, or a fragment stage can't read its light. */
  readonly splats: boolean;
  /** The most threads in one dispatch. */
  readonly maxThreads: number;
  /** The slots in one page of records: a power of two. */
  readonly pageSlots: number;
  /** The most sprites in one render pass: a power of two, or `Infinity`. */
  readonly passSprites: number;
  readonly fixed: FixedKernels;
  /** Counted since the frame began. */
  dispatches = 0;
  cpuEvaluated = 0;
  /** Rises with each image that is copied to a sheet. */
  imageUploads = 0;

  constructor(
    readonly device: GPUDevice,
    { useKernels, splat, splitsPasses, refusedKernels, onKernelFailure, onFault, onExhausted }: GpuOptions,
  ) {
    this.memory = new Memory(device, onFault, onExhausted);
    this.kernels = new Kernels(device, refusedKernels, onKernelFailure);
    this.useKernels = useKernels;
    this.splats =
      splat && (device.limits as { maxStorageBuffersInFragmentStage?: number }).maxStorageBuffersInFragmentStage !== 0;
    this.passSprites = splitsPasses ? SAFE_PASS_SPRITES : Infinity;
    this.maxThreads = device.limits.maxComputeWorkgroupsPerDimension * WORKGROUP;
    const most = Math.min(MOST_PAGE_SLOTS, this.maxThreads, this.memory.maxBinding / 64);
    this.pageSlots = 2 ** Math.floor(Math.log2(most));
    this.fixed = new FixedKernels(device, declareConstants({ WORKGROUP, PAGE_SLOTS: this.pageSlots }));
  }

  /** True if these kernels are to do work that would take the CPU this many values, whether they have compiled or not. */
  prefersKernels(kernels: readonly Kernel[], values: number): boolean {
    if (kernels.some(({ failed }) => failed)) return false;
    if (this.cpuEvaluated + values > MOST_STAND_INS) for (const kernel of kernels) kernel.usable = true;
    return kernels.every(({ usable }) => usable);
  }

  /** A bind group for a hand-written shader. */
  bind(cache: BindGroupCache, shader: Shader, ...buffers: GPUBuffer[]): GPUBindGroup {
    return cache.get(this.device, this.fixed.layoutOf(shader), ...buffers);
  }
}
