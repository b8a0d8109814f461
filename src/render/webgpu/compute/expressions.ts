// Writes a shape's instructions as WGSL. Each value is asked for in one of three forms:
// narrow (f32), wide (64 bits, for times and what grows with them), or as a turn (its exact fraction of a period).
// What the CPU can work out for a whole job becomes a leaf: a number that the kernel is given.
import { type Op, ops } from '../../../compiler/tape/operators.js';
import { type Instruction, instruction, type Reg, Trait } from '../../../compiler/tape/shape.js';
import exact from '../../../../shaders/compiler/math/exact.wgsl?raw';

/** A split is a 32-bit float and what that is too short to hold. */
export type Form = 'narrow' | 'wide' | 'split' | 'turn' | 'address' | 'lows';

/** True for the place of a table, a source or a column, or of a table's `lows`. One without any gives its own. */
export const isAddress = ({ form }: Leaf): boolean => form === 'address' || form === 'lows';

export interface Leaf {
  readonly reg: Reg;
  readonly form: Form;
  /** Its first word among the job's or the channel's. */
  readonly word: number;
}

/** What differs between the kernels of channels and of batches. */
export interface Dialect {
  /** The traits that keep an instruction on the GPU. */
  readonly varying: number;
  readonly firstWord: number;
  word(at: number): string;
  isWideColumn(reg: Reg): boolean;
  /** For a kernel that has its columns in variables. */
  column?(reg: Reg): string;
}

/** Those that exact.wgsl has, besides `repeat`. */
const EXACT_OPS = new Set<Op>([ops.progress, ops.reverse, ops.bezier, ops.wrap]);

/** Spreading a turn over sums and products makes new instructions; this bounds them. */
const MOST_DERIVED = 2048;

export class ExpressionWriter {
  readonly code: Instruction[];
  readonly leaves: Leaf[] = [];
  /** Reads the leaves. A thread that evaluates several sprites runs this once. */
  readonly head: string[] = [];
  readonly lines: string[] = [];
  readonly libraries = new Set<string>();
  words: number;
  /** While true, even a narrow difference is taken between exact values, as the angle and the length of a line need. */
  subtractsExactly = false;
  readonly #names = new Map<string, string>();
  #nameCount = 0;
  readonly #derived = new Map<string, Reg>();

  constructor(
    code: readonly Instruction[],
    readonly dialect: Dialect,
  ) {
    this.code = [...code];
    this.words = dialect.firstWord;
  }

  narrow(reg: Reg): string {
    const { op, imm } = this.code[reg];
    if (op === ops.literal) return `f32(${imm})`;
    return this.#names.get(`n${reg}`) ?? this.#name(`n${reg}`, this.#narrow(reg));
  }

  wide(reg: Reg): string {
    return this.#names.get(`w${reg}`) ?? this.#name(`w${reg}`, this.#wide(reg));
  }

  /** As `wide`, but with 64 bits all the way, however small the value seems. Only curves and the like stay narrow. */
  exact(reg: Reg): string {
    this.libraries.add(exact);
    return this.#names.get(`x${reg}`) ?? this.#name(`x${reg}`, this.#exact(reg));
  }

  derive(op: Op, args: readonly Reg[], imm = 0): Reg {
    const key = `${op.id} ${imm} ${args.join()}`;
    if (!this.#derived.has(key)) this.#derived.set(key, this.code.push(instruction(this.code, op, args, imm)) - 1);
    return this.#derived.get(key)!;
  }

  literal(value: number): Reg {
    return this.derive(ops.literal, [], value);
  }

  /** The fraction of `reg` times `rate`. With `exact`, even a value that seems small may not be rounded first. */
  #turn(reg: Reg, rate: Reg, exact = false): string {
    const key = `t${reg} ${rate} ${exact}`;
    return this.#names.get(key) ?? this.#name(key, this.#spreadTurn(reg, rate, exact));
  }

