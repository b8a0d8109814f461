/** How many items at the start of a list pass a test that only those at the start do. */
export function countWhile<T>(items: readonly T[], passes: (item: T) => boolean): number {
  let low = 0;
  let high = items.length;
  // The last is what is usually wanted.
  if (high === 0 || passes(items[high - 1])) return high;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}
