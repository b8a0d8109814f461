import scan from '../../../../shaders/render/webgpu/device/scan.wgsl?raw';
import sums from '../../../../shaders/render/webgpu/device/sums.wgsl?raw';
import { BindGroupCache } from './bindings.js';
import type { Commands } from './commands.js';
import { type Shader, WRITE } from './fixed-kernels.js';
import type { Gpu } from './gpu.js';
import { STORAGE } from './memory.js';
import { WORKGROUP } from './wgsl.js';

const SCAN: Shader = { name: 'scan', code: sums + scan, bindings: { 8: WRITE }, variantBy: 'level' };

const BLOCK = 1024;
/** The header has room for this many. */
const LEVELS = 4;

/** The buffer of sums.wgsl. One kernel sets its summands, `scan` adds them up, and another kernel reads the sums. */
export class PrefixSums {
  buffer!: GPUBuffer;
  /** By level. */
  #counts: number[] = [];
  readonly #bindings = new BindGroupCache();

  constructor(
    readonly gpu: Gpu,
    readonly name: string,
  ) {}

  resize(summands: number): void {
    if (summands === this.#counts[0]) return;
    const counts = (this.#counts = [summands]);
    while (counts[counts.length - 1] > BLOCK) counts.push(Math.ceil(counts[counts.length - 1] / BLOCK));
    const header = new Uint32Array(2 * LEVELS);
    let words = 1;
    counts.forEach((count, level) => {
      header[level] = words;
      header[LEVELS + level] = count;
      words += count;
    });
    this.buffer = this.gpu.memory.ensure(this.buffer, this.name, 4 * (header.length + words + 3), STORAGE);
    this.gpu.memory.write(this.buffer, 0, header);
  }

  scan(commands: Commands): void {
    const bindings = this.gpu.bind(this.#bindings, SCAN, this.buffer);
    for (let level = 0; level < this.#counts.length; level++)
      commands.run(SCAN, 'scan', bindings, WORKGROUP * Math.ceil(this.#counts[level] / BLOCK), level);
  }

  destroy(): void {
    this.gpu.memory.free(this.buffer);
  }
}
