// Checks and copies the arrays that `each` is given. A program may do this in every frame, so typed arrays go in bulk.
import { isFinite32, MAX_FLOAT } from '../base/check.js';
import { fail, show } from '../base/error.js';
import type { Column } from '../compiler/tape/binding.js';
import { roundable } from '../compiler/tape/roundable.js';

const MOST_SPARES = 16;
const WORTH_KEEPING = 16 * 1024;

/** Finite 32-bit floats can't overflow a 64-bit sum. The brackets let the additions overlap. */
function allFinite(floats: Float32Array): boolean {
  let sum = 0;
  let at = 0;
  for (const end = floats.length - 7; at < end; at += 8) {
    const first = floats[at] + floats[at + 1] + (floats[at + 2] + floats[at + 3]);
    sum += first + (floats[at + 4] + floats[at + 5] + (floats[at + 6] + floats[at + 7]));
  }
  for (; at < floats.length; at++) sum += floats[at];
  return Number.isFinite(sum);
}

function firstBadDouble(doubles: Float64Array): number {
  for (let at = 0; at < doubles.length; at++) if (!(Math.abs(doubles[at]) <= MAX_FLOAT)) return at;
  return -1;
}

/** The position of the first that is no finite number, or -1. */
export function firstBadNumber(numbers: ArrayLike<unknown>): number {
  if (numbers instanceof Float32Array && allFinite(numbers)) return -1;
  if (numbers instanceof Float64Array) return firstBadDouble(numbers);
  for (let at = 0; at < numbers.length; at++) if (!isFinite32(numbers[at])) return at;
  return -1;
}

export const EACH_NEEDS = 'each() needs a finite number for every sprite';

export function checkNumbers(numbers: ArrayLike<unknown>, what = EACH_NEEDS): void {
  const at = firstBadNumber(numbers);
  if (at >= 0) fail(`${what}, but number ${at} is ${show(numbers[at])}. Replace it, or leave that row out.`);
}

/** Judges whether 32 bits would do for the numbers that it is shown. */
export class Precision {
  #low = Infinity;
  #high = -Infinity;
  #error = 0;

  /**
   * True if they would lose more than a thousandth of a unit, as they do of epoch times, or a visible share of the
   * differences between the numbers, as they do of the longitudes within a city.
   */
  get needs64Bits(): boolean {
    return this.#error > 2 ** -10 || (this.#high > this.#low && this.#error > (this.#high - this.#low) * 2 ** -18);
  }

  get isExact(): boolean {
    return this.#error === 0;
  }

  note(numbers: ArrayLike<number>, count: number): this {
    let [low, high, error] = [this.#low, this.#high, this.#error];
    for (let at = 0; at < count; at++) {
      const value = numbers[at];
      const lost = Math.abs(Math.fround(value) - value);
      if (lost > error) error = lost;
      if (value < low) low = value;
      if (value > high) high = value;
    }
    [this.#low, this.#high, this.#error] = [low, high, error];
    return this;
  }
}

export const precisionOf = (numbers: ArrayLike<number>): Precision =>
  new Precision().note(numbers, numbers instanceof Float32Array ? 0 : numbers.length);

/** What a column is for: times, something that may be a position, or anything else. */
export type ColumnUse = 'time' | 'position' | 'other';

/** The numbers may have changed since `each` saw them, so they are checked again. */
export function copyNumbers(numbers: ArrayLike<number>, use: ColumnUse): Column {
  checkNumbers(numbers);
  if (use === 'time') return new Float64Array(numbers);
  const { isExact, needs64Bits } = precisionOf(numbers);
  if (needs64Bits) return new Float64Array(numbers);
  if (use === 'position' && !isExact) return roundable(new Float64Array(numbers));
  const column = new Float32Array(takeSpare(4 * numbers.length) ?? new ArrayBuffer(4 * numbers.length));
  column.set(numbers);
  return column;
}

export function callForNumbers(numberAt: (index: number) => number, count: number, use: ColumnUse): Column {
  const numbers = new Float64Array(count);
  for (let at = 0; at < count; at++) numbers[at] = numberAt(at);
  return copyNumbers(numbers, use);
}

/** Fresh memory costs more than the copy into it. Spares are held weakly, so those that nothing wants are collected. */
let spares: WeakRef<ArrayBuffer>[] = [];

function takeSpare(bytes: number): ArrayBuffer | undefined {
  const at = spares.findLastIndex((spare) => spare.deref()?.byteLength === bytes);
  return at < 0 ? undefined : spares.splice(at, 1)[0].deref();
}

/** For a column that nothing will read again. */
export function recycle({ buffer }: Column): void {
  if (buffer.byteLength >= WORTH_KEEPING) spares = [...spares.slice(1 - MOST_SPARES), new WeakRef(buffer)];
}
