// Runs a batch or an emitter. One kernel writes what stands still, once; another writes what moves.
import { evaluateBlocks } from '../cpu/columns.js';
import type { Block, BlockPlan } from '../plan/block.js';
import { ANIMATED, RECORD_WORDS, STORED, wordOf } from '../plan/record.js';
import { Trait } from '../tape/shape.js';
import { BlockColumns } from './block-columns.js';
import { BlockKernel } from './block-kernel.js';
import { blockKernel } from './kernel-source.js';
import { putProperty, type Store } from './store.js';

const PROPERTIES = Array.from({ length: STORED }, (_, property) => property);
/** What can change a value while the clock stands still. */
const UNANNOUNCED = Trait.live | Trait.call;

export class BlockJob {
  readonly #columns: BlockColumns;
  #plan: BlockPlan | undefined;
  #still: BlockKernel | undefined;
  #moving: BlockKernel | undefined;
  #traits = 0;
  /** The plans that the records, and the columns on the GPU, were last made from. */
  #written: BlockPlan | undefined;
  #arranged: BlockPlan | undefined;
  #time = NaN;
  #born = 0;

  constructor(
    readonly store: Store,
    readonly block: Block,
  ) {
    this.#columns = new BlockColumns(store, block);
  }

  /** Starts compiling the kernels of the block's present plan. */
  replan(): BlockPlan {
    const plan = this.block.plan();
    if (plan === this.#plan) return plan;
    const traitsOf = (property: number): number => plan.tape.shape.code[plan.roots[property]].traits;
    this.#plan = plan;
    this.#traits = PROPERTIES.reduce((traits, property) => traits | traitsOf(property), 0);
    if (!this.store.gpu.useKernels) return plan;
    // An emitter's columns change at every birth.
    const moves = Trait.time | UNANNOUNCED | (this.block.ring ? Trait.sprite : 0);
    const movingWords = new Set(PROPERTIES.filter((property) => traitsOf(property) & moves).map(wordOf));
    this.#still = this.#kernelFor(
      plan,
      PROPERTIES.filter((property) => !movingWords.has(wordOf(property))),
      this.#still,
    );
    this.#moving = this.#kernelFor(
      plan,
      PROPERTIES.filter((property) => movingWords.has(wordOf(property))),
      this.#moving,
    );
    return plan;
  }

  /** Uploads what has changed, and returns true if the block's records will. */
  prepare(now: number): boolean {
    const { block } = this;
    const plan = this.replan();
    const born = block.ring?.born ?? 0;
    const altered = plan !== this.#written || born !== this.#born;
    // Once everything has come to rest, the old time gives the same values and spares the work.
    const resting =
      !altered && (!(this.#traits & Trait.time) || now === this.#time || Math.min(now, this.#time) >= block.restsAt());
    if (resting && !(this.#traits & UNANNOUNCED)) return false;
    if (!resting) this.#time = now;
    const count = block.ring ? Math.min(born, block.count) : block.count;
    this.#born = born;
    this.#written = plan;

    const still = this.#still;
    const moving = this.#moving;
    if (!this.store.gpu.useKernels || still?.compiled === false || moving?.compiled === false) {
      this.#standIn(plan, count);
      return true;
    }
    const fresh = plan !== this.#arranged;
    if (fresh) {
      this.#arranged = plan;
      this.#columns.arrange(
        plan.tape,
        [still, moving].flatMap((kernel) => kernel?.source ?? []),
      );
      still?.prepare(plan.tape, this.#time, block.count, true);
    }
    this.#columns.update(plan.tape, this.#time, count);
    return (
      (moving?.prepare(plan.tape, this.#time, count, fresh || altered || this.#columns.hasComputed) ?? false) || fresh
    );
  }

  /** Has the kernels redo what the CPU stood in for, so that a read sees what they write. */
  distrustStandIn(): void {
    if (this.store.gpu.useKernels && this.#arranged !== this.#plan) this.#written = undefined;
  }

  record(pass: GPUComputePassEncoder): void {
    this.#still?.record(pass);
    this.#moving?.record(pass);
  }

  destroy(): void {
    this.#still?.destroy();
    this.#moving?.destroy();
    this.#columns.destroy();
  }

  #kernelFor(
    { tape, roots }: BlockPlan,
    properties: readonly number[],
    previous: BlockKernel | undefined,
  ): BlockKernel | undefined {
    const source = properties.length > 0 ? blockKernel(tape, roots, properties) : undefined;
    if (source === previous?.source) return previous;
    const kernel = source && new BlockKernel(this.store, this.#columns, source);
    previous?.destroy();
    return kernel;
  }

  #standIn({ tape, roots }: BlockPlan, count: number): void {
    const { store, block } = this;
    store.writeRecords(block.slot, count, (words, slot, size) => {
      const first = slot - block.slot;
      evaluateBlocks(
        { code: tape.shape.code, operands: tape, roots, time: this.#time, first, count: size },
        (blocks, from, inBlock) => {
          blocks.forEach((values, property) => {
            for (let at = 0; at < inBlock; at++)
              putProperty(words, (from - first + at) * RECORD_WORDS, property, values[at]);
          });
        },
      );
    });
    store.gpu.cpuEvaluated += count * ANIMATED;
  }
}
