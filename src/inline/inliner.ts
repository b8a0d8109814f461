// Writes an anim out on a new tape, at another time or for another sprite, with the anims that it follows in place.
import type { Clock } from '../base/clock.js';
import { limits } from '../base/limits.js';
import { RowTable, Table } from '../math/table.js';
import { type Assigned, type BatchSource, type Column, type Followed, Source } from '../tape/binding.js';
import { endOf, plainBinding, type Rewrite, TapeBuilder } from '../tape/builder.js';
import { choose } from '../tape/idioms.js';
import { ops } from '../tape/op-table.js';
import { ENDLESS, type Reg, UNTIMED } from '../tape/shape.js';
import { Variants } from '../tape/variants.js';
import { sourceOfClock } from './clock-source.js';

/** How a copy differs from the anim. */
export interface Viewpoint {
  /** How much earlier it is. */
  readonly earlier?: Reg;
  /** The sprite that stands for this one. */
  readonly index?: Reg;
  /** Has followed properties written out too, and not only followed batches. */
  readonly deep: boolean;
}

const columnTables = new WeakMap<Column, Table>();

/** Any sprite can read a table, whereas a column on the GPU is cut up with its batch. */
export function tableOf(column: Column): Table {
  if (!columnTables.has(column)) columnTables.set(column, new Table(column));
  return columnTables.get(column)!;
}

export class Inliner {
  readonly tape = new TapeBuilder(true);
  /** What was written out, with its `edits` then. A source that held a number matters again once it has an anim. */
  readonly watched = new Map<Followed, { edits: number; wasNumber: boolean }>();
  /** When all that was written comes to rest. */
  end: Reg = UNTIMED;
  readonly #written = new Map<Viewpoint, { copied: Map<readonly number[], Reg[]>; followed: Map<Followed, Reg> }>();
  #room: number = limits.expressionSize;
  #depth = 0;

  constructor(readonly clock: Clock) {}

  /** Without a viewpoint, the copy is the anim as it is. */
  value(assigned: Assigned, viewpoint?: Viewpoint, clock = this.clock): Reg {
    const { tape } = this;
    if (typeof assigned === 'number') return tape.param(assigned);
    const rewrite = viewpoint ? this.#rewrite(viewpoint, clock) : (): undefined => undefined;
    const copied = viewpoint && this.#writtenAt(viewpoint).copied;
    const { end } = assigned.program;
    const own = end < 0 ? end : tape.splice(endOf(assigned), rewrite, copied);
    this.#endsAt(own < 0 || viewpoint?.earlier === undefined ? own : tape.op(ops.add, own, viewpoint.earlier));
    return tape.splice(assigned, rewrite, copied);
  }

  follow(followed: Followed, viewpoint: Viewpoint): Reg {
    const known = this.#writtenAt(viewpoint).followed;
    if (!known.has(followed)) {
      this.#depth++;
      known.set(
        followed,
        followed instanceof Source ? this.#source(followed, viewpoint) : this.#batch(followed, viewpoint),
      );
      this.#depth--;
    }
    return known.get(followed)!;
  }

  #writtenAt(viewpoint: Viewpoint): { copied: Map<readonly number[], Reg[]>; followed: Map<Followed, Reg> } {
    if (!this.#written.has(viewpoint)) this.#written.set(viewpoint, { copied: new Map(), followed: new Map() });
    return this.#written.get(viewpoint)!;
  }

  #endsAt(end: Reg): void {
    if (end === UNTIMED || this.end === ENDLESS) return;
    this.end = end === ENDLESS || this.end === UNTIMED ? end : this.tape.op(ops.max, this.end, end);
  }

  #rewrite(viewpoint: Viewpoint, clock: Clock): Rewrite {
    const { tape } = this;
    const { earlier, index, deep } = viewpoint;
    return (op, input) => {
      if (op === ops.now) {
        const now = clock === this.clock ? tape.op(ops.now) : tape.input(ops.source, sourceOfClock(clock));
        return earlier === undefined ? now : tape.op(ops.since, now, earlier);
      }
      if (op === ops.batch || (op === ops.source && deep)) return this.follow(input as Followed, viewpoint);
      if (op === ops.column && index !== undefined) return tape.field(tableOf(input as Column), index);
      return op === ops.index ? index : undefined;
    };
  }

  /** What would make the tape too large is left as it is, and so has only its present value. */
  #source(source: Source, viewpoint: Viewpoint): Reg {
    if (source.polled || this.#depth > limits.batchLinks) return this.tape.input(ops.source, source);
    const assigned = source.assigned();
    this.watched.set(source, { edits: source.edits, wasNumber: typeof assigned === 'number' });
    if (typeof assigned === 'number' || (this.#room -= assigned.program.order.length) < 0)
      return this.tape.input(ops.source, source);
    return this.value(assigned, viewpoint, source.clock);
  }

  /** Its overrides become a table, by index. */
  #batch(batch: BatchSource, viewpoint: Viewpoint): Reg {
    const { tape } = this;
    this.watched.set(batch, { edits: batch.edits, wasNumber: false });
    const common = this.value(batch.assigned(), viewpoint, batch.clock);
    if (batch.overrides().size === 0) return common;
    const variants = new Variants();
    const overrides = [...batch.overrides()].sort(([a], [b]) => a - b);
    const table = new RowTable(
      overrides.map(([at, assigned]) => [
        at + 1,
        ...variants.rowFor(typeof assigned === 'number' ? plainBinding(assigned) : assigned),
      ]),
    );
    if (variants.kinds.some(({ program }) => program.end !== UNTIMED)) this.#endsAt(ENDLESS);
    const index = viewpoint.index ?? tape.op(ops.index);
    const row = tape.op(ops.seek, tape.input(ops.table, table), index);
    const missed = tape.op(ops.sub, tape.op(ops.sub, tape.field(table, row), tape.literal(1)), index);
    return choose(tape, missed, common, variants.emit(tape, table, row, 1, this.#rewrite(viewpoint, batch.clock)));
  }
}
