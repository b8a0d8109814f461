// Numbers that differ from sprite to sprite in a batch or an emitter.
import { knownKeys, whole } from '../base/check.js';
import { fail, show } from '../base/error.js';
import { limits } from '../base/limits.js';
import { gridFor, scramble, SEEDS } from '../compiler/math/random.js';
import type { Lowering } from '../compiler/tape/lowering.js';
import { ops } from '../compiler/tape/operators.js';
import type { Reg } from '../compiler/tape/shape.js';
import { Anim, calculate, combine, toOperand, type Value } from './anim.js';
import { type DataColumn, type Datum, datumReader, type EachOptions, isDataColumn, numbersOf } from './data-columns.js';
import { callForNumbers, copyNumbers, EACH_NEEDS } from './each-columns.js';

/** @internal A function here has its results checked already. */
export class Each extends Anim {
  constructor(readonly numbers: ArrayLike<number> | ((index: number) => number)) {
    super();
  }

  emit(lowering: Lowering): Reg {
    const { numbers } = this;
    const count = lowering.fixedCount('each()');
    if (typeof numbers !== 'function' && numbers.length !== count) {
      fail(
        `each() has ${numbers.length} numbers, but ${lowering.label} has ${count} sprites. Give one number a sprite.`,
      );
    }
    const { tape, precise } = lowering;
    const use = precise ? 'time' : lowering.mayBePosition ? 'position' : 'other';
    const column = typeof numbers === 'function' ? callForNumbers(numbers, count, use) : copyNumbers(numbers, use);
    return precise ? tape.input(ops.column, column) : tape.column(column);
  }
}

/**
 * One number for each sprite of a batch, copied when assigned. It takes an array, an Arrow vector or a function of the index.
 *
 * @example
 * scene.spawn(3, { x: each([10, 50, 90]), y: each((i) => i * i) });
 */
export function each(numbers: DataColumn | ((index: number) => Datum), options?: EachOptions): Anim {
  // `columns.map(each)` passes a position here.
  const read = datumReader(EACH_NEEDS, typeof options === 'number' ? undefined : options);
  if (typeof numbers === 'function') return new Each((at) => read(numbers(at), at));
  if (!isDataColumn(numbers))
    fail(`each() takes an array of numbers, an Arrow vector or a function of the index, not ${show(numbers)}.`);
  return new Each(numbersOf(numbers, read));
}

/** @internal The numbers of a column, which may have gone through `each` for the sake of its options. */
export function readColumn(column: unknown, what: string, needs: string): ArrayLike<number> {
  const data = column instanceof Each ? column.numbers : column;
  if (!isDataColumn(data)) fail(`${what} must be an array or an Arrow vector, not ${show(data)}.`);
  if (data.length > limits.rows) fail(`${what} has ${data.length} rows; the limit is ${limits.rows}. Split it.`);
  return numbersOf(data, datumReader(needs));
}

/** What tells one sprite's random numbers from another's. */
export function emitRandomKey(lowering: Lowering): Reg {
  const { tape, scope } = lowering;
  lowering.spriteCount('random()');
  return tape.op(scope.particles ? ops.serial : ops.index);
}

class Random extends Anim {
  constructor(
    readonly low: number,
    readonly high: number,
    readonly seed: number,
  ) {
    super();
  }

  override get sealed(): boolean {
    return true;
  }

  emit(lowering: Lowering): Reg {
    const { tape } = lowering;
    const [, points, step] = gridFor(this.low, this.high);
    const isFar = this.high > this.low && (points === 0 || step > 1) && points < 1024;
    const precise = lowering.precise || isFar;
    // A time, or a narrow range far from 0, may be too large for a fine grid of 32-bit floats, so only its spread is drawn.
    const grid = precise ? gridFor(0, this.high - this.low) : gridFor(this.low, this.high);
    const drawn = tape.op(
      ops.random,
      emitRandomKey(lowering),
      tape.param(this.seed),
      ...grid.map((n) => tape.param(n)),
    );
    if (lowering.precise) return tape.op(ops.add, tape.param(this.low), drawn);
    return isFar ? tape.op(ops.since, drawn, tape.param(-this.low)) : drawn;
  }
}

let unseeded = 0;

/** Unseeded randoms take turns through every seed, so that no two of a program's are alike. */
function seedFor(given: number | undefined): number {
  const bits =
    given === undefined
      ? Math.imul(++unseeded, 0x9e3779b9)
      : scramble(given + scramble(Math.floor(given / 2 ** 32) + 1));
  return SEEDS + (bits & (SEEDS - 1));
}

/**
 * A uniform number from `min` up to `max`, fixed for each sprite and the same in every run of a program.
 * It takes no memory. One `random` used twice gives a sprite the same number; two are independent.
 */
export function random(min: Value, max: Value, options: { seed?: number } = {}): Anim {
  knownKeys(options, ['seed'], 'random');
  const low = toOperand(min, "random's min");
  const high = toOperand(max, "random's max");
  if (typeof low === 'number' && typeof high === 'number' && low > high) {
    fail(`random's min ${low} is above its max ${high}. Swap them.`);
  }
  const given = options.seed === undefined ? undefined : whole(options.seed, "random's seed", Number.MIN_SAFE_INTEGER);
  const seed = seedFor(given);
  if (typeof low === 'number' && typeof high === 'number') return new Random(low, high, seed);
  return combine(ops.add, low, combine(ops.mul, calculate(ops.sub, high, low), new Random(0, 1, seed)));
}

class Index extends Anim {
  emit(lowering: Lowering): Reg {
    lowering.spriteCount('index');
    return lowering.tape.op(ops.index);
  }
}

/** Each sprite's position in its batch, from 0. */
export const index: Anim = /* @__PURE__ */ new Index();
