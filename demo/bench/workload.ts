// The canvas, texture and motion that every contender is given.

export const WIDTH = 1280;
export const HEIGHT = 720;
export const STEP = 1000 / 60;
/** The time of the frame before the first. */
export const START = 2500;
/** The time that a sprite takes from its first point to its second, and to turn once. */
export const PERIOD = 2000;
export const SCALE = [0.1, 1] as const;
export const FIRST_COLOUR = [0.5, 0.2, 1, 0.2] as const;
export const SECOND_COLOUR = [0, 0.8, 0, 0.6] as const;

/** Particles fly straight out from the middle and fade, over this time. */
export const PARTICLE_LIFE = 2000;
export const PARTICLE_REACH = 350;

/** The swarm's numbers, one of each for every sprite. */
export interface Swarm {
  readonly count: number;
  readonly x0: Float32Array<ArrayBuffer>;
  readonly x1: Float32Array<ArrayBuffer>;
  readonly y0: Float32Array<ArrayBuffer>;
  readonly y1: Float32Array<ArrayBuffer>;
  readonly scaleDt: Float32Array<ArrayBuffer>;
  readonly colourDt: Float32Array<ArrayBuffer>;
}

export function seeded(seed: number): () => number {
  let state = seed;
  return () => (state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0) / 2 ** 32;
}

export function makeSwarm(count: number): Swarm {
  const next = seeded(1);
  const column = (low: number, high: number): Float32Array<ArrayBuffer> =>
    new Float32Array(count).map(() => low + (high - low) * next());
  return {
    count,
    x0: column(0, WIDTH),
    x1: column(0, WIDTH),
    y0: column(0, HEIGHT),
    y1: column(0, HEIGHT),
    scaleDt: column(250, 1250),
    colourDt: column(500, 3500),
  };
}

export function makeCanvas(width = WIDTH, height = HEIGHT): HTMLCanvasElement {
  return Object.assign(document.createElement('canvas'), { width, height });
}

export function makeDot(): HTMLCanvasElement {
  const canvas = makeCanvas(4, 4);
  const context = canvas.getContext('2d')!;
  context.fillStyle = '#fff';
  context.fillRect(0, 0, 4, 4);
  return canvas;
}

/** A library with a scene to fill. */
export interface Contender {
  /** Fills the scene. This is what build times and heap figures cover. */
  build(): void;
  /** Waits for whatever the library compiles in the background. */
  ready?(): Promise<void>;
  /** The scene's own physics, which is the same for every library and is not timed. */
  simulate?(time: number): void;
  /** All the main thread's work for the frame at this time. */
  frame(time: number): void;
  /** Waits for the GPU. */
  finish(): Promise<unknown>;
  /** For one whose frame stands for many: what to add to the times that were measured. */
  late?(): Record<'main' | 'frame', number>;
  /** What `frame` draws on, if anything. */
  readonly canvas?: HTMLCanvasElement;
  /** For one that draws elsewhere: puts its last frame on the canvas. */
  present?(): void;
  /** For one that draws nothing: throws unless its last frame, at this time, gave the right values. */
  verify?(time: number): Promise<void> | void;
  /** What it holds on the GPU, and what its last frame cost, where the library tells. */
  stats?(): Record<'gpuBytes' | 'uploadedBytes' | 'drawCalls' | 'dispatches', number>;
  destroy(): void;
}

export function finishWebGl(gl: WebGLRenderingContext | WebGL2RenderingContext): Promise<void> {
  gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
  return Promise.resolve();
}
