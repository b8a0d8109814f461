// One property of a batch: what all its sprites hold, what some hold instead, and what follows them.
import { Anim, type Operand, Written } from '../../anim/anim.js';
import { Precision } from '../../anim/each-columns.js';
import { Clock } from '../../base/clock.js';
import { fail } from '../../base/error.js';
import { Journal } from '../../base/journal.js';
import { limits } from '../../base/limits.js';
import { evaluateTiles } from '../../compiler/cpu/columns.js';
import { inPass } from '../../compiler/cpu/pass.js';
import { restingColumn } from '../../compiler/cpu/resting-column.js';
import { readSprite, valueOf } from '../../compiler/cpu/scalar.js';
import { bindingFor, dependsOn, lengthOfLine, link, project, remainsOf } from '../../compiler/link/linker.js';
import {
  type Assigned,
  BatchSource,
  type Binding,
  type Column,
  Followed,
  Source,
  variesBySprite,
} from '../../compiler/tape/binding.js';
import { plainBinding } from '../../compiler/tape/builder.js';
import { Lowering } from '../../compiler/tape/lowering.js';
import { ops } from '../../compiler/tape/operators.js';
import { roundable } from '../../compiler/tape/roundable.js';
import { type Reg, Trait } from '../../compiler/tape/shape.js';
import type { RowSprites } from '../store/rows.js';

/** The property of one sprite of the batch. */
class MemberSource extends Source {
  #projected: Assigned = 0;
  #projectedAt = -1;
  /** Its last value, once its sprite has gone and the index is another's. */
  remains: number | undefined = undefined;

  constructor(
    readonly property: BatchProperty,
    readonly index: number,
  ) {
    super();
  }

  get label(): string {
    return this.property.label.replace('.', `.at(${this.index}).`);
  }

  get clock(): Clock {
    return this.property.clock;
  }

