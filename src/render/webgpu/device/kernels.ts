// Compiled kernels, by their source. Unused ones are dropped past a bound.
import { bufferLayout, Visibility } from './bindings.js';
import { READ, WRITE } from './fixed-kernels.js';

const MOST_UNUSED = 32;
const LABEL = 'leveret.kernel.anim';

/** A kernel compiles in the background, unless a frame dispatches it first. */
export class Kernel {
  users = 0;
  /** True once it can be dispatched: it has compiled, or the GPU is to wait for it. */
  usable = false;
  #pipeline: GPUComputePipeline | undefined = undefined;
  #descriptor: GPUComputePipelineDescriptor | undefined = undefined;

  constructor(
    readonly kernels: Kernels,
    readonly source: string,
    public failed: boolean,
  ) {}

  /** Returns at once. If it has not compiled yet, the wait is the GPU's and not the main thread's. */
  get pipeline(): GPUComputePipeline {
    if (this.#pipeline) return this.#pipeline;
    const { device } = this.kernels;
    device.pushErrorScope('validation');
    device.pushErrorScope('internal');
    this.#pipeline = device.createComputePipeline(this.#describe());
    const checked = Promise.all([device.popErrorScope(), device.popErrorScope()]).then(
      ([internal, invalid]) => {
        if (internal ?? invalid) this.#fail(internal ?? invalid);
      },
      // The scopes reject if the device has gone, which is reported as its loss.
      () => undefined,
    );
    this.kernels.watch(checked);
    return this.#pipeline;
  }

  compileInBackground(): void {
    if (this.#descriptor || this.failed) return;
    const compiled = this.kernels.device.createComputePipelineAsync(this.#describe()).then(
      (pipeline) => {
        this.#pipeline ??= pipeline;
        this.usable = true;
      },
      (cause: unknown) => this.#fail(cause),
    );
    this.kernels.watch(compiled);
  }

  #describe(): GPUComputePipelineDescriptor {
    const { device, layout: bindings } = this.kernels;
    // Some releases of wgpu keep one pipeline's least binding sizes for the next, if the two share a layout.
    return (this.#descriptor ??= {
      label: LABEL,
      layout: device.createPipelineLayout({ label: LABEL, bindGroupLayouts: [bindings] }),
      compute: { module: device.createShaderModule({ label: LABEL, code: this.source }) },
    });
  }

  #fail(cause: unknown): void {
    if (this.failed) return;
    this.failed = true;
    this.kernels.refused.add(this.source);
    this.kernels.onFailure(cause);
  }
}

export class Kernels {
  /** The jobs, the records, the channels or columns, the sources, the tables. */
  readonly layout: GPUBindGroupLayout;
  readonly compiling = new Set<Promise<void>>();
  readonly #bySource = new Map<string, Kernel>();
  /** Longest unused first. */
  readonly #unused = new Set<Kernel>();
  #unstarted: Kernel[] = [];

  /** `refused` is the sources that did not compile. A frame may have counted on one, so `onFailure` has to start afresh. */
  constructor(
    readonly device: GPUDevice,
    readonly refused: Set<string>,
    readonly onFailure: (cause: unknown) => void,
  ) {
    this.layout = bufferLayout(device, 'kernel.layout', Visibility.compute, [
      READ,
      WRITE,
      READ,
      WRITE,
      READ,
      READ,
      READ,
      READ,
    ]);
  }

  get count(): number {
    return this.#bySource.size;
  }

  retain(source: string): Kernel {
    let kernel = this.#bySource.get(source);
    if (!kernel) {
      this.#bySource.set(source, (kernel = new Kernel(this, source, this.refused.has(source))));
      this.#unstarted.push(kernel);
    }
    kernel.users++;
    this.#unused.delete(kernel);
    return kernel;
  }

  release(kernel: Kernel | undefined): void {
    if (!kernel || --kernel.users > 0) return;
    this.#unused.add(kernel);
    for (const oldest of this.#unused) {
      if (this.#unused.size <= MOST_UNUSED) break;
      this.#unused.delete(oldest);
      this.#bySource.delete(oldest.source);
    }
  }

  /** Starts on the new kernels that the frame has not had compiled already. */
  compileTheRest(): void {
    if (this.#unstarted.length === 0) return;
    for (const kernel of this.#unstarted) kernel.compileInBackground();
    this.#unstarted = [];
  }

  watch(work: Promise<void>): void {
    this.compiling.add(work);
    void work.finally(() => this.compiling.delete(work));
  }
}
