// The one way to follow an anim. A linker copies anims onto a new tape, and writes out in place what they follow.
// It alone decides what a follower makes of overrides, of other clocks, of `index` and of what has been removed.
//
// With `b.x = lerp(0, index, …)`, the anim `b.attrgetter('x').add(1)` is the tape `batch(b.x) + 1`. Linked, that becomes
// `mix(0, index, progress(now − …)) + 1`, which is right until `b.x` is assigned something else. `dependencies` tells when.
import { Clock } from '../../base/clock.js';
import { limits } from '../../base/limits.js';
import { inPass } from '../cpu/pass.js';
import { readSource } from '../cpu/scalar.js';
import { EditableTable, Table } from '../math/table.js';
import {
  type Assigned,
  BatchSource,
  type Binding,
  type Column,
  Followed,
  followedBy,
  type Input,
  Source,
  traitsOf,
  variesBySprite,
} from '../tape/binding.js';
import { endOf, type Rewrite, TapeBuilder } from '../tape/builder.js';
import { ops } from '../tape/operators.js';
import { isWide } from '../tape/roundable.js';
import { ENDLESS, type Reg, Trait, UNTIMED } from '../tape/shape.js';
import { ClockSource, sourceOfClock } from './clock-source.js';
import { Dependencies, type Linked } from './dependencies.js';
import { OverrideTable } from './override-table.js';
import { TableEdits } from './table-space.js';

/** Where and when the anims are looked at. */
export interface Viewpoint {
  /** Followed batches are always written out. With this, so are sprites and proxies, which gives them a past. */
  readonly deep?: boolean;
  /** How much earlier than now it is. */
  readonly earlier?: Reg;
  /** The sprite that stands for each one: worked out on the tape, or else known beforehand. */
  readonly index?: Reg;
  readonly fixedIndex?: number;
  /** Replaces what only an emitter knows. */
  readonly fillIn?: Rewrite;
}

const PRESENT: Viewpoint = {};
const DEEP: Viewpoint = { deep: true };

export interface LinkOptions {
  /** Works out `end`. */
  readonly findsEnd?: boolean;
  /** Takes copies of overrides and of datasets' rows, so that the tape keeps those of this moment. */
  readonly freezes?: boolean;
  /** Has the CPU evaluate an override with a user's curve, rather than the curve for every sprite. It then has no past. */
  readonly sparesCurves?: boolean;
}

const columnTables = new WeakMap<Column, Table>();
const overrideTables = new WeakMap<BatchSource, OverrideTable>();

/** Any sprite can read a table, whereas a column on the GPU is cut up with its batch. */
export function tableOf(column: Column): Table {
  if (!columnTables.has(column)) columnTables.set(column, new Table(column, isWide(column, false) ? 2 : 1));
  return columnTables.get(column)!;
}

export class Linker {
  readonly tape = new TapeBuilder(true);
  readonly dependencies = new Dependencies();
  /** When all that was written comes to rest. */
  end: Reg = UNTIMED;
  /** What has been written from each viewpoint, so that nothing is written twice. */
  readonly #written = new Map<Viewpoint, { copied: Map<readonly number[], Reg[]>; followed: Map<Followed, Reg> }>();
  #room: number = limits.expressionSize;
  #depth = 0;

  /** The new tape runs on `clock`. */
  constructor(
    readonly clock: Clock,
    readonly options: LinkOptions = {},
  ) {}

  /** Writes what a property on `clock` holds. */
  value(assigned: Assigned, viewpoint = PRESENT, clock = this.clock): Reg {
    const { tape } = this;
    if (typeof assigned === 'number') return tape.param(assigned);
    const rewrite = this.rewrite(viewpoint, clock);
    const { copied } = this.#writtenFrom(viewpoint);
    const { end } = assigned.program;
    if (this.options.findsEnd) {
      const own = end < 0 ? end : tape.splice(endOf(assigned), rewrite, copied);
      this.#endsAt(own < 0 || viewpoint.earlier === undefined ? own : tape.op(ops.add, own, viewpoint.earlier));
    }
    return tape.splice(assigned, rewrite, copied);
  }

