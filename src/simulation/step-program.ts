// One step of a simulation as a tape. An assignment only renames, and an `if` works out both sides and selects.
//
// All that the rule and the start follow is written in as it is now, so a program never changes and can be replayed.
// What can't be written in (functions, and proxies that hold numbers) becomes a parameter: a sample, given for each step.
// The first state is no special case: it is the result of step −1, in which every particle restarts.
import type { Field } from '../anim/formula/field.js';
import { meaningOf } from '../anim/formula/functions.js';
import type { Formula } from '../anim/formula/syntax.js';
import { Clock } from '../base/clock.js';
import { fail } from '../base/error.js';
import { limits } from '../base/limits.js';
import { Dependencies } from '../compiler/link/dependencies.js';
import { Linker, type Viewpoint } from '../compiler/link/linker.js';
import { gridFor, scramble, SEEDS } from '../compiler/math/random.js';
import { type Assigned, type Column, Source } from '../compiler/tape/binding.js';
import { bindingOf, type Rewrite, type Tape, TapeBuilder } from '../compiler/tape/builder.js';
import { FINITE } from '../compiler/tape/formula-ops.js';
import { choose } from '../compiler/tape/idioms.js';
import { defineOp, ops } from '../compiler/tape/operators.js';
import { type Instruction, type Reg, schedule, Trait } from '../compiler/tape/shape.js';
import type { Statement } from './rule-syntax.js';

/** A rule with its holes as they were assigned. */
export interface BoundRule {
  readonly statements: readonly Statement[];
  readonly holes: readonly (Assigned | Field)[];
}

/** What stays the same for the life of a simulation. */
export interface Setting {
  readonly clock: Clock;
  readonly count: number;
  readonly names: readonly string[];
  readonly start: readonly Assigned[];
  readonly startt: number;
  readonly dt: number;
}

/** Another seed for each step, but the same for step −1. The CPU works it out, since all particles share it. */
const RESEED = /* @__PURE__ */ defineOp('reseed', 2, (seed, step) =>
  step < 0 ? seed : SEEDS + (scramble(scramble(seed) + step) & (SEEDS - 1)),
);

const MOST_INSTRUCTIONS = 4 * limits.expressionSize;
/** A kernel is written by recursion, which a longer chain of instructions could take past the stack. */
const LONGEST_CHAIN = 2 * limits.expressionDepth;

function checkChains(code: readonly Instruction[], order: readonly Reg[]): void {
  const lengths: number[] = [];
  for (const reg of order)
    if ((lengths[reg] = 1 + Math.max(0, ...code[reg].args.map((arg) => lengths[arg]))) > LONGEST_CHAIN)
      fail(
        `A value of this rule goes through more than ${LONGEST_CHAIN} operations in a step, which is the limit. Make it shorter.`,
      );
}

export class StepProgram {
  readonly tape: Tape;
  /** Each name's value after the step, and then whether the particle restarts and whether it jumps, as numbers above 0. */
  readonly roots: readonly Reg[];
  /** For each name, and then for the age in steps: the empty column that stands for it on the tape. */
  readonly state: readonly Column[];
  /** What is sampled. The tape's first parameter is the step's number, and the next ones are these. */
  readonly sources: readonly Source[];

  readonly dependencies: Dependencies;
  /** The instructions that a particle takes. */
  readonly cost: number;

  constructor(
    readonly setting: Setting,
    rule: BoundRule,
  ) {
    const writer = new RuleWriter(setting, rule);
    const roots = writer.step();
    const linked = writer.tape.finish();
    const { code } = linked.shape;
    const order = schedule(code, roots);
    checkChains(code, order);
    this.state = writer.state;
    this.dependencies = writer.linker.dependencies;
    this.sources = order
      .filter((reg) => code[reg].op === ops.source)
      .map((reg) => linked.inputs[code[reg].imm] as Source);

    const tape = new TapeBuilder(true);
    const given = [tape.param(0), ...this.sources.map(() => tape.param(0))];
    const copied = new Map<readonly number[], Reg[]>();
    const rewrite: Rewrite = (op, input, imm) =>
      op === ops.source
        ? given[1 + this.sources.indexOf(input as Source)]
        : op === ops.param && imm === 0
          ? given[0]
          : undefined;
    this.roots = roots.map((root) => tape.splice(bindingOf(linked, root), rewrite, copied));

    this.tape = tape.finish();
    this.cost =
      schedule(this.tape.shape.code, this.roots, true).filter((reg) => this.tape.shape.code[reg].traits & Trait.sprite)
        .length + 1;
  }

  /** Puts a step's number and samples among a copy of the parameters, which begins at `base`. */
  static fill(params: number[] | Float64Array, base: number, step: number, samples: readonly number[]): void {
    params[base] = step;
    for (let at = 0; at < samples.length; at++) params[base + 1 + at] = samples[at];
  }
}

/** By name, and under `restart` and `jump` for those. */
type Values = Map<string, Reg>;

class RuleWriter {
  readonly linker: Linker;
  readonly tape: TapeBuilder;
  readonly state: Column[];
  readonly #stepNumber: Reg;
  readonly #viewpoint: Viewpoint;
  /** Equal numbers are one parameter, so that what is made from them is worked out once. */
  readonly #numbers = new Map<number, Reg>();
  #rands = 0;

