import { Clock } from '../../base/clock.js';
import { Source } from '../tape/binding.js';

/** The time of a clock, for a tape that runs on another. `assigned` may hold it back once nothing moves any more. */
export class ClockSource extends Source {
  readonly label = 'a clock';

  constructor(
    readonly clock: Clock,
    readonly assigned = (): number => clock.time,
  ) {
    super();
  }

  override get polled(): boolean {
    return true;
  }
}

const sources = new WeakMap<Clock, Source>();

export function sourceOfClock(clock: Clock): Source {
  if (!sources.has(clock)) sources.set(clock, new ClockSource(clock));
  return sources.get(clock)!;
}
