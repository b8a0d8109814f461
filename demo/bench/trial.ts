// Times one contender, in a page that holds no other.
import { type Contender, HEIGHT, makeCanvas, START, STEP, WIDTH } from './workload.js';

export interface SetUp {
  /** In milliseconds: filling the scene, and the main thread's part of the first frame. */
  readonly build: number;
  readonly first: number;
  /** In bytes, or NaN where the browser has no way to collect on demand. */
  readonly heap: number;
}

export interface Sample {
  /** In milliseconds: the main thread's part, and the time until the GPU has finished. */
  readonly main: number;
  readonly frame: number;
  readonly garbage: number;
  readonly uploaded: number;
  readonly draws: number;
  readonly dispatches: number;
}

export interface Ending {
  readonly gpu: number;
  /** The share of the canvas that was drawn on. */
  readonly lit: number;
}

const TURN = { frames: 60, time: 400 };
/** Long enough for the JIT to reach code that runs once a frame, unless the frames are slow. */
const WARM_UP = { frames: 200, time: 2000 };

const nextTask = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));

const { gc } = globalThis as { gc?: () => void };
const heapNow = (): number =>
  gc ? (performance as unknown as { memory: { usedJSHeapSize: number } }).memory.usedJSHeapSize : NaN;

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
    contender.simulate?.(at);
    contender.frame(at);
    contender.present?.();
    return copyOf(contender.canvas!);
  });
  let lit = 0;
  let moved = 0;
  for (let at = 0; at < first.length; at += 4) {
    if (first[at] + first[at + 1] + first[at + 2] > 0) lit++;
    if (first[at + 1] !== second[at + 1]) moved++;
  }
  if (lit === 0 || moved === 0)
    throw new Error(`A contender lit ${lit} pixels and changed ${moved}, so its times mean nothing.`);
  return lit / (WIDTH * HEIGHT);
}

export class Trial {
  #time = START;

  /** Turns are shortened by `haste`, for a run at less than the full size. */
  constructor(
    readonly contender: Contender,
    readonly haste: number,
  ) {}

  async warmUp(): Promise<SetUp> {
    const heapBefore = await settledHeap();
    const began = performance.now();
    this.contender.build();
    const build = performance.now() - began;
    await this.contender.ready?.();
    const [first] = await this.takeTurn(WARM_UP);
    return { build, first: first.main, heap: (await settledHeap()) - heapBefore };
  }

  async takeTurn(length = TURN): Promise<Sample[]> {
    const { contender } = this;
    const samples: Sample[] = [];
    const end = performance.now() + length.time / this.haste;
    while (samples.length < length.frames && performance.now() < end) {
      this.#time += STEP;
      contender.simulate?.(this.#time);
      const heap = heapNow();
      const start = performance.now();
      contender.frame(this.#time);
      const main = performance.now() - start;
      const garbage = heapNow() - heap;
      await contender.finish();
      const frame = performance.now() - start;
      const { uploadedBytes = NaN, drawCalls = NaN, dispatches = NaN } = contender.stats?.() ?? {};
      samples.push({
        main: main + (contender.late?.().main ?? 0),
        frame: frame + (contender.late?.().frame ?? 0),
        garbage,
        uploaded: uploadedBytes,
        draws: drawCalls,
        dispatches,
      });
      await nextTask();
    }
    return samples;
  }

  async conclude(): Promise<Ending> {
    const { contender } = this;
    await contender.verify?.(this.#time);
    const gpu = contender.stats?.().gpuBytes ?? NaN;
    const lit = contender.canvas ? litShare(contender, this.#time + STEP) : NaN;
    contender.destroy();
    return { gpu, lit };
  }
}
