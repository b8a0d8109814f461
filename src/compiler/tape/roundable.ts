// Columns of positions whose 64 bits matter only far from the origin. The CPU keeps them whole, and the GPU has them rounded
// until its scene is far. Under a loop the two would drift apart, so there, as where it is no position, a column is rounded at once.

import type { Column, Input } from './binding.js';
import { type Op, ops } from './operators.js';
import { type Instruction, type Reg, schedule } from './shape.js';

const roundables = new WeakSet<Column>();

export function roundable(column: Float64Array<ArrayBuffer>): Column {
  roundables.add(column);
  return column;
}

export const isRoundable = (input: Input): boolean => input instanceof Float64Array && roundables.has(input);

/** True for a column that the GPU has in 64 bits. */
export const isWide = (input: Input, isFar: boolean): boolean =>
  input instanceof Float64Array && (isFar || !roundables.has(input));

const PERIODIC = new Set<Op>([ops.wrap, ops.mod, ops.sin, ops.cos, ops.repeat, ops.reverse, ops.fold]);

/** Rounds those that go into no position, or into a loop. `positions` are the tape's roots for x and y. */
export function settleRoundables(code: readonly Instruction[], inputs: Input[], positions: readonly Reg[]): void {
  // A line's far end is a position too, which comes into its angle and its length.
  const lineEnds = code.flatMap(({ op, args }) => (op.name === 'hypot' || op.name === 'atan2' ? args : []));
  const looped = code.flatMap(({ op, args }) => (PERIODIC.has(op) ? args : []));
  const inputsOf = (roots: readonly Reg[]): number[] =>
    schedule(code, roots).flatMap((reg) => (code[reg].op === ops.column ? code[reg].imm : []));
  const [wanted, barred] = [inputsOf([...positions, ...lineEnds]), inputsOf(looped)];
  inputs.forEach((input, at) => {
    if (isRoundable(input) && (!wanted.includes(at) || barred.includes(at)))
      inputs[at] = new Float32Array(input as Column);
  });
}
