import { clock } from '../base/clock.js';
import { Source } from '../compiler/tape/binding.js';
import { defineOp, type Op } from '../compiler/tape/operators.js';
import { Store } from '../render/webgpu/compute/store.js';
import { floatBits } from '../render/webgpu/compute/words.js';
import { BindGroupCache } from '../render/webgpu/device/bindings.js';
import { Commands } from '../render/webgpu/device/commands.js';
import { READ, type Shader, WRITE } from '../render/webgpu/device/fixed-kernels.js';
import { STORAGE } from '../render/webgpu/device/memory.js';
import { WORKGROUP } from '../render/webgpu/device/wgsl.js';
import { ComputedTable } from '../scene/store/process.js';

// Puts a process's numbers where anims read them: into its computed tables, on the GPU.
import code from '../../shaders/simulation/publish.wgsl?raw';

export const PARTICLES_A_THREAD = 8;

const PUBLISH: Shader = {
  name: 'publish',
  code: `const PARTICLES_A_THREAD = 8u;\n${code}`,
  bindings: [READ, READ, READ, READ, WRITE],
};

export const threadsFor = (count: number): number => WORKGROUP * Math.ceil(count / (WORKGROUP * PARTICLES_A_THREAD));

/** Reads a table that a process fills. Its third argument changes whenever the table does, which has kernels run again. */
export const defineRead = (name: string, rate?: Op['rate']): Op =>
  defineOp(name, 3, undefined, {
    lookUp: (table, index) => (table as ComputedTable).valueAt(index),
    wgsl: ([table, index]) => `op_element(${table}, ${index}, 0u)`,
    reads: 'computed',
    rate,
  });

/** Changes whenever a process's tables do. */
export class Ticks extends Source {
  readonly clock = clock;
  #count = 0;

  constructor(readonly label: string) {
    super();
  }

  override get polled(): boolean {
    return true;
  }

  tick(): void {
    // A kernel gets it as a 32-bit float.
    this.#count = (this.#count + 1) % 2 ** 24;
  }

  assigned(): number {
    return this.#count;
  }
}

/** Where a table's numbers come from, in words. */
export interface Output {
  readonly table: ComputedTable;
  readonly first: number;
  readonly stride: number;
  readonly isChange: boolean;
}

/** `Job` in the shader. */
export interface Blending {
  readonly ages: number;
  readonly held: number;
  readonly share: number;
}

export class Publisher {
  /** By page of tables. */
  readonly #jobs: { buffer: GPUBuffer; bindings: BindGroupCache[] }[] = [];

  constructor(readonly store: Store) {}

  /** `states` are newest first, and `turn` tells apart the orders in which the same ones may come. */
  publish(
    commands: Commands,
    outputs: readonly Output[],
    states: readonly GPUBuffer[],
    { ages, held, share }: Blending,
    turn = 0,
  ): void {
    const { gpu, data, tables } = this.store;
    const { pageWords } = tables;
    for (let page = 0; page * pageWords < data.tables.words; page++) {
      const placed = outputs.map((output) => ({
        ...output,
        to: data.tables.offsetOf(output.table) - page * pageWords,
      }));
      const own = placed.filter(({ to, table }) => to < pageWords && to + table.length > 0);
      if (own.length === 0) continue;
      const { length } = own[0].table;
      const list = own.flatMap(({ first, stride, to, isChange }) => [first, stride, to, Number(isChange)]);
      const words = Uint32Array.from([
        length,
        own.length,
        ages,
        held,
        floatBits(held < 2 ? 1 : share),
        pageWords,
        ...list,
      ]);
      const buffer = gpu.memory.ensure(this.#jobs[page]?.buffer, 'publish.job', words.byteLength, STORAGE);
      const { bindings } = (this.#jobs[page] = { buffer, bindings: this.#jobs[page]?.bindings ?? [] });
      gpu.memory.write(buffer, 0, words);
      const [newest, previous = newest, oldest = newest] = states;
      const bound = gpu.bind(
        (bindings[turn] ??= new BindGroupCache()),
        PUBLISH,
        buffer,
        newest,
        previous,
        oldest,
        tables.buffers[page],
      );
      commands.run(PUBLISH, 'main', bound, threadsFor(length));
    }
  }

  destroy(): void {
    this.#jobs.forEach(({ buffer }) => this.store.gpu.memory.free(buffer));
  }
}
