// The frame loop.
import type { Clock } from '../base/clock.js';

/** When each clock was last advanced, so that two loops on one clock do not double its speed. */
const ticks = new WeakMap<Clock, { timestamp: number | undefined; loops: number }>();

/** A worker can't see that its tab was hidden; all it sees is a gap longer than this. */
const LONGEST_WORKER_STEP = 1000;

/** More frames than this, queued on a GPU that can't keep up, would only add lag. */
const MOST_IN_FLIGHT = 2;

export interface Loop {
  readonly stop: () => void;
  /** Runs a frame at once, for something that has just been drawn beneath the canvas. The loop's own next frame is left out. */
  readonly runNow: () => void;
}

/** `frame` returns a promise that settles when the GPU has finished it. */
export function startLoop(clocks: readonly Clock[], frame: (dt: number) => Promise<unknown> | undefined): Loop {
  const own = new Map(clocks.map((clock) => [clock, ticks.get(clock) ?? { timestamp: undefined, loops: 0 }]));
  const page = typeof document === 'undefined' ? undefined : document;
  let inFlight = 0;
  let previous: number | undefined;
  let request: number | undefined;
  let askedAt: number | undefined;

  const forgetTime = (): void => {
    previous = undefined;
    for (const tick of own.values()) tick.timestamp = undefined;
  };
  const landed = (): number => inFlight--;
  const stepFrom = (earlier: number | undefined, timestamp: number): number => {
    const step = Math.max(0, timestamp - (earlier ?? timestamp));
    return page?.hidden || (!page && step > LONGEST_WORKER_STEP) ? 0 : step;
  };
  const onFrame = (timestamp: number): void => {
    request = requestAnimationFrame(onFrame);
    // What asked for a frame is likely to ask again in the next, before this runs or after.
    if (askedAt !== undefined) askedAt = timestamp - askedAt < 1 ? askedAt : undefined;
    else if (inFlight < MOST_IN_FLIGHT) run(timestamp);
  };

  const run = (timestamp: number): void => {
    const dt = stepFrom(previous, timestamp);
    previous = timestamp;
    for (const [clock, tick] of own) {
      clock.advance(stepFrom(tick.timestamp, timestamp));
      tick.timestamp = timestamp;
    }
    const done = frame(dt);
    if (!done) return;
    inFlight++;
    done.then(landed, landed);
  };

  for (const [clock, tick] of own) {
    if (tick.loops++ === 0) tick.timestamp = undefined;
    ticks.set(clock, tick);
  }
  page?.addEventListener('visibilitychange', forgetTime);
  request = requestAnimationFrame(onFrame);
  const runNow = (): void => {
    if (request !== undefined) run((askedAt = Math.max(document.timeline.currentTime as number, previous ?? 0)));
  };
  const stop = (): void => {
    if (request === undefined) return;
    cancelAnimationFrame(request);
    request = undefined;
    for (const tick of own.values()) tick.loops--;
    page?.removeEventListener('visibilitychange', forgetTime);
  };
  return { stop, runNow };
}
