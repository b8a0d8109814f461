// How the CPU makes records: for `evaluate`, for the fallback, and in the place of a kernel that is still compiling.
import { evaluateTiles } from '../../compiler/cpu/columns.js';
import { run } from '../../compiler/cpu/scalar.js';
import { NO_INPUTS } from '../../compiler/tape/builder.js';
import { schedule, Trait } from '../../compiler/tape/shape.js';
import { type BatchPlan, traitsAt } from './batch.js';
import { ChannelGroup, MEMBER_SHIFT, TARGET_MASK } from './channels.js';
import { folded } from './record.js';

/** Receives a tile of values for each of `properties`, for `count` sprites from `first` on. The tiles are reused. */
export type BatchSink = (
  properties: readonly number[],
  tiles: readonly Float64Array[],
  first: number,
  count: number,
) => void;

/** What differs between sprites is evaluated for the first `reach`: an emitter's other slots have yet to be used. */
export function evaluateBatch(
  plan: BatchPlan,
  wanted: readonly number[],
  time: number,
  reach: number,
  count: number,
  sink: BatchSink,
): void {
  const { tape, roots } = plan;
  const varying = wanted.filter((property) => reach < count && traitsAt(plan, property) & Trait.sprite);
  for (const properties of [varying, wanted.filter((property) => !varying.includes(property))]) {
    if (properties.length === 0) continue;
    const job = { code: tape.shape.code, operands: tape, roots: properties.map((property) => roots[property]), time };
    evaluateTiles({ ...job, first: 0, count: properties === varying ? reach : count }, (tiles, first, size) =>
      sink(properties, tiles, first, size),
    );
  }
}

/** Evaluates the channels at these rising positions, or else all. Returns the number of values. */
export function evaluateChannels(
  group: ChannelGroup,
  positions: Uint32Array | undefined,
  time: number,
  put: (target: number, value: number) => void,
): number {
  const { programs, outputs, paramCount } = group;
  const { code } = programs[0].shape;
  const order = schedule(
    code,
    programs.map(({ root }) => root),
  );
  // A fraction makes it an array of doubles from the start.
  const operands = { params: Array<number>(paramCount).fill(0.5), inputs: NO_INPUTS };
  const regs = new Float64Array(code.length);
  let values = 0;
  // The count is read each time, since a user's curve may add and remove channels.
  for (let at = 0; (positions ? positions[at] : at) < group.count; at++) {
    const position = positions ? positions[at] : at;
    const destination = group.destinations[position];
    for (let nth = 0; nth < paramCount; nth++) operands.params[nth] = group.params[position * paramCount + nth];
    operands.inputs = group.inputsAt(position);
    run(code, order, operands, time, 0, regs);
    for (let member = 0; member < programs.length; member++) {
      if (!(destination & (1 << (MEMBER_SHIFT + member)))) continue;
      put((destination & TARGET_MASK) + member, folded(outputs[member], regs[programs[member].root]));
      values++;
    }
  }
  return values;
}
