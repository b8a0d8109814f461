import { callable, flag, isFinite32, isRecord, knownKeys, nonNegative, positive } from '../base/check.js';
import { fail, isError, LeveretError, messageOf, runAll, show } from '../base/error.js';
import { refuseWrites } from '../base/read-only.js';
import { STATE } from '../property/properties.js';
import { byName, type SpriteValues } from '../scene/drawable.js';
import { checkRegion, type Region } from '../scene/query/region.js';
import { type QueryTarget, subjectOf } from '../scene/query/target.js';
import { Scene } from '../scene/scene.js';
import { Animated, type Batch, type Sprite } from '../scene/sprite.js';
import type { SpriteState } from '../scene/state/sprite-state.js';
import type { PixelData } from '../texture/pixels.js';
import { Layer } from './layer/layer.js';
import { type Loop, startLoop } from './loop.js';
import { RENDERER_OPTIONS } from './options.js';
import { pickAmong } from './pick.js';
import { type Backend, DESTROYED } from './shared/backend.js';
import { type PickOptions, probeOf } from './shared/probe.js';
import type { Stats } from './shared/stats.js';
import type { Surface } from './shared/surface.js';
import { panesOf, scenesOf, type Viewer, viewersOf } from './shared/viewer.js';
import { checkDevice, usableDevice } from './webgpu/device/request-device.js';
import { ownTarget } from './webgpu/own-target.js';
import { WebGpuBackend } from './webgpu/webgpu-backend.js';

/** What a frame shows: a scene, a layer, or a list of them with the first at the bottom. */
export type Shown = Scene | Layer | readonly (Scene | Layer)[];

/** Evaluates and draws scenes. It holds nothing that it can't rebuild from them. Make one with `createRenderer`. */
export class Renderer<Picture extends PixelData = ImageData> {
  readonly #backend: Backend;
  readonly #surface: Surface;
  readonly #onError: (error: Error) => void;
  #loop: Loop | undefined;
  #destroyed = false;

  /** @internal */
  constructor(backend: Backend, surface: Surface, onError: (error: Error) => void) {
    this.#backend = backend;
    this.#surface = surface;
    this.#onError = onError;
    refuseWrites(Renderer, 'Call resize or setDevice, or give the option to createRenderer', RENDERER_OPTIONS);
  }

  /** What it draws with. */
  get backend(): 'webgpu' | 'webgl' {
    return this.#backend.name;
  }

  /** The device that it draws with. After a loss, this becomes the new one. */
  get device(): GPUDevice {
    return this.#webGpu('device').connection.device;
  }

  /** Figures for the last frame, and for what the renderer holds. */
  get stats(): Stats {
    return this.#backend.stats;
  }

