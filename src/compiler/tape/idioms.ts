// Short sequences of instructions that several anims write.
import type { TapeBuilder } from './builder.js';
import { ops } from './operators.js';
import type { Reg } from './shape.js';

/** `yes` unless `test` is 0. */
export function choose(tape: TapeBuilder, test: Reg, yes: Reg, no: Reg): Reg {
  return tape.op(ops.before, tape.op(ops.neg, tape.op(ops.abs, test)), yes, no);
}

/** `yes` if `a` is below `b`. */
export function ifBelow(tape: TapeBuilder, a: Reg, b: Reg, yes: Reg, no: Reg): Reg {
  return tape.op(ops.before, tape.op(ops.sub, a, b), yes, no);
}

export function clamp(tape: TapeBuilder, value: Reg, low: Reg, high: Reg): Reg {
  return tape.op(ops.min, tape.op(ops.max, value, low), high);
}

/** A position among `count`: rounded down, and held at the ends. */
export function place(tape: TapeBuilder, value: Reg, count: number): Reg {
  return clamp(tape, tape.op(ops.floor, value), tape.literal(0), tape.param(count - 1));
}

/** How far `value` lies from `from` to `to`, held within 0 and 1. If they are equal, it jumps there. */
export function share(tape: TapeBuilder, value: Reg, from: Reg, to: Reg): Reg {
  const [past, length] = [tape.op(ops.sub, value, from), tape.op(ops.sub, to, from)];
  return tape.op(
    ops.progress,
    tape.op(ops.add, tape.op(ops.div, past, length), tape.op(ops.instant, past, length)),
    tape.literal(1),
  );
}
