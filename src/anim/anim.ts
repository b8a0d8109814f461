import { callable, finite, isFinite32, isList } from '../base/check.js';
import { type Clock, clock } from '../base/clock.js';
import { fail, show } from '../base/error.js';
import { limits } from '../base/limits.js';
import { fixFields } from '../base/read-only.js';
import { FunctionSource } from '../compiler/cpu/functions.js';
import { inPass } from '../compiler/cpu/pass.js';
import { valueOf } from '../compiler/cpu/scalar.js';
import type { Binding } from '../compiler/tape/binding.js';
import { bindingOf, type TapeBuilder } from '../compiler/tape/builder.js';
import { borrowLowering, type Fill, type Lowering, returnLowering, type Scope } from '../compiler/tape/lowering.js';
import { type Op, ops } from '../compiler/tape/operators.js';
import type { Reg } from '../compiler/tape/shape.js';
import { IRREGULAR, type PlainScope } from '../compiler/tape/templates.js';
import { asSlot, type Fits } from './slot-types.js';

/** Anything that stands for a number: the number itself, an anim, or a function called once a frame. */
export type Value = number | Anim | (() => number);

/** One anim for each member of the tuple `T`. */
export type Anims<T extends readonly unknown[]> = { -readonly [K in keyof T]: Anim };

/** One value for each member of the tuple `T`. */
export type Values<T extends readonly unknown[]> = { readonly [K in keyof T]: Value };

/** @internal */
export type Operand = number | Anim;

const UNASSIGNED: Scope = {
  labelOf: () => 'get()',
  snapshot: () =>
    fail('This anim has no start, so get() has no value to begin from. Give it a start, or assign it first.'),
};

/**
 * A number that is a function of time. Anims are immutable: one may be assigned to many properties.
 *
 * @example
 * sprite.y = elapsed().div(300).sin().mul(40).add(200);
 */
export abstract class Anim {
  /** @internal Its anims, counting a shared one at each use, and how deep they nest. */
  size = 1;
  /** @internal */
  depth = 1;
  /** @internal */
  open = false;
  /** @internal Its latest assignment to a single value, which `get` follows. */
  played: Binding | undefined = undefined;
  /** @internal */
  playedOn: Clock = clock;

  /** @internal Constructors call this for each anim inside theirs. */
  protected contain(part: Operand | undefined): void {
    if (typeof part !== 'object') return;
    this.size += part.size;
    this.depth = Math.max(this.depth, part.depth + 1);
    if (this.size > limits.expressionSize || this.depth > limits.expressionDepth) {
      fail(
        `This expression has ${this.size} anims or more, nested ${this.depth} deep; the limits are ${limits.expressionSize} and ` +
          `${limits.expressionDepth}. Assign a part of it to a property of a hidden sprite, or with per-sprite numbers of a hidden batch of the same size, and follow that with attrgetter.`,
      );
    }
  }

  /** @internal */
  abstract emit(lowering: Lowering, fill: Fill): Reg;

  /** @internal True if it is the same wherever and whenever it is assigned, and needs nothing but numbers. */
  get sealed(): boolean {
    return false;
  }

  /** @internal What the members of a tuple have in common, if they are plain enough to be evaluated as one. */
  get tuple(): object | undefined {
    return this.open ? undefined : this;
  }

  /** @internal See templates.ts. */
  get signature(): number {
    return IRREGULAR;
  }

  /** @internal */
  listParams(_params: number[], at: number, _site: PlainScope, _property: number, _leads: boolean): number {
    return at;
  }

  /** The value now. An anim without a `startt` counts from its latest assignment, or else from its creation. */
  get(): number {
    if (this.played) return valueOf(this.played, this.playedOn.time);
    const lowering = borrowLowering(UNASSIGNED);
    try {
      const root = lowering.root(this, 0);
      return valueOf(bindingOf(lowering.finish(), root), clock.time);
    } finally {
      returnLowering(lowering);
    }
  }

  /** This plus `other`. */
  add<Place>(other: Value): Fits<Anim, Place> {
    return asSlot(combine(ops.add, this, other));
  }
  /** This minus `other`. */
  sub<Place>(other: Value): Fits<Anim, Place> {
    return asSlot(combine(ops.sub, this, other));
  }
  /** This times `other`. */
  mul<Place>(other: Value): Fits<Anim, Place> {
    return asSlot(combine(ops.mul, this, other));
  }
  /** This divided by `other`, or 0 where that is 0. */
  div<Place>(other: Value): Fits<Anim, Place> {
    return asSlot(combine(ops.div, this, other));
  }
  /** The remainder after division, with the sign of `other`, or 0 where that is 0. */
  mod<Place>(other: Value): Fits<Anim, Place> {
    return asSlot(combine(ops.mod, this, other));
  }
  /** The lesser of this and `other`. */
  min<Place>(other: Value): Fits<Anim, Place> {
    return asSlot(combine(ops.min, this, other));
  }
  /** The greater of this and `other`. */
  max<Place>(other: Value): Fits<Anim, Place> {
    return asSlot(combine(ops.max, this, other));
  }
  /** This with its sign turned. */
  neg<Place>(): Fits<Anim, Place> {
    return asSlot(combine(ops.neg, this));
  }
  /** This without its sign. */
  abs<Place>(): Fits<Anim, Place> {
    return asSlot(combine(ops.abs, this));
  }
  /** This rounded down. */
  floor<Place>(): Fits<Anim, Place> {
    return asSlot(combine(ops.floor, this));
  }
  /** The square root, or 0 of a negative number. */
  sqrt<Place>(): Fits<Anim, Place> {
    return asSlot(combine(ops.sqrt, this));
  }
  /** The sine of this, in radians. */
  sin<Place>(): Fits<Anim, Place> {
    return asSlot(combine(ops.sin, this));
  }
  /** The cosine of this, in radians. */
  cos<Place>(): Fits<Anim, Place> {
    return asSlot(combine(ops.cos, this));
  }

