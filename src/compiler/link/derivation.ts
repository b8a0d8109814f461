// The values of `ago`, `heading` and a chosen sprite. Each is a tape that a `Linker` has written from its arguments.
// What those follow may be assigned something else, and the tape is then written again when it is next asked for.
import { clock, type Clock } from '../../base/clock.js';
import { limits } from '../../base/limits.js';
import { revision } from '../../base/revision.js';
import {
  type Assigned,
  BatchSource,
  type Binding,
  type Followed,
  followedBy,
  Source,
  variesBySprite,
} from '../tape/binding.js';
import { bindingOf, endOf, type Rewrite, type TapeBuilder } from '../tape/builder.js';
import type { Lowerable, Lowering } from '../tape/lowering.js';
import { ops } from '../tape/operators.js';
import { type Reg, UNTIMED } from '../tape/shape.js';
import { Dependencies } from './dependencies.js';
import { Linker, project } from './linker.js';

export type Derive = (linker: Linker, ...args: Assigned[]) => Reg[];

/** How many are being brought up to date within each other. A longer line catches up over the next reads. */
let nesting = 0;

class Derivation {
  #outputs!: Binding[];
  dependencies!: Dependencies;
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
      if (this.dependencies.isStale) this.#write();
    } finally {
      nesting--;
    }
  }

  #write(): void {
    const linker = new Linker(this.clock, { findsEnd: true });
    const roots = this.derive(linker, ...this.args);
    const tape = linker.tape.finish();
    this.#outputs = roots.map((root) => bindingOf(tape, root, linker.end));
    this.dependencies = linker.dependencies;
    this.origins = linker.tape.origins;
    this.#edits++;
  }
}

/** One of its values, which is the same for every sprite, or is that of the sprite at `index`. */
class DerivedSource extends Source {
  readonly label: string;
  readonly clock: Clock;
  #projected: [from: Binding, projected: Assigned] | undefined;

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

  override get linked(): Iterable<Followed> {
    return this.derivation.dependencies;
  }

  assigned(): Assigned {
    const binding = this.derivation.outputs[this.output];
    if (this.index === undefined) return binding;
    if (this.#projected?.[0] !== binding) this.#projected = [binding, project(binding, this.clock, this.index)];
    return this.#projected[1];
  }
}

/** One of its values, for each sprite. */
class DerivedBatchSource extends BatchSource {
  readonly label: string;
  readonly clock: Clock;

  constructor(
    readonly derivation: Derivation,
    readonly output: number,
    readonly count: number,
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

  override get linked(): Iterable<Followed> {
    return this.derivation.dependencies;
  }

  assigned(): Binding {
    return this.derivation.outputs[this.output];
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
  if (derivation.dependencies.size === 0) return outputs.map((output) => tape.splice(output, keep, copied));
  return outputs.map((_, output) =>
    args.some(variesBySprite)
      ? tape.input(ops.batch, new DerivedBatchSource(derivation, output, scope.count!))
      : tape.input(ops.source, new DerivedSource(derivation, output)),
  );
}
