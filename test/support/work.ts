// Counts the blocks of the library's code that run, as a measure of work that no machine's pace can change.
// Import it before the library: only code that is compiled after the counting starts is counted in full.
import { Session } from 'node:inspector/promises';
import { afterAll } from 'vitest';

const session = new Session();
session.connect();
await session.post('Profiler.enable');
await session.post('Profiler.startPreciseCoverage', { callCount: true, detailed: true });
afterAll(() => session.disconnect());

export async function workOf(task: () => unknown) {
  await session.post('Profiler.takePreciseCoverage');
  task();
  const { result } = await session.post('Profiler.takePreciseCoverage');
  return result
    .filter(({ url }) => url.includes('/src/'))
    .flatMap(({ functions }) => functions.flatMap(({ ranges }) => ranges))
    .reduce((sum, { count }) => sum + count, 0);
}

/** How many times the work grows from the smaller size to the larger. `prepare` gives the task for a size, and is not counted. */
export async function growthOf(prepare: (size: number) => () => unknown, smaller: number, larger: number) {
  await workOf(prepare(smaller));
  const [less, more] = [await workOf(prepare(smaller)), await workOf(prepare(larger))];
  if (less === 0) throw new Error('No work was counted.');
  return more / less;
}
