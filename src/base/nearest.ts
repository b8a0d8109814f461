import { fail, show } from './error.js';

/** Only this much of a name is compared, so that a huge one costs no more. */
const COMPARED = 64;

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const next = [i];
    for (let j = 1; j <= b.length; j++) {
      next[j] = Math.min(row[j] + 1, next[j - 1] + 1, row[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
    }
    row = next;
  }
  return row[b.length];
}

/** Up to five of `names`, the most like `name` first. */
export function nearest(name: unknown, names: Iterable<string>): string[] {
  const fold = (text: string): string => text.slice(-COMPARED).toLowerCase();
  const wanted = typeof name === 'string' ? fold(name) : '';
  return Array.from(names, (known) => ({ known, distance: editDistance(wanted, fold(known)) }))
    .sort((a, b) => a.distance - b.distance)
    .slice(0, 5)
    .map(({ known }) => known);
}

/** Throws for a name that an atlas lacks, offering the nearest. */
export function failUnknown(kind: string, name: unknown, names: Iterable<string>): never {
  const offered = nearest(name, names).map((known) => show(known));
  const advice = offered.length > 0 ? `The nearest are ${offered.join(', ')}.` : `It has no ${kind}s at all.`;
  fail(`The atlas has no ${kind} named ${show(name)}. ${advice}`);
}
