// The CPU's twin of a simulation's kernel, for all its particles or for one. A tile of particles takes all its steps while it is in the cache.

import { MAX_FLOAT } from '../base/check.js';
import { branchStep, type ColumnJob, copyFromColumn, type Step, stepFor } from '../compiler/cpu/columns.js';
import { inPass } from '../compiler/cpu/pass.js';
import { run } from '../compiler/cpu/scalar.js';
import { finite } from '../compiler/math/formula-ops.js';
import type { Column, Input } from '../compiler/tape/binding.js';
import { ops } from '../compiler/tape/operators.js';
import { type Reg, schedule, Trait } from '../compiler/tape/shape.js';
import type { History } from './history.js';
import { type Edit, JUMPED, type Position, type State } from './history.js';
import { StepProgram } from './step-program.js';
import { Stepper } from './stepper.js';

/** A program with a tile for each instruction. */
class TileProgram {
  readonly #tiles: Float64Array[] = [];
  readonly #operands: { params: number[]; inputs: readonly Input[] };
  readonly #job: { -readonly [Key in keyof ColumnJob]: ColumnJob[Key] };
  readonly #shared: Float64Array;
  readonly #sharedOrder: readonly Reg[];
  readonly #sharedTiles: readonly Reg[];
  readonly #steps: readonly Step[];
  /** By name, and then the age. The rare side of a branch reads no state, so these need no columns behind them. */
  readonly state: readonly Float64Array[];
  readonly results: readonly Float64Array[];