  /** @internal */
  [Symbol.toPrimitive](hint: string): string {
    if (hint === 'string') return '[Anim]';
    fail(
      'An anim is not a number, so + - * / and comparisons do not work on it. Use .add(), .sub(), .mul() or .div(), or .get() for its value now.',
    );
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Anim';
  }
}

/** A number as an anim. */
export class AnimConst extends Anim {
  /** The number. */
  readonly value: number;

  constructor(value: number) {
    super();
    this.value = finite(value, "An AnimConst's value");
    fixFields<AnimConst>(this, 'For a value that can change, use an AnimProxy', 'value');
  }

  /** @internal */
  override get sealed(): boolean {
    return true;
  }

  /** @internal */
  emit(lowering: Lowering): Reg {
    return lowering.tape.param(this.value);
  }
}

/** A function as an anim. It runs on the CPU once a frame; the anim around it stays on the GPU. */
export class AnimFunc extends Anim {
  readonly #source: FunctionSource;
  readonly #takesArgument: boolean;

  constructor(compute: () => number) {
    super();
    this.#source = new FunctionSource(callable(compute, "An AnimFunc's argument"));
    this.#takesArgument = compute.length > 0;
  }

  /** Calls the function. Unlike a property read, this throws if the function fails. */
  override get(): number {
    const value = inPass(() => this.#source.assigned());
    if (this.#source.guard.fault) throw this.#source.guard.fault;
    return value;
  }

  /** @internal Until it has given a good value, the property keeps the one that it had. */
  fallBackTo(value: number): void {
    this.#source.guard.seed(value);
  }

  /** @internal */
  emit(lowering: Lowering): Reg {
    if (this.#takesArgument && lowering.scope.count !== undefined) {
      fail(
        `The function for ${lowering.label} takes an argument, but a function anim is given none, and is called once a frame for all sprites. For a number a sprite, use each((i) => …).`,
      );
    }
    this.#source.guard.property ??= lowering.label;
    return lowering.tape.input(ops.source, this.#source);
  }
}

/** An anim as it is, a function as an `AnimFunc`, a number as an `AnimConst`. */
export function toAnim<Place>(value: Value): Fits<Anim, Place> {
  const operand = toOperand(value, "toAnim's argument");
  return asSlot(typeof operand === 'number' ? new AnimConst(operand) : operand);
}

/** @internal */
export function isOperand(value: unknown): value is Operand {
  return isFinite32(value) || value instanceof Anim;
}

/** @internal */
export function toOperand(value: unknown, what: string): Operand {
  if (isOperand(value)) return value;
  if (typeof value === 'function') return new AnimFunc(value as () => number);
  fail(`${what} must be a finite number, an anim or a function, not ${show(value)}.${adviceOnLists(value)}`);
}

/** @internal The end of a message about values that may be an attempt at a number for each sprite. */
export function adviceOnLists(...values: unknown[]): string {
  return values.some(isList) ? ' To give each sprite of a batch its own number, use each(array).' : '';
}

/** @internal Writes several instructions in place of one operator. */
export type Macro = (tape: TapeBuilder, ...args: Reg[]) => Reg;

/** @internal */
export class Operation extends Anim {
  constructor(
    readonly op: Op | Macro,
    readonly operands: readonly Operand[],
  ) {
    super();
    for (const operand of operands) this.contain(operand);
  }

  override get sealed(): boolean {
    return this.operands.every(isSealed);
  }

  emit(lowering: Lowering): Reg {
    const { op } = this;
    const args = this.operands.map((operand) => lowering.value(operand));
    return typeof op === 'function' ? op(lowering.tape, ...args) : lowering.tape.op(op, ...args);
  }
}

/** @internal */
export function isSealed(operand: Operand | undefined): boolean {
  return typeof operand === 'number' || operand?.sealed === true;
}

/** @internal */
export function combine(op: Op, ...values: unknown[]): Anim {
  const operands = values.map((value) => toOperand(value, `The argument of ${op.name}`));
  return new Operation(op, operands);
}

/** @internal As `combine`, but plain numbers are worked out at once. */
export function calculate(op: Op, a: Operand, b: Operand): Operand {
  return typeof a === 'number' && typeof b === 'number' ? op.run!(a, b, 0, 0, 0) : new Operation(op, [a, b]);
}

/** @internal An anim that is written by a function, and has `parts` inside it. */
export class Written extends Anim {
  constructor(
    parts: readonly (Operand | undefined)[],
    readonly emit: (lowering: Lowering) => Reg,
  ) {
    super();
    for (const part of parts) this.contain(part);
  }
}
