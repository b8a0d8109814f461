// Runs a scene's batches and emitters. A frame visits the tables, and only those batches that need the CPU.
import type { SceneData } from '../../../scene/store/scene-data.js';
import type { Commands } from '../device/commands.js';
import { BatchJob } from './batch-job.js';
import { JobTables } from './job-tables.js';
import type { Store } from './store.js';

export class BatchJobs {
  readonly #tables: JobTables;
  readonly #byId: (BatchJob | undefined)[] = [];
  /** Those that have changed, that the CPU stands in for, or that have a user's curve. */
  readonly #attended = new Set<BatchJob>();
  #cursor = -1;
  #dropped = false;

  /** Sprites in slots from `ceiling` on are left out. */
  constructor(
    readonly store: Store,
    readonly data: SceneData,
    readonly ceiling: number,
  ) {
    this.#tables = new JobTables(store);
  }

  /** Matches the jobs to the scene, which asks for their kernels. */
  plan(): void {
    const { journal, byId } = this.data.batches;
    if (this.#cursor === journal.end) return;
    const ids = journal.since(this.#cursor) ?? byId.keys();
    this.#cursor = journal.end;
    for (const id of ids) {
      const batch = byId[id];
      if (this.#byId[id]?.batch !== batch) {
        this.#drop(id);
        if (batch && batch.count > 0 && batch.slot + batch.count <= this.ceiling)
          this.#byId[id] = new BatchJob(this.store, this.#tables, batch);
      }
      const job = this.#byId[id];
      if (!job) continue;
      job.replan();
      this.#attended.add(job);
    }
  }

  /** Uploads what has changed, and returns true if any record will. */
  prepare(time: number): boolean {
    let writes = this.#attend(time);
    for (const table of this.#tables.all) writes = table.prepare(time) || writes;
    return writes;
  }

  record(commands: Commands): void {
    for (const table of this.#tables.all) table.record(commands);
  }

  destroy(): void {
    for (const id of this.#byId.keys()) this.#drop(id);
    this.#tables.sweep();
  }

  #attend(time: number): boolean {
    const { store } = this;
    const attended = this.#attended;
    if (attended.size === 0 && !this.#dropped) return false;
    this.#dropped = false;
    let writes = false;
    for (const job of attended) writes = job.arrange(time) || writes;
    if (store.arenas.some(({ isSparse }) => isSparse)) this.#compact(time);
    this.#tables.sweep();
    store.sizeArenas();
    for (const job of attended) {
      job.upload(time);
      if (job.runsByItself) attended.delete(job);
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
      this.#attended.add(job);
    }
  }

  #drop(id: number): void {
    const job = this.#byId[id];
    if (!job) return;
    job.destroy();
    this.#byId[id] = undefined;
    this.#attended.delete(job);
    this.#dropped = true;
  }
}
