import type { Tape } from '../../../compiler/tape/builder.js';
import type { Kernel } from '../device/kernels.js';
import type { Chunk } from './batch-columns.js';
import { type Job, JobTable } from './job-table.js';
import type { BatchKernel } from './kernel-source.js';
import type { Store } from './store.js';

/** Finds each chunk the table that it can share. */
export class JobTables {
  readonly all = new Set<JobTable>();
  readonly #bySource = new Map<BatchKernel, JobTable[]>();
  readonly #emptied = new Set<JobTable>();

  constructor(readonly store: Store) {}

  join(source: BatchKernel, kernel: Kernel, { shape }: Tape, chunk: Chunk): Job {
    const { page, arena, count } = chunk;
    const tables = this.#bySource.get(source) ?? [];
    let table = tables.find((open) => open.serves(source, kernel, chunk) && open.hasRoom(count));
    if (!table) {
      this.all.add((table = new JobTable(this.store, source, kernel, page, arena, shape.paramCount)));
      this.#bySource.set(source, [...tables, table]);
    }
    return table.add(count);
  }

  leave(job: Job): void {
    job.table.remove(job);
    if (job.table.jobs.length === 0) this.#emptied.add(job.table);
  }

  /** Drops the tables that have been left and not joined again. */
  sweep(): void {
    for (const table of this.#emptied) {
      if (table.jobs.length > 0) continue;
      const others = this.#bySource.get(table.source)!.filter((other) => other !== table);
      if (others.length > 0) this.#bySource.set(table.source, others);
      else this.#bySource.delete(table.source);
      this.all.delete(table);
      table.destroy();
    }
    this.#emptied.clear();
  }
}