  follow(followed: Followed, viewpoint: Viewpoint): Reg {
    const known = this.#writtenFrom(viewpoint).followed;
    if (!known.has(followed)) {
      this.#depth++;
      known.set(
        followed,
        followed instanceof BatchSource
          ? this.#batch(followed, viewpoint)
          : this.#source(followed as Source, viewpoint),
      );
      this.#depth--;
    }
    return known.get(followed)!;
  }

  #writtenFrom(viewpoint: Viewpoint): { copied: Map<readonly number[], Reg[]>; followed: Map<Followed, Reg> } {
    if (!this.#written.has(viewpoint)) this.#written.set(viewpoint, { copied: new Map(), followed: new Map() });
    return this.#written.get(viewpoint)!;
  }

  #endsAt(end: Reg): void {
    if (end === UNTIMED || this.end === ENDLESS) return;
    this.end = end === ENDLESS || this.end === UNTIMED ? end : this.tape.op(ops.max, this.end, end);
  }

  /** What `value` does to each instruction of an anim on `clock`. */
  rewrite(viewpoint: Viewpoint, clock: Clock): Rewrite {
    const { tape } = this;
    const { index, fixedIndex, fillIn } = viewpoint;
    return (op, input, imm, args) => {
      if (op === ops.now) return this.#time(clock, viewpoint);
      if (op === ops.source || op === ops.batch) return this.follow(input as Followed, viewpoint);
      if (this.options.freezes && input instanceof EditableTable && input.frozen) return tape.input(op, input.frozen());
      if (fixedIndex !== undefined && op === ops.index) return tape.param(fixedIndex);
      if (fixedIndex !== undefined && op === ops.column) return tape.param((input as Column)[fixedIndex]);
      if (index !== undefined && op === ops.index) return index;
      if (index !== undefined && op === ops.column) return tape.field(tableOf(input as Column), index);
      return fillIn?.(op, input, imm, args);
    };
  }

  #time(clock: Clock, { earlier }: Viewpoint): Reg {
    const { tape } = this;
    const now = clock === this.clock ? tape.op(ops.now) : tape.input(ops.source, sourceOfClock(clock));
    return earlier === undefined ? now : tape.op(ops.since, now, earlier);
  }

  /** A source that is not written out is read as it is, and so has only its present value. */
  #source(source: Source, viewpoint: Viewpoint): Reg {
    const { tape, dependencies } = this;
    if (source instanceof ClockSource && viewpoint.deep) {
      if (source.clock === this.clock) this.#endsAt(ENDLESS);
      return this.#time(source.clock, viewpoint);
    }
    if (source instanceof TableEdits && this.options.freezes) {
      const edits = source.assigned();
      dependencies.add(source, () => source.assigned() === edits);
      return tape.literal(0);
    }
    if (!viewpoint.deep || source.polled || this.#depth > limits.batchLinks) return tape.input(ops.source, source);
    const [assigned, { edits }] = [source.assigned(), source];
    const isNumber = typeof assigned === 'number';
    dependencies.add(source, () => source.edits === edits || (isNumber && typeof source.assigned() === 'number'));
    // A simulation has no value at other times, and a dataset is too large to copy for one row. So a frozen tape samples them.
    const isSampled = isNumber || (this.options.freezes && dependsOn(assigned, Trait.computed | Trait.dataset));
    if (isSampled || (this.#room -= assigned.program.order.length) < 0) return tape.input(ops.source, source);
    return this.value(assigned, viewpoint, source.clock);
  }

  #batch(batch: BatchSource, viewpoint: Viewpoint): Reg {
    if (viewpoint.fixedIndex !== undefined) return this.follow(batch.sourceAt(viewpoint.fixedIndex), viewpoint);
    const usual = this.value(batch.assigned(), viewpoint, batch.clock);
    const { edits } = batch;
    if (batch.overrides.size === 0) {
      this.dependencies.add(batch, () => batch.edits === edits && batch.overrides.size === 0);
      return usual;
    }
    const known = overrideTables.get(batch);
    const overrides =
      known?.count === batch.count ? known : new OverrideTable(batch, (override) => link(override, batch.clock, DEEP));
    const layout = overrides.edits;
    overrideTables.set(batch, overrides);

    this.dependencies.add(batch, () => batch.edits === edits && overrides.edits === layout);
    const rewrite = this.rewrite(viewpoint, batch.clock);
    return overrides.emit(
      this.tape,
      rewrite(ops.index, undefined, 0, []) ?? this.tape.op(ops.index),
      usual,
      (op, ...rest) => (op === ops.now ? this.follow(overrides.time, viewpoint) : rewrite(op, ...rest)),
      !this.options.sparesCurves,
    );
  }
}