  constructor(
    readonly setting: Setting,
    readonly rule: BoundRule,
  ) {
    this.linker = new Linker(setting.clock, { freezes: true });
    this.tape = this.linker.tape;
    this.#stepNumber = this.tape.param(0);
    // With an index of its own, a column becomes a table, and so needs no binding in the kernel.
    this.#viewpoint = { deep: true, index: this.tape.op(ops.index) };
    this.state = Array.from({ length: setting.names.length + 1 }, () => new Float32Array(0));
  }

  step(): Reg[] {
    const { tape, setting } = this;
    const values: Values = new Map(setting.names.map((name, at) => [name, tape.input(ops.column, this.state[at])]));
    for (const flag of ['restart', 'jump']) values.set(flag, tape.literal(0));
    this.#run(this.rule.statements, values);
    const restarts = tape.op(ops.before, this.#stepNumber, tape.literal(1), values.get('restart')!);
    const next = setting.names.map((name, at) =>
      tape.op(FINITE, tape.op(ops.branch, restarts, values.get(name)!, this.#startOf(at))),
    );
    return [...next, restarts, values.get('jump')!];
  }

  /** Only the start's own randoms are drawn anew, and not those of a batch that it follows. */
  #startOf(name: number): Reg {
    const { tape } = this;
    const assigned = this.setting.start[name];
    if (typeof assigned === 'number') return tape.param(assigned);
    const rewrite = this.linker.rewrite(this.#viewpoint, this.setting.clock);
    return tape.splice(assigned, (op, input, imm, args) =>
      op === ops.random
        ? tape.op(op, args[0], tape.op(RESEED, args[1], this.#stepNumber), ...args.slice(2))
        : rewrite(op, input, imm, args),
    );
  }

  #run(statements: readonly Statement[], values: Values): void {
    for (const statement of statements) {
      if ('value' in statement) values.set(statement.name, this.#value(statement.value, values, 0));
      else if (statement.kind !== 'if') values.set(statement.kind, this.tape.literal(1));
      else {
        const test = this.#value(statement.test, values, 0);
        const [yes, no] = [new Map(values), new Map(values)];
        this.#run(statement.yes, yes);
        this.#run(statement.no, no);
        for (const name of values.keys())
          values.set(
            name,
            yes.get(name) === no.get(name) ? yes.get(name)! : this.#choose(test, yes.get(name)!, no.get(name)!),
          );
      }
    }
  }

  /** Most tests are a comparison, which is a choice between 1 and 0 already, and so can make this one itself. */
  #choose(test: Reg, yes: Reg, no: Reg): Reg {
    const { tape } = this;
    const { op, args } = tape.instructionAt(test);
    const sides = args.slice(1).map((side) => tape.instructionAt(side));
    if (op !== ops.before || sides.some((side) => side.op !== ops.literal)) return choose(tape, test, yes, no);
    const [below, otherwise] = sides.map(({ imm }) => (imm === 0 ? no : yes));
    return tape.op(ops.before, args[0], below, otherwise);
  }

  #value(formula: Formula, values: Values, depth: number): Reg {
    const { tape } = this;
    if (typeof formula === 'number') return this.#number(formula);
    if (depth > limits.expressionDepth)
      fail(`This rule is nested more than ${limits.expressionDepth} deep, which is the limit. Split it with let.`);
    const args = formula.args.map((arg) => this.#value(arg, values, depth + 1));
    let reg: Reg;
    if ('hole' in formula) {
      const hole = this.rule.holes[formula.hole];
      reg =
        args.length > 0
          ? (hole as Field).emit(this.linker, args[0], args[1])
          : this.linker.value(hole as Assigned, this.#viewpoint);
    } else if (args.length === 0) reg = values.get(formula.name) ?? this.#builtIn(formula.name);
    else {
      const meaning = meaningOf(formula.name);
      reg = typeof meaning === 'function' ? meaning(tape, ...args) : tape.op(meaning, ...args);
    }
    if (reg > MOST_INSTRUCTIONS)
      fail(`This rule needs more than ${MOST_INSTRUCTIONS} instructions, which is the limit. Make it shorter.`);
    return reg;
  }

  #builtIn(name: string): Reg {
    const { tape } = this;
    const dt = (): Reg => this.#number(this.setting.dt);
    if (name === 'dt') return dt();
    if (name === 'pi') return this.#number(Math.PI);
    if (name === 'age') return tape.op(ops.mul, tape.input(ops.column, this.state.at(-1)!), dt());
    if (name === 'elapsed') return tape.op(ops.since, tape.op(ops.now), tape.param(this.setting.startt));
    // Rounding has what follows worked out in 32 bits.
    if (name === 'index') return tape.op(ops.round, tape.op(ops.index));
    const seed = tape.op(RESEED, tape.param(SEEDS + ++this.#rands), this.#stepNumber);
    return tape.op(ops.random, tape.op(ops.index), seed, ...gridFor(0, 1).map((part) => this.#number(part)));
  }

  #number(value: number): Reg {
    if (!this.#numbers.has(value)) this.#numbers.set(value, this.tape.param(value));
    return this.#numbers.get(value)!;
  }
}
