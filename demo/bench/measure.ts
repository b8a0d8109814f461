// Has contenders take turns, each in a page of its own, and sums up their frames.
import type { Ending, Sample, SetUp } from './trial.js';

/** A page that runs one contender. */
export interface Lane {
  warmUp(scale: number, section: string, name: string): Promise<SetUp>;
  takeTurn(): Promise<Sample[]>;
  conclude(): Promise<Ending>;
  close(): Promise<void>;
}

export interface Entry {
  readonly scale: number;
  readonly section: string;
  readonly name: string;
  open(): Promise<Lane>;
}

/** Times and garbage are medians. Uploads, draws and dispatches are the most in any timed frame. */
export interface Measurement extends SetUp, Sample, Ending {
  readonly rounds: readonly Sample[];
}

/** Taking turns lets a change in the machine's pace meet all contenders alike. */
const ROUNDS = 7;
/** A contender that has used this many milliseconds sits out the rounds after its third. */
const SLOW = 15_000;

function summarise(samples: readonly Sample[]): Sample {
  const sorted = (key: keyof Sample): number[] => samples.map((sample) => sample[key]).sort((a, b) => a - b);
  const median = (key: keyof Sample): number => sorted(key)[samples.length >> 1];
  const most = (key: keyof Sample): number => sorted(key)[samples.length - 1];
  return {
    main: median('main'),
    frame: median('frame'),
    garbage: median('garbage'),
    uploaded: most('uploaded'),
    draws: most('draws'),
    dispatches: most('dispatches'),
  };
}

export async function measure(entries: readonly Entry[]): Promise<Measurement[]> {
  const lanes: Lane[] = [];
  const setUps: SetUp[] = [];
  const turns = entries.map((): Sample[][] => []);
  try {
    for (const entry of entries) lanes.push(await entry.open());
    for (const [at, { scale, section, name }] of entries.entries())
      setUps.push(await lanes[at].warmUp(scale, section, name));
    for (let round = 0; round < ROUNDS; round++) {
      for (const [at, lane] of lanes.entries()) {
        const used = turns[at].flat().reduce((sum, { frame }) => sum + frame, 0);
        if (round < 3 || used < SLOW) turns[at].push(await lane.takeTurn());
      }
    }
    const results: Measurement[] = [];
    for (const [at, lane] of lanes.entries())
      results.push({
        ...setUps[at],
        ...summarise(turns[at].flat()),
        ...(await lane.conclude()),
        rounds: turns[at].map(summarise),
      });
    return results;
  } finally {
    for (const lane of lanes) await lane.close();
  }
}
