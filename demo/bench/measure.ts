import { type Contender, HEIGHT, makeCanvas, STEP, WIDTH } from './workload.js';

export interface Measurement {
  /** In milliseconds: filling the scene, and the main thread's part of the first frame. */
  readonly build: number;
  readonly first: number;
  /** Medians over the timed frames: the main thread's part, and the time until the GPU has finished. */
  readonly main: number;
  readonly frame: number;
  /** In bytes. Heap and garbage are NaN where the browser has no way to collect on demand. */
  readonly heap: number;
  readonly garbage: number;
  readonly gpu: number;
  /** The most that any timed frame sent. */
  readonly uploaded: number;
  /** The share of the canvas that was drawn on. */
  readonly lit: number;
}

const START = 2500;
/** Contenders take turns, so that a change in the machine's pace meets them all alike. */
const ROUNDS = 7;
const TURN = { frames: 60, time: 400 };
/** A contender this slow sits out the rounds after its third frame. */
const SLOW = 15_000;

const nextTask = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));
const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1];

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
    contender.frame(at);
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

class Trial {
  readonly #samples: Record<'main' | 'frame' | 'garbage' | 'uploaded', number[]> = {
    main: [],
    frame: [],
    garbage: [],
    uploaded: [],
  };
  #setUp = { build: NaN, first: NaN, heap: NaN };
  #time = START;

  constructor(readonly contender: Contender) {}

  async warmUp(): Promise<void> {
    const heapBefore = await settledHeap();
    const began = performance.now();
    this.contender.build();
    const build = performance.now() - began;
    await this.contender.ready?.();
    await this.takeTurn();
    this.#setUp = { build, first: this.#samples.main[0], heap: (await settledHeap()) - heapBefore };
    for (const samples of Object.values(this.#samples)) samples.length = 0;
  }

  async takeTurn(): Promise<void> {
    const { contender } = this;
    const { main, frame, garbage, uploaded } = this.#samples;
    if (frame.length >= 3 && frame.reduce((sum, time) => sum + time) > SLOW) return;
    const end = performance.now() + TURN.time;
    for (let frames = 0; frames < TURN.frames && performance.now() < end; frames++) {
      const heap = heapNow();
      const start = performance.now();
      contender.frame((this.#time += STEP));
      const onMain = performance.now() - start;
      garbage.push(heapNow() - heap);
      await contender.finish();
      frame.push(performance.now() - start);
      main.push(onMain);
      uploaded.push(contender.bytes?.().uploaded ?? NaN);
      await nextTask();
    }
  }

  async conclude(): Promise<Measurement> {
    const { contender } = this;
    const { main, frame, garbage, uploaded } = this.#samples;
    await contender.verify?.(this.#time);
    return {
      ...this.#setUp,
      main: median(main),
      frame: median(frame),
      garbage: median(garbage),
      gpu: contender.bytes?.().gpu ?? NaN,
      uploaded: Math.max(...uploaded),
      lit: contender.canvas ? litShare(contender, this.#time + STEP) : NaN,
    };
  }
}

export async function measureTogether<Name extends string>(
  entrants: Record<Name, () => Promise<Contender>>,
  onStep: (doing: string, done: number) => void,
): Promise<Record<Name, Measurement>> {
  const names = Object.keys(entrants) as Name[];
  const trials = new Map<Name, Trial>();
  try {
    for (const name of names) {
      onStep(`building ${name}`, trials.size / names.length / 3);
      const trial = new Trial(await entrants[name]());
      trials.set(name, trial);
      await trial.warmUp();
    }
    for (let round = 0; round < ROUNDS; round++) {
      onStep(`round ${round + 1} of ${ROUNDS}`, (1 + (2 * round) / ROUNDS) / 3);
      for (const trial of trials.values()) await trial.takeTurn();
    }
    const results = {} as Record<Name, Measurement>;
    for (const [name, trial] of trials) results[name] = await trial.conclude();
    return results;
  } finally {
    for (const { contender } of trials.values()) contender.destroy();
  }
}
