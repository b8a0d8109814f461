// Turns anims into instructions and numbers, settling what was left open until the assignment.
import type { Clock } from '../../base/clock.js';
import { fail } from '../../base/error.js';
import type { Input } from './binding.js';
import { type Tape, TapeBuilder } from './builder.js';
import { ops } from './operators.js';
import { isRoundable, settleRoundables } from './roundable.js';
import { ENDLESS, type Reg, UNTIMED } from './shape.js';
import { SharedAnims } from './shared-anims.js';

/** What stands in for a missing `start`: the property's value, 0 (as the `t` of another anim), or nothing. */
export type Fill = 'property' | 'unit' | 'none';

export interface Lowerable {
  /** Its nodes, counting a shared one at each use. */
  readonly size: number;
  /** True if its instructions depend on where it stands, so that two uses can't share them. */
  readonly open: boolean;
  emit(lowering: Lowering, fill: Fill): Reg;
}

/** Where anims are being assigned. */
export interface Scope {
  /** The number of sprites, unless there is a single value. */
  readonly count?: number;
  /** There if the sprites stand for a dataset's rows, so that there may come to be more. */
  readonly rows?: object;
  /** In an emitter: anims run on each particle's age, or within `atBirth` on the clock at its birth. */
  readonly particles?: 'aged' | 'newborn';
  /** There if its properties are a sprite's, which begin with x, y, rot and scaleX. */
  readonly isDrawn?: boolean;
  /** Without one, an anim counts from its creation. */
  readonly clock?: Clock;
  labelOf(property: number): string;
  /** The property's present value, held still. */
  snapshot(property: number): number | Lowerable;
}

/** Anims this small are cheaper to write twice than to look up. */
const SMALL = 8;

export class Lowering {
  readonly tape = new TapeBuilder();
  scope!: Scope;
  property = 0;
  /** When the property's anim comes to rest, as far as it has been written. */
  end: Reg = UNTIMED;
  /** The time within the chain whose links are being written. */
  localTime: Reg = -1;
  /** True within a `startt` or `endt`, whose numbers need 64 bits. */
  precise = false;
  /** Room for the caller to keep each property's result until the tape is finished. */
  readonly roots: Reg[] = [];
  readonly ends: Reg[] = [];
  /** True if several properties go on this tape, and so may have even small anims in common. */
  #joint = false;
  readonly #shared = new SharedAnims();
  #checks: ((tape: Tape) => void)[] | undefined;
  #once: Map<object, { result: unknown; end: Reg }> | undefined;
  #now: Reg = -1;
  #inherited: Reg = -1;
  #positions: Reg[] | undefined;

  begin(scope: Scope, joint: boolean): void {
    this.scope = scope;
    this.#joint = joint;
    this.tape.reset();
    this.#shared.clear();
    this.#checks = this.#once = this.#positions = undefined;
    this.#now = -1;
    this.precise = false;
  }

  /** True while it writes a sprite's position, or what may be the angle or the length of a line. */
  get mayBePosition(): boolean {
    return this.scope.isDrawn === true && this.property < 4;
  }

  get label(): string {
    return this.scope.labelOf(this.property);
  }

  /**
   * Writes the anim of one property, and leaves the time at which it ends in `end`.
   * `start` is a number that the same step assigns to the property first.
   */
  root(anim: Lowerable, property: number, start?: number): Reg {
    this.property = property;
    this.end = UNTIMED;
    this.#inherited = start === undefined ? -1 : this.tape.param(start);
    const root = this.value(anim, 'property');
    if (this.mayBePosition) (this.#positions ??= []).push(property < 2 ? root : -1);
    return root;
  }

  value(operand: number | Lowerable, fill: Fill = 'none'): Reg {
    if (typeof operand === 'number') return this.tape.param(operand);
    if (operand.open || (operand.size < SMALL && !this.#joint)) return operand.emit(this, fill);
    let shared = this.#shared.find(operand, this.precise);
    if (!shared) {
      const outer = this.end;
      this.end = UNTIMED;
      const reg = operand.emit(this, fill);
      this.#shared.add((shared = { anim: operand, precise: this.precise, reg, end: this.end }));
      this.end = outer;
    }
    this.endsAt(shared.end);
    return shared.reg;
  }

  /** What `write` gave when this tape first asked for it, so that the members of a tuple share their work. */
  once<T>(key: object, write: () => T): T {
    const known = (this.#once ??= new Map());
    if (!known.has(key)) {
      const outer = this.end;
      this.end = UNTIMED;
      known.set(key, { result: write(), end: this.end });
      this.end = outer;
    }
    const { result, end } = known.get(key)!;
    this.endsAt(end);
    return result as T;
  }

  time(operand: number | Lowerable): Reg {
    const outer = this.precise;
    this.precise = true;
    const reg = this.value(operand);
    this.precise = outer;
    return reg;
  }

  /** The clock, or for a particle its age. */
  now(): Reg {
    if (this.#now < 0) {
      const { tape, scope } = this;
      const clock = tape.op(ops.now);
      this.#now = scope.particles === 'aged' ? tape.op(ops.since, clock, tape.op(ops.birth)) : clock;
    }
    return this.#now;
  }

  /** The time that an anim without a `startt` starts at. Particles' anims run on their age. */
  startTime(createdAt: number): Reg {
    const { particles, clock } = this.scope;
    return this.tape.param(particles === 'aged' ? 0 : (clock?.time ?? createdAt));
  }

  missingStart(fill: Fill): Reg {
    if (fill === 'unit') return this.tape.literal(0);
    if (fill === 'none') {
      fail(
        `An anim inside the one for ${this.label} has no start. Give it one: only chain and wrap pass on the property's value.`,
      );
    }
    return this.#inherited < 0 ? (this.#inherited = this.value(this.scope.snapshot(this.property))) : this.#inherited;
  }

  /** The number of sprites, for something that needs a batch or an emitter. */
  spriteCount(what: string): number {
    return (
      this.scope.count ??
      fail(
        `${what} gives a number for each sprite of a batch or emitter, but ${this.label} is a single value. Use a plain number, or scene.spawn().`,
      )
    );
  }

  /** As `spriteCount`, for something that has numbers for just so many. */
  fixedCount(what: string): number {
    if (this.scope.rows)
      fail(
        `${what} has a fixed length, but ${this.label} grows with its dataset. Put those numbers in a column of it.`,
      );
    return this.spriteCount(what);
  }

  endsAt(end: Reg): void {
    if (end === UNTIMED || end === this.end || this.end === ENDLESS) return;
    this.end = end === ENDLESS || this.end === UNTIMED ? end : this.tape.op(ops.max, this.end, end);
  }

  /** Has `check` look at the finished tape, for what is not known until the assignment. */
  checkLater(check: (tape: Tape) => void): void {
    (this.#checks ??= []).push(check);
  }

  finish(): Tape {
    const tape = this.tape.finish();
    if (this.#positions && tape.inputs.some(isRoundable))
      settleRoundables(tape.shape.code, tape.inputs as Input[], this.#positions);
    if (this.#checks) for (const check of this.#checks) check(tape);
    return tape;
  }
}

/** `each` calls users' code, which may make assignments of its own, so there can be several lowerings at once. */
const idle: Lowering[] = [];

export function borrowLowering(scope: Scope, joint = scope.count !== undefined): Lowering {
  const lowering = idle.pop() ?? new Lowering();
  lowering.begin(scope, joint);
  return lowering;
}

const NOWHERE = {} as Scope;

export function returnLowering(lowering: Lowering): void {
  lowering.begin(NOWHERE, false);
  idle.push(lowering);
}
