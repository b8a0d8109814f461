// Cuts a sorted list into runs, where it needs more than one draw. rounds.wgsl says how.
import sums from '../../../../shaders/render/webgpu/device/sums.wgsl?raw';
import rounds from '../../../../shaders/render/webgpu/draw/rounds.wgsl?raw';
import runs from '../../../../shaders/render/webgpu/draw/runs.wgsl?raw';
import { QUADS } from '../../shared/quads.js';
import { BindGroupCache } from '../device/bindings.js';
import type { Commands } from '../device/commands.js';
import { READ, type Shader, WRITE } from '../device/fixed-kernels.js';
import type { Gpu } from '../device/gpu.js';
import { UNIFORM } from '../device/memory.js';
import { PrefixSums } from '../device/prefix-sums.js';
import { declareConstants, WORKGROUP } from '../device/wgsl.js';
import { type Culler, RUN_BYTES, RUN_USAGE } from './culler.js';
import { SHARE } from './shader-prelude.js';

const ROUNDS: Shader = {
  name: 'rounds',
  code: declareConstants({ QUADS, SHARE }) + sums + runs + rounds,
  bindings: { 0: READ, 1: 'uniform', 8: WRITE, 9: WRITE, 10: WRITE },
};

/** `Plan` in the shader. */
interface Plan {
  readonly kinds: number;
  readonly rounds: number;
  readonly parts: number;
  readonly partSize: number;
  /** True if the records have been copied into draw order. */
  readonly copied: boolean;
}

export class Rounds {
  runs!: GPUBuffer;
  #threads = 0;
  readonly #plan: GPUBuffer;
  readonly #sums: PrefixSums;
  readonly #bindings = new BindGroupCache();

  constructor(
    readonly gpu: Gpu,
    readonly culler: Culler,
  ) {
    this.#plan = gpu.memory.buffer('rounds.plan', 32, UNIFORM);
    this.#sums = new PrefixSums(gpu, 'rounds.sums');
  }

  resize(most: number, { kinds, rounds, parts, partSize, copied }: Plan): void {
    const { memory } = this.gpu;
    this.#threads = Math.ceil(most / SHARE);
    this.#sums.resize(this.#threads);
    this.runs = memory.ensure(this.runs, 'rounds.runs', RUN_BYTES * kinds * rounds * parts, RUN_USAGE);
    memory.write(this.#plan, 0, Uint32Array.of(kinds, rounds, parts, partSize, Number(copied)));
  }

  cut(commands: Commands): void {
    const { gpu, culler } = this;
    const bindings = gpu.bind(
      this.#bindings,
      ROUNDS,
      culler.runs,
      this.#plan,
      this.#sums.buffer,
      culler.visible,
      this.runs,
    );
    if (this.#threads <= WORKGROUP) return commands.run(ROUNDS, 'cut_few', bindings, WORKGROUP);
    commands.run(ROUNDS, 'count', bindings, this.#threads);
    this.#sums.scan(commands);
    commands.run(ROUNDS, 'cut', bindings, this.#threads);
    commands.run(ROUNDS, 'arrange', bindings, this.#threads);
  }

  destroy(): void {
    this.gpu.memory.free(this.runs);
    this.gpu.memory.free(this.#plan);
    this.#sums.destroy();
  }
}
