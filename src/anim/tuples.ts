import { isList } from '../base/check.js';
import { fail, show } from '../base/error.js';
import { adviceOnLists } from './anim.js';

/**
 * The length shared by the tuples among `values`, or undefined if there are none.
 * Single values among tuples are an error unless `mayRepeat` allows them.
 */
function tupleLength(
  values: readonly unknown[],
  what: string,
  mayRepeat: (value: unknown) => boolean,
): number | undefined {
  let first: ArrayLike<unknown> | undefined;
  for (const value of values) if (typeof value === 'object' && isList(value)) first ??= value;
  if (!first) return undefined;
  if (first.length === 0) fail(`${what} got an empty tuple. Give it one value or more.`);
  for (const value of values) {
    if (isList(value) ? value.length !== first.length : !mayRepeat(value)) {
      fail(
        `${what} got ${show(first)} and ${show(value)}. Give tuples of one length, or no tuples at all.${adviceOnLists(first)}`,
      );
    }
  }
  return first.length;
}

function memberOf(value: unknown, at: number): unknown {
  return isList(value) ? (value[at] ?? null) : value;
}

/** Calls `make` once, or once for each member where `values` holds tuples. `make` may keep and change its array. */
export function spread<T>(
  values: unknown[],
  what: string,
  mayRepeat: (value: unknown) => boolean,
  make: (members: unknown[]) => T,
): T | T[] {
  const length = tupleLength(values, what, mayRepeat);
  if (length === undefined) return make(values);
  const results: T[] = [];
  for (let at = 0; at < length; at++) {
    const members = values.slice();
    for (let nth = 0; nth < members.length; nth++) members[nth] = memberOf(members[nth], at);
    results.push(make(members));
  }
  return results;
}
