// Compiled kernels, by their source. They compile in the background, and unused ones are dropped past a bound.
import { LeveretError, messageOf } from '../base/error.js';
import { bufferLayout, Visibility } from './bindings.js';
import { LIBRARY } from './kernel-source.js';

const MOST_UNUSED = 32;

export interface Kernel {
  readonly source: string;
  /** Undefined until it has compiled, and for good if it can't. */
  pipeline: GPUComputePipeline | undefined;
  users: number;
}

export class Kernels {
  /** The job's numbers, the records, the rows or columns, the cells, the tables. */
  readonly layout: GPUBindGroupLayout;
  readonly pipelineLayout: GPUPipelineLayout;
  readonly compiling = new Set<Promise<void>>();
  readonly #bySource = new Map<string, Kernel>();
  /** Longest unused first. */
  readonly #unused = new Set<Kernel>();

  constructor(
    readonly device: GPUDevice,
    readonly onError: (error: Error) => void,
  ) {
    this.layout = bufferLayout(device, 'kernel.layout', Visibility.compute, [
      'uniform',
      'storage',
      'read-only-storage',
      'storage',
      'read-only-storage',
    ]);
    this.pipelineLayout = device.createPipelineLayout({
      label: 'leveret.kernel.layout',
      bindGroupLayouts: [this.layout],
    });
  }

  get count(): number {
    return this.#bySource.size;
  }

  retain(source: string): Kernel {
    const kernel = this.#bySource.get(source) ?? this.#compile(source);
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

  #compile(source: string): Kernel {
    const kernel: Kernel = { source, pipeline: undefined, users: 0 };
    const label = 'leveret.kernel.anim';
    const module = this.device.createShaderModule({ label, code: LIBRARY + source });
    const compiled = this.device
      .createComputePipelineAsync({ label, layout: this.pipelineLayout, compute: { module } })
      .then(
        (pipeline) => void (kernel.pipeline = pipeline),
        (cause: unknown) => {
          this.onError(
            new LeveretError(
              `A kernel did not compile (${messageOf(cause)}), so its anims run on the CPU. Make the expression smaller.`,
              { cause },
            ),
          );
        },
      )
      .finally(() => this.compiling.delete(compiled));
    this.compiling.add(compiled);
    this.#bySource.set(source, kernel);
    return kernel;
  }
}
