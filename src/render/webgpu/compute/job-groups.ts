import type { Tape } from '../../../compiler/tape/builder.js';
import type { Kernel } from '../device/kernels.js';
import type { Chunk } from './batch-columns.js';
import { type Job, JobGroup } from './job-group.js';
import type { BatchKernel } from './kernel-source.js';
import type { Store } from './store.js';

/** Finds each chunk the group that it can share. */
export class JobGroups {
  readonly all = new Set<JobGroup>();
  readonly #bySource = new Map<BatchKernel, JobGroup[]>();
  readonly #emptied = new Set<JobGroup>();

  constructor(readonly store: Store) {}

  join(source: BatchKernel, kernel: Kernel, { shape }: Tape, chunk: Chunk): Job {
    const { page, arena, count } = chunk;
    const groups = this.#bySource.get(source) ?? [];
    let group = groups.find((open) => open.serves(source, kernel, chunk) && open.hasRoom(count));
    if (!group) {
      this.all.add((group = new JobGroup(this.store, source, kernel, page, arena, shape.paramCount)));
      this.#bySource.set(source, [...groups, group]);
    }
    return group.add(count);
  }

  leave(job: Job): void {
    job.group.remove(job);
    if (job.group.jobs.length === 0) this.#emptied.add(job.group);
  }

  /** Drops the groups that have been left and not joined again. */
  sweep(): void {
    for (const group of this.#emptied) {
      if (group.jobs.length > 0) continue;
      const others = this.#bySource.get(group.source)!.filter((other) => other !== group);
      if (others.length > 0) this.#bySource.set(group.source, others);
      else this.#bySource.delete(group.source);
      this.all.delete(group);
      group.destroy();
    }
    this.#emptied.clear();
  }
}
