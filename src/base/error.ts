/** The error Leveret throws or reports. Its message names the bad value and the remedy. */
export class LeveretError extends Error {
  /** Always `'LeveretError'`. */
  override name = 'LeveretError';
}

export function fail(message: string, cause?: unknown): never {
  throw new LeveretError(message, cause === undefined ? undefined : { cause });
}

/** A short description of any value, safe on objects whose conversions throw. */
export function show(value: unknown, nested = false): string {
  if (typeof value === 'string') return `'${value.length > 80 ? `${value.slice(0, 80)}…` : value}'`;
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'bigint') return `${value}n`;
  if (Array.isArray(value)) {
    if (nested || value.length > 6) return `an array of ${value.length}`;
    return `[${value.map((item) => show(item, true)).join(', ')}]`;
  }
  if (typeof value !== 'object' || value === null) return String(value);
  const tag = Object.prototype.toString.call(value).slice(8, -1);
  return tag === 'Object' ? 'an object' : `${/^[AEIO]/.test(tag) ? 'an' : 'a'} ${tag}`;
}

/** True for another window's errors too. */
export const isError = (value: unknown): value is Error =>
  value instanceof Error || /(Error|Exception)]$/.test(Object.prototype.toString.call(value));

export function messageOf(error: unknown): string {
  return isError(error) ? error.message : show(error);
}

/** Runs every step even when some throw, then throws what was caught. */
export function runAll<T>(items: Iterable<T>, step: (item: T) => void): void {
  let errors: unknown[] | undefined;
  for (const item of items) {
    try {
      step(item);
    } catch (error) {
      (errors ??= []).push(error);
    }
  }
  if (!errors) return;
  throw errors.length === 1 ? errors[0] : new AggregateError(errors, errors.map(messageOf).join('; '));
}
