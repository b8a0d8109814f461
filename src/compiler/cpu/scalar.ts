// Evaluates one value at a time: property reads, and the numbers that a whole batch shares.
import { revision } from '../../base/revision.js';
import { tableAt } from '../math/table.js';
import type { Assigned, BatchSource, Binding, Column, CurveFunction, Operands, Source } from '../tape/binding.js';
import { ops } from '../tape/operators.js';
import type { Instruction, Reg } from '../tape/shape.js';
import { enterPass, leavePass } from './pass.js';

/** Runs the instructions in `order`, leaving their results in `regs`. Call it within a pass. */
export function run(
  code: readonly Instruction[],
  order: readonly Reg[],
  { params, inputs }: Operands,
  time: number,
  index: number,
  regs: Float64Array,
): void {
  for (let at = 0; at < order.length; at++) {
    const reg = order[at];
    const { op, args, imm } = code[reg];
    if (op === ops.param) regs[reg] = params[imm];
    else if (op.run) {
      const last = args.length - 1;
      const a = regs[args[0]];
      if (last < 2) regs[reg] = op.run(a, regs[args[last]], 0, 0, 0);
      else regs[reg] = op.run(a, regs[args[1]], regs[args[2]], regs[args[Math.min(3, last)]], regs[args[last]]);
    } else if (op === ops.now) regs[reg] = time;
    else if (op === ops.literal || op === ops.table) regs[reg] = imm;
    // An emitter's origin can be read, although it has no particle.
    else if (op === ops.index || op === ops.serial) regs[reg] = index;
    else if (op === ops.column) regs[reg] = (inputs[imm] as Column)[index];
    else if (op === ops.source) regs[reg] = readSource(inputs[imm] as Source);
    else if (op === ops.batch) regs[reg] = readSprite(inputs[imm] as BatchSource, index);
    else if (op === ops.call) regs[reg] = (inputs[imm] as CurveFunction).ease(regs[args[0]]);
    else {
      const last = args.length - 1;
      regs[reg] = op.lookUp!(
        tableAt(inputs, regs[args[0]]),
        regs[args[1]],
        regs[args[Math.min(2, last)]],
        regs[args[last]],
        imm,
      );
    }
  }
}

/** Registers by depth of nesting: a function anim may read other properties in mid-run. */
const registers: Float64Array[] = [];
let depth = 0;

export function valueOf(assigned: Assigned, time: number, index = 0): number {
  if (typeof assigned === 'number') return assigned;
  const { shape, order, root } = assigned.program;
  if (!(registers[depth]?.length >= shape.code.length)) registers[depth] = new Float64Array(shape.code.length + 32);
  const regs = registers[depth++];
  enterPass();
  try {
    run(shape.code, order, assigned, time, index, regs);
    return regs[root];
  } finally {
    depth--;
    leavePass();
  }
}

/** The first source that `binding` follows whose value is not yet known. */
function firstUnread({ program, inputs }: Binding): Source | undefined {
  for (const at of program.followed) {
    const source = inputs[at] as Source;
    if (!source.polled && source.stamp !== revision.count) return source;
  }
  return undefined;
}

/** A source's value now. It keeps a stack of its own, so a line of followers may be any length. */
export function readSource(wanted: Source): number {
  if (wanted.polled) return wanted.assigned() as number;
  if (wanted.stamp === revision.count) return wanted.cached;
  const began = revision.count;
  const waiting = [wanted];
  while (waiting.length > 0) {
    const source = waiting[waiting.length - 1];
    const assigned = source.assigned();
    // A function that assigns as it runs outdates every stamp; plain recursion then makes sure of an end.
    const unread = typeof assigned === 'number' || revision.count !== began ? undefined : firstUnread(assigned);
    if (unread) {
      waiting.push(unread);
    } else {
      source.cached = valueOf(assigned, source.clock.time);
      source.stamp = revision.count;
      waiting.pop();
    }
  }
  return wanted.cached;
}

/** One sprite's value now. It is remembered, or a line of batches that each read the last one twice would double with each. */
export function readSprite(batch: BatchSource, index: number): number {
  const { lastRead } = batch;
  enterPass();
  try {
    if (lastRead.index === index && lastRead.stamp === revision.count) return lastRead.value;
    const stamp = revision.count;
    lastRead.value = valueOf(batch.overrides.get(index) ?? batch.assigned(), batch.clock.time, index);
    lastRead.index = index;
    lastRead.stamp = stamp;
    return lastRead.value;
  } finally {
    leavePass();
  }
}
