// The numbers and images of the everyday scenes, which every library is given alike.
import { HEIGHT, makeCanvas, seeded, STEP, WIDTH } from '../workload.js';

/** A bullet flies for this many frames, so that a fortieth of them are replaced in each. */
export const BULLET_FRAMES = 40;
export const FLIGHT = BULLET_FRAMES * STEP;
export const SPARKS = { each: 50, life: 1000, reach: 40 };
export const FLIPBOOK = { side: 48, frames: 8, duration: 100 };
/** The size at which the images of the mixed scene are drawn. */
export const ICON = 8;

/** Points that bounce about the canvas. */
export class Bodies {
  readonly xs: Float32Array;
  readonly ys: Float32Array;
  readonly #across: Float32Array;
  readonly #down: Float32Array;

  constructor(readonly count: number) {
    const next = seeded(4);
    const column = (low: number, high: number): Float32Array =>
      new Float32Array(count).map(() => low + (high - low) * next());
    [this.xs, this.ys, this.#across, this.#down] = [column(0, WIDTH), column(0, HEIGHT), column(-3, 3), column(-3, 3)];
  }

  readonly simulate = (): void => {
    const { xs, ys, count } = this;
    for (let at = 0; at < count; at++) {
      xs[at] += this.#across[at];
      ys[at] += this.#down[at];
      if (xs[at] < 0 || xs[at] > WIDTH) this.#across[at] *= -1;
      if (ys[at] < 0 || ys[at] > HEIGHT) this.#down[at] *= -1;
    }
  };
}

function painted(width: number, height: number, nth: number): HTMLCanvasElement {
  const canvas = makeCanvas(width, height);
  const context = canvas.getContext('2d', { willReadFrequently: true })!;
  context.fillStyle = `hsl(${nth * 47} 80% 60%)`;
  context.fillRect(0, 0, width, height);
  return canvas;
}

/** Images of 4 × 4, or with `largest`, of any size up to that. */
export function makeImages(count: number, largest = 4): HTMLCanvasElement[] {
  const next = seeded(5);
  const side = (): number => 4 + Math.floor(next() * (largest - 3));
  return Array.from({ length: count }, (_, nth) => painted(side(), side(), nth));
}

/** The flipbook's frames in a row. */
export function makeStrip(): HTMLCanvasElement {
  const { side, frames } = FLIPBOOK;
  const canvas = makeCanvas(side * frames, side);
  const context = canvas.getContext('2d')!;
  for (let frame = 0; frame < frames; frame++) {
    context.fillStyle = `hsl(${frame * 45} 80% 60%)`;
    context.beginPath();
    context.arc(side * (frame + 0.5), side / 2, side / 2 - frame, 0, 2 * Math.PI);
    context.fill();
  }
  return canvas;
}

/** The size of each of many small batches: from 1 to 99, and 50 on average. */
export const flockSize = (nth: number): number => 1 + ((nth * 37) % 99);
