// Bindings as data: each becomes a row of numbers, and the tape holds one copy of each kind.
import { EditableTable, type Table } from '../math/table.js';
import { type Binding, sameKind } from './binding.js';
import type { Rewrite, TapeBuilder } from './builder.js';
import { choose } from './idioms.js';
import { ops } from './operators.js';
import type { Reg } from './shape.js';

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
      .map((kind, nth) => {
        // Every kind is worked out for every row. One whose parameters include addresses must not take another kind's.
        const hasAddresses = kind.inputs.some((input) => input instanceof EditableTable);
        const param = (imm: number): Reg =>
          hasAddresses
            ? choose(tape, tape.op(ops.sub, field(0), tape.literal(nth)), tape.param(kind.params[imm]), field(1 + imm))
            : field(1 + imm);
        return tape.splice(kind, (op, input, imm, args) =>
          op === ops.param ? param(imm) : rewrite(op, input, imm, args),
        );
      })
      .reduce((earlier, value, kind) =>
        tape.op(ops.before, tape.op(ops.sub, field(0), tape.literal(kind)), earlier, value),
      );
  }
}
