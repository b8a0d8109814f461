// A live feed. In each message a tenth of the vehicles have a new position, a hundredth come and a hundredth go.

import { type Contender, HEIGHT, seeded, WIDTH } from '../workload.js';

export const VEHICLE_SIZE = [4, 2] as const;
/** From one message to the next, which is also how far the picture lags. */
export const INTERVAL = 1000;
export const FRAMES_A_MESSAGE = 60;

export interface Message {
  readonly ids: Int32Array;
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly gone: Int32Array;
}

/** The first message has all the vehicles. */
export function makeFeed(count: number): () => Message {
  const next = seeded(1);
  const ids = Int32Array.from({ length: count }, (_, at) => at);
  const [xs, ys] = [WIDTH, HEIGHT].map((size) => new Float64Array(count).map(() => size * next()));
  let [messages, newId] = [0, count];
  return () => {
    const [all, turn] = [[...ids.keys()], messages++];
    const replaced = turn === 0 ? [] : all.filter((at) => (at + turn) % 100 === 5);
    const named = turn === 0 ? all : [...all.filter((at) => (at + turn) % 10 === 0), ...replaced];
    const gone = Int32Array.from(replaced, (at) => ids[at]);
    for (const at of replaced) ids[at] = newId++;
    return {
      ids: Int32Array.from(named, (at) => ids[at]),
      x: Float64Array.from(named, (at) => (xs[at] += 40 * next() - 20)),
      y: Float64Array.from(named, (at) => (ys[at] += 40 * next() - 20)),
      gone,
    };
  };
}

/** Of the frames that have no message, so many are drawn, and stand for the rest. */
const SAMPLED = 4;

/** Has each of a contender's frames stand for a second: a message, and the frames until the next. */
export function bySecond(
  contender: Contender,
  feed: () => Message,
  receive: (message: Message, time: number) => void,
): Contender {
  let [time, message, late] = [0, feed(), { main: 0, frame: 0 }];
  return {
    ...contender,
    build() {
      contender.build();
      receive(message, time);
    },
    simulate: () => void (message = feed()),
    frame() {
      receive(message, (time += INTERVAL));
      contender.frame(time + INTERVAL / FRAMES_A_MESSAGE);
    },
    async finish() {
      await contender.finish();
      const start = performance.now();
      let main = 0;
      for (let frame = 1; frame <= SAMPLED; frame++) {
        const began = performance.now();
        contender.frame(time + (frame * INTERVAL) / SAMPLED);
        main += performance.now() - began;
        await contender.finish();
      }
      const weight = (FRAMES_A_MESSAGE - 1) / SAMPLED;
      late = { main: weight * main, frame: (weight - 1) * (performance.now() - start) };
    },
    late: () => late,
    verify: undefined,
  };
}
