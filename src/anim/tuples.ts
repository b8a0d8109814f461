import { isList } from '../base/check.js';
import { fail, show } from '../base/error.js';

/**
 * The length shared by the tuples among `values`, or undefined if there are none.
 * Single values among tuples are an error unless `mayRepeat` allows them.
 */
export function tupleLength(
  values: readonly unknown[],
  what: string,
  mayRepeat: (value: unknown) => boolean,
): number | undefined {
  const first = values.find(isList);
  if (!first) return undefined;
  if (first.length === 0) fail(`${what} got an empty tuple. Give it one value or more.`);
  for (const value of values) {
    if (isList(value) ? value.length !== first.length : !mayRepeat(value)) {
      fail(`${what} got ${show(first)} and ${show(value)}. Give tuples of one length, or no tuples at all.`);
    }
  }
  return first.length;
}

export function memberOf(value: unknown, at: number): unknown {
  return isList(value) ? (value[at] ?? null) : value;
}

/** Calls `make` once, or once for each member where `values` holds tuples. */
export function spread<T>(
  values: readonly unknown[],
  what: string,
  mayRepeat: (value: unknown) => boolean,
  make: (members: readonly unknown[]) => T,
): T | T[] {
  const length = tupleLength(values, what, mayRepeat);
  if (length === undefined) return make(values);
  const results: T[] = [];
  for (let at = 0; at < length; at++) results.push(make(values.map((value) => memberOf(value, at))));
  return results;
}
