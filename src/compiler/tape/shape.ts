// A tape is an anim as straight-line code: each instruction names earlier ones by position, so there are no jumps or loops.
// Its shape is that code without its numbers. lerp(0, 100, …) and lerp(5, 9, …) have one shape, and so share one kernel.
// Equal shapes are one object, and never change.
import { type Op, ops, READS_INPUT } from './operators.js';

/** The result of an instruction, by its position in the shape. */
export type Reg = number;

/** In place of an end time: nothing in the anim depends on the clock. */
export const UNTIMED = -1;
/** In place of an end time: the anim runs for ever. */
export const ENDLESS = -2;

/** What an instruction's value depends on. */
export const Trait = {
  time: 1,
  sprite: 2,
  /** A source: it can change while the clock stands still. */
  live: 4,
  call: 8,
  batch: 16,
  /** It can grow beyond what 32 bits hold exactly. */
  large: 32,
  /** The stopped clock of something that was removed. The value stands still, but has a direction. */
  stopped: 64,
  /** A table that the GPU fills, such as a simulation's. The CPU should work it out only if a user asks. */
  computed: 128,
  /** A dataset's rows. */
  dataset: 256,
} as const;

/** What can change a value while the clock stands still. */
export const UNANNOUNCED = Trait.live | Trait.call;

export interface Instruction {
  readonly op: Op;
  readonly args: readonly Reg[];
  /** A literal's value, a field's position, or an index into the parameters or inputs. */
  readonly imm: number;
  readonly traits: number;
}

const OWN_TRAITS = new Map<Op, number>([
  [ops.now, Trait.time | Trait.large],
  [ops.stopped, Trait.stopped | Trait.large],
  [ops.since, Trait.large],
  [ops.index, Trait.sprite | Trait.large],
  [ops.column, Trait.sprite],
  [ops.source, Trait.live | Trait.large],
  [ops.batch, Trait.sprite | Trait.batch | Trait.large],
  [ops.birth, Trait.sprite | Trait.large],
  [ops.serial, Trait.sprite],
  [ops.atBirth, Trait.sprite | Trait.live | Trait.large],
  [ops.call, Trait.call],
]);

export function instruction(earlier: readonly Instruction[], op: Op, args: readonly Reg[], imm = 0): Instruction {
  let traits = op.reads ? Trait[op.reads] : 0;
  args.forEach((arg, position) => {
    const keepsSize = op.transparent
      ? position === 0
      : op.wide && op !== ops.mod && !((op === ops.before || op === ops.branch) && position === 0);
    traits |= keepsSize ? earlier[arg].traits : earlier[arg].traits & ~Trait.large;
  });
  return { op, args, imm, traits: traits | (OWN_TRAITS.get(op) ?? 0) };
}

/**
 * The instructions that `roots` need, in an order in which they can run. Negative roots are ignored.
 * With `lazily`, the side of a `branch` that is seldom taken is left out.
 */
export function schedule(code: readonly Instruction[], roots: readonly Reg[], lazily = false): Reg[] {
  const needed = new Uint8Array(code.length);
  for (const root of roots) if (root >= 0) needed[root] = 1;
  const order: Reg[] = [];
  for (let reg = code.length - 1; reg >= 0; reg--) {
    if (!needed[reg]) continue;
    order.push(reg);
    const { op, args } = code[reg];
    for (const arg of lazily && op === ops.branch ? args.slice(0, 2) : args) needed[arg] = 1;
  }
  return order.reverse();
}

/** The structure of one or more anims without their numbers. Equal shapes are one object. */
export class Shape {
  readonly paramCount: number;
  readonly #programs = new Map<number, Program>();

  constructor(
    readonly code: readonly Instruction[],
    readonly encoding: Int32Array,
  ) {
    this.paramCount = code.filter(({ op }) => op === ops.param).length;
  }

  program(root: Reg, end: Reg): Program {
    const key = (end - ENDLESS) * this.code.length + root;
    let program = this.#programs.get(key);
    if (!program) this.#programs.set(key, (program = new Program(this, root, end)));
    return program;
  }
}

/** The part of a shape that gives one value, and the time at which that value comes to rest. */
export class Program {
  readonly order: readonly Reg[];
  readonly traits: number;
  /** Positions among the inputs: of all that the value reads, and of the sources and batch sources among those. */
  readonly inputs: readonly number[];
  readonly followed: readonly number[];

  constructor(
    readonly shape: Shape,
    readonly root: Reg,
    readonly end: Reg,
  ) {
    const { code } = shape;
    this.order = schedule(code, [root]);
    this.traits = code[root].traits;
    this.inputs = this.order.filter((reg) => READS_INPUT.has(code[reg].op)).map((reg) => code[reg].imm);
    this.followed = this.order
      .filter((reg) => code[reg].op === ops.source || code[reg].op === ops.batch)
      .map((reg) => code[reg].imm);
  }
}
