import type { Table } from '../math/table.js';
import type { Assigned, Binding, Column, Input, Operands } from './binding.js';
import { type Op, ops, READS_INPUT } from './operators.js';
import { isWide } from './roundable.js';
import { shapeFor } from './shape-cache.js';
import { type Instruction, instruction, type Reg, type Shape, UNTIMED } from './shape.js';

export const NO_INPUTS: readonly Input[] = [];

export interface Tape extends Operands {
  readonly shape: Shape;
}

/** Replaces an instruction while a binding is copied, or leaves it by returning undefined. `args` have been copied already. */
export type Rewrite = (op: Op, input: Input | undefined, imm: number, args: readonly Reg[]) => Reg | undefined;

/** Writes instructions and their numbers side by side, and finds the shape. A known shape allocates only its numbers. */
export class TapeBuilder {
  #words = new Int32Array(128);
  #length = 0;
  #count = 0;
  #hash = 0;
  #params: number[] = [];
  #paramCount = 0;
  #inputs: Input[] = [];

  /** Each instruction by its encoding, where equal ones are to be written once. That is too slow for single sprites. */
  readonly #written: Map<string, Reg> | undefined;

  readonly #code: Instruction[] = [];
  /** For such a builder, by position: the parameters that each copied one came from, and its instruction there. */
  readonly origins: [params: readonly number[], reg: Reg][] = [];

  constructor(mergesEqual = false) {
    if (mergesEqual) this.#written = new Map();
  }

  reset(): void {
    this.#length = this.#count = this.#paramCount = this.#hash = 0;
    if (this.#inputs.length > 0) this.#inputs = [];
  }

  op(op: Op, a = 0, b = 0, c = 0, d = 0, e = 0): Reg {
    return this.#write(op, 0, a, b, c, d, e);
  }

  literal(whole: number): Reg {
    return this.#write(ops.literal, whole);
  }

  param(value: number): Reg {
    this.#params[this.#paramCount] = value;
    return this.#write(ops.param, this.#paramCount++);
  }

  input(op: Op, input: Input, arg: Reg = 0): Reg {
    const at = this.#inputs.indexOf(input);
    return this.#write(op, at < 0 ? this.#inputs.push(input) - 1 : at, arg);
  }

  /** A sprite's number in a column. What is made from one of 64 bits is worked out in 64 bits. */
  column(column: Column): Reg {
    const value = this.input(ops.column, column);
    return isWide(column, false) ? this.widen(value) : value;
  }

  /** The same value, marked as one that 32 bits may not hold. */
  widen(value: Reg): Reg {
    return this.op(ops.since, value, this.literal(0));
  }

  /** The number at `row` plus `position`. */
  field(table: Table, row: Reg, position = 0): Reg {
    return this.#write(table.width === 2 ? ops.field : ops.element, position, this.input(ops.table, table), row);
  }

  /** As `field`, for a 64-bit table that has been written already. */
  fieldAt(table: Reg, row: Reg, position: number): Reg {
    return this.#write(ops.field, position, table, row);
  }

  /** For a builder that merges equal instructions: one that has been written, and what it reads. */
  instructionAt(reg: Reg): Instruction & { input: Input | undefined } {
    const written = this.#code[reg];
    return { ...written, input: READS_INPUT.has(written.op) ? this.#inputs[written.imm] : undefined };
  }

  /** For such a builder too: `reg`, made from `to` wherever it was made from `from`. */
  substitute(reg: Reg, from: Reg, to: Reg, known = new Map([[from, to]])): Reg {
    if (reg < from) return reg;
    const { op, args, imm } = this.#code[reg];
    if (!known.has(reg))
      known.set(reg, this.#write(op, imm, ...args.map((arg) => this.substitute(arg, from, to, known))));
    return known.get(reg)!;
  }

  /** Copies in what a property holds. Bindings that were made together share their common part through `copied`. */
  splice(assigned: Assigned, rewrite: Rewrite, copied = new Map<readonly number[], Reg[]>()): Reg {
    if (typeof assigned === 'number') return this.param(assigned);
    const { program, params, inputs } = assigned;
    const regs = copied.get(params) ?? [];
    copied.set(params, regs);
    for (const reg of program.order) {
      if (regs[reg] !== undefined) continue;
      const { op, args, imm } = program.shape.code[reg];
      const input = READS_INPUT.has(op) ? inputs[imm] : undefined;
      const moved = args.map((arg) => regs[arg]);
      const replaced = rewrite(op, input, imm, moved);
      if (op === ops.param && replaced === undefined && this.#written) this.origins[this.#paramCount] = [params, reg];
      regs[reg] =
        replaced ??
        (op === ops.param
          ? this.param(params[imm])
          : input
            ? this.input(op, input, moved[0])
            : this.#write(op, imm, ...moved));
    }
    return regs[program.root];
  }

  finish(): Tape {
    return {
      shape: shapeFor(this.#words, this.#length, this.#hash),
      params: this.#params.slice(0, this.#paramCount),
      inputs: this.#inputs.length > 0 ? this.#inputs : NO_INPUTS,
    };
  }

  bind(root: Reg, end: Reg = UNTIMED): Binding {
    return bindingOf(this.finish(), root, end);
  }

  #write(op: Op, imm: number, a = 0, b = 0, c = 0, d = 0, e = 0): Reg {
    if (this.#written) {
      const key = `${op.id} ${imm} ${a} ${b} ${c} ${d} ${e}`;
      if (this.#written.has(key)) return this.#written.get(key)!;
      this.#written.set(key, this.#count);
      this.#code.push(instruction(this.#code, op, [a, b, c, d, e].slice(0, op.arity), imm));
    }
    const at = this.#length;
    if (at + 7 > this.#words.length) {
      const grown = new Int32Array(2 * this.#words.length);
      grown.set(this.#words);
      this.#words = grown;
    }
    const words = this.#words;
    words[at] = op.id;
    words[at + 1] = imm;
    words[at + 2] = a;
    words[at + 3] = b;
    words[at + 4] = c;
    words[at + 5] = d;
    words[at + 6] = e;
    const mixed = Math.imul(
      this.#hash ^ (op.id + (imm << 7) + (a << 12) + (b << 16) + (c << 20) + (d << 23) + (e << 26)),
      0x9e3779b1,
    );
    // Kept to 30 bits, which the engine stores without allocating.
    this.#hash = (mixed ^ (mixed >>> 15)) & 0x3fffffff;
    this.#length = at + 2 + op.arity;
    return this.#count++;
  }
}

export function bindingOf({ shape, params, inputs }: Tape, root: Reg, end: Reg = UNTIMED): Binding {
  return { program: shape.program(root, end), params, inputs };
}

/** A number or a column as a binding. */
export function plainBinding(value: number | Column): Binding {
  const tape = new TapeBuilder();
  return tape.bind(typeof value === 'number' ? tape.param(value) : tape.column(value));
}

/** When a binding comes to rest, as a binding of its own. Its `end` must be an instruction. */
export function endOf(binding: Binding): Binding {
  return { ...binding, program: binding.program.shape.program(binding.program.end, UNTIMED) };
}
