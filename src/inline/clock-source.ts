import type { Clock } from '../base/clock.js';
import { Source } from '../tape/binding.js';

class ClockSource extends Source {
  readonly label = 'a clock';

  constructor(readonly clock: Clock) {
    super();
  }

  override get polled(): boolean {
    return true;
  }

  assigned(): number {
    return this.clock.time;
  }
}

const sources = new WeakMap<Clock, Source>();

/** The time of a clock, for a tape that runs on another. */
export function sourceOfClock(clock: Clock): Source {
  if (!sources.has(clock)) sources.set(clock, new ClockSource(clock));
  return sources.get(clock)!;
}

export const isClockSource = (input: unknown): boolean => input instanceof ClockSource;
