// Runs a batch or an emitter. One kernel writes what stands still, once; another writes what moves.
import type { Table } from '../../../compiler/math/table.js';
import { ops } from '../../../compiler/tape/operators.js';
import { Trait, UNANNOUNCED } from '../../../compiler/tape/shape.js';
import { type BatchData, type BatchPlan, PROPERTIES, staleProperties, traitsAt } from '../../../scene/store/batch.js';
import { evaluateBatch } from '../../../scene/store/cpu-records.js';
import { wordOf } from '../../../scene/store/record.js';
import type { Kernel } from '../device/kernels.js';
import { BatchColumns, type Chunk } from './batch-columns.js';
import type { Job } from './job-group.js';
import type { JobGroups } from './job-groups.js';
import { batchKernel, type BatchKernel } from './kernel-source.js';
import { patchSink } from './patch-sink.js';
import type { Store } from './store.js';

interface Pass {
  readonly source: BatchKernel;
  readonly kernel: Kernel;
  readonly moves: boolean;
}

interface Membership {
  readonly pass: Pass;
  readonly chunk: Chunk;
  readonly job: Job;
}

export class BatchJob {
  readonly #slot: number;
  readonly #capacity: number;
  readonly #columns: BatchColumns;
  #plan: BatchPlan | undefined = undefined;
  #passes: Pass[] = [];
  #memberships: Membership[] = [];
  /** The plan that the jobs describe, and the one that the records were last made from. */
  #described: BatchPlan | undefined = undefined;
  #written: BatchPlan | undefined = undefined;
  /** When the CPU last stood in. */
  #time = NaN;
  /** An emitter's version, or else the batch's reach, when its jobs were last woken. */
  #wokenFor = -1;

  constructor(
    readonly store: Store,
    readonly groups: JobGroups,
    readonly batch: BatchData,
  ) {
    this.#slot = batch.slot;
    this.#capacity = batch.count;
    this.#columns = new BatchColumns(store, batch);
  }

  /** False once its batch has moved to more slots. */
  isFor(batch: BatchData | undefined): boolean {
    return batch === this.batch && batch.slot === this.#slot && batch.count === this.#capacity;
  }

  get hasJobs(): boolean {
    return this.#described !== undefined;
  }

  /** False while it needs the CPU in every frame, and not only when it changes. */
  get runsByItself(): boolean {
    return this.#described === this.#plan && !this.#columns.hasComputed;
  }

  /** Asks for the kernels of the batch's present plan. */
  replan(): void {
    const plan = this.batch.plan();
    if (plan === this.#plan) return;
    this.#plan = plan;
    const { kernels, useKernels } = this.store.gpu;
    if (!useKernels) return;
    const moving = Trait.time | UNANNOUNCED;
    const movingWords = new Set(PROPERTIES.filter((property) => traitsAt(plan, property) & moving).map(wordOf));
    const previous = this.#passes;
    this.#passes = [false, true].flatMap((moves) => {
      const properties = PROPERTIES.filter((property) => movingWords.has(wordOf(property)) === moves);
      if (properties.length === 0) return [];
      const source = batchKernel(plan.tape, plan.roots, properties, this.store.isFar);
      return { source, kernel: kernels.retain(this.store.tables.prelude + source.wgsl), moves };
    });
    for (const { kernel } of previous) kernels.release(kernel);
  }

  /** Gives a new plan to its kernels if they can take it, or else stands in. Returns true if the CPU wrote anything. */
  arrange(now: number): boolean {
    const plan = this.#plan!;
    if (this.#described === plan) return false;
    const { gpu } = this.store;
    const changed = staleProperties(this.batch, plan, now, this.#written, this.#time);
    const kernels = this.#passes.map(({ kernel }) => kernel);
    const isComputed = PROPERTIES.some((property) => traitsAt(plan, property) & Trait.computed);
    if (gpu.useKernels && gpu.prefersKernels(kernels, isComputed ? Infinity : changed.length * this.#capacity)) {
      this.#columns.arrange(
        plan.tape,
        this.#passes.map(({ source }) => source),
      );
      this.#describe(plan);
      return false;
    }
    this.#leave();
    evaluateBatch(
      plan,
      changed,
      now,
      this.batch.ring?.reach ?? this.#capacity,
      this.#capacity,
      patchSink(this.store, this.#slot),
    );
    [this.#written, this.#time] = [plan, now];
    return changed.length > 0;
  }

  /** Call it once the arenas have been fitted. */
  upload(now: number): void {
    if (!this.#described) return;
    const { hasComputed } = this.#columns;
    const { reach, ring } = this.batch;
    const version = ring?.version ?? reach;
    this.#columns.upload();
    if (hasComputed) this.#columns.compute(this.#described.tape, now, ring ? reach : this.#capacity);
    if (hasComputed || version !== this.#wokenFor) this.#wake(false);
    this.#wokenFor = version;
  }

  /** Gives back its room in the arenas. The next `arrange` finds it more. */
  evict(): void {
    this.#leave();
    this.#columns.release();
  }

  forget(): void {
    this.evict();
    this.#written = undefined;
  }

  destroy(): void {
    this.evict();
    for (const { kernel } of this.#passes) this.store.gpu.kernels.release(kernel);
  }

  #describe(plan: BatchPlan): void {
    const { tape } = plan;
    const { code } = tape.shape;
    const previous = this.#memberships;
    this.#memberships = [];
    for (const pass of this.#passes) {
      for (const chunk of this.#columns.chunks) {
        const kept = previous.findIndex(
          (old) => old.chunk === chunk && old.job.group.serves(pass.source, pass.kernel, chunk),
        );
        const job =
          kept < 0 ? this.groups.join(pass.source, pass.kernel, tape, chunk) : previous.splice(kept, 1)[0].job;
        job.group.describe(
          job,
          tape,
          [this.batch.slot + chunk.first - chunk.page.firstSlot, chunk.first],
          ({ reg, form }) =>
            code[reg].op === ops.table
              ? this.store.tables.addressOf(tape.inputs[code[reg].imm] as Table, form)
              : this.#columns.addressOf(reg, chunk),
        );
        this.#memberships.push({ pass, chunk, job });
      }
    }
    for (const { job } of previous) this.groups.leave(job);
    this.#described = this.#written = plan;
    this.#time = NaN;
    this.#wake(true);
  }

  #wake(stillToo: boolean): void {
    const { reach } = this.batch;
    const restsAt = this.batch.restsAt();
    for (const { pass, chunk, job } of this.#memberships) {
      if (pass.moves) job.group.wake(job, Math.max(0, Math.min(chunk.count, reach - chunk.first)), restsAt);
      else if (stillToo) job.group.wake(job, chunk.count, restsAt);
    }
  }

  #leave(): void {
    for (const { job } of this.#memberships) this.groups.leave(job);
    this.#memberships = [];
    this.#described = undefined;
  }
}
