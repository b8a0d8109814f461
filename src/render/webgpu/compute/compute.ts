// The compute pass of one scene. Its buffers are only a copy of the scene, and follow it through its journals.
import { Trait } from '../../../compiler/tape/shape.js';
import { type ChannelGroup, Stage } from '../../../scene/store/channels.js';
import { Output, Property } from '../../../scene/store/record.js';
import type { SceneData } from '../../../scene/store/scene-data.js';
import type { Commands } from '../device/commands.js';
import type { Gpu } from '../device/gpu.js';
import { BatchJobs } from './batch-jobs.js';
import { ChannelJob } from './channel-job.js';
import { ProcessJobs } from './process-jobs.js';
import { layoutFor } from './record-layout.js';
import { SingleNumbers } from './single-numbers.js';
import { Store } from './store.js';

export class Compute {
  readonly store: Store;
  /** Rises whenever a record may have changed. */
  version = 0;
  readonly #batches: BatchJobs;
  #groups: readonly ChannelGroup[] = [];
  #channels: ChannelJob[] = [];
  readonly numbers: SingleNumbers;
  readonly processes: ProcessJobs;
  /** True once faint light may be summed, for which a byte of alpha is too coarse. */
  needsFineAlpha = false;
  #sourcesSeen = -1;
  #rewritesChannels = false;

  /** Sprites in slots from `ceiling` on are left out, when memory has run short. */
  constructor(
    readonly gpu: Gpu,
    readonly data: SceneData,
    readonly ceiling: number,
  ) {
    this.store = new Store(gpu, data);
    this.#batches = new BatchJobs(this.store, data, ceiling);
    this.processes = new ProcessJobs(this.store);
    this.numbers = new SingleNumbers(this.store);
  }

  /** Matches the jobs to the scene, which asks for their kernels. */
  plan(): void {
    const { data, store } = this;
    data.settle();
    this.#batches.plan();
    const groups = data.channels.inOrder();
    if (groups === this.#groups) return;
    const previous = new Map(this.#channels.map((job) => [job.group, job]));
    this.#groups = groups;
    this.#channels = groups.map((group) => previous.get(group) ?? new ChannelJob(store, group));
    for (const group of groups) previous.delete(group);
    for (const job of previous.values()) job.destroy();
  }

  /** Gives the records the size and the columns that the scene needs. With other columns, every value is written again. */
  fit(): void {
    const { data, store, numbers } = this;
    if (data.order.needsSort) numbers.needZ();
    const unneeded = (numbers.sendsZ ? 0 : 1 << Property.z) | (this.needsFineAlpha ? 0 : 1 << Property.alpha);
    const previous = store.layout;
    store.resize(Math.min(data.slotCount, this.ceiling), layoutFor(data, unneeded, previous, store.isFar));
    if (store.layout === previous || !previous) return;
    numbers.resend();
    this.#batches.rewrite();
    this.#rewritesChannels = true;
  }

  /** Uploads what has changed and records the dispatches. Call it within a pass. */
  run(commands: Commands): void {
    const { data, store } = this;
    // Users' functions run first, since they may assign; the second round reads only those that are new.
    data.sources.relink();
    data.sources.poll();
    this.plan();
    this.processes.plan();
    data.sources.poll();
    data.tables.poll();
    const { time } = data.clock;
    this.fit();
    store.tables.sync();
    this.processes.record(commands);
    this.numbers.sync();
    let sourcesChanged = this.#syncSources();
    const batchesRun = this.#batches.prepare(time);
    let channelsRun = false;
    for (const job of this.#channels) {
      const { stage, outputs } = job.group;
      const forced =
        this.#rewritesChannels ||
        (batchesRun && stage === Stage.override) ||
        (sourcesChanged && (job.traits & Trait.live) !== 0);
      if (!job.prepare(time, forced)) continue;
      channelsRun = true;
      sourcesChanged ||= outputs[0] === Output.source;
    }
    this.#rewritesChannels = false;
    if (channelsRun) store.writeTime(time);
    if (batchesRun || channelsRun || sourcesChanged || store.pages.some(({ patches }) => patches.count > 0)) {
      this.version++;
      this.#record(commands);
    } else {
      for (const { patches } of store.pages) patches.rest();
    }
    this.gpu.kernels.compileTheRest();
  }

  destroy(): void {
    for (const job of [this.#batches, this.processes, ...this.#channels]) job.destroy();
    this.store.destroy();
  }

  /** Batches go first, for the overrides among the patches and channels to overwrite. */
  #record(commands: Commands): void {
    const { store } = this;
    store.beforeWrite(commands);
    this.#batches.record(commands);
    for (const { patches, overrides, records } of store.pages) {
      patches.record(commands, records);
      overrides.record(commands, records);
    }
    store.sourcePatches.record(commands, store.sources);
    for (const job of this.#channels) job.record(commands);
  }

  #syncSources(): boolean {
    const { journal, byId } = this.data.sources;
    if (this.#sourcesSeen === journal.end) return false;
    for (const id of journal.since(this.#sourcesSeen) ?? byId.keys()) {
      const entry = byId[id];
      if (entry && !entry.binding) this.store.patchSource(id, entry.value);
    }
    this.#sourcesSeen = journal.end;
    return true;
  }
}
