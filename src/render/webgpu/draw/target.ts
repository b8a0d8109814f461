// What drawing has to know of the texture that it draws on.

import type { Viewport } from '../../shared/view-floats.js';

export interface TargetKind {
  readonly format: GPUTextureFormat;
  /** True if its alpha is 1 throughout and stays so. `add` can then go as `normal` with no alpha. */
  readonly opaque: boolean;
}

export interface Target {
  readonly view: GPUTextureView;
  readonly format: GPUTextureFormat;
  /** Premultiplied. Without it, the frame is drawn over what the texture holds. */
  readonly background: readonly number[] | undefined;
}

export const isSrgb = (format: GPUTextureFormat): boolean => format.endsWith('-srgb');
export const isFloat = (format: GPUTextureFormat): boolean => format.endsWith('float');

/** Making a colour linear takes its alpha, so an sRGB target counts as see-through. */
export const kindOf = ({ format, background }: Omit<Target, 'view'>): TargetKind => ({
  format,
  opaque: background?.[3] === 1 && !isSrgb(format),
});

/** The twin of `for_target` in shading.wgsl. */
export function clearValueOf({ format, background }: Target): number[] | undefined {
  if (!background || !isSrgb(format)) return background as number[] | undefined;
  const alpha = background[3];
  const linear = (straight: number): number =>
    straight <= 0.04045 ? straight / 12.92 : ((straight + 0.055) / 1.055) ** 2.4;
  return [...background.slice(0, 3).map((channel) => (alpha > 0 ? linear(channel / alpha) * alpha : 0)), alpha];
}

/** A target's render passes in one frame. The first of them clears it. */
export class TargetPasses {
  #clearValue: number[] | undefined;

  /** Without an `encoder`, as when pipelines are being prepared, nothing is recorded. */
  constructor(
    readonly target: Target,
    readonly encoder: (() => GPUCommandEncoder) | undefined,
  ) {
    this.#clearValue = clearValueOf(target);
  }

  add(draw: (pass: GPURenderPassEncoder) => void, { corner, pixels }: Partial<Viewport> = {}): void {
    const clearValue = this.#clearValue;
    const pass = this.encoder?.().beginRenderPass({
      label: 'leveret.scene.draw',
      colorAttachments: [
        { view: this.target.view, clearValue, loadOp: clearValue ? 'clear' : 'load', storeOp: 'store' },
      ],
    });
    this.#clearValue = undefined;
    if (!pass) return;
    if (corner) {
      pass.setViewport(...corner, ...pixels!, 0, 1);
      pass.setScissorRect(...corner, ...pixels!);
    }
    draw(pass);
    pass.end();
  }

  /** Clears it, if nothing was drawn. */
  finish(): void {
    if (this.#clearValue) this.add(() => {});
  }
}
