// A scene's draw calls, by render pass. Each pass is a render bundle, so that a frame makes one call into WebGPU for all its draws.
import { RUN_BYTES } from './culler.js';
import { Pipelines, RUN_NUMBER_STRIDE } from './pipelines.js';

export interface Draw {
  readonly pass: number;
  readonly pipeline: GPURenderPipeline;
  readonly sprites: GPUBindGroup;
  readonly sheet: GPUBindGroup | undefined;
  /** Its arguments are the `nth` of these. */
  readonly runs: GPUBuffer;
  readonly nth: number;
  /** True for `multiply` on a target that may be see-through. */
  readonly overWhite: boolean;
  /** Adds splatted light afterwards. */
  readonly light: { readonly pipeline: GPURenderPipeline; readonly bindings: GPUBindGroup } | undefined;
}

const sameDraw = (a: Draw, b: Draw): boolean =>
  a.pass === b.pass &&
  a.pipeline === b.pipeline &&
  a.sprites === b.sprites &&
  a.sheet === b.sheet &&
  a.runs === b.runs &&
  a.nth === b.nth &&
  a.light?.pipeline === b.light?.pipeline &&
  a.light?.bindings === b.light?.bindings &&
  a.overWhite === b.overWhite;

/** Released versions of Safari build a bundle with indirect draws anew each time that it runs, which is far slower than no bundle. */
function hasSlowBundles(): boolean {
  const agent = globalThis.navigator?.userAgent ?? '';
  return agent.includes('AppleWebKit/') && !agent.includes('Chrome/');
}

export class DrawList {
  format: GPUTextureFormat | undefined = undefined;
  calls = 0;
  /** There is always one, which clears the target. */
  passes: readonly ((pass: GPURenderPassEncoder) => void)[] = [];
  #draws: readonly Draw[] = [];

  constructor(readonly pipelines: Pipelines) {}

  /** Records them, unless they are what it has. */
  update(draws: readonly Draw[], format: GPUTextureFormat): void {
    const isSame = draws.length === this.#draws.length && draws.every((draw, at) => sameDraw(draw, this.#draws[at]));
    if (format === this.format && isSame) return;
    [this.#draws, this.format] = [draws, format];
    this.calls = draws.reduce((calls, { overWhite, light }) => calls + (overWhite ? 3 : light ? 2 : 1), 0);
    const byPass: Draw[][] = [[]];
    for (const draw of draws) (byPass[draw.pass] ??= []).push(draw);
    const whitening = draws.some(({ overWhite }) => overWhite) ? this.pipelines.whitening(format) : [];
    this.passes = byPass.map((own) => {
      if (hasSlowBundles()) return (pass) => this.#encode(pass, own, whitening);
      const label = 'leveret.scene.draws';
      const encoder = this.pipelines.gpu.device.createRenderBundleEncoder({ label, colorFormats: [format] });
      this.#encode(encoder, own, whitening);
      const bundles = [encoder.finish({ label })];
      return (pass) => pass.executeBundles(bundles);
    });
  }

  #encode(
    encoder: GPURenderBundleEncoder | GPURenderPassEncoder,
    draws: readonly Draw[],
    whitening: readonly GPURenderPipeline[],
  ): void {
    const cover = (step: number): void => {
      encoder.setPipeline(whitening[step]);
      encoder.draw(3);
    };
    encoder.setIndexBuffer(this.pipelines.quads, 'uint16');
    draws.forEach(({ pipeline, sprites, sheet, runs, nth, overWhite, light }, at) => {
      const last: Draw | undefined = draws[at - 1];
      if (overWhite) cover(0);
      if (pipeline !== last?.pipeline || overWhite || last.light) encoder.setPipeline(pipeline);
      encoder.setBindGroup(0, sprites, [nth * RUN_NUMBER_STRIDE]);
      if (sheet && sheet !== last?.sheet) encoder.setBindGroup(1, sheet);
      encoder.drawIndexedIndirect(runs, nth * RUN_BYTES);
      if (overWhite) cover(1);
      if (!light) return;
      encoder.setPipeline(light.pipeline);
      encoder.setBindGroup(0, light.bindings);
      encoder.draw(3);
    });
  }
}
