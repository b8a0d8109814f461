// Lists the sprites that can be seen, in the CPU's order, and writes each run's draw.
import sums from '../../../../shaders/render/webgpu/device/sums.wgsl?raw';
import cull from '../../../../shaders/render/webgpu/draw/cull.wgsl?raw';
import order from '../../../../shaders/render/webgpu/draw/order.wgsl?raw';
import runs from '../../../../shaders/render/webgpu/draw/runs.wgsl?raw';
import type { Store } from '../compute/store.js';
import { BindGroupCache } from '../device/bindings.js';
import type { Commands } from '../device/commands.js';
import { READ, type Shader, WRITE } from '../device/fixed-kernels.js';
import { BufferUsage, STORAGE } from '../device/memory.js';
import { PrefixSums } from '../device/prefix-sums.js';
import { WORKGROUP } from '../device/wgsl.js';
import type { Segments } from './segments.js';
import { MARKS_A_THREAD, PRELUDE, type SpriteBuffers } from './shader-prelude.js';

/** `Run` in runs.wgsl. */
export const RUN_BYTES = 36;
export const END_POSITION_WORD = 7;
export const RUN_USAGE = STORAGE | BufferUsage.indirect;
const RUN_WORDS = RUN_BYTES / 4;
/** `Marks` in cull.wgsl, for 32 positions. */
export const MARKS_BYTES = 20;

export const CULL: Shader = {
  name: 'cull',
  variantBy: 'uses',
  code: PRELUDE + order + sums + runs + cull,
  bindings: { 0: 'uniform', 1: READ, 2: READ, 4: READ, 5: READ, 6: 'uniform', 7: WRITE, 8: WRITE, 9: WRITE, 10: WRITE },
};

export class Culler {
  order!: GPUBuffer;
  runs!: GPUBuffer;
  visible!: GPUBuffer;
  marks!: GPUBuffer;
  /** The constant of that name in sprite.wgsl. */
  uses = 0;
  #positions = 0;
  #runEnds: readonly number[] = [-1];
  readonly #sums: PrefixSums;
  /** By page. */
  readonly #bindings: BindGroupCache[] = [];

  constructor(readonly store: Store) {
    this.#sums = new PrefixSums(store.gpu, 'cull.sums');
  }

  upload({ positions, words, length, runEnds }: Segments, draws: number): void {
    const { memory } = this.store.gpu;
    this.#positions = positions;
    this.order = memory.ensure(this.order, 'cull.order', 4 * length, STORAGE);
    this.marks = memory.ensure(this.marks, 'cull.marks', (MARKS_BYTES * this.#markThreads) / 4, STORAGE);
    this.visible = memory.ensure(
      this.visible,
      'cull.visible',
      4 * Math.min(positions, this.store.slots) + 8 * draws,
      STORAGE,
    );
    this.#sums.resize((positions >> 5) + 1);
    memory.write(this.order, 0, words, 0, length);
    if (runEnds.length === this.#runEnds.length && runEnds.every((end, run) => end === this.#runEnds[run])) return;
    this.#runEnds = runEnds;
    const runs = new Uint32Array(RUN_WORDS * Math.max(runEnds.length, 1));
    runEnds.forEach((end, run) => (runs[RUN_WORDS * run + END_POSITION_WORD] = end));
    this.runs = memory.ensure(this.runs, 'cull.runs', runs.byteLength, RUN_USAGE);
    memory.write(this.runs, 0, runs);
  }

  /** `splat` is called once the other sprites are marked. No scene that one workgroup culls is large enough to splat. */
  cull(commands: Commands, buffersOf: (page: number) => SpriteBuffers, list: GPUBuffer, splat: () => void): void {
    const { gpu, pages, layout } = this.store;
    const shader = layout.specialise(CULL);
    if (this.#positions === 0) return;
    const [words, variant] = [(this.#positions >> 5) + 1, this.uses];
    let bindings!: GPUBindGroup;
    for (let at = 0; at < pages.length; at++) {
      const [view, records, materials] = buffersOf(at);
      const cache = (this.#bindings[at] ??= new BindGroupCache());
      bindings = gpu.bind(
        cache,
        shader,
        view,
        records,
        materials,
        this.order,
        list,
        pages[at].origin,
        this.marks,
        this.#sums.buffer,
        this.visible,
        this.runs,
      );
      if (pages.length === 1 && words <= WORKGROUP)
        return commands.run(shader, 'cull_few', bindings, WORKGROUP, variant);
      commands.run(shader, 'mark', bindings, this.#markThreads, variant);
    }
    splat();
    commands.run(shader, 'count', bindings, words);
    this.#sums.scan(commands);
    commands.run(shader, 'gather', bindings, Math.max(words, this.#runEnds.length));
  }

  destroy(): void {
    for (const buffer of [this.order, this.runs, this.marks, this.visible]) this.store.gpu.memory.free(buffer);
    this.#sums.destroy();
  }

  /** Whole workgroups, which reach past the last position. */
  get #markThreads(): number {
    return WORKGROUP * (Math.floor(this.#positions / (WORKGROUP * MARKS_A_THREAD)) + 1);
  }
}
