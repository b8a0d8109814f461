// The compute pass of one scene. Its buffers are only a copy of the scene, and follow it through its journals.
import { Output } from '../data/record.js';
import { type RowGroup, Stage } from '../data/rows.js';
import type { World } from '../data/world.js';
import { Trait } from '../tape/shape.js';
import { BlockJobs } from './block-jobs.js';
import type { Commands } from './commands.js';
import type { Gpu } from './gpu.js';
import { RowJob } from './row-job.js';
import { SingleNumbers } from './single-numbers.js';
import { Store } from './store.js';

export class Compute {
  readonly store: Store;
  /** Rises whenever a record may have changed. */
  version = 0;
  readonly #blocks: BlockJobs;
  #groups: readonly RowGroup[] = [];
  #rows: RowJob[] = [];
  readonly #numbers: SingleNumbers;
  #cellsSeen = -1;

  /** Sprites in slots from `ceiling` on are left out, when memory has run short. */
  constructor(
    readonly gpu: Gpu,
    readonly world: World,
    readonly ceiling: number,
  ) {
    this.store = new Store(gpu, world);
    this.#blocks = new BlockJobs(this.store, world, ceiling);
    this.#numbers = new SingleNumbers(this.store);
  }

  /** Matches the jobs to the scene, which asks for their kernels. */
  plan(): void {
    const { world, store } = this;
    world.settle();
    this.#blocks.plan();
    const groups = world.rows.inOrder();
    if (groups === this.#groups) return;
    const previous = new Map(this.#rows.map((job) => [job.group, job]));
    this.#groups = groups;
    this.#rows = groups.map((group) => previous.get(group) ?? new RowJob(store, group));
    for (const group of groups) previous.delete(group);
    for (const job of previous.values()) job.destroy();
  }

  /** Uploads what has changed and records the dispatches. Call it within a pass. */
  run(commands: Commands): void {
    const { world, store } = this;
    // Users' functions run first, since they may assign; the second round reads only those that are new.
    world.cells.relink();
    world.cells.poll();
    this.plan();
    world.cells.poll();
    const { time } = world.clock;
    store.resize(Math.min(world.slotCount, this.ceiling));
    store.tables.sync();

    this.#numbers.sync();
    let cellsChanged = this.#syncCells();
    const blocksRun = this.#blocks.prepare(time);
    let rowsRun = false;
    for (const job of this.#rows) {
      const { stage, outputs } = job.group;
      const forced = (blocksRun && stage === Stage.override) || (cellsChanged && (job.traits & Trait.live) !== 0);
      if (!job.prepare(time, forced)) continue;
      rowsRun = true;
      cellsChanged ||= outputs[0] === Output.cell;
    }
    if (rowsRun) store.writeTime(time);
    if (blocksRun || rowsRun || cellsChanged || store.pages.some(({ patches }) => patches.count > 0)) {
      this.version++;
      this.#record(commands);
    } else {
      for (const { patches } of store.pages) patches.rest();
    }
    this.gpu.kernels.compileTheRest();
  }

  destroy(): void {
    for (const job of [this.#blocks, ...this.#rows]) job.destroy();
    this.store.destroy();
  }

  /** Blocks go first, for the overrides among the patches and rows to overwrite. */
  #record(commands: Commands): void {
    const { store } = this;
    this.#blocks.record(commands);
    for (const { patches, overrides, records } of store.pages) {
      patches.record(commands, records);
      overrides.record(commands, records);
    }
    store.cellPatches.record(commands, store.cells);
    for (const job of this.#rows) job.record(commands);
  }

  #syncCells(): boolean {
    const { journal, byId } = this.world.cells;
    if (this.#cellsSeen === journal.end) return false;
    for (const id of journal.since(this.#cellsSeen) ?? byId.keys()) {
      const cell = byId[id];
      if (cell && !cell.binding) this.store.patchCell(id, cell.value);
    }
    this.#cellsSeen = journal.end;
    return true;
  }
}
