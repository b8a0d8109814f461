import type { BatchSource, Binding, Column } from '../tape/binding.js';
import { endOf, type Rewrite, TapeBuilder } from '../tape/builder.js';
import { ops } from '../tape/op-table.js';
import type { Reg } from '../tape/shape.js';

/** A batch's anim as the anim of one of its sprites. */
export function project(binding: Binding, index: number): Binding {
  const tape = new TapeBuilder();
  const rewrite: Rewrite = (op, input) => {
    if (op === ops.index) return tape.param(index);
    if (op === ops.column) return tape.param((input as Column)[index]);
    return op === ops.batch ? tape.input(ops.source, (input as BatchSource).sourceAt(index)) : undefined;
  };
  const { end } = binding.program;
  const copied = new Map<readonly number[], Reg[]>();
  const root = tape.splice(binding, rewrite, copied);
  return tape.bind(root, end < 0 ? end : tape.splice(endOf(binding), rewrite, copied));
}