  /** The canvas's width and height in CSS pixels. */
  get size(): [number, number] {
    return [...this.#surface.measure().size];
  }

  /** Updates each scene and draws one frame at its clock's time. If a task throws, the frame is still drawn. */
  render(scene: Shown): void {
    this.#render(this.#viewersOf(scene));
  }

  /**
   * Runs the frame loop, in place of any that is running, and returns the function that stops it.
   * Each frame advances each scene's clock once, in milliseconds, calls `onFrame` with the real time passed, and renders.
   * Time spent in a hidden tab does not count. Errors go to `onError`, and the loop goes on.
   */
  start(scene: Shown, onFrame?: (dt: number) => void): () => void {
    return this.startLoop(this.#viewersOf(scene), onFrame).stop;
  }

  /** @internal */
  startLoop(viewers: readonly Viewer[], onFrame: ((dt: number) => void) | undefined): Loop {
    if (onFrame !== undefined) callable(onFrame, 'onFrame');
    if (typeof requestAnimationFrame !== 'function')
      fail(
        "start needs requestAnimationFrame, and there is none here. Set the clock's time and call render or snapshot for each frame.",
      );
    const attempt = (step: () => void): void => {
      try {
        if (!this.#destroyed) step();
      } catch (error) {
        this.#onError(isError(error) ? error : new LeveretError(messageOf(error), { cause: error }));
      }
    };
    const render = (): void => this.#render(viewers);
    const clocks = viewers.map(({ scene }) => scene.clock);
    this.#loop?.stop();
    return (this.#loop = startLoop(clocks, (dt) => {
      if (onFrame) attempt(() => onFrame(dt));
      attempt(render);
      return this.#backend.drawn();
    }));
  }

  /** Resolves once every kernel and pipeline that the scene needs is compiled. Frames before that are right too, but may take longer. */
  async ready(scene: Shown): Promise<void> {
    const viewers = this.#viewersOf(scene);
    panesOf(viewers, this.#surface.measure());
    await this.#backend.ready(viewers);
  }

  /** Runs the compute pass alone. */
  compute(scene: Scene): void {
    this.#check(scene).compute(scene);
  }

  /**
   * As `render`, but records the drawing into your own encoder and texture, which must be of `device`.
   * The texture is cleared to the background unless `clear` is false. Submit before encoding the same scene again.
   */
  encode(scene: Shown, encoder: GPUCommandEncoder, target: GPUTexture, options: { clear?: boolean } = {}): void {
    const backend = this.#webGpu('encode');
    if (typeof (encoder as Partial<GPUCommandEncoder> | null)?.beginRenderPass !== 'function')
      fail(`encode needs a GPUCommandEncoder, not ${show(encoder)}. Make one with device.createCommandEncoder().`);
    const own = ownTarget(target);
    knownKeys(options, ['clear'], 'encode');
    const clears = flag(options.clear ?? true, 'clear');
    const viewers = this.#viewersOf(scene);
    try {
      this.#update(viewers);
    } finally {
      backend.encode(viewers, encoder, own, clears);
    }
  }

  /** As `evaluate()`, but the values that the compute pass wrote, once its kernels are compiled. Colours are to 1/255. */
  async read(scene: Scene, target: Sprite | Batch): Promise<SpriteValues> {
    this.#check(scene);
    if (!(target instanceof Animated)) fail(`read takes a sprite or a batch, not ${show(target)}.`);
    const state: SpriteState = target[STATE];
    if (state.data !== scene.data)
      fail(`This ${state.schema.kind} belongs to another scene. Give read the scene that made it.`);
    return byName(await this.#backend.read(scene, state));
  }

  /** Updates each scene, and gives the frame in device pixels. A `pixelRatio` is for this picture alone. */
  async snapshot(scene: Shown, options: { pixelRatio?: number } = {}): Promise<Picture> {
    const viewers = this.#viewersOf(scene);
    // `scenes.map(renderer.snapshot, renderer)` passes a position here.
    if (typeof options !== 'number') knownKeys(options, ['pixelRatio'], 'snapshot');
    const { pixelRatio } = options;
    if (pixelRatio !== undefined) this.#surface.measureAt(positive(pixelRatio, "snapshot's pixelRatio"));
    this.#update(viewers);
    return (await this.#backend.snapshot(viewers, pixelRatio)) as Picture;
  }

  /** The topmost visible sprite whose quad covers this point of the canvas, in CSS pixels. Particles are passed over. */
  async pick(scene: Shown, x: number, y: number, options: PickOptions = {}): Promise<Sprite | null> {
    const viewers = this.#viewersOf(scene);
    return pickAmong(this.#backend, viewers, this.#surface.measure(), probeOf(x, y, options, scenesOf(viewers)));
  }

  /**
   * As `within`, but on the GPU, which sends back only the hits.
   *
   * @example
   * const chosen = await renderer.within(scene, dots, { polygon: lasso });
   */
  async within(scene: Scene, target: QueryTarget, region: Region): Promise<Uint32Array> {
    this.#check(scene);
    const subject = subjectOf(target, "within's target");
    if ([subject].flat().some(({ data }) => data !== scene.data))
      fail("within's target belongs to another scene. Give it the scene that made it.");
    return this.#backend.within(scene, subject, checkRegion(region));
  }

  /**
   * Where a pointer, mouse or touch event is on the canvas, in CSS pixels, whatever its padding, border, zoom or scale.
   *
   * @example
   * canvas.onclick = async (event) => console.log(await renderer.pick(scene, ...renderer.locate(event)));
   */
  locate(event: { readonly clientX: number; readonly clientY: number } | TouchEvent): [number, number] {
    this.#checkUsable();
    const point = (
      isRecord(event) && 'changedTouches' in event ? (event as unknown as TouchEvent).changedTouches[0] : event
    ) as Partial<Touch> | undefined;
    if (!isFinite32(point?.clientX) || !isFinite32(point.clientY))
      fail(`locate takes a pointer, mouse or touch event, or anything with clientX and clientY, not ${show(event)}.`);
    return this.#surface.locate(point.clientX, point.clientY);
  }

  /** Sets the size in CSS pixels of an `OffscreenCanvas`, or of a canvas that CSS gives none. Other canvases follow their CSS. */
  resize(width: number, height: number, pixelRatio?: number): void {
    const surface = this.#surface;
    nonNegative(width, "resize's width");
    nonNegative(height, "resize's height");
    if (pixelRatio !== undefined) surface.pixelRatio = positive(pixelRatio, 'pixelRatio');
    surface.resize(width, height);
  }

  /** Moves to another device of your own, as after a loss. Everything is rebuilt on it, and the loop goes on. */
  setDevice(device: GPUDevice): void {
    this.#checkUsable();
    this.#webGpu('setDevice').connection.adopt(usableDevice(checkDevice(device)), false);
  }

  /** Frees a scene's GPU memory now, rather than once it has long gone undrawn. The scene can still be drawn again. */
  release(scene: Scene): void {
    this.#check(scene).release(scene);
  }

  /** Stops the loop and frees everything, with the device unless you gave it. Scenes and textures stay usable. */
  destroy(): void {
    this.#loop?.stop();
    this.#loop = undefined;
    if (this.#destroyed) return;
    this.#destroyed = true;
    this.#surface.destroy();
    this.#backend.destroy();
  }

  #update(viewers: readonly Viewer[]): void {
    this.#backend.watchingFunctions(() => runAll(scenesOf(viewers), (scene) => scene.update()));
  }

  #render(viewers: readonly Viewer[]): void {
    try {
      this.#update(viewers);
    } finally {
      if (!this.#destroyed) this.#backend.draw(viewers);
    }
  }

  #viewersOf(shown: Shown): Viewer[] {
    const viewers = viewersOf(shown);
    this.#checkUsable();
    return viewers;
  }

  #checkUsable(): void {
    if (this.#destroyed) fail(DESTROYED);
  }

  #check(scene: Scene): Backend {
    if (!(scene instanceof Scene))
      fail(`The first argument must be a Scene, not ${show(scene)}. Make one with new Scene().`);
    this.#checkUsable();
    return this.#backend;
  }

  #webGpu(what: string): WebGpuBackend {
    if (this.#backend instanceof WebGpuBackend) return this.#backend;
    fail(`${what} needs WebGPU, but this renderer has fallen back to WebGL. Check renderer.backend first.`);
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Renderer';
  }
}
