// A scene's draw calls as a render bundle, so that a frame makes one call into WebGPU however many there are.
import { RUN_BYTES } from './culler.js';
import type { Pipelines } from './pipelines.js';

export interface Draw {
  readonly pipeline: GPURenderPipeline;
  readonly sprites: GPUBindGroup;
  readonly sheet: GPUBindGroup | undefined;
  /** Its arguments are the `nth` of these. */
  readonly runs: GPUBuffer;
  readonly nth: number;
  /** True for `multiply` on a target that may be see-through. */
  readonly overWhite: boolean;
}

const sameDraw = (a: Draw, b: Draw): boolean =>
  a.pipeline === b.pipeline &&
  a.sprites === b.sprites &&
  a.sheet === b.sheet &&
  a.runs === b.runs &&
  a.nth === b.nth &&
  a.overWhite === b.overWhite;

export class DrawList {
  draws: readonly Draw[] = [];
  format: GPUTextureFormat | undefined = undefined;
  calls = 0;
  #bundles: GPURenderBundle[] = [];

  constructor(readonly pipelines: Pipelines) {}

  /** Records them, unless they are what it has. */
  update(draws: readonly Draw[], format: GPUTextureFormat): void {
    if (
      format === this.format &&
      draws.length === this.draws.length &&
      draws.every((draw, at) => sameDraw(draw, this.draws[at]))
    )
      return;
    [this.draws, this.format] = [draws, format];
    const label = 'leveret.scene.draws';
    const bundle = this.pipelines.gpu.device.createRenderBundleEncoder({ label, colorFormats: [format] });
    bundle.setIndexBuffer(this.pipelines.quads, 'uint16');
    const counting = this.pipelines.counting(draws.length);
    const cover = (step: number): void => {
      bundle.setPipeline(this.pipelines.whitening(format)[step]);
      bundle.draw(3);
    };
    this.calls = draws.reduce((calls, { overWhite }) => calls + (overWhite ? 3 : 1), 0);
    draws.forEach(({ pipeline, sprites, sheet, runs, nth, overWhite }, at) => {
      const last: Draw | undefined = draws[at - 1];
      if (overWhite) cover(0);
      if (pipeline !== last?.pipeline || overWhite) bundle.setPipeline(pipeline);
      if (sprites !== last?.sprites) bundle.setBindGroup(0, sprites);
      if (sheet && sheet !== last?.sheet) bundle.setBindGroup(1, sheet);
      bundle.setVertexBuffer(0, counting, 4 * nth);
      bundle.drawIndexedIndirect(runs, nth * RUN_BYTES);
      if (overWhite) cover(1);
    });
    this.#bundles = [bundle.finish({ label })];
  }

  execute(pass: GPURenderPassEncoder): void {
    pass.executeBundles(this.#bundles);
  }
}
