// The least and greatest value of an instruction over a batch.
import type { Table } from '../math/table.js';
import type { Assigned, Column, Operands } from '../tape/binding.js';
import { ops } from '../tape/operators.js';
import { ENDLESS, type Instruction, type Reg, schedule, Trait, UNTIMED } from '../tape/shape.js';
import { evaluateTiles } from './columns.js';
import { inPass } from './pass.js';
import { run } from './scalar.js';

export type Range = readonly [low: number, high: number];

const ANY: Range = [-Infinity, Infinity];
/** Operators whose extremes lie where their arguments' do. */
const MONOTONIC = new Set([ops.add, ops.sub, ops.since, ops.mul, ops.min, ops.max, ops.neg, ops.floor, ops.sqrt]);

function extremes(values: ArrayLike<number>, count: number, [low, high]: Range = [Infinity, -Infinity]): Range {
  for (let i = 0; i < count; i++) {
    if (values[i] < low) low = values[i];
    if (values[i] > high) high = values[i];
  }
  return [low, high];
}

/** A range that is sure to hold every sprite's value, found without evaluating any sprite. */
export function looseRange(
  code: readonly Instruction[],
  root: Reg,
  operands: Operands,
  time: number,
  count: number,
): Range {
  const shared = new Float64Array(code.length);
  const ranges: Range[] = [];
  const rangeOf = (reg: Reg): Range => {
    const { op, args, imm, traits } = code[reg];
    if (!(traits & Trait.sprite)) {
      run(code, [reg], operands, time, 0, shared);
      return [shared[reg], shared[reg]];
    }
    if (op === ops.index) return [0, count - 1];
    if (op === ops.column) return extremes(operands.inputs[imm] as Column, count);
    if (op === ops.field || op === ops.element) return (operands.inputs[code[args[0]].imm] as Table).range;
    if (op.transparent) return ranges[args[0]];
    if (op === ops.sin || op === ops.cos) return [-1, 1];
    if (op === ops.random) {
      const [, , first, points, step] = args.map((arg) => shared[arg]);
      return [first * step, (first + points) * step];
    }
    const [a, b = a] = args.map((arg) => ranges[arg]);
    if (!MONOTONIC.has(op) && !(op === ops.div && b[0] * b[1] > 0)) return ANY;
    const corners = a.flatMap((x) => b.map((y) => op.run!(x, y, 0, 0, 0)));
    return corners.some(Number.isNaN) ? ANY : extremes(corners, 4);
  };
  inPass(() => {
    for (const reg of schedule(code, [root])) ranges[reg] = rangeOf(reg);
  });
  return ranges[root];
}

/** The true range, at the price of evaluating every sprite. */
export function exactRange(
  code: readonly Instruction[],
  root: Reg,
  operands: Operands,
  time: number,
  count: number,
): Range {
  let range: Range = [Infinity, -Infinity];
  const evaluated = code[root].traits & Trait.sprite ? count : 1;
  evaluateTiles({ code, operands, roots: [root], time, first: 0, count: evaluated }, ([tile], _, size) => {
    range = extremes(tile, size, range);
  });
  return range;
}

/** A time from which the clock no longer changes this value for any of `count` sprites. */
export function restTime(assigned: Assigned, count: number): number {
  if (typeof assigned === 'number' || assigned.program.end === UNTIMED) return -Infinity;
  const { shape, end } = assigned.program;
  if (end === ENDLESS || shape.code[end].traits & (Trait.time | Trait.live | Trait.batch | Trait.call)) return Infinity;
  return pastRounding(looseRange(shape.code, end, assigned, 0, count)[1]);
}

/** An end time is a rounded sum, and the anim may be a hair short of its end there. */
export function pastRounding(time: number): number {
  return time + Math.abs(time) * 2 ** -50;
}
