import { isList } from '../base/check.js';
import { parseColour } from '../base/colour.js';
import { fail, show } from '../base/error.js';
import { adviceOnLists, Anim, AnimConst, type Operand } from './anim.js';

/** The fourth member of each tuple that is a colour. It has three, or four where that many are wanted. */
const alphas = new WeakMap<object, unknown>();

function asColour<T>(members: T[]): T[] {
  alphas.set(members, members.pop());
  return members;
}

/** The red, green and blue of `transparent`. Alone it is 0, but mixed with another value it takes that one, as in CSS. */
export const COLOURLESS: Anim = /* @__PURE__ */ new AnimConst(0);

/** `value`, or if that is `COLOURLESS`, what it is being mixed with. */
export const unlessColourless = <T>(value: T, other: T): T => (value === COLOURLESS ? other : value);

/** A CSS colour as a tuple that is ready to be mixed. Anything else stays as it is. */
export function colourOr(value: unknown, what: string): unknown {
  if (typeof value !== 'string') return value;
  const rgba = parseColour(value, what);
  return asColour<Operand>(rgba.some(Boolean) ? rgba : [COLOURLESS, COLOURLESS, COLOURLESS, 0]);
}

/** True for a CSS colour's tuple, and for one of anims that go between such colours. */
export const isCssColour = (value: unknown): value is Operand[] => alphas.has(value as object);

/** A colour with its alpha. Anything else stays as it is. */
export function withAlpha(value: unknown): unknown {
  return alphas.has(value as object) ? [...(value as unknown[]), alphas.get(value as object)] : value;
}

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
  given: unknown[],
  what: string,
  mayRepeat: (value: unknown) => boolean,
  make: (members: unknown[]) => T,
): T | T[] {
  const sized = given.find((value) => typeof value === 'object' && isList(value) && !alphas.has(value)) as
    | unknown[]
    | undefined;
  const values = (sized?.length ?? 4) === 4 ? given.map(withAlpha) : given;
  const length = tupleLength(values, what, mayRepeat);
  if (length === undefined) return make(values);
  const results: T[] = [];
  for (let at = 0; at < length; at++) {
    const members = values.slice();
    for (let nth = 0; nth < members.length; nth++) members[nth] = memberOf(members[nth], at);
    results.push(make(members));
  }
  return sized ? results : asColour(results);
}

/** Gives `make` all the members of a tuple at once, or a single value as a list of one. The result has the same form. */
export function mapTuple<T>(value: unknown, what: string, make: (members: unknown[]) => T[]): T | T[] {
  if (tupleLength([value], what, () => true) === undefined) return make([value])[0];
  const results = make(Array.from(withAlpha(value) as ArrayLike<unknown>));
  return alphas.has(value as object) ? asColour(results) : results;
}
