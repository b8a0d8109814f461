// One property of a batch: what all its sprites hold, what some hold instead, and what follows them.
import { Anim, type Operand } from '../../anim/anim.js';
import type { Clock } from '../../base/clock.js';
import { fail } from '../../base/error.js';
import { limits } from '../../base/limits.js';
import { evaluateInto } from '../../cpu/columns.js';
import { inPass } from '../../cpu/pass.js';
import { restingColumn } from '../../cpu/resting-column.js';
import { valueOf } from '../../cpu/scalar.js';
import { Fuser, upstreamOf } from '../../data/fuse.js';
import { project } from '../../inline/project.js';
import { type Assigned, type BatchSource, type Column, NO_OVERRIDES, Source } from '../../tape/binding.js';
import { plainBinding } from '../../tape/builder.js';
import type { Lowering } from '../../tape/lowering.js';
import { ops } from '../../tape/op-table.js';
import { type Reg, Trait } from '../../tape/shape.js';

class MemberSource extends Source {
  #projected: Assigned = 0;
  #version = -1;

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
    const override = property.overrides().get(index);
    if (override !== undefined) return override;
    if (this.#version !== property.version)
      [this.#projected, this.#version] = [property.projected(index), property.version];
    return this.#projected;
  }
}

class FrozenColumn extends Anim {
  constructor(readonly column: Float32Array<ArrayBuffer>) {
    super();
  }

  emit(lowering: Lowering): Reg {
    return lowering.tape.input(ops.column, this.column);
  }
}

export class BatchFollower extends Anim {
  constructor(readonly followed: BatchSource) {
    super();
  }

  emit(lowering: Lowering): Reg {
    const { followed } = this;
    const count = lowering.spriteCount(`Following ${followed.label}`);
    if (lowering.scope.particles)
      fail(`${lowering.label} can't follow a whole batch. Follow one of its sprites: batch.at(i).attrgetter(name).`);
    if (count !== followed.count)
      fail(
        `${lowering.label} has ${count} sprites, but the batch it follows has ${followed.count}. Link batches of one size.`,
      );
    const length = 1 + Math.max(0, ...upstreamOf([followed.assigned()]).values());
    if (length > limits.batchLinks) {
      fail(
        `${lowering.label} would end a line of ${length} batches that follow each other; the limit is ${limits.batchLinks}. Follow the first directly.`,
      );
    }
    return lowering.tape.input(ops.batch, followed);
  }
}

export class BatchProperty implements BatchSource {
  version = 0;
  overrideVersion = 0;
  edits = 0;
  /** True once anything has asked to follow it, or one of its sprites. */
  followed = false;
  #assigned: Assigned;
  #overrides: Map<number, Assigned> | undefined;
  #members: Map<number, MemberSource> | undefined;

  constructor(
    readonly label: string,
    readonly clock: Clock,
    readonly count: number,
    initial: number,
  ) {
    this.#assigned = initial;
  }

  assigned(): Assigned {
    return this.#assigned;
  }

  overrides(): ReadonlyMap<number, Assigned> {
    return this.#overrides ?? NO_OVERRIDES;
  }

  hold(assigned: Assigned, keepOverrides: boolean): void {
    this.#assigned = assigned;
    if (!keepOverrides) this.#overrides = undefined;
    this.version++;
    this.edits++;
    for (const member of this.#members?.values() ?? []) member.changed();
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

  override(index: number, assigned: Assigned): void {
    if (!this.#overrides?.has(index)) this.overrideVersion++;
    (this.#overrides ??= new Map()).set(index, assigned);
    this.edits++;
    this.#members?.get(index)?.changed();
  }

  endOverride(index: number): void {
    this.#overrides!.delete(index);
    // The batches that follow it have the override in their records, and must write them again.
    this.version++;
    this.edits++;
    this.overrideVersion++;
    this.#members?.get(index)?.changed();
  }

  /** What the batch holds, as one sprite sees it. */
  projected(index: number): Assigned {
    return typeof this.#assigned === 'number' ? this.#assigned : project(this.#assigned, index);
  }

  valueAt(index: number): number {
    return valueOf(this.#overrides?.get(index) ?? this.#assigned, this.clock.time, index);
  }

  sourceAt(index: number): Source {
    this.followed = true;
    const members = (this.#members ??= new Map());
    if (!members.has(index)) members.set(index, new MemberSource(this, index));
    return members.get(index)!;
  }

  /** True if `followed` is this property, for the sprite at `index` or, without one, for any. */
  is(followed: Source | BatchSource, index?: number): boolean {
    if (followed instanceof MemberSource)
      return followed.property === this && (index === undefined || followed.index === index);
    return followed === this;
  }

  /** The sprites for which a batch that this one follows has an override. */
  overriddenUpstream(): Set<number> {
    const indices = new Set<number>();
    for (const followed of upstreamOf([this.#assigned]).keys())
      for (const index of followed.overrides().keys()) indices.add(index);
    return indices;
  }

  /** The sprites for which the batch's own tape gives the wrong value. */
  exceptions(): number[] {
    return [...this.overrides().keys(), ...this.overriddenUpstream()];
  }

  /** Every sprite's present value, held still. */
  snapshot(): Operand {
    const values = this.#present();
    return typeof values === 'number' ? values : new FrozenColumn(values);
  }

  /** Keeps the present values for whatever follows it, and lets go of everything else. */
  frozen(): Assigned {
    const values = this.followed ? this.#present() : 0;
    return typeof values === 'number' ? values : plainBinding(values);
  }

  #present(): number | Float32Array<ArrayBuffer> {
    const assigned = this.#assigned;
    const { time } = this.clock;
    if (!this.#overrides && (typeof assigned === 'number' || !(assigned.program.traits & Trait.sprite)))
      return valueOf(assigned, time);
    // From one layout to the next, this spares an evaluation, and the GPU has the column already.
    const resting = this.#overrides || typeof assigned === 'number' ? undefined : restingColumn(assigned, time);
    if (resting) return resting;
    return inPass(() => {
      const fuser = new Fuser(this.clock);
      const roots = [fuser.value(assigned)];
      const operands = fuser.tape.finish();
      const column = new Float32Array(this.count);
      evaluateInto({ code: operands.shape.code, operands, roots, time, first: 0, count: this.count }, [column]);
      for (const index of this.exceptions()) column[index] = this.valueAt(index);
      return column;
    });
  }
}
