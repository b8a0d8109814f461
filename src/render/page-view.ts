// The buffers that put one page of records in order and cull it.
import { BindGroupCache } from '../gpu/bindings.js';
import type { Commands } from '../gpu/commands.js';
import type { Gpu } from '../gpu/gpu.js';
import { BufferUsage, STORAGE } from '../gpu/memory.js';
import type { Pipelines } from './pipelines.js';
import type { PageOrder } from './runs.js';
import { MARKS_A_THREAD } from './shader-prelude.js';

/** `Run` in shaders/cull.wgsl. */
export const RUN_BYTES = 36;
export const RUN_STRETCH_OFFSET = 20;
export const END_POSITION_WORD = 7;
const RUN_WORDS = RUN_BYTES / 4;

/** The view, records, materials and frames. */
export type SpriteBuffers = readonly [GPUBuffer, GPUBuffer, GPUBuffer, GPUBuffer];

export class PageView {
  order!: PageOrder;
  orderBuffer!: GPUBuffer;
  runs!: GPUBuffer;
  #marks!: GPUBuffer;
  #visible!: GPUBuffer;
  #runEnds: readonly number[] | undefined;
  readonly #cullBindings = new BindGroupCache();
  readonly #drawBindings = new BindGroupCache();

  constructor(
    readonly gpu: Gpu,
    readonly pipelines: Pipelines,
  ) {}

  upload(order: PageOrder): void {
    const { memory } = this.gpu;
    const { positions, words, length, runEnds } = order;
    const runs = new Uint32Array(RUN_WORDS * Math.max(runEnds.length, 1));
    runEnds.forEach((end, run) => (runs[RUN_WORDS * run + END_POSITION_WORD] = end));

    // The buffer is replaced only when their number changes.
    const sameRuns =
      runEnds.length === this.#runEnds?.length && runEnds.every((end, run) => end === this.#runEnds![run]);
    this.order = order;
    this.orderBuffer = memory.ensure(this.orderBuffer, 'page.order', 4 * length, STORAGE);
    this.runs = memory.ensure(
      this.runs,
      'page.runs',
      runs.byteLength,
      STORAGE | BufferUsage.indirect | BufferUsage.vertex,
    );
    this.#marks = memory.ensure(this.#marks, 'page.marks', 12 * ((positions >> 5) + 1), STORAGE);
    this.#visible = memory.ensure(this.#visible, 'page.visible', 4 * positions, STORAGE);
    memory.write(this.orderBuffer, 0, words, 0, length);
    if (!sameRuns) memory.write(this.runs, 0, runs);
    this.#runEnds = runEnds;
  }

  cull(commands: Commands, sprites: SpriteBuffers, list: GPUBuffer): void {
    const {
      gpu,
      order: { positions, runEnds },
    } = this;
    if (positions === 0) return;
    const { cull, cullLayout } = this.pipelines;
    const bindings = this.#cullBindings.get(
      gpu.device,
      cullLayout,
      ...sprites,
      this.orderBuffer,
      list,
      this.#marks,
      this.#visible,
      this.runs,
    );
    commands.dispatch(cull.mark, bindings, Math.ceil(positions / MARKS_A_THREAD));
    commands.dispatch(cull.count, bindings, 1);
    commands.dispatch(cull.gather, bindings, Math.max(Math.ceil(positions / 32), runEnds.length));
  }

  drawBindings(sprites: SpriteBuffers): GPUBindGroup {
    return this.#drawBindings.get(this.gpu.device, this.pipelines.drawLayout, ...sprites, this.#visible);
  }

  destroy(): void {
    for (const buffer of [this.orderBuffer, this.runs, this.#marks, this.#visible]) this.gpu.memory.free(buffer);
  }
}
