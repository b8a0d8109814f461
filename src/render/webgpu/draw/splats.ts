// Splatting: a kernel adds the light of small additive sprites to a buffer of pixels, and one draw adds that to the target.
//
// A rasteriser spends more on the triangles of such sprites than on their pixels. Neighbouring runs that only add share a
// buffer, a light, since their order does not matter. Those of their sprites that prove too large are drawn as usual.
//
// Light is counted in whole numbers. The unit, which stands for 1, is as large as lets all the sprites fall on one pixel
// without overflow: 4,294 for a million.

import { Feature } from '../../../scene/store/features.js';
import { BindGroupCache } from '../device/bindings.js';
import { Commands } from '../device/commands.js';
import { STORAGE, UNIFORM } from '../device/memory.js';
import { Culler } from './culler.js';
import type { Draw } from './draw-list.js';
import { Pipelines } from './pipelines.js';
import type { Run } from './runs.js';
import { MARKS_A_THREAD, type SpriteBuffers } from './shader-prelude.js';
import type { DrawStyle } from './shading.js';
import type { Stretch } from './stretches.js';

/** A shorter run is not worth clearing and reading a whole buffer for. */
export const FEWEST_SPLATS = 4096;
const PIXELS_A_SPLAT = 64;
/** With a finer one, a 32-bit float would have no bits left for the rounding. */
const FINEST_UNIT = 2 ** 15;

export const channelsOf = (opaque: boolean): number => (opaque ? 3 : 4);

export const isAdditive = ({ features }: Stretch): boolean =>
  (features & (Feature.add | Feature.normal)) === Feature.add;

/** Gives a `light` to the stretches of the longest sequences that only add, up to `most` sequences. */
export function chooseSplats(stretches: readonly Stretch[], pixels: number, most: number): readonly Stretch[] {
  const sequences: { first: number; end: number; count: number }[] = [];
  stretches.forEach((stretch, at) => {
    if (!isAdditive(stretch)) return;
    if (sequences.at(-1)?.end !== at) sequences.push({ first: at, end: at, count: 0 });
    const sequence = sequences.at(-1)!;
    sequence.end++;
    sequence.count += stretch.count;
  });
  const long = sequences.filter(({ count }) => count >= Math.max(FEWEST_SPLATS, pixels / PIXELS_A_SPLAT));
  const chosen = [...stretches];
  long
    .sort((a, b) => b.count - a.count)
    .slice(0, most)
    .forEach(({ first, end }, light) => {
      for (let at = first; at < end; at++) chosen[at] = { ...chosen[at], blend: 'add', light };
    });
  return chosen;
}

interface Light {
  buffer: GPUBuffer;
  readonly bindings: BindGroupCache;
  /** It is added to the target after this run. */
  last: Run;
  job: GPUBuffer;
}

interface SplatJob {
  readonly run: Run;
  readonly threads: number;
  readonly uniform: GPUBuffer;
  readonly words: Uint32Array<ArrayBuffer>;
  readonly bindings: BindGroupCache;
}

export class Splats {
  readonly #lights: Light[] = [];
  readonly #jobs: SplatJob[] = [];
  #imageUploads = -1;

  constructor(
    readonly pipelines: Pipelines,
    readonly culler: Culler,
  ) {}

  /** True if an image that was splatted may have changed, as a video's does. */
  get hasOldImages(): boolean {
    return this.#imageUploads !== this.pipelines.gpu.imageUploads && this.#jobs.some(({ run }) => run.sheet);
  }

  /** `runEnds` are positions in the order. */
  arrange(runs: readonly Run[], runEnds: readonly number[], lightBytes: number, width: number): void {
    const { memory } = this.pipelines.gpu;
    let [lights, jobs] = [0, 0];
    const counts: number[] = [];
    for (const { light, count } of runs) if (light !== undefined) counts[light] = (counts[light] ?? 0) + count;
    runs.forEach((run, nth) => {
      if (run.light === undefined) return;
      lights = Math.max(lights, run.light + 1);
      // Each 32 threads share this many positions.
      const [first, end] = [
        Math.floor((runEnds[nth - 1] ?? 0) / (32 * MARKS_A_THREAD)),
        Math.ceil(runEnds[nth] / (32 * MARKS_A_THREAD)),
      ];
      const { uniform, bindings, words } = this.#jobs[jobs] ?? {
        uniform: memory.buffer('splat.job', 16, UNIFORM),
        bindings: new BindGroupCache(),
        words: new Uint32Array(4),
      };
      const job = [nth, 32 * first, Math.min(FINEST_UNIT, Math.floor((2 ** 32 - 1) / counts[run.light]) - 1), width];
      if (job.some((word, at) => word !== words[at])) {
        words.set(job);
        memory.write(uniform, 0, words);
      }
      const light: Light | undefined = this.#lights[run.light];
      const buffer = memory.ensure(light?.buffer, 'splat.light', lightBytes, STORAGE);
      this.#lights[run.light] = { buffer, bindings: light?.bindings ?? new BindGroupCache(), last: run, job: uniform };
      this.#jobs[jobs++] = { run, threads: 32 * (end - first), uniform, words, bindings };
    });
    for (const { buffer } of this.#lights.splice(lights)) memory.free(buffer);
    for (const { uniform } of this.#jobs.splice(jobs)) memory.free(uniform);
  }

  clear(commands: Commands): void {
    for (const { buffer } of this.#lights) commands.encoder.clearBuffer(buffer);
  }

  /** Call it after the cull has marked the other runs' sprites, and before it counts them. */
  splat(commands: Commands, style: DrawStyle, buffersOf: (page: number) => SpriteBuffers, list: GPUBuffer): void {
    const { pipelines, culler } = this;
    this.#imageUploads = pipelines.gpu.imageUploads;
    for (const { run, threads, uniform, bindings } of this.#jobs) {
      const { origin } = culler.store.pages[run.page];
      const buffers = [
        ...buffersOf(run.page),
        culler.order,
        list,
        origin,
        culler.marks,
        this.#lights[run.light!].buffer,
        uniform,
      ];
      const bound = bindings.get(pipelines.gpu.device, pipelines.splatLayout, ...buffers);
      commands.dispatch(pipelines.splat(style, run), bound, threads, pipelines.imageBindings(run) ?? pipelines.noImage);
    }
  }

  /** The draw that adds a light to the target, if this is the last run of one. */
  lightAfter(run: Run, style: DrawStyle, view: GPUBuffer): Draw['light'] {
    const { pipelines } = this;
    const light = this.#lights[run.light ?? -1];
    if (light?.last !== run) return undefined;
    return {
      pipeline: pipelines.light(style),
      bindings: light.bindings.get(pipelines.gpu.device, pipelines.lightLayout, light.job, light.buffer, view),
    };
  }

  destroy(): void {
    this.arrange([], [], 0, 0);
  }
}
