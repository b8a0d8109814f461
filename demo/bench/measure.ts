import { type Contender, HEIGHT, makeCanvas, STEP, WIDTH } from './workload.js';

export interface Measurement {
  /** In milliseconds. The last two are medians over the frames. */
  readonly build: number;
  readonly main: number;
  readonly frame: number;
  readonly frames: number;
  /** In bytes. The heap is NaN where the browser has no way to collect garbage on demand. */
  readonly heap: number;
  readonly garbage: number;
  readonly gpu: number;
  readonly uploaded: number;
  /** The share of the canvas that was drawn on. */
  readonly lit: number;
}

const START = 2500;
/** Frames are timed until both the least number and the time have been reached, or the most. */
const WARM_UP = { least: 1, most: 300, time: 1500 };
const TIMED = { least: 3, most: 200, time: 4000 };

const nextTask = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));
const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1];

const { gc } = globalThis as { gc?: () => void };
const heapNow = (): number => (gc ? (performance as unknown as { memory: { usedJSHeapSize: number } }).memory.usedJSHeapSize : NaN);

async function settledHeap(): Promise<number> {
  for (let round = 0; round < 3; round++) {
    gc?.();
    await nextTask();
  }
  return heapNow();
}

/** Must run in the same task as the frame, before the browser presents and clears the canvas. */
function copyOf(canvas: HTMLCanvasElement): Uint8ClampedArray {
  const context = makeCanvas().getContext('2d', { willReadFrequently: true })!;
  context.drawImage(canvas, 0, 0);
  return context.getImageData(0, 0, WIDTH, HEIGHT).data;
}

/** Throws unless the contender draws, and draws something else a step later. */
function litShare(contender: Contender, time: number): number {
  const [first, second] = [time, time + STEP].map((at) => {
    contender.frame(at);
    return copyOf(contender.canvas!);
  });
  let lit = 0;
  let moved = 0;
  for (let at = 0; at < first.length; at += 4) {
    if (first[at] + first[at + 1] + first[at + 2] > 0) lit++;
    if (first[at + 1] !== second[at + 1]) moved++;
  }
  if (lit === 0 || moved === 0) throw new Error(`A contender lit ${lit} pixels and changed ${moved}, so its times mean nothing.`);
  return lit / (WIDTH * HEIGHT);
}

export async function measure(contender: Contender): Promise<Measurement> {
  try {
    const heapBefore = await settledHeap();
    const began = performance.now();
    contender.build();
    const build = performance.now() - began;
    await contender.ready?.();

    let time = START;
    const run = async (budget: typeof TIMED): Promise<Record<'main' | 'frame' | 'garbage', number[]>> => {
      const samples = { main: [] as number[], frame: [] as number[], garbage: [] as number[] };
      const end = performance.now() + budget.time;
      while (samples.main.length < budget.least || (samples.main.length < budget.most && performance.now() < end)) {
        const heap = heapNow();
        const start = performance.now();
        contender.frame((time += STEP));
        const main = performance.now() - start;
        const garbage = heapNow() - heap;
        const resumed = performance.now();
        await contender.finish();
        samples.frame.push(main + performance.now() - resumed);
        samples.main.push(main);
        samples.garbage.push(garbage);
        await nextTask();
      }
      return samples;
    };
    await run(WARM_UP);
    const heap = (await settledHeap()) - heapBefore;
    const { main, frame, garbage } = await run(TIMED);
    const { gpu, uploaded } = contender.bytes?.() ?? { gpu: NaN, uploaded: NaN };
    await contender.verify?.(time);
    const lit = contender.canvas ? litShare(contender, time + STEP) : NaN;
    return { build, main: median(main), frame: median(frame), frames: main.length, heap, garbage: median(garbage), gpu, uploaded, lit };
  } finally {
    contender.destroy();
  }
}
