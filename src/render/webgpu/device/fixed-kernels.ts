// Hand-written kernels. They have no CPU stand-in, so each is compiled when it is first needed, and the GPU waits for it.
import { bufferLayout, Visibility } from './bindings.js';

export const READ: GPUBufferBindingType = 'read-only-storage';
export const WRITE: GPUBufferBindingType = 'storage';

/** A file of kernels that share their bindings. */
export interface Shader {
  readonly name: string;
  readonly code: string;
  /** By binding number. Buffers are given in the same order. */
  readonly bindings: Readonly<Record<number, GPUBufferBindingType>>;
  /** An `override` whose value makes a variant of a kernel. */
  readonly variantBy?: string;
}

interface Compiled {
  readonly module: GPUShaderModule;
  readonly layout: GPUBindGroupLayout;
  /** By entry point, then by variant. */
  readonly pipelines: Record<string, GPUComputePipeline[]>;
}

export class FixedKernels {
  readonly #compiled = new Map<Shader, Compiled>();

  /** `prelude` goes before every shader. */
  constructor(
    readonly device: GPUDevice,
    readonly prelude: string,
  ) {}

  module(name: string, code: string): GPUShaderModule {
    return this.device.createShaderModule({ label: `leveret.${name}.shader`, code: this.prelude + code });
  }

  layoutOf(shader: Shader): GPUBindGroupLayout {
    return this.#compile(shader).layout;
  }

  /** A variant of 0 is the `override`'s default, and is not passed: some browsers refuse a constant that goes unused. */
  pipeline(shader: Shader, entryPoint: string, variant = 0): GPUComputePipeline {
    const { module, layout, pipelines } = this.#compile(shader);
    const variants = (pipelines[entryPoint] ??= []);
    if (variants[variant]) return variants[variant];
    const label = `leveret.${shader.name}.${entryPoint}`;
    return (variants[variant] = this.device.createComputePipeline({
      label,
      layout: this.device.createPipelineLayout({ label, bindGroupLayouts: [layout] }),
      compute: { module, entryPoint, constants: variant ? { [shader.variantBy!]: variant } : undefined },
    }));
  }

  #compile(shader: Shader): Compiled {
    let compiled = this.#compiled.get(shader);
    if (!compiled) {
      const { name, code, bindings } = shader;
      compiled = {
        module: this.module(name, code),
        layout: bufferLayout(this.device, `${name}.layout`, Visibility.compute, bindings),
        pipelines: {},
      };
      this.#compiled.set(shader, compiled);
    }
    return compiled;
  }
}
