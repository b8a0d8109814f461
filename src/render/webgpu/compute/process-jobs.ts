// Runs the processes that a scene's anims follow, ahead of the kernels that read their tables.

import type { Process } from '../../../scene/store/process.js';
import { Commands } from '../device/commands.js';
import { Store } from './store.js';

/** One process on one device. */
export interface ProcessJob {
  /** Settles this frame's work, and retains the tables that it reads. Returns true if more will be left for later frames. */
  plan(): boolean;
  /** The tables have been uploaded by now. */
  record(commands: Commands): void;
  destroy(): void;
}

export interface GpuProcess extends Process {
  open(store: Store): ProcessJob;
}

export class ProcessJobs {
  /** True if the last frame showed some process short of the clock's time. */
  isBehind = false;
  readonly #jobs = new Map<Process, ProcessJob>();

  constructor(readonly store: Store) {}

  plan(): void {
    const { store } = this;
    const { processes } = store.data;
    this.isBehind = false;
    if (processes.size + this.#jobs.size === 0) return;
    for (const [process, job] of this.#jobs) {
      if (processes.has(process)) continue;
      job.destroy();
      this.#jobs.delete(process);
    }
    for (const process of processes) {
      if (store.gpu.useKernels && !this.#jobs.has(process))
        this.#jobs.set(process, (process as GpuProcess).open(store));
      if (this.#jobs.get(process)?.plan() ?? process.runOnCpu()) this.isBehind = true;
    }
  }

  record(commands: Commands): void {
    for (const job of this.#jobs.values()) job.record(commands);
  }

  destroy(): void {
    for (const job of this.#jobs.values()) job.destroy();
  }
}
