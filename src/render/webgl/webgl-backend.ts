// The fallback: the CPU evaluator, and WebGL 2 to draw. It also holds the context, and waits for a lost one.
import { fail, LeveretError } from '../../base/error.js';
import { inPass } from '../../compiler/cpu/pass.js';
import { live } from '../../property/properties.js';
import type { CheckedRegion } from '../../scene/query/region.js';
import type { Subject } from '../../scene/query/target.js';
import { search } from '../../scene/query/within.js';
import type { Scene } from '../../scene/scene.js';
import type { Columns, SpriteState } from '../../scene/state/sprite-state.js';
import type { PixelData } from '../../texture/pixels.js';
import type { Texture } from '../../texture/texture.js';
import { type Backend, DESTROYED, type Hit, NO_HIT, type Settings } from '../shared/backend.js';
import type { Fallback } from '../shared/fallback.js';
import { Faults } from '../shared/faults.js';
import { pictureOf } from '../shared/picture.js';
import type { Probe } from '../shared/probe.js';
import type { Stats } from '../shared/stats.js';
import type { Surface } from '../shared/surface.js';
import type { Viewport } from '../shared/view-floats.js';
import { aimedAt, panesOf, scenesOf, type Viewer } from '../shared/viewer.js';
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

  draw(viewers: readonly Viewer[]): void {
    const viewport = this.surface.measure();
    if (!this.#isLost && !this.surface.hidden) this.#paint(viewers, viewport, null);
  }

  /** The browser holds frames back by itself. */
  drawn(): undefined {}

  async ready(viewers: readonly Viewer[]): Promise<void> {
    while (this.#isBehind(...scenesOf(viewers))) await nextTask();
  }

  compute(scene: Scene): void {
    this.#counting(() => this.#evaluate(scene));
  }

  async read(scene: Scene, state: SpriteState): Promise<Columns> {
    while (this.#isBehind(scene)) await nextTask();
    return this.#counting(() => this.#evaluate(scene).records.read(live(state).slot, state.reach ?? 1));
  }

  async snapshot(viewers: readonly Viewer[], pixelRatio: number | undefined): Promise<PixelData> {
    const gl = this.#gl;
    while (this.#isBehind(...scenesOf(viewers))) await nextTask();
    for (
      const began = performance.now();
      performance.now() - began < PATIENCE;
      await new Promise((resolve) => setTimeout(resolve, 20))
    ) {
      if (this.#listening.signal.aborted) fail(DESTROYED);
      if (this.#isLost) continue;
      const viewport = this.surface.measureAt(pixelRatio);
      const { pixels } = viewport;
      const bytes = this.#painter.offScreen(pixels, (texture) => this.#paint(viewers, viewport, texture));
      if (!gl.isContextLost()) return pictureOf(bytes, ...pixels, -4 * pixels[0]);
    }
    fail('The WebGL context is lost. Try again once it is back.');
  }

  async pick(viewer: Viewer, probe: Probe): Promise<Hit> {
    const { scene } = viewer;
    while (this.#isBehind(scene)) await nextTask();
    return this.#counting(() => {
      const [pane] = panesOf([viewer], this.surface.measure());
      if (!pane) return NO_HIT;
      const { slot, distance } = pickSlot(scene.data, this.#evaluate(scene).world(), pane, aimedAt(pane, probe));
      const spriteIn = scene.spriteFinder();
      return { distance, sprite: () => spriteIn(slot) };
    });
  }

  async within(scene: Scene, subject: Subject, region: CheckedRegion): Promise<Uint32Array> {
    while (this.#isBehind(scene)) await nextTask();
    scene.camera.viewport = this.surface.measure().size;
    return search(subject, region);
  }

  release(scene: Scene): void {
    this.#painter.release(scene);
  }

  destroy(): void {
    this.#listening.abort();
    if (!this.#away) this.#painter.destroy();
    releaseContext(this.#gl);
  }

  get #isLost(): boolean {
    return this.#away || this.#gl.isContextLost();
  }

  /** Does a frame's work for the scenes' simulations, and tells if that was not all. */
  #isBehind(...scenes: Scene[]): boolean {
    if (this.#listening.signal.aborted) fail(DESTROYED);
    for (const { data } of scenes) inPass(() => data.settle());
    const processes = new Set(scenes.flatMap(({ data }) => [...data.processes]));
    return [...processes].filter((process) => inPass(() => process.runOnCpu())).length > 0;
  }

  #newPainter(): Painter {
    const painter = new Painter(this.#gl, this.#refused, this.settings.onError);
    this.#away = false;
    this.surface.limit(painter.images.arrays.mostSide ?? Infinity);
    return painter;
  }

  #paint(viewers: readonly Viewer[], viewport: Viewport, texture: WebGLTexture | null): void {
    const [painter, { background }] = [this.#painter, this.settings];
    const target = { texture, pixels: viewport.pixels, opaque: background[3] === 1 };
    this.#counting(() => {
      const panes = panesOf(viewers, viewport);
      painter.views.makeRoom(panes.length);
      for (const { viewer, sumsLight } of panes) if (sumsLight) painter.viewOf(viewer.scene).need('fineAlpha');
      for (const scene of scenesOf(panes.map(({ viewer }) => viewer))) this.#evaluate(scene);
      painter.paint(panes, { target, isAside: viewport !== this.surface.viewport }, background);
    });
  }

  #evaluate(scene: Scene): SceneView {
    const view = this.#painter.viewOf(scene);
    if (scene.data.isFar) view.need('far');
    scene.updateEmitters();
    view.records.update();
    this.#last.sprites += scene.spriteCount();
    this.#last.cpuEvaluated += view.records.evaluated;
    return view;
  }

  /** Runs `work` as one pass, and keeps its figures. */
  #counting<T>(work: () => T): T {
    let result!: T;
    this.#painter.drawCalls = this.#painter.memory.uploadedBytes = 0;
    this.#last = { sprites: 0, cpuEvaluated: 0 };
    this.#faults.watch(() => (result = inPass(work)));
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
