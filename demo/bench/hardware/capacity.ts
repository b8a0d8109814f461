// Finds the largest count at which a contender holds the display's frame rate.
import type { Contender } from '../workload.js';

const FRAMES = 30;
const FEWEST = 1000;
/** A frame may be this much longer than the display's, on average. */
const SLACK = 1.08;

const nextFrame = (): Promise<number> => new Promise(requestAnimationFrame);

/** In milliseconds. */
export async function displayPeriod(): Promise<number> {
  const times: number[] = [];
  while (times.length <= FRAMES) times.push(await nextFrame());
  return times
    .slice(1)
    .map((time, at) => time - times[at])
    .sort((a, b) => a - b)[FRAMES >> 1];
}

/** The last frame is waited for, so that a GPU that falls behind can't hide it in its queue. */
async function holds(contender: Contender, period: number, stage: HTMLElement): Promise<boolean> {
  try {
    stage.replaceChildren(contender.canvas!);
    contender.build();
    await contender.ready?.();
    for (let time = 0; time < 3; time++) {
      contender.frame(time);
      await contender.finish();
    }
    const deadline = (await nextFrame()) + SLACK * period * (FRAMES + 1);
    for (let frame = 0; frame < FRAMES && performance.now() < deadline; frame++) contender.frame(await nextFrame());
    await contender.finish();
    return performance.now() < deadline;
  } finally {
    contender.destroy();
    stage.replaceChildren();
  }
}

/** Within a tenth, and at most `most`. It is 0 if even a thousand are too many. */
export async function capacityOf(
  make: (count: number) => Promise<Contender>,
  period: number,
  most: number,
  stage: HTMLElement,
): Promise<number> {
  let [held, failed] = [0, Infinity];
  while (held < most && failed > Math.max(1.1 * held, FEWEST)) {
    const count = Math.round(failed < Infinity ? Math.sqrt(held * failed) : Math.min(most, Math.max(FEWEST, 4 * held)));
    if (await holds(await make(count), period, stage)) held = count;
    else failed = count;
  }
  return held;
}
