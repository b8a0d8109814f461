import type { Shader } from './fixed-kernels.js';
import type { Gpu } from './gpu.js';
import { WORKGROUP } from './wgsl.js';

const ENCODER = { label: 'leveret.frame.commands' };
const PASS = { label: 'leveret.frame.compute' };

/** One submission. Every call into WebGPU costs the main thread, so all its dispatches share a pass, begun at the first. */
export class Commands {
  #encoder: GPUCommandEncoder | undefined = undefined;
  #pass: GPUComputePassEncoder | undefined = undefined;
  #bindings: GPUBindGroup | undefined = undefined;

  constructor(readonly gpu: Gpu) {}

  /** For anything but a dispatch. */
  get encoder(): GPUCommandEncoder {
    this.#pass?.end();
    this.#pass = this.#bindings = undefined;
    return (this.#encoder ??= this.gpu.device.createCommandEncoder(ENCODER));
  }

  dispatch(pipeline: GPUComputePipeline, bindings: GPUBindGroup, threads: number, images?: GPUBindGroup): void {
    // An empty one would draw a warning from the browser.
    if (threads === 0) return;
    const pass = (this.#pass ??= this.encoder.beginComputePass(PASS));
    pass.setPipeline(pipeline);
    if (bindings !== this.#bindings) pass.setBindGroup(0, (this.#bindings = bindings));
    if (images) pass.setBindGroup(1, images);
    pass.dispatchWorkgroups(Math.ceil(threads / WORKGROUP));
    this.gpu.dispatches++;
  }

  /** Dispatches a hand-written kernel. */
  run(shader: Shader, entryPoint: string, bindings: GPUBindGroup, threads: number, variant?: number): void {
    this.dispatch(this.gpu.fixed.pipeline(shader, entryPoint, variant), bindings, threads);
  }

  /** What is recorded afterwards makes another submission. */
  submit(): void {
    if (this.#encoder) this.gpu.device.queue.submit([this.encoder.finish()]);
    this.#encoder = undefined;
  }
}

/** Has the kernels that it is given compiled, and is never submitted. */
export class Rehearsal extends Commands {
  override dispatch(): void {}
}
