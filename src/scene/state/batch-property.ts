// One property of a batch: what all its sprites hold, what some hold instead, and what follows them.
import { Anim, type Operand } from '../../anim/anim.js';
import type { Lowering } from '../../tape/lowering.js';
import type { Clock } from '../../base/clock.js';
import { fail } from '../../base/error.js';
import { limits } from '../../base/limits.js';
import { evaluateInto } from '../../cpu/columns.js';
import { inPass } from '../../cpu/pass.js';
import { valueOf } from '../../cpu/scalar.js';
import { Fuser, peersOf, project } from '../../data/fuse.js';
import { type Column, type Held, type Peer, Source } from '../../tape/binding.js';
import { plainBinding } from '../../tape/builder.js';
import { ops } from '../../tape/op-table.js';
import { type Reg, Trait } from '../../tape/shape.js';

class MemberSource extends Source {
  #projected: Held = 0;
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

  held(): Held {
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

export class PeerFollower extends Anim {
  constructor(readonly peer: Peer) {
    super();
  }

  emit(lowering: Lowering): Reg {
    const { peer } = this;
    const count = lowering.spriteCount(`Following ${peer.label}`);
    if (lowering.site.particles)
      fail(`${lowering.label} can't follow a whole batch. Follow one of its sprites: batch.at(i).attrgetter(name).`);
    if (count !== peer.count)
      fail(
        `${lowering.label} has ${count} sprites, but the batch it follows has ${peer.count}. Link batches of one size.`,
      );
    const length = 1 + Math.max(0, ...peersOf([peer.held()]).values());
    if (length > limits.batchLinks) {
      fail(
        `${lowering.label} would end a line of ${length} batches that follow each other; the limit is ${limits.batchLinks}. Follow the first directly.`,
      );
    }
    return lowering.tape.input(ops.peer, peer);
  }
}

const NO_OVERRIDES: ReadonlyMap<number, Held> = new Map();

export class BatchProperty implements Peer {
  version = 0;
  overrideVersion = 0;
  /** True once anything has asked to follow it, or one of its sprites. */
  followed = false;
  #held: Held;
  #overrides: Map<number, Held> | undefined;
  #members: Map<number, MemberSource> | undefined;

  constructor(
    readonly label: string,
    readonly clock: Clock,
    readonly count: number,
    initial: number,
  ) {
    this.#held = initial;
  }

  held(): Held {
    return this.#held;
  }

  overrides(): ReadonlyMap<number, Held> {
    return this.#overrides ?? NO_OVERRIDES;
  }

  hold(held: Held, keepOverrides: boolean): void {
    this.#held = held;
    if (!keepOverrides) this.#overrides = undefined;
    this.version++;
    for (const member of this.#members?.values() ?? []) member.changed();
  }

  /** The column that it holds as it is, unless something follows it and so may be reading that too. */
  ownColumn(): Column | undefined {
    const held = this.#held;
    if (typeof held === 'number' || this.followed) return undefined;
    const { op, imm } = held.program.shape.code[held.program.root];
    return op === ops.column ? (held.inputs[imm] as Column) : undefined;
  }

  override(index: number, held: Held): void {
    if (!this.#overrides?.has(index)) this.overrideVersion++;
    (this.#overrides ??= new Map()).set(index, held);
    this.#members?.get(index)?.changed();
  }

  /** What the batch holds, as one sprite sees it. */
  projected(index: number): Held {
    return typeof this.#held === 'number' ? this.#held : project(this.#held, index);
  }

  valueAt(index: number): number {
    return valueOf(this.#overrides?.get(index) ?? this.#held, this.clock.time, index);
  }

  sourceAt(index: number): Source {
    this.followed = true;
    const members = (this.#members ??= new Map());
    if (!members.has(index)) members.set(index, new MemberSource(this, index));
    return members.get(index)!;
  }

  /** True if `followed` is this property, for the sprite at `index` or, without one, for any. */
  is(followed: Source | Peer, index?: number): boolean {
    if (followed instanceof MemberSource)
      return followed.property === this && (index === undefined || followed.index === index);
    return followed === this;
  }

  /** The sprites for which a batch that this one follows has an override. */
  overriddenUpstream(): Set<number> {
    const indices = new Set<number>();
    for (const peer of peersOf([this.#held]).keys()) for (const index of peer.overrides().keys()) indices.add(index);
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
  frozen(): Held {
    const values = this.followed ? this.#present() : 0;
    return typeof values === 'number' ? values : plainBinding(values);
  }

  #present(): number | Float32Array<ArrayBuffer> {
    const held = this.#held;
    const { time } = this.clock;
    if (!this.#overrides && (typeof held === 'number' || !(held.program.traits & Trait.sprite)))
      return valueOf(held, time);
    return inPass(() => {
      const fuser = new Fuser(this.clock);
      const roots = [fuser.value(held)];
      const operands = fuser.tape.finish();
      const column = new Float32Array(this.count);
      evaluateInto({ code: operands.shape.code, operands, roots, time, first: 0, count: this.count }, [column]);
      for (const index of this.exceptions()) column[index] = this.valueAt(index);
      return column;
    });
  }
}
