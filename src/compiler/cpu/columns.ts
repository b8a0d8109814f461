// Evaluates many sprites at once: an instruction at a time over tiles that stay in the cache.
import { tableAt } from '../math/table.js';
import type { BatchSource, Column, CurveFunction, Operands } from '../tape/binding.js';
import { ops } from '../tape/operators.js';
import { type Instruction, type Reg, schedule, Trait, UNANNOUNCED } from '../tape/shape.js';
import { loopFor } from './loops.js';
import { inPass } from './pass.js';
import { readSprite, run } from './scalar.js';

const TILE = 512;
const CHANGING = Trait.time | Trait.batch | UNANNOUNCED;
const MOST_SPARE_TILES = 256;
const spare: Float64Array[] = [];

export interface ColumnJob {
  readonly code: readonly Instruction[];
  readonly operands: Operands;
  readonly roots: readonly Reg[];
  readonly time: number;
  readonly first: number;
  readonly count: number;
}

/** Receives the values of each root for `count` sprites from `first` on. The tiles are reused. */
export type Sink = (tiles: readonly Float64Array[], first: number, count: number) => void;

export type Step = (first: number, count: number) => void;

// Plain loops: `set` between 32 and 64 bits is several times slower.
export function copyFromColumn(tile: Float64Array, column: Column, first: number, count: number): void {
  for (let i = 0; i < count; i++) tile[i] = column[first + i];
}

export function copyToColumn(tile: Float64Array, column: Column, first: number, count: number): void {
  for (let i = 0; i < count; i++) column[first + i] = tile[i];
}

export function stepFor(
  { op, imm }: Instruction,
  out: Float64Array,
  args: Float64Array[],
  { inputs }: Operands,
  varies: readonly boolean[],
): Step {
  const [a, b = a, c = a, d = a, e = a] = args;
  if (op.run) {
    const loop = loopFor(op, varies);
    return (_, count) => loop(count, out, a, b, c, d, e);
  }
  if (op === ops.column) return (first, count) => copyFromColumn(out, inputs[imm] as Column, first, count);
  // Where a range is checked, a particle has no emitter yet.
  if (op === ops.birth || op === ops.serial) return (_, count) => out.fill(0, 0, count);
  const { lookUp } = op;
  if (lookUp) {
    return (_, count) => {
      if (varies[0]) for (let i = 0; i < count; i++) out[i] = lookUp(tableAt(inputs, a[i]), b[i], c[i], d[i], imm);
      else for (let i = 0, table = tableAt(inputs, a[0]); i < count; i++) out[i] = lookUp(table, b[i], c[i], d[i], imm);
    };
  }
  if (op === ops.index)
    return (first, count) => {
      for (let i = 0; i < count; i++) out[i] = first + i;
    };
  return (first, count) => {
    for (let i = 0; i < count; i++) {
      if (op === ops.batch) out[i] = readSprite(inputs[imm] as BatchSource, first + i);
      else out[i] = (inputs[imm] as CurveFunction).ease(a[i]);
    }
  };
}

/** The few sprites that take a branch's rare side are evaluated one by one. */
export function branchStep(job: ColumnJob, reg: Reg, out: Float64Array, test: Float64Array, usual: Float64Array): Step {
  const { code, operands } = job;
  const rare = code[reg].args[2];
  const [order, regs] = [schedule(code, [rare]), new Float64Array(code.length)];
  return (first, count) => {
    out.set(usual);
    for (let i = nextAboveZero(test, 0, count); i < count; i = nextAboveZero(test, i + 1, count)) {
      run(code, order, operands, job.time, first + i, regs);
      out[i] = regs[rare];
    }
  };
}

function nextAboveZero(tile: Float64Array, from: number, count: number): number {
  let i = from;
  while (i < count && !(tile[i] > 0)) i++;
  return i;
}

/** Draws cost more than the rest of most tapes, and never change, so a tape that is run again keeps them. They are exact in 32 bits. */
const kept = new WeakMap<Operands, Map<Reg, Float32Array>>();

function keepingDraws(step: Step, tile: Float64Array, draws: Map<Reg, Float32Array>, reg: Reg, total: number): Step {
  const known = draws.get(reg);
  if (known && known.length >= total) return (first, count) => copyFromColumn(tile, known as Column, first, count);
  const column = new Float32Array(total);
  return (first, count) => {
    step(first, count);
    copyToColumn(tile, column, first, count);
    if (first + count === total) draws.set(reg, column);
  };
}

export function evaluateTiles(job: ColumnJob, sink: Sink): void {
  const { code, operands, roots, time, first, count } = job;
  inPass(() => {
    const order = schedule(code, roots, true);
    const varies = (reg: Reg): boolean => (code[reg].traits & Trait.sprite) !== 0;
    const shared = new Float64Array(code.length);
    const sharedOrder = schedule(
      code,
      order.filter((reg) => !varies(reg)),
    );
    run(code, sharedOrder, operands, time, 0, shared);

    const tiles = new Map<Reg, Float64Array>();
    const tileOf = (reg: Reg): Float64Array => {
      let tile = tiles.get(reg);
      if (!tile) {
        tiles.set(reg, (tile = spare.pop() ?? new Float64Array(TILE)));
        if (!varies(reg)) tile.fill(shared[reg], 0, count);
      }
      return tile;
    };
    const draws = first === 0 ? kept.get(operands) : undefined;
    if (!draws && count > TILE && !kept.has(operands)) kept.set(operands, new Map());
    const steps = order.filter(varies).map((reg) => {
      const { op, args, traits } = code[reg];
      if (op === ops.branch) return branchStep(job, reg, tileOf(reg), tileOf(args[0]), tileOf(args[1]));
      const step = stepFor(code[reg], tileOf(reg), args.map(tileOf), operands, args.map(varies));
      return draws && op === ops.random && !(traits & CHANGING)
        ? keepingDraws(step, tileOf(reg), draws, reg, count)
        : step;
    });
    const results = roots.map(tileOf);
    for (let at = first; at < first + count; at += TILE) {
      const size = Math.min(TILE, first + count - at);
      for (const step of steps) step(at, size);
      sink(results, at, size);
    }
    for (const tile of tiles.values()) if (spare.length < MOST_SPARE_TILES) spare.push(tile);
  });
}

/** Writes each root's values into the column of the same position, at the sprites' own indices. */
export function evaluateInto(job: ColumnJob, columns: readonly Column[]): void {
  evaluateTiles(job, (tiles, first, count) =>
    tiles.forEach((tile, at) => copyToColumn(tile, columns[at], first, count)),
  );
}
