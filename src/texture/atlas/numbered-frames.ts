/** Adobe Animate adds four digits to a symbol's name, which may itself end in a digit. */
const NUMBERED = /^(.+?)(\d{1,4})(?:\.[a-z]{3,8})?$/i;

/** The positions of frames whose names differ only in a last number, by what comes before it: `walk` for `walk_01.png`. */
export function numberedRuns(names: readonly string[]): Map<string, number[]> {
  const runs = new Map<string, [number: number, position: number][]>();
  names.forEach((name, position) => {
    const [, prefix, digits] = NUMBERED.exec(name) ?? [];
    if (!prefix || /^\d{1,4}(\.|$)/.test(name)) return;
    const run = prefix.replace(/(?<=\w)[ _./-]$/, '');
    (runs.get(run) ?? runs.set(run, []).get(run)!).push([Number(digits), position]);
  });
  return new Map(
    Array.from(runs, ([name, run]) => [name, run.sort(([a], [b]) => a - b).map(([, position]) => position)]),
  );
}
