// Bindings as data: each becomes a row of numbers, and the tape holds one copy of each kind.
import type { Table } from '../math/table.js';
import type { Binding } from './binding.js';
import type { Rewrite, TapeBuilder } from './builder.js';
import { ops } from './op-table.js';
import type { Reg } from './shape.js';

const sameKind = (a: Binding, b: Binding): boolean =>
  a.program === b.program && a.inputs.every((input, at) => input === b.inputs[at]);

export class Variants {
  readonly kinds: Binding[] = [];

  has(binding: Binding): boolean {
    return this.kinds.some((kind) => sameKind(kind, binding));
  }

  /** Its kind, then its parameters. */
  rowFor(binding: Binding): number[] {
    const known = this.kinds.findIndex((kind) => sameKind(kind, binding));
    return [known < 0 ? this.kinds.push(binding) - 1 : known, ...binding.params];
  }

  /** The value of the binding whose numbers lie in this row, from `position` on. */
  emit(tape: TapeBuilder, table: Table, row: Reg, position: number, rewrite: Rewrite): Reg {
    const fields: Reg[] = [];
    const field = (nth: number): Reg => (fields[nth] ??= tape.field(table, row, position + nth));
    return this.kinds
      .map((kind) =>
        tape.splice(kind, (op, input, imm) => (op === ops.param ? field(1 + imm) : rewrite(op, input, imm))),
      )
      .reduce((earlier, value, kind) =>
        tape.op(ops.before, tape.op(ops.sub, field(0), tape.literal(kind)), earlier, value),
      );
  }
}