  /** Names go by first use, so that shapes which differ only in what a kernel leaves out give the same source. */
  #name(key: string, expression: string, lines = this.lines): string {
    const name = `v${this.#nameCount++}`;
    lines.push(`let ${name} = ${expression};`);
    this.#names.set(key, name);
    return name;
  }

  /** An `if`. What is named within it is forgotten afterwards, but for the leaves, which are read before all else. */
  #branch([test, usual, rare]: readonly Reg[], write: (reg: Reg) => string): string {
    const [condition, value, name] = [this.narrow(test), write(usual), `v${this.#nameCount++}`];
    const outside = new Set(this.#names.keys());
    this.lines.push(`var ${name} = ${value};`, `if (${condition} > 0.0) {`);
    this.lines.push(`${name} = ${write(rare)}; }`);
    for (const key of this.#names.keys()) if (!outside.has(key) && !key.startsWith('leaf')) this.#names.delete(key);
    return name;
  }

  #address(table: Reg): string {
    const { op, args } = this.code[table];
    return op === ops.subtable
      ? `${this.#address(args[0])} + 2u * u32(${this.narrow(args[1])})`
      : this.#leaf(table, 'address');
  }

  #shared(reg: Reg): boolean {
    return !(this.code[reg].traits & this.dialect.varying);
  }

  #large(reg: Reg): boolean {
    return (this.code[reg].traits & Trait.large) !== 0;
  }

  #leaf(reg: Reg, form: Form): string {
    const key = `leaf ${form}${reg}`;
    if (this.#names.has(key)) return this.#names.get(key)!;
    const word = this.words;
    const [first, second] = [word, word + 1].map((at) => this.dialect.word(at));
    this.leaves.push({ reg, form, word });
    this.words += form === 'wide' || form === 'split' ? 2 : 1;
    const pair = `vec2u(${first}, ${second})`;
    const reads = {
      narrow: `bitcast<f32>(${first})`,
      wide: `wide_unpack(${pair})`,
      split: `bitcast<vec2f>(${pair})`,
      turn: first,
      address: first,
      lows: first,
    };
    return this.#name(key, reads[form], this.head);
  }

  /** True for a per-sprite number that both evaluators hold as the very same 32-bit float. */
  #isStored(reg: Reg): boolean {
    const { op } = this.code[reg];
    return op === ops.index || op === ops.random || (op === ops.column && !this.dialect.isWideColumn(reg));
  }

  #narrow(reg: Reg): string {
    const { op, args } = this.code[reg];
    const [a, b, c] = args;
    if (this.#shared(reg)) return this.#leaf(reg, 'narrow');
    if (this.subtractsExactly && op === ops.sub) return `wide_narrow(${this.exact(reg)})`;
    if (this.#needsWide(reg)) return `wide_narrow(${this.wide(reg)})`;
    switch (op) {
      case ops.index:
        return 'f32(i32(index))';
      // The CPU evaluates a user's curve into a column.
      case ops.column:
      case ops.call:
        return this.dialect.column?.(reg) ?? `bitcast<f32>(data[${this.#leaf(reg, 'address')} + item])`;
      case ops.random: {
        const key = this.#names.get(`k${a}`) ?? this.#name(`k${a}`, `random_key(${this.narrow(a)})`);
        return op.wgsl([key, ...this.#narrowAll(args.slice(1))]);
      }
      case ops.piece:
      case ops.guided:
        return this.narrow(a);
      case ops.branch:
        return this.#branch(args, (side) => this.narrow(side));
      case ops.sin:
      case ops.cos:
        return op.wgsl([this.#turn(a, this.literal(1 / (2 * Math.PI)))]);
      case ops.reverse:
        return op.wgsl([this.#turn(a, this.literal(0.5))]);
      case ops.repeat:
        return op.wgsl([this.narrow(a), this.#turn(a, this.literal(1))]);
      case ops.fold:
        return op.wgsl([...this.#narrowAll(args), this.#turn(a, this.derive(ops.div, [this.literal(1), b]))]);
      case ops.wrap: {
        const rate = this.derive(ops.div, [this.literal(1), this.derive(ops.sub, [c, b])]);
        const turn = `${this.#turn(a, rate)} - ${this.#turn(b, rate)}`;
        if (this.#large(a)) return `op_wrap_turn(${this.narrow(b)}, ${this.narrow(c)}, ${turn})`;
        return op.wgsl([...this.#narrowAll(args), turn]);
      }
      default:
        return this.#call(reg);
    }
  }

  #call(reg: Reg): string {
    const { op, args, imm } = this.code[reg];
    if (op.library) this.libraries.add(op.library);
    const names = [];
    for (const [at, arg] of args.entries())
      names.push(
        op.lookUp && at === 0 ? this.#address(arg) : at === op.wideArgument ? this.wide(arg) : this.narrow(arg),
      );
    return op.wgsl(names, imm);
  }

  #narrowAll(regs: readonly Reg[]): string[] {
    const names = [];
    for (const reg of regs) names.push(this.narrow(reg));
    return names;
  }

  /** True where 32-bit arguments could leave nothing of the result, or where the value is stored wide. */
  #needsWide(reg: Reg): boolean {
    const { op, args } = this.code[reg];
    if (op === ops.now || op === ops.source || op.givesWide || op === ops.since) return true;
    if (op === ops.column) return this.dialect.isWideColumn(reg);
    if (op !== ops.add && op !== ops.sub && op !== ops.floor && op !== ops.mod) return false;
    return args.some((arg) => this.#large(arg)) && !args.some((arg) => this.code[arg].op === ops.instant);
  }

  #wide(reg: Reg): string {
    const { op, args, imm, traits } = this.code[reg];
    if (op === ops.literal && Math.fround(imm) === imm) return `wide_of(${this.narrow(reg)})`;
    if (this.#shared(reg)) return this.#leaf(reg, 'wide');
    if (op === ops.now) return 'wide_unpack(job[0].xy)';
    if (op === ops.source) return `wide_unpack(sources[${this.#leaf(reg, 'address')}])`;
    if (op.givesWide) return this.#call(reg);
    if (op.transparent) return this.wide(args[0]);
    if (op === ops.column && this.dialect.isWideColumn(reg))
      return `wide_column(${this.#leaf(reg, 'address')} + 2u * item)`;
    // A rate must be exact even where it is small, for the clock multiplies its error.
    const exact = op.wide && (this.#large(reg) || this.#needsWide(reg) || !(traits & (Trait.time | Trait.live)));
    if (!exact) return `wide_of(${this.narrow(reg)})`;
    if (op === ops.branch) return this.#branch(args, (side) => this.wide(side));
    // Only the test's sign counts, and that is the same in either form.
    if (op === ops.before)
      return `wide_select(${this.wide(args[2])}, ${this.wide(args[1])}, ${this.narrow(args[0])} < 0.0)`;
    const names = [];
    for (const arg of args) names.push(this.wide(arg));
    return `wide_${op.name}(${names.join(', ')})`;
  }

  #exact(reg: Reg): string {
    const { op, args, imm } = this.code[reg];
    const [a, b, c] = args;
    if (this.#shared(reg)) return this.wide(reg);
    if (op.transparent) return this.exact(a);
    if (op === ops.branch) return this.#branch(args, (side) => this.exact(side));
    if (op === ops.before) return `wide_select(${this.exact(c)}, ${this.exact(b)}, ${this.narrow(a)} < 0.0)`;
    if (op === ops.repeat) return `wide_repeat(${this.exact(a)}, ${this.narrow(reg)})`;
    if (op === ops.since && this.code[b].op === ops.literal && this.code[b].imm === 0) return this.exact(a);
    if (op.wide || EXACT_OPS.has(op)) return `wide_${op.name}(${args.map((arg) => this.exact(arg)).join(', ')})`;
    if (op !== ops.element || this.code[a].op !== ops.table) return this.wide(reg);
    const [table, lows] = [this.#leaf(a, 'address'), this.#leaf(a, 'lows')];
    return `wide_join(${this.narrow(reg)}, select(op_element(${lows}, ${this.narrow(b)}, ${imm}u), 0.0, ${lows} == ${table}))`;
  }

  /** Turns add with wrap-around, so sums are taken apart, and shared factors move into the rate for the CPU to multiply. */
  #spreadTurn(reg: Reg, rate: Reg, exact: boolean): string {
    const { op, args } = this.code[reg];
    const [a, b, c] = args;
    const times = (factor: Reg): Reg => this.derive(ops.mul, [factor, rate]);
    const turn = (part: Reg, by = rate): string => this.#turn(part, by, exact);
    const large = exact || this.#large(reg);
    if (this.#shared(reg) && this.#shared(rate)) return this.#leaf(times(reg), 'turn');
    if (!large && !this.#large(rate)) return `turn_of(${this.narrow(reg)} * ${this.narrow(rate)})`;
    if (this.#isStored(reg) && this.#shared(rate))
      return `turn_product(${this.narrow(reg)}, ${this.#leaf(rate, 'split')})`;
    if (large && !this.#shared(reg) && this.#derived.size < MOST_DERIVED) {
      if (op.transparent) return turn(a);
      if (op === ops.add) return `${turn(a)} + ${turn(b)}`;
      if (op === ops.sub) return `${turn(a)} - ${turn(b)}`;
      if (op === ops.since && this.#shared(a) && this.#shared(rate)) return `${turn(a)} - ${this.#turn(b, rate, true)}`;
      if (op === ops.neg) return `0u - ${turn(a)}`;
      if (op === ops.before) return `select(${turn(c)}, ${turn(b)}, ${this.narrow(a)} < 0.0)`;
      if (op === ops.mul && this.#shared(a)) return turn(b, times(a));
      if (op === ops.mul && this.#shared(b)) return turn(a, times(b));
      if (op === ops.div && this.#shared(b)) return turn(a, this.derive(ops.div, [rate, b]));
      if (op === ops.div && this.#shared(a) && this.#shared(rate) && this.#isStored(b)) {
        return `turn_quotient(${this.#leaf(times(a), 'split')}, ${this.narrow(b)})`;
      }
      if (op === ops.mix && this.#shared(c))
        return `${turn(a, times(this.derive(ops.sub, [this.literal(1), c])))} + ${turn(b, times(c))}`;
      if (op === ops.mix) return `${turn(a)} + ${turn(c, times(this.derive(ops.sub, [b, a])))}`;
    }
    return `wide_turn(${this.wide(reg)}, ${this.wide(rate)})`;
  }
}
