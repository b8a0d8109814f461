// Checks and copies the arrays that `each` is given. A program may do this in every frame, so typed arrays go in bulk.
import { isFinite32 } from '../base/check.js';
import { fail, show } from '../base/error.js';
import type { Column } from '../tape/binding.js';

const EXPONENT = 0x7f800000;
const CARRY = 0x00800000;
const MOST_SPARES = 16;
const WORTH_KEEPING = 16 * 1024;

export function failAt(at: number, value: unknown): never {
  fail(`each() needs a finite number for every sprite, but number ${at} is ${show(value)}.`);
}

/** Only the exponent of NaN and the infinities carries into the sign bit. */
function allFinite(floats: Float32Array): boolean {
  const bits = new Int32Array(floats.buffer, floats.byteOffset, floats.length);
  let carried = 0;
  let at = 0;
  for (const end = bits.length - 3; at < end; at += 4) {
    carried |=
      ((bits[at] & EXPONENT) + CARRY) |
      ((bits[at + 1] & EXPONENT) + CARRY) |
      ((bits[at + 2] & EXPONENT) + CARRY) |
      ((bits[at + 3] & EXPONENT) + CARRY);
  }
  for (; at < bits.length; at++) carried |= (bits[at] & EXPONENT) + CARRY;
  return carried >= 0;
}

export function checkNumbers(numbers: ArrayLike<unknown>): void {
  if (numbers instanceof Float32Array && allFinite(numbers)) return;
  for (let at = 0; at < numbers.length; at++) if (!isFinite32(numbers[at])) failAt(at, numbers[at]);
}

/** The numbers may have changed since `each` saw them, so they are checked again. */
export function copyNumbers(numbers: ArrayLike<number>, precise: boolean): Column {
  checkNumbers(numbers);
  if (precise) return new Float64Array(numbers);
  const column = new Float32Array(takeSpare(4 * numbers.length) ?? new ArrayBuffer(4 * numbers.length));
  column.set(numbers);
  return column;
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