  constructor({ tape, roots, state }: StepProgram, size: number) {
    const { code } = tape.shape;
    const order = schedule(code, roots, true);
    const varies = (reg: Reg): boolean => (code[reg].traits & Trait.sprite) !== 0;
    const tileOf = (reg: Reg): Float64Array => (this.#tiles[reg] ??= new Float64Array(size));
    this.#operands = { params: [...tape.params], inputs: tape.inputs };
    this.#job = { code, operands: this.#operands, roots, time: 0, first: 0, count: size };
    this.#shared = new Float64Array(code.length);
    this.#sharedOrder = schedule(
      code,
      order.filter((reg) => !varies(reg)),
    );
    const columnOf = (column: Column): Reg | undefined =>
      order.find((reg) => code[reg].op === ops.column && tape.inputs[code[reg].imm] === column);
    this.state = state.map((column, at) => tileOf(columnOf(column) ?? code.length + at));
    // A name's root only holds its value finite, which `store` does in passing.
    const names = roots.slice(0, -2);
    this.#steps = schedule(code, [...names.map((root) => code[root].args[0]), ...roots.slice(-2)], true)
      .filter((reg) => varies(reg) && code[reg].op !== ops.column)
      .map((reg) => {
        const { op, args } = code[reg];
        if (op === ops.branch) return branchStep(this.#job, reg, tileOf(reg), tileOf(args[0]), tileOf(args[1]));
        return stepFor(code[reg], tileOf(reg), args.map(tileOf), this.#operands, args.map(varies));
      });
    this.results = roots.map((root, at) => tileOf(at < names.length ? code[root].args[0] : root));
    this.#sharedTiles = this.#sharedOrder.filter((reg) => this.#tiles[reg]);
  }

  /** Works out `results` from `state`, for `count` particles from `first` on. */
  take(step: number, time: number, samples: readonly number[], first: number, count: number): void {
    StepProgram.fill(this.#operands.params, 0, step, samples);
    this.#job.time = time;
    run(this.#job.code, this.#sharedOrder, this.#operands, time, 0, this.#shared);
    for (const reg of this.#sharedTiles)
      if (this.#tiles[reg][0] !== this.#shared[reg]) this.#tiles[reg].fill(this.#shared[reg]);
    for (const instruction of this.#steps) instruction(first, count);
  }
}

function store(results: Float64Array, state: State, first: number, count: number): void {
  // One sum tells whether all are finite. A call within the loop would make it three times as slow.
  let size = 0;
  for (let i = 0; i < count; i++) size += Math.abs((state[first + i] = results[i]));
  if (size <= MAX_FLOAT) return;
  for (let i = 0; i < count; i++) state[first + i] = finite(results[i]);
}

function loadAges(ages: Float64Array, words: Uint32Array, first: number, count: number): void {
  const oldest = JUMPED - 1;
  for (let i = 0; i < count; i++) ages[i] = words[first + i] & oldest;
}

function storeAges({ state, results }: TileProgram, words: Uint32Array, first: number, count: number): void {
  const [ages, restarts, jumps] = [state.at(-1)!, results.at(-2)!, results.at(-1)!];
  const jumped = JUMPED;
  for (let i = 0; i < count; i++)
    words[first + i] = restarts[i] > 0 ? jumped : Math.min((ages[i] | 0) + 1, jumped - 1) | (jumps[i] > 0 ? jumped : 0);
}

const TILE = 512;
/** For one particle, and for many. */
const tilePrograms = [new WeakMap<StepProgram, TileProgram>(), new WeakMap<StepProgram, TileProgram>()];

export class CpuStepper extends Stepper {
  /** Newest first. */
  readonly ring: State[] = [];
  #words: Uint32Array[] = [];

  /** It has `count` particles from `first` on. `depth` tells how many states to keep. */
  constructor(
    history: History,
    readonly first: number,
    readonly count: number,
    readonly depth: () => number,
  ) {
    super(history, 'cpu');
  }

  valueAt(name: number, index: number, share: number): number {
    const at = name * this.count + index - this.first;
    const newest = this.ring[0][at];
    return share === 1 || this.held < 2 || this.#jumped(0, index)
      ? newest
      : Math.fround(this.ring[1][at] * (1 - share) + newest * share);
  }

  /** Over the last step, or over the one before if that was a jump. */
  changeAt(name: number, index: number): number {
    const at = name * this.count + index - this.first;
    const back = Number(this.#jumped(0, index));
    return this.held < back + 2 || this.#jumped(back, index)
      ? 0
      : finite(this.ring[back][at] - this.ring[back + 1][at]);
  }

  #jumped(back: number, index: number): boolean {
    return this.#words[back][index - this.first] >= JUMPED;
  }

  /** Makes the oldest state the newest, for the caller to fill. */
  #turn(): State {
    const names = this.history.setting.names.length;
    const state = this.ring.length < this.depth() ? new Float32Array((names + 1) * this.count) : this.ring.pop()!;
    this.ring.unshift(state);
    this.#words = this.ring.map(({ buffer }) => new Uint32Array(buffer, 4 * names * this.count));
    return state;
  }

  protected load(state: State | undefined): void {
    const { count, names } = this.history.setting;
    const words = new Uint32Array(this.#turn().buffer);
    for (let column = 0; state && column <= names.length; column++)
      words.set(new Uint32Array(state.buffer, 4 * (column * count + this.first), this.count), column * this.count);
  }

  protected advance(firstStep: number, steps: number, program: StepProgram): void {
    const { history, count } = this;
    const known = tilePrograms[Number(count > 1)];
    if (!known.has(program)) known.set(program, new TileProgram(program, count > 1 ? TILE : 1));
    const tiles = known.get(program)!;
    const after = this.#turn();
    const names = history.setting.names.length;
    const firstEntry = history.indexOf(firstStep);
    inPass(() => {
      for (let start = 0; start < count; start += TILE) {
        const size = Math.min(TILE, count - start);
        for (let step = firstStep, entry = firstEntry; step < firstStep + steps; step++) {
          if (history.entryAt(entry + 1)?.step === step) entry++;
          // Each step goes through the newest state, which rounds it to 32 bits.
          const back = step === firstStep ? 1 : 0;
          for (let name = 0; name < names; name++)
            copyFromColumn(tiles.state[name], this.ring[back], name * count + start, size);
          loadAges(tiles.state[names], this.#words[back], start, size);
          tiles.take(step, history.timeOf(step), history.entryAt(entry)!.samples, this.first + start, size);
          for (let name = 0; name < names; name++) store(tiles.results[name], after, name * count + start, size);
          storeAges(tiles, this.#words[0], start, size);
        }
      }
    });
  }

  protected edit({ values, indices }: Edit): void {
    const { first, count } = this;
    const [start, end] = indices ? [0, indices.length] : [first, first + count];
    for (let nth = start; nth < end; nth++) {
      const at = (indices ? indices[nth] : nth) - first;
      if (at < 0 || at >= count) continue;
      for (const [name, value] of values)
        this.ring[0][name * count + at] = typeof value === 'number' ? value : value[nth];
      this.#words[0][at] |= JUMPED;
    }
  }

  protected save(position: Position): void {
    if (this.count === this.history.setting.count)
      this.history.keep('cpu', { ...position, state: this.ring[0].slice() });
  }
}
