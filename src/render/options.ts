import { callable, flag, isList, knownKeys, numbers, oneOf, positive } from '../base/check.js';
import { parseColour } from '../base/colour.js';
import { fail, show } from '../base/error.js';
import type { Unsized } from '../base/unsized.js';
import type { Settings } from './shared/backend.js';
import type { Fallback } from './shared/fallback.js';
import { checkDevice } from './webgpu/device/request-device.js';

/** Red, green, blue and perhaps alpha from 0 to 1, or a CSS colour such as `'#102030'` or `'transparent'`. */
export type Background =
  | readonly [number, number, number]
  | readonly [number, number, number, number]
  | Unsized<number>
  | string;

/** The options of `createRenderer`. */
export interface RendererOptions {
  /** A device of your own. The renderer never destroys it, and after its loss waits for `setDevice`. */
  device?: GPUDevice;
  /** With an alpha below 1, the page shows through. Default: black. */
  background?: Background;
  /** Device pixels for each CSS pixel. Default: the screen's, or 1 for a canvas that is not on a page. */
  pixelRatio?: number;
  /** `'cpu'` draws the same picture from the CPU evaluator. Default `'gpu'`. */
  evaluator?: 'gpu' | 'cpu';
  /** `false` has the rasteriser draw long runs of small additive sprites, which a compute pass otherwise adds up. Default `true`. */
  splat?: boolean;
  /** `webgl`, to draw the same picture with WebGL 2 where WebGPU can't. Default: none, and `createRenderer` then rejects. */
  fallback?: Fallback;
  /** Told of what goes wrong outside any call: a lost device, a failing function anim, no memory. Default: `console.error`. */
  onError?: (error: Error) => void;
}

function channelsOf(background: unknown, what: string): number[] {
  if (typeof background === 'string') return parseColour(background, what);
  const channels =
    isList(background) &&
    (background.length === 3 || background.length === 4) &&
    numbers(background, background.length, what);
  if (channels && channels.every((channel) => channel >= 0 && channel <= 1)) return channels;
  fail(`${what} must be [r, g, b] or [r, g, b, a] from 0 to 1, or a CSS colour, not ${show(background)}.`);
}

/** @internal */
export function premultiplied(colour: unknown, what: string): number[] {
  const [red, green, blue, alpha = 1] = channelsOf(colour, what);
  return [red * alpha, green * alpha, blue * alpha, alpha];
}

/** @internal */
export interface Choices extends Settings {
  readonly device: GPUDevice | undefined;
  readonly fallback: Fallback | undefined;
  readonly pixelRatio: number | undefined;
}

/** @internal */
export const RENDERER_OPTIONS = ['device', 'background', 'pixelRatio', 'evaluator', 'splat', 'fallback', 'onError'];

/** @internal */
export function parseOptions(options: RendererOptions): Choices {
  knownKeys(options, RENDERER_OPTIONS, 'createRenderer');
  const {
    device,
    background = [0, 0, 0],
    pixelRatio,
    fallback,
    evaluator = 'gpu',
    onError = (error): void => console.error(error),
  } = options;
  if (fallback !== undefined && typeof fallback?.open !== 'function')
    fail(`fallback must be the export webgl, not ${show(fallback)}. Import it from 'leveret'.`);
  return {
    fallback,
    device: device === undefined ? undefined : checkDevice(device),
    background: premultiplied(background, 'background'),
    pixelRatio: pixelRatio === undefined ? undefined : positive(pixelRatio, 'pixelRatio'),
    useKernels: oneOf(evaluator, ['gpu', 'cpu'], 'evaluator') === 'gpu',
    splat: flag(options.splat ?? true, 'splat'),
    onError: callable(onError, 'onError'),
  };
}
