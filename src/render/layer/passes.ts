// What an effect is written against: pictures, and passes that make one picture from others. Both back ends implement it.
import common from '../../../shaders/render/layer/common.wgsl?raw';
import composite from '../../../shaders/render/layer/composite.wgsl?raw';
import store from '../../../shaders/render/layer/store.wgsl?raw';
import copy from '../../../shaders/render/layer/copy.wgsl?raw';
import type { Blend } from '../../scene/store/blend.js';
import type { Viewport } from '../shared/view-floats.js';
import type { Pane } from '../shared/viewer.js';

export type Size = readonly [width: number, height: number];

/** `sums` is the widest format that can be added to, which may not be filtered. Without floats, all three are `bytes`. */
export type Format = 'bytes' | 'light' | 'sums';

/** A texture of the back end's, from the pool. */
export interface PictureTexture {
  readonly size: Size;
  readonly format: Format;
}

/** Its light is what the texture holds times `gain`, which keeps very large and very small numbers within half floats. */
export interface Picture {
  readonly texture: PictureTexture;
  readonly gain: number;
}

export interface PassProgram {
  readonly name: string;
  /** Defines `pass_shade`, in the WGSL that pass.wgsl describes. */
  readonly code: string;
  /** The most vectors that it is given. */
  readonly vectors: number;
  /** A user's source, by language, which `code` calls. */
  readonly user?: { readonly wgsl: string; readonly glsl: string | undefined; readonly declarations: string };
}

/** The vectors that common.wgsl puts before a pass's own. */
export const HEADER_VECTORS = 5;

/** What every pass has besides its own code. */
export const commonCode = (onTarget: boolean): string => common + (onTarget ? composite : store);
export const COPY: PassProgram = { name: 'copy', code: copy, vectors: 0 };

export interface Pass {
  readonly program: PassProgram;
  readonly inputs: readonly Picture[];
  readonly numbers: readonly number[];
  /** The gain of what it writes. Default 1. */
  readonly gain?: number;
  /** For one that draws on the target: the numbers of composite.wgsl. */
  readonly composite?: readonly number[];
}

/** All that its shader is given. `corner` is where what it draws on begins. */
export function numbersOfPass(
  { program, inputs, numbers, gain = 1, composite = [] }: Pass,
  corner: readonly number[],
): Float32Array<ArrayBuffer> {
  const floats = new Float32Array(4 * (HEADER_VECTORS + program.vectors));
  const [first, second = first] = inputs;
  if (first) floats.set([...first.texture.size, ...second.texture.size, first.gain, second.gain]);
  floats.set([1 / gain, 0, ...corner, 0, 0, ...composite], 6);
  floats.set(numbers, 4 * HEADER_VECTORS);
  return floats;
}

/** The frame's target, as a layer has to know it. */
export interface TargetTraits {
  readonly isFloat: boolean;
  readonly isSrgb: boolean;
}

/** One back end's side of it. `Frame` is its frame, and `begin` comes before the rest for each layer. */
export interface PassDevice<Frame> {
  /** False where the GPU can't draw to floats. */
  readonly hasFloats: boolean;
  create(size: Size, format: Format): PictureTexture;
  free(texture: PictureTexture): void;
  /** `owner` keeps whatever must not be shared with the frame's other layers. `records` is false if nothing will be drawn. */
  begin(owner: object, frame: Frame): TargetTraits & { readonly records: boolean };
  forget(owner: object): void;
  /** Draws a pane's sprites on a picture, over this colour, or else on the target. */
  drawSprites(pane: Pane, picture?: { readonly texture: PictureTexture; readonly background: readonly number[] }): void;
  /** Returns false, having drawn nothing, for a user's shader that can't be used. */
  draw(pass: Pass, output: PictureTexture): boolean;
  drawOnTarget(pass: Pass, blend: Blend, viewport: Viewport): void;
  destroy(): void;
}

/** What an effect may do in one frame. The pictures that it makes go back to the pool once it has given its result. */
export interface Workshop {
  readonly hasFloats: boolean;
  /** Device pixels for each CSS pixel. */
  readonly pixelRatio: number;
  /** That of the layer's scene. */
  readonly time: number;
  /** A new picture, by default of the first input's size. If a user's shader can't be used, it gives that input. */
  run(pass: Pass, size?: Size): Picture;
  /** What this effect last gave to `remember`, on this layer. */
  readonly memory: Memento | undefined;
  remember(memento: Memento): void;
}

/** A picture that an effect keeps from one frame to the next, with numbers of its own. */
export interface Memento {
  readonly texture: PictureTexture;
  readonly time: number;
  readonly phase: number;
}
