// A section of the benchmark, and how its figures are held against their targets.
import type { Measurement } from './measure.js';
import type { Contender } from './workload.js';

export interface Finding {
  readonly work: string;
  readonly result: string;
  readonly target: string;
  /** Undefined where there is no target, or no figure. */
  readonly met: boolean | undefined;
}

export interface Section {
  readonly id: string;
  readonly title: string;
  /** True if the last release can't run it, so that `--against` leaves it alone. */
  readonly isNew?: boolean;
  readonly entrants: Record<string, () => Promise<Contender>>;
  findings(results: Record<string, Measurement>): Finding[];
}

export const figure = (value: number): string =>
  Number.isFinite(value) ? Number(value.toPrecision(3)).toLocaleString('en') : 'not measured';

type Rule = 'at least' | 'at most';

export function finding(work: string, value: number, unit: string, rule?: Rule, bound = NaN): Finding {
  const met = rule && Number.isFinite(value) ? (rule === 'at least' ? value >= bound : value <= bound) : undefined;
  return {
    work,
    result: figure(value) + (Number.isFinite(value) ? unit : ''),
    target: rule ? `${rule} ${bound}${unit}` : '',
    met,
  };
}

/** One contender's time over another's: the median, least and greatest of the rounds that both ran, at the machine's pace of each. */
export function ratio(
  work: string,
  key: 'main' | 'frame',
  over: Measurement,
  under: Measurement,
  rule?: Rule,
  bound?: number,
): Finding {
  const rounds = over.rounds
    .slice(0, under.rounds.length)
    .map((round, at) => round[key] / under.rounds[at][key])
    .sort((a, b) => a - b);
  const found = finding(work, rounds[rounds.length >> 1], '×', rule, bound);
  return { ...found, result: `${found.result} (${figure(rounds[0])} to ${figure(rounds[rounds.length - 1])})` };
}