  assigned(): Assigned {
    const { property, index } = this;
    const override = this.remains ?? property.overrides.get(index);
    if (override !== undefined) return override;
    if (this.#projectedAt !== property.edits)
      [this.#projected, this.#projectedAt] = [property.projected(index), property.edits];
    return this.#projected;
  }
}

export class BatchFollower extends Anim {
  constructor(readonly followed: BatchProperty) {
    super();
  }

  emit(lowering: Lowering): Reg {
    const { followed } = this;
    const count = lowering.spriteCount(`Following ${followed.label}`);
    if (lowering.scope.particles === 'aged')
      fail(`${lowering.label} can't follow a whole batch. Follow one of its sprites: batch.at(i).attrgetter(name).`);
    if (lowering.scope.particles && dependsOn(followed.assigned(), Trait.computed))
      fail(
        `${lowering.label} can't follow all of a simulation, which has no past. Follow one particle: attrgetter(name, which).`,
      );
    const rows = followed.rows ?? (lowering.scope.rows as RowSprites | undefined);
    if (!rows && count !== followed.count)
      fail(
        `${lowering.label} has ${count} sprites, but the batch it follows has ${followed.count}. Link batches of one size.`,
      );
    const length = 1 + lengthOfLine(followed.assigned());
    if (length > limits.batchLinks) {
      fail(
        `${lowering.label} would end a line of ${length} batches that follow each other; the limit is ${limits.batchLinks}. Follow the first directly.`,
      );
    }
    return rows ? rows.emitFollower(lowering, followed, followed.rows) : lowering.tape.input(ops.batch, followed);
  }
}

export class BatchProperty extends BatchSource {
  /** True once anything has asked to follow it, or one of its sprites. */
  followed = false;
  #assigned: Assigned;
  #overrides: Map<number, Assigned> | undefined;
  #members: Map<number, MemberSource> | undefined;

  constructor(
    readonly label: string,
    readonly clock: Clock,
    public count: number,
    readonly initial: number,
    readonly rows?: RowSprites,
    readonly isPosition = false,
  ) {
    super();
    this.#assigned = initial;
  }

  assigned(): Assigned {
    return this.#assigned;
  }

  override get overrides(): ReadonlyMap<number, Assigned> {
    return this.#overrides ?? super.overrides;
  }

  /** Call `changed` once the whole assignment is stored. */
  hold(assigned: Assigned): void {
    this.#assigned = assigned;
  }

  override changed(): void {
    super.changed();
    if (this.#members) for (const member of this.#members.values()) member.changed();
  }

  /** Gives one sprite an override, or with undefined ends it. Call `changedAt` once the whole assignment is stored. */
  override(index: number, assigned: Assigned | undefined): void {
    if (assigned === undefined) this.#overrides?.delete(index);
    else (this.#overrides ??= new Map()).set(index, assigned);
    (this.overrideLog ??= new Journal()).note(index, this.overrides.size);
  }

  changedAt(index: number): void {
    this.tellWatchers();
    this.#members?.get(index)?.changed();
  }

  /** The column that it holds as it is, unless something follows it and so may be reading that too. */
  ownColumn(): Column | undefined {
    const assigned = this.#assigned;
    if (typeof assigned === 'number' || this.followed) return undefined;
    const { op, imm } = assigned.program.shape.code[assigned.program.root];
    return op === ops.column ? (assigned.inputs[imm] as Column) : undefined;
  }

  reads(column: Column): boolean {
    return typeof this.#assigned !== 'number' && this.#assigned.inputs.includes(column);
  }

  /** What the batch holds, as one sprite sees it. */
  projected(index: number): Assigned {
    return project(this.#assigned, this.clock, index);
  }

  sourceAt(index: number): Source {
    this.followed = true;
    const members = (this.#members ??= new Map());
    if (!members.has(index)) members.set(index, new MemberSource(this, index));
    return members.get(index)!;
  }

  /** Leaves what follows this sprite with its present value, so that the next sprite with this index is a stranger to it. */
  release(index: number): void {
    const member = this.#members?.get(index);
    if (!member) return;
    member.remains = readSprite(this, index);
    this.#members!.delete(index);
    member.changed();
  }

  /** True if `followed` is this property, for the sprite at `index` or, without one, for any. */
  is(followed: Followed, index?: number): boolean {
    if (followed instanceof MemberSource && followed.remains === undefined)
      return followed.property === this && (index === undefined || followed.index === index);
    return followed === this;
  }

  /** Every sprite's present value, held still. */
  snapshot(): Operand {
    const values = this.#present();
    if (typeof values === 'number') return values;
    const held = this.rows?.hold(values, this.initial);
    return new Written([], ({ tape }) => (held ? tape.input(ops.batch, held) : tape.column(values)));
  }

  /** What it leaves for its followers when the batch is removed, overrides included. */
  remains(): Assigned {
    if (!this.followed) return 0;
    const values = (this.rows ? undefined : remainsOf(bindingFor(this), this.clock)) ?? this.#present();
    if (!ArrayBuffer.isView(values)) return values;
    return this.rows ? bindingFor(this.rows.hold(values, this.initial)) : plainBinding(values);
  }

  #present(): number | Column {
    const { clock, overrides, count } = this;
    const assigned = this.#assigned;
    if (overrides.size === 0 && !variesBySprite(assigned)) return valueOf(assigned, clock.time);
    // From one layout to the next, this spares an evaluation, and the GPU has the column already.
    const resting = overrides.size === 0 && restingColumn(assigned as Binding, clock.time);
    if (resting) return resting;
    return inPass(() => {
      const { binding } = link(assigned, clock, {}, { sparesCurves: true });
      const { shape, root } = binding.program;
      const job = { code: shape.code, operands: binding, roots: [root], time: clock.time, first: 0, count };
      const precision = new Precision();
      const fill = (column: Column): Column => {
        evaluateTiles(job, ([tile], first, size) => {
          precision.note(tile, size);
          for (let at = 0; at < size; at++) column[first + at] = tile[at];
        });
        for (const index of overrides.keys()) precision.note([(column[index] = readSprite(this, index))], 1);
        return column;
      };
      // Positions in mid-flight nearly always keep their 64 bits, and the rest nearly never.
      const column = fill(this.isPosition ? new Float64Array(count) : new Float32Array(count));
      if (column instanceof Float32Array) return precision.needs64Bits ? fill(new Float64Array(count)) : column;
      if (precision.isExact) return new Float32Array(column);
      return precision.needs64Bits ? column : roundable(column);
    });
  }
}
