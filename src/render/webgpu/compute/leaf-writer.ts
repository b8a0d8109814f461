// Works out the numbers that a kernel is given, for many rows or jobs at once: an instruction at a time over all of them.
import { type Loop, loopFor } from '../../../compiler/cpu/loops.js';
import { readSource } from '../../../compiler/cpu/scalar.js';
import { tableAt } from '../../../compiler/math/table.js';
import type { CurveFunction, Input, Source } from '../../../compiler/tape/binding.js';
import { ops } from '../../../compiler/tape/operators.js';
import { type Instruction, type Reg, schedule } from '../../../compiler/tape/shape.js';
import type { Leaf } from './expressions.js';
import { putLeaf } from './words.js';

/** The most rows in one call of `evaluate`. */
export const ROWS_AT_ONCE = 128;

/** The parameters and inputs of rows of one shape. */
export interface OperandRows {
  readonly params: Float64Array;
  readonly paramCount: number;
  inputsAt(position: number): readonly Input[];
}

/** Registers by depth of nesting: a user's curve may draw a frame of its own. */
const registers: Float64Array[][] = [];
let depth = 0;

export class LeafWriter {
  readonly #order: readonly Reg[];
  readonly #loops: readonly (Loop | undefined)[];
  /** For each instruction in the order, the register that holds it. */
  readonly #places: number[] = [];

  /** `also` is one more instruction for `write` to give back, or negative. */
  constructor(
    readonly code: readonly Instruction[],
    readonly leaves: readonly Leaf[],
    readonly also: Reg = -1,
  ) {
    this.#order = schedule(code, [...leaves.map(({ reg }) => reg), also]);
    this.#loops = this.#order.map((reg) => code[reg].op.run && loopFor(code[reg].op));
    this.#order.forEach((reg, at) => (this.#places[reg] = at));
  }

  /**
   * Writes the leaves of up to `ROWS_AT_ONCE` rows, `stride` words apart from `base` on. `times` is by position.
   * Returns the values of `also`, which hold until the next call.
   */
  write(
    rows: OperandRows,
    first: number,
    count: number,
    words: Uint32Array,
    base: number,
    stride: number,
    times?: Float64Array,
  ): Float64Array {
    const regs = (registers[depth++] ??= []);
    const places = this.#places;
    while (regs.length <= this.#order.length) regs.push(new Float64Array(ROWS_AT_ONCE));
    try {
      this.#evaluate(regs, rows, first, count, times);
    } finally {
      depth--;
    }
    for (const { reg, form, word } of this.leaves) putLeaf(words, base + word, stride, form, regs[places[reg]], count);
    return regs[this.also < 0 ? 0 : places[this.also]];
  }

  #evaluate(
    regs: Float64Array[],
    rows: OperandRows,
    first: number,
    count: number,
    times: Float64Array | undefined,
  ): void {
    const { params, paramCount } = rows;
    const places = this.#places;
    for (let step = 0; step < this.#order.length; step++) {
      const { op, args, imm } = this.code[this.#order[step]];
      const out = regs[step];
      if (op === ops.param)
        for (let i = 0, at = first * paramCount + imm; i < count; i++, at += paramCount) out[i] = params[at];
      else if (op === ops.literal || op === ops.table) for (let i = 0; i < count; i++) out[i] = imm;
      else if (op === ops.now) for (let i = 0; i < count; i++) out[i] = times ? times[first + i] : 0;
      else if (op === ops.source)
        for (let i = 0; i < count; i++) out[i] = readSource(rows.inputsAt(first + i)[imm] as Source);
      else {
        const last = args.length - 1;
        const a = regs[places[args[0]]];
        const b = regs[places[args[Math.min(1, last)]]];
        const c = regs[places[args[Math.min(2, last)]]];
        const d = regs[places[args[Math.min(3, last)]]];
        const loop = this.#loops[step];
        if (loop) loop(count, out, a, b, c, d, regs[places[args[last]]]);
        else if (op.lookUp)
          for (let i = 0; i < count; i++)
            out[i] = op.lookUp(tableAt(rows.inputsAt(first + i), a[i]), b[i], c[i], d[i], imm);
        else for (let i = 0; i < count; i++) out[i] = (rows.inputsAt(first + i)[imm] as CurveFunction).ease(a[i]);
      }
    }
  }
}
