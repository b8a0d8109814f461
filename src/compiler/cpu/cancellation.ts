// Finds large numbers that cancel within an anim. `each(times).sub(1.7e12).div(1000)` may be near 0, but in 32 bits it is
// only as exact as 1.7e9 is. That size is the anim's hidden magnitude.
//
// A difference is small only if both sides are large, so it is enough to know one side: the one that all sprites share.

import { type Input, type Operands, Source, traitsOf } from '../tape/binding.js';
import { type Op, ops } from '../tape/operators.js';
import { Program, type Reg, Trait } from '../tape/shape.js';
import { run } from './scalar.js';

const UNKNOWABLE = Trait.sprite | Trait.call | Trait.computed;
const PASSES_ON = new Set<Op>([ops.neg, ops.abs, ops.min, ops.max, ops.bezier]);

export const mayCancel = ({ shape: { code }, order }: Program): boolean =>
  order.some((reg) => code[reg].op === ops.add || code[reg].op === ops.sub || code[reg].op === ops.mix);

/** False for a function, and for what follows others in turn: reading that could go on down to a simulation. */
export const isPlainSource = (input: Input): boolean =>
  input instanceof Source && !input.polled && !(traitsOf(input.assigned()) & (Trait.live | UNKNOWABLE));

/** Call it within a pass. It asks nothing of a user's curve or a simulation. */
export function hiddenMagnitude({ shape: { code }, order, root }: Program, operands: Operands, time: number): number {
  const isKnown = (reg: Reg): boolean =>
    !(code[reg].traits & UNKNOWABLE) && (code[reg].op !== ops.source || isPlainSource(operands.inputs[code[reg].imm]));
  const known = new Set<Reg>();
  for (const reg of order) if (isKnown(reg) && code[reg].args.every((arg) => known.has(arg))) known.add(reg);
  const values = new Float64Array(code.length);
  run(code, [...known], operands, time, 0, values);
  const hidden = new Float64Array(code.length);
  const size = (reg: Reg, otherwise: number): number => (known.has(reg) ? Math.abs(values[reg]) : otherwise);
  for (const reg of order) {
    const { op, args, traits } = code[reg];
    const [a, b, c] = args;
    // What stands still and is shared, the CPU works out in 64 bits.
    if (!(traits & (Trait.sprite | Trait.time | Trait.live))) continue;
    const most = (...parts: Reg[]): number => Math.max(...parts.map((part) => hidden[part]));
    // What can cancel is the smaller of the sides that are known, and nothing if neither is.
    const smaller = Math.min(size(a, Infinity), size(b, Infinity));
    const cancelled = Number.isFinite(smaller) ? smaller : 0;
    const isTimed = (part: Reg): boolean =>
      (code[part].traits & (Trait.time | Trait.large)) === (Trait.time | Trait.large);
    if (op === ops.add || op === ops.sub) hidden[reg] = Math.max(most(a, b), isTimed(a) || isTimed(b) ? 0 : cancelled);
    else if (op === ops.mul) hidden[reg] = Math.max(hidden[a] * size(b, 1), hidden[b] * size(a, 1));
    else if (op === ops.div || op === ops.progress) hidden[reg] = hidden[a] / (size(b, 1) || Infinity);
    else if (op === ops.mix) {
      const length = known.has(a) && known.has(b) ? Math.abs(values[b] - values[a]) : 1;
      hidden[reg] = Math.max(most(a, b), hidden[c] * length, values[a] * values[b] < 0 ? cancelled : 0);
    } else if (op === ops.before) hidden[reg] = most(b, c);
    else if (op.transparent || op === ops.since) hidden[reg] = hidden[a];
    else if (PASSES_ON.has(op)) hidden[reg] = most(...args);
  }
  return hidden[root];
}