export function link(
  assigned: Assigned,
  clock: Clock,
  viewpoint: Viewpoint,
  options: LinkOptions = { findsEnd: true },
): Linked {
  const linker = new Linker(clock, options);
  const root = linker.value(assigned, viewpoint);
  return { binding: linker.tape.bind(root, linker.end), dependencies: linker.dependencies };
}

/** What a batch holds, as the anim of one of its sprites. */
export function project(assigned: Assigned, clock: Clock, fixedIndex: number): Assigned {
  return variesBySprite(assigned) ? link(assigned, clock, { fixedIndex }).binding : assigned;
}

/** All that an anim follows as it is now, written out, so that later assignments leave it alone. Sources that hold numbers stay. */
export const linkFrozen = (assigned: Assigned, clock: Clock): Linked => link(assigned, clock, DEEP, { freezes: true });

/** `heading` sets this. Until then nothing can see more of a removed sprite than its last value. */
export const headings = { inUse: false };

/**
 * What is left of a property for its followers when its owner is removed, if that is to be more than its values: its anim,
 * with every clock stopped. That has the last value at any time, but `heading` still finds the direction in it.
 */
export function remainsOf(assigned: Assigned, clock: Clock): Binding | undefined {
  if (!headings.inUse || typeof assigned === 'number' || dependsOn(assigned, Trait.computed | Trait.dataset))
    return undefined;
  const tape = new TapeBuilder();
  const stop = (time: number): Reg => tape.op(ops.stopped, tape.param(time));
  const root = inPass(() =>
    tape.splice(linkFrozen(assigned, clock).binding, (op, input) => {
      if (op === ops.now || input instanceof ClockSource)
        return stop(((input as Source | undefined)?.clock ?? clock).time);
      return op === ops.source ? tape.param(readSource(input as Source)) : undefined;
    }),
  );
  const remains = tape.bind(root);
  return remains.program.traits & Trait.stopped ? remains : undefined;
}

/** True if it has any of these traits, or follows something that has, by any number of steps. */
export function dependsOn(assigned: Assigned, traits: number): boolean {
  const reached = new Set(followedBy(assigned));
  if (traitsOf(assigned) & traits) return true;
  for (const followed of reached) {
    const held =
      followed instanceof BatchSource
        ? [followed.assigned(), ...followed.overrides.values()]
        : (followed as Source).polled
          ? []
          : [followed.assigned()];
    if (held.some((value) => traitsOf(value) & traits)) return true;
    for (const further of held.flatMap(followedBy)) reached.add(further);
  }
  return false;
}

/** The number of batches in the longest line that this follows. */
export function lengthOfLine(assigned: Assigned, known = new Map<Followed, number>()): number {
  let longest = 0;
  for (const followed of followedBy(assigned)) {
    if (!(followed instanceof BatchSource)) continue;
    if (!known.has(followed)) known.set(followed, 1 + lengthOfLine(followed.assigned(), known));
    longest = Math.max(longest, known.get(followed)!);
  }
  return longest;
}

/** An anim that follows it. */
export function bindingFor(followed: Followed): Binding {
  const tape = new TapeBuilder();
  return tape.bind(tape.input(followed instanceof BatchSource ? ops.batch : ops.source, followed as Input));
}
