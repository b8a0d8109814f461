import type { Binding, Column } from '../tape/binding.js';
import { ops } from '../tape/operators.js';
import { isWide } from '../tape/roundable.js';
import { type Reg, schedule, Trait, UNANNOUNCED } from '../tape/shape.js';
import { run } from './scalar.js';

/** The column whose numbers it gives at this time, if it is one, or is a tween that stands at one of its ends. */
export function restingColumn(binding: Binding, time: number): Column | undefined {
  const { code } = binding.program.shape;
  const columnAt = (reg: Reg): Column | undefined => {
    const { op, args, imm } = code[reg];
    const input = binding.inputs[imm];
    if (op === ops.column) return isWide(input, false) ? undefined : (input as Column);
    const [start, end, progress] = args;
    if (op !== ops.mix || code[progress].traits & (Trait.sprite | UNANNOUNCED)) return undefined;
    const regs = new Float64Array(code.length);
    run(code, schedule(code, [progress]), binding, time, 0, regs);
    return regs[progress] === 0 ? columnAt(start) : regs[progress] === 1 ? columnAt(end) : undefined;
  };
  return columnAt(binding.program.root);
}
