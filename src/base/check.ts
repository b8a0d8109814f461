import { fail, show } from './error.js';

/** The largest 32-bit float: anything beyond would be infinite on the GPU. */
export const MAX_FLOAT = 3.4028234e38;

export function isFinite32(value: unknown): value is number {
  return typeof value === 'number' && Math.abs(value) <= MAX_FLOAT;
}

export function finite(value: unknown, what: string): number {
  if (!isFinite32(value)) fail(`${what} must be a finite number (within ±3.4e38), not ${show(value)}.`);
  return value;
}

export function nonNegative(value: unknown, what: string): number {
  if (!isFinite32(value) || value < 0) fail(`${what} must be a finite number, 0 or more, not ${show(value)}.`);
  return value;
}

export function positive(value: unknown, what: string): number {
  if (!isFinite32(value) || value <= 0) fail(`${what} must be a finite number above 0, not ${show(value)}.`);
  return value;
}

export function whole(value: unknown, what: string, min: number, max = Number.MAX_SAFE_INTEGER): number {
  if (typeof value !== 'number' || !Number.isInteger(value) || value < min || value > max) {
    const range = max === Number.MAX_SAFE_INTEGER ? `, ${min} or more` : ` from ${min} to ${max}`;
    fail(`${what} must be a whole number${range}, not ${show(value)}.`);
  }
  return value;
}

export function flag(value: unknown, what: string): boolean {
  if (typeof value !== 'boolean') fail(`${what} must be true or false, not ${show(value)}.`);
  return value;
}

export function callable<T>(value: T, what: string): T {
  if (typeof value !== 'function') fail(`${what} must be a function, not ${show(value)}.`);
  return value;
}

export function oneOf<T extends string>(value: unknown, choices: readonly T[], what: string): T {
  if (!choices.includes(value as T)) fail(`${what} is ${show(value)}. Use one of: ${choices.join(', ')}.`);
  return value as T;
}

export function numbers(value: unknown, length: number, what: string): number[] {
  if (!isArrayLike(value) || value.length !== length) fail(`${what} must be ${length} numbers, not ${show(value)}.`);
  return Array.from(value, (item) => finite(item, `Each part of ${what}`));
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
}

/** For data, where no object with a `length` could be meant as anything else. */
export function isArrayLike(value: unknown): value is ArrayLike<unknown> {
  if (!isRecord(value)) return isList(value);
  const { length } = value;
  return typeof length === 'number' && Number.isInteger(length) && (length === 0 || (length > 0 && 0 in value));
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !isList(value);
}

/** As `instanceof` for the platform's classes, but true for the objects of another window too. */
export function isA<T>(
  value: unknown,
  Class: (abstract new (...args: never[]) => T) & { readonly name: string },
): value is T {
  if (value instanceof Class) return true;
  // A subclass has a tag of its own, as `File` has, so the prototypes are asked too.
  for (let link = value; typeof link === 'object' && link !== null; link = Object.getPrototypeOf(link))
    if (Object.prototype.toString.call(link) === `[object ${Class.name}]`) return true;
  return false;
}

/** Refuses anything but an object whose keys are all among `keys`. */
export function knownKeys(options: unknown, keys: readonly string[], what: string): void {
  if (!isRecord(options)) fail(`${what} takes an options object (${keys.join(', ')}), not ${show(options)}.`);
  for (const key in options) {
    if (!keys.includes(key)) fail(`${what} has no option ${show(key)}. Use: ${keys.join(', ')}.`);
  }
}
