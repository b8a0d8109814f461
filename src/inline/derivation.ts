// Values that an `Inliner` writes. What they follow may be assigned something else, and then they are written anew.
import { clock, type Clock } from '../base/clock.js';
import { limits } from '../base/limits.js';
import { revision } from '../base/revision.js';
import { valueOf } from '../cpu/scalar.js';
import {
  type Assigned,
  type BatchSource,
  type Binding,
  type Followed,
  followedBy,
  NO_OVERRIDES,
  Source,
  variesBySprite,
} from '../tape/binding.js';
import { bindingOf, endOf, type Rewrite, type TapeBuilder } from '../tape/builder.js';
import type { Lowerable, Lowering } from '../tape/lowering.js';
import { ops } from '../tape/op-table.js';
import { type Reg, UNTIMED } from '../tape/shape.js';
import { Inliner } from './inliner.js';
import { project } from './project.js';

export type Derive = (inliner: Inliner, ...args: Assigned[]) => Reg[];

/** How many are being brought up to date within each other. A longer line catches up over the next reads. */
let nesting = 0;

class Derivation {
  #outputs!: Binding[];
  #watched!: Inliner['watched'];
  origins!: TapeBuilder['origins'];
  #edits = 0;
  #checkedAt = -1;

  constructor(
    readonly label: string,
    readonly clock: Clock,
    readonly args: readonly Assigned[],
    readonly derive: Derive,
    readonly from: readonly Followed[],
  ) {
    this.#write();
  }

  /** True if it follows nothing that could change it. */
  get isSettled(): boolean {
    return this.#watched.size === 0;
  }

  get outputs(): readonly Binding[] {
    this.#refresh();
    return this.#outputs;
  }

  get edits(): number {
    this.#refresh();
    return this.#edits;
  }

  #refresh(): void {
    if (this.#checkedAt === revision.count || nesting > limits.batchLinks) return;
    this.#checkedAt = revision.count;
    nesting++;
    try {
      for (const [followed, { edits, wasNumber }] of this.#watched)
        if (followed.edits !== edits && !(wasNumber && typeof followed.assigned() === 'number')) return this.#write();
    } finally {
      nesting--;
    }
  }

  #write(): void {
    const inliner = new Inliner(this.clock);
    const roots = this.derive(inliner, ...this.args);
    const tape = inliner.tape.finish();
    this.#outputs = roots.map((root) => bindingOf(tape, root, inliner.end));
    this.#watched = inliner.watched;
    this.origins = inliner.tape.origins;
    this.#edits++;
  }
}

/** One of its values, which is the same for every sprite, or is that of the sprite at `index`. */
class DerivedSource extends Source {
  readonly label: string;
  readonly clock: Clock;
  #projected: [from: Binding, binding: Binding] | undefined;

  constructor(
    readonly derivation: Derivation,
    readonly output: number,
    readonly index?: number,
  ) {
    super();
    this.label = derivation.label;
    this.clock = derivation.clock;
  }

  override get edits(): number {
    return this.derivation.edits;
  }

  override get derivedFrom(): readonly Followed[] {
    return this.derivation.from;
  }

  assigned(): Binding {
    const binding = this.derivation.outputs[this.output];
    if (this.index === undefined) return binding;
    if (this.#projected?.[0] !== binding) this.#projected = [binding, project(binding, this.index)];
    return this.#projected[1];
  }
}

/** One of its values, for each sprite. */
class DerivedBatchSource implements BatchSource {
  readonly label: string;
  readonly clock: Clock;
  readonly derivedFrom: readonly Followed[];
  readonly overrideVersion = 0;

  constructor(
    readonly derivation: Derivation,
    readonly output: number,
    readonly count: number,
  ) {
    this.label = derivation.label;
    this.clock = derivation.clock;
    this.derivedFrom = derivation.from;
  }

  get edits(): number {
    return this.derivation.edits;
  }

  get version(): number {
    return this.derivation.edits;
  }

  assigned(): Binding {
    return this.derivation.outputs[this.output];
  }

  overrides(): ReadonlyMap<number, Assigned> {
    return NO_OVERRIDES;
  }

  valueAt(index: number): number {
    return valueOf(this.assigned(), this.clock.time, index);
  }

  sourceAt(index: number): Source {
    return new DerivedSource(this.derivation, this.output, index);
  }
}

/**
 * Writes `operands`, and then what `derive` makes of them. They go on the caller's tape first, so that an `each` or a
 * start time that they share with other properties is still settled once. `also` is whatever else `derive` follows.
 */
export function emitDerived(
  lowering: Lowering,
  name: string,
  operands: readonly (number | Lowerable)[],
  derive: Derive,
  also: readonly Followed[] = [],
): Reg[] {
  const { tape, scope } = lowering;
  const outer = lowering.end;
  const written = operands.map((operand) => {
    lowering.end = UNTIMED;
    return [lowering.value(operand), lowering.end];
  });
  lowering.end = outer;
  const { shape, params, inputs } = tape.finish();
  const args = written.map(([root, end]) => bindingOf({ shape, params, inputs: [...inputs] }, root, end));
  const derivation = new Derivation(`${name}()`, scope.clock ?? clock, args, derive, [
    ...args.flatMap(followedBy),
    ...also,
  ]);
  const { outputs } = derivation;
  // A parameter that came from this tape is the same one again, so that what is made from it is worked out once.
  const keep: Rewrite = (op, _, imm) => {
    const origin = op === ops.param ? derivation.origins[imm] : undefined;
    return origin?.[0] === params ? origin[1] : undefined;
  };
  const copied = new Map<readonly number[], Reg[]>();
  const [{ program }] = outputs;
  // What only follows something has no end of its own.
  if (written.some(([, end]) => end !== UNTIMED))
    lowering.endsAt(program.end < 0 ? program.end : tape.splice(endOf(outputs[0]), keep, copied));
  if (derivation.isSettled) return outputs.map((output) => tape.splice(output, keep, copied));
  return outputs.map((_, output) =>
    args.some(variesBySprite)
      ? tape.input(ops.batch, new DerivedBatchSource(derivation, output, scope.count!))
      : tape.input(ops.source, new DerivedSource(derivation, output)),
  );
}
