// The fallback: the CPU evaluator, and WebGL 2 to draw. It also holds the context, and waits for a lost one.
import { fail, LeveretError } from '../../base/error.js';
import { inPass } from '../../compiler/cpu/pass.js';
import { live } from '../../property/properties.js';
import type { Subject } from '../../scene/query/target.js';
import { search } from '../../scene/query/within.js';
import type { Scene } from '../../scene/scene.js';
import type { Sprite } from '../../scene/sprite.js';
import type { Columns, SpriteState } from '../../scene/state/sprite-state.js';
import type { PixelData } from '../../texture/pixels.js';
import type { Texture } from '../../texture/texture.js';
import { type Backend, DESTROYED, type Settings } from '../shared/backend.js';
import type { Fallback } from '../shared/fallback.js';
import { Faults } from '../shared/faults.js';
import { pictureOf } from '../shared/picture.js';
import type { Probe } from '../shared/probe.js';
import type { Stats } from '../shared/stats.js';
import type { Surface } from '../shared/surface.js';
import { acquireContext, PATIENCE, releaseContext } from './context.js';
import { Painter } from './painter.js';
import { pickSlot } from './pick.js';
import type { SceneView } from './scene-view.js';

const nextTask = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));

class WebGlBackend implements Backend {
  readonly name = 'webgl';
  readonly #gl: WebGL2RenderingContext;
  readonly #faults = new Faults();
  readonly #refused = new WeakSet<Texture>();
  readonly #listening = new AbortController();
  #painter: Painter;
  /** From a loss until the new painter is there. */
  #away = false;
  #last = { sprites: 0, cpuEvaluated: 0 };

  constructor(
    gl: WebGL2RenderingContext,
    readonly surface: Surface,
    readonly settings: Settings,
  ) {
    this.#gl = gl;
    const { signal } = this.#listening;
    this.#painter = this.#newPainter();
    const onLost = (event: Event): void => {
      // Otherwise it is never given back.
      event.preventDefault();
      this.#away = true;
      this.#painter.destroy();
      settings.onError(
        new LeveretError('The WebGL context was lost. Leveret draws again when the browser gives it back.'),
      );
    };
    gl.canvas.addEventListener('webglcontextlost', onLost, { signal });
    gl.canvas.addEventListener('webglcontextrestored', () => (this.#painter = this.#newPainter()), { signal });
  }

  get stats(): Stats {
    const { drawCalls, memory } = this.#painter;
    return {
      ...this.#last,
      drawCalls,
      dispatches: 0,
      uploadedBytes: memory.uploadedBytes,
      gpuBytes: memory.bytes,
      kernels: 0,
    };
  }

  watchingFunctions(work: () => void): void {
    this.#faults.watch(work);
  }

  draw(scene: Scene): void {
    this.surface.measure();
    if (!this.#isLost && !this.surface.hidden) this.#evaluate(scene, (view) => this.#paint(scene, view));
  }

  /** The browser holds frames back by itself. */
  drawn(): undefined {}

  async ready(scene: Scene): Promise<void> {
    while (this.#isBehind(scene)) await nextTask();
  }

  compute(scene: Scene): void {
    this.#evaluate(scene, () => {});
  }

  async read(scene: Scene, state: SpriteState): Promise<Columns> {
    while (this.#isBehind(scene)) await nextTask();
    return this.#evaluate(scene, ({ records }) => records.read(live(state).slot, state.reach ?? 1));
  }

  async snapshot(scene: Scene): Promise<PixelData> {
    const gl = this.#gl;
    while (this.#isBehind(scene)) await nextTask();
    for (
      const began = performance.now();
      performance.now() - began < PATIENCE;
      await new Promise((resolve) => setTimeout(resolve, 20))
    ) {
      if (this.#listening.signal.aborted) fail(DESTROYED);
      if (this.#isLost) continue;
      const { pixels } = this.surface.measure();
      const bytes = new Uint8Array(4 * pixels[0] * pixels[1]);
      const painter = this.#painter;
      this.#evaluate(scene, (view) =>
        painter.offScreen(pixels, () => {
          this.#paint(scene, view);
          painter.readPixels(pixels, bytes);
        }),
      );
      if (!gl.isContextLost()) return pictureOf(bytes, ...pixels, -4 * pixels[0]);
    }
    fail('The WebGL context is lost. Try again once it is back.');
  }

  async pick(scene: Scene, probe: Probe): Promise<Sprite | null> {
    while (this.#isBehind(scene)) await nextTask();
    scene.camera.viewport = this.surface.measure().size;
    const slot = this.#evaluate(scene, (view) => pickSlot(scene.data, view.world(), scene.camera.view(), probe));
    const spriteIn = scene.spriteFinder();
    // As on WebGPU, it is never a sprite that has been removed before the answer comes.
    await Promise.resolve();
    return spriteIn(slot);
  }

  async within(scene: Scene, subject: Subject, region: Float32Array): Promise<Uint32Array> {
    while (this.#isBehind(scene)) await nextTask();
    scene.camera.viewport = this.surface.measure().size;
    return search(subject, region);
  }

  release(scene: Scene): void {
    this.#painter.views.release(scene);
  }

  destroy(): void {
    this.#listening.abort();
    if (!this.#away) this.#painter.destroy();
    releaseContext(this.#gl);
  }

  get #isLost(): boolean {
    return this.#away || this.#gl.isContextLost();
  }

  /** Does a frame's work for the scene's simulations, and tells if that was not all. */
  #isBehind({ data }: Scene): boolean {
    if (this.#listening.signal.aborted) fail(DESTROYED);
    inPass(() => data.settle());
    return [...data.processes].filter((process) => inPass(() => process.runOnCpu())).length > 0;
  }

  #newPainter(): Painter {
    const painter = new Painter(this.#gl, this.#refused, this.settings.onError);
    this.#away = false;
    this.surface.limit(painter.images.arrays.mostSide ?? Infinity);
    return painter;
  }

  #paint(scene: Scene, view: SceneView): void {
    const viewport = this.surface.measure();
    scene.camera.viewport = viewport.size;
    this.#painter.paint(view, scene.camera.view(), viewport, this.settings.background);
  }

  #evaluate<T>(scene: Scene, then: (view: SceneView) => T): T {
    const view = this.#painter.viewOf(scene);
    let result!: T;
    this.#painter.drawCalls = this.#painter.memory.uploadedBytes = 0;
    this.#faults.watch(() =>
      inPass(() => {
        scene.updateEmitters();
        view.records.update();
        result = then(view);
      }),
    );
    this.#last = { sprites: scene.spriteCount(), cpuEvaluated: view.records.evaluated };
    this.#faults.report(this.settings.onError);
    return result;
  }
}

/**
 * Draws with WebGL 2 where there is no WebGPU: the same picture, from the CPU evaluator.
 *
 * @example
 * const renderer = await createRenderer(canvas, { fallback: webgl });
 */
export const webgl: Fallback = {
  name: 'webgl',
  open: async (surface, settings) => new WebGlBackend(await acquireContext(surface.canvas), surface, settings),
};
