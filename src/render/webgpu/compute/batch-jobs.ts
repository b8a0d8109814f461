// Runs a scene's batches and emitters. A frame visits the groups, and only those batches that need the CPU.
import type { SceneData } from '../../../scene/store/scene-data.js';
import type { Commands } from '../device/commands.js';
import { BatchJob } from './batch-job.js';
import { JobGroups } from './job-groups.js';
import type { Store } from './store.js';

export class BatchJobs {
  readonly #groups: JobGroups;
  readonly #byId: (BatchJob | undefined)[] = [];
  /** Those that have changed, that the CPU stands in for, or that have a user's curve. */
  readonly #needingCpu = new Set<BatchJob>();
  #cursor = -1;
  #dropped = false;

  /** Sprites in slots from `ceiling` on are left out. */
  constructor(
    readonly store: Store,
    readonly data: SceneData,
    readonly ceiling: number,
  ) {
    this.#groups = new JobGroups(store);
  }

  /** Matches the jobs to the scene, which asks for their kernels. */
  plan(): void {
    const { journal, byId } = this.data.batches;
    if (this.#cursor === journal.end) return;
    const ids = journal.since(this.#cursor) ?? byId.keys();
    this.#cursor = journal.end;
    for (const id of ids) {
      const batch = byId[id];
      if (!this.#byId[id]?.isFor(batch)) {
        this.#drop(id);
        if (batch && batch.count > 0 && batch.slot + batch.count <= this.ceiling)
          this.#byId[id] = new BatchJob(this.store, this.#groups, batch);
      }
      const job = this.#byId[id];
      if (!job) continue;
      job.replan();
      this.#needingCpu.add(job);
    }
  }

  /** Uploads what has changed, and returns true if any record will. */
  prepare(time: number): boolean {
    let writes = this.#arrangeAndUpload(time);
    for (const group of this.#groups.all) writes = group.prepare(time) || writes;
    return writes;
  }

  /** Has every batch write all its records again, into new pages. */
  rewrite(): void {
    for (const job of this.#byId) {
      job?.forget();
      if (job) this.#needingCpu.add(job);
    }
  }

  record(commands: Commands): void {
    for (const group of this.#groups.all) group.record(commands);
  }

  destroy(): void {
    for (const id of this.#byId.keys()) this.#drop(id);
    this.#groups.sweep();
  }

  #arrangeAndUpload(time: number): boolean {
    const { store } = this;
    const pending = this.#needingCpu;
    if (pending.size === 0 && !this.#dropped) return false;
    this.#dropped = false;
    let writes = false;
    for (const job of pending) writes = job.arrange(time) || writes;
    if (store.arenas.some(({ isSparse }) => isSparse)) this.#compact(time);
    this.#groups.sweep();
    store.sizeArenas();
    for (const job of pending) {
      job.upload(time);
      if (job.runsByItself) pending.delete(job);
    }
    return writes;
  }

  /** Closes the arenas' gaps by placing every column anew. */
  #compact(time: number): void {
    const jobs = this.#byId.filter((job) => job !== undefined);
    const running = jobs.filter((job) => job.hasJobs);
    for (const job of jobs) job.evict();
    for (const job of running) {
      job.arrange(time);
      this.#needingCpu.add(job);
    }
  }

  #drop(id: number): void {
    const job = this.#byId[id];
    if (!job) return;
    job.destroy();
    this.#byId[id] = undefined;
    this.#needingCpu.delete(job);
    this.#dropped = true;
  }
}
