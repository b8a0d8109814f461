// The compute pass of one scene. Its buffers are only a copy of the scene, and follow it through its journals.
import type { Block } from '../plan/block.js';
import { Output } from '../plan/record.js';
import { type RowGroup, Stage } from '../plan/rows.js';
import type { World } from '../plan/world.js';
import { Trait } from '../tape/shape.js';
import { BlockJob } from './block-job.js';
import type { Gpu } from './gpu.js';
import { RowJob } from './row-job.js';
import { SingleNumbers } from './single-numbers.js';
import { Store } from './store.js';

export class Compute {
  readonly store: Store;
  /** Rises whenever a record may have changed. */
  version = 0;
  readonly #blocks = new Map<Block, BlockJob>();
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
    this.#numbers = new SingleNumbers(this.store);
  }

  /** Matches the jobs to the scene, which starts their kernels compiling. */
  plan(): void {
    const { world, store } = this;
    world.settle();
    for (const job of this.#blocks.values()) {
      if (world.blocks.has(job.block)) continue;
      job.destroy();
      this.#blocks.delete(job.block);
    }
    for (const block of world.blocks) {
      if (!this.#blocks.has(block) && block.count > 0 && block.slot + block.count <= this.ceiling)
        this.#blocks.set(block, new BlockJob(store, block));
      this.#blocks.get(block)?.replan();
    }
    const groups = world.rows.inOrder();
    if (groups === this.#groups) return;
    const previous = new Map(this.#rows.map((job) => [job.group, job]));
    this.#groups = groups;
    this.#rows = groups.map((group) => previous.get(group) ?? new RowJob(store, group));
    for (const group of groups) previous.delete(group);
    for (const job of previous.values()) job.destroy();
  }

  distrustStandIns(): void {
    for (const job of this.#blocks.values()) job.distrustStandIn();
  }

  /** Uploads what has changed and records the dispatches. Call it within a pass. */
  run(encoder: GPUCommandEncoder): void {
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
    let blocksRun = false;
    for (const job of this.#blocks.values()) blocksRun = job.prepare(time) || blocksRun;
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
      this.#record(encoder);
    } else {
      for (const { patches } of store.pages) patches.rest();
    }
  }

  destroy(): void {
    for (const job of [...this.#blocks.values(), ...this.#rows]) job.destroy();
    this.store.destroy();
  }

  /** Blocks go first, for the overrides among the patches and rows to overwrite. */
  #record(encoder: GPUCommandEncoder): void {
    const { store } = this;
    const pass = encoder.beginComputePass({ label: 'leveret.scene.compute' });
    for (const job of this.#blocks.values()) job.record(pass);
    for (const { patches, records } of store.pages) patches.record(pass, records);
    store.cellPatches.record(pass, store.cells);
    for (const job of this.#rows) job.record(pass);
    pass.end();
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
