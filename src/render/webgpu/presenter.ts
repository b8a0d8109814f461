// The texture that a frame is drawn on: the canvas's, or one of its own where there is no canvas.
import { fail } from '../../base/error.js';
import type { Canvas } from '../shared/surface.js';
import { type Memory, TextureUsage } from './device/memory.js';

/** The presenter that last configured each canvas. */
const owners = new WeakMap<Canvas, Presenter>();

export class Presenter {
  readonly format: GPUTextureFormat = 'rgba8unorm';
  readonly #context: GPUCanvasContext | undefined;
  #own: { memory: Memory; texture: GPUTexture } | undefined;

  constructor(
    readonly canvas: Canvas,
    readonly opaque: boolean,
  ) {
    if (!('getContext' in canvas)) return;
    this.format = navigator.gpu.getPreferredCanvasFormat();
    this.#context =
      (canvas as HTMLCanvasElement).getContext('webgpu') ??
      fail(
        'This canvas has a 2D or WebGL context already, so it can have no WebGPU one. Give createRenderer a fresh canvas.',
      );
  }

  /** Another renderer may have had the canvas meanwhile, as under hot reloading. One of no size can't be configured. */
  currentTexture(memory: Memory): GPUTexture {
    const { canvas, format } = this;
    if (!this.#context) {
      const own = this.#own;
      if (own?.memory === memory && own.texture.width === canvas.width && own.texture.height === canvas.height)
        return own.texture;
      own?.memory.free(own.texture);
      return (this.#own = { memory, texture: this.newTarget(memory, canvas.width, canvas.height) }).texture;
    }
    if (owners.get(canvas) !== this)
      this.#context.configure({ device: memory.device, format, alphaMode: this.opaque ? 'opaque' : 'premultiplied' });
    owners.set(canvas, this);
    return this.#context.getCurrentTexture();
  }

  newTarget(memory: Memory, width: number, height: number): GPUTexture {
    const usage = TextureUsage.attachment | TextureUsage.copySrc;
    return memory.texture(
      { label: 'leveret.frame.target', size: [width, height], format: this.format, usage },
      4 * width * height,
    );
  }

  release(): void {
    if (owners.get(this.canvas) !== this) return;
    owners.delete(this.canvas);
    this.#context!.unconfigure();
  }
}
