import { callable, flag, isA, isFinite32, isRecord, knownKeys, nonNegative, positive } from '../base/check.js';
import { fail, LeveretError, messageOf, show } from '../base/error.js';
import { inPass } from '../cpu/pass.js';
import { TextureUsage } from '../gpu/memory.js';
import { live, STATE } from '../property/properties.js';
import { layOutRegion, type Region } from '../query/region.js';
import { type QueryTarget, subjectOf } from '../query/target.js';
import { byName, type SpriteValues } from '../scene/drawable.js';
import { Scene } from '../scene/scene.js';
import { Animated, type Batch, type Sprite } from '../scene/sprite.js';
import type { SpriteState } from '../scene/state/sprite-state.js';
import { Connection } from '../webgpu/connection.js';
import { checkDevice, checkWebGpu, requestDevice } from '../webgpu/device.js';
import { startLoop } from './loop.js';
import { parseOptions, type RendererOptions } from './options.js';
import { ownTarget } from '../webgpu/own-target.js';
import type { Painter } from '../webgpu/painter.js';
import { readPick } from '../webgpu/pick.js';
import { type PickOptions, probeOf } from '../draw/probe.js';
import { readPixels, readRecords } from '../webgpu/readback.js';
import type { Stats } from '../draw/stats.js';
import { checkCanvas, Surface } from '../draw/surface.js';
import { readWithin } from '../webgpu/within.js';

function checkScene(scene: unknown): void {
  if (!(scene instanceof Scene))
    fail(`The first argument must be a Scene, not ${show(scene)}. Make one with new Scene().`);
}

/** Evaluates and draws scenes. It holds nothing that it can't rebuild from them. Make one with `createRenderer`. */
export class Renderer {
  readonly #connection: Connection;
  #stopLoop: (() => void) | undefined;

  /** @internal */
  constructor(connection: Connection) {
    this.#connection = connection;
  }

  /** The device that it draws with. After a loss, this becomes the new one. */
  get device(): GPUDevice {
    return this.#connection.device;
  }

  /** Figures for the last frame, and for what the renderer holds. */
  get stats(): Stats {
    return this.#connection.painter.stats;
  }

  /** The canvas's width and height in CSS pixels. */
  get size(): [number, number] {
    return [...this.#connection.surface.measure().size];
  }

  /** Updates the scene and draws one frame at its clock's time. If a task throws, the frame is still drawn. */
  render(scene: Scene): void {
    this.#afterUpdate(scene, (painter) => {
      const { surface, settings, format } = this.#connection;
      const viewport = surface.measure();
      if (surface.hidden) return;
      const commands = painter.commands();
      painter.paint(scene, commands, viewport, {
        view: surface.currentTexture().createView(),
        format,
        background: settings.background,
      });
      painter.submit(commands);
    });
  }

  /**
   * Runs the frame loop, in place of any that is running, and returns the function that stops it.
   * Each frame advances the scene's clock in milliseconds, calls `onFrame` with the real time passed, and renders.
   * Time spent in a hidden tab does not count. Errors go to `onError`, and the loop goes on.
   */
  start(scene: Scene, onFrame?: (dt: number) => void): () => void {
    this.#check(scene);
    if (onFrame !== undefined) callable(onFrame, 'onFrame');
    const connection = this.#connection;
    const attempt = (step: () => void): void => {
      try {
        if (!connection.destroyed) step();
      } catch (error) {
        connection.settings.onError(
          error instanceof Error ? error : new LeveretError(messageOf(error), { cause: error }),
        );
      }
    };
    const render = (): void => this.render(scene);
    this.#stopLoop?.();
    return (this.#stopLoop = startLoop(scene.clock, (dt) => {
      if (onFrame) attempt(() => onFrame(dt));
      attempt(render);
      return connection.painter.spent ? undefined : this.device.queue.onSubmittedWorkDone();
    }));
  }

  /** Resolves once every kernel that the scene needs is compiled. Frames before that are right too, but may take longer. */
  async ready(scene: Scene): Promise<void> {
    this.#check(scene);
    scene.camera.viewport = this.#connection.surface.measure().size;
    await this.#connection.persist((painter) => this.#whenCompiled(painter, scene, async () => {}));
  }

  /** Runs the compute pass alone. */
  compute(scene: Scene): void {
    const painter = this.#check(scene);
    if (!painter) return;
    this.#connection.listening(() => {
      const commands = painter.commands();
      painter.evaluate(scene, commands);
      painter.submit(commands);
    });
  }

  /**
   * As `render`, but records the drawing into your own encoder and texture, which must be of `device`.
   * The texture is cleared to the background unless `clear` is false. Submit before encoding the same scene again.
   */
  encode(scene: Scene, encoder: GPUCommandEncoder, target: GPUTexture, options: { clear?: boolean } = {}): void {
    if (!isA(encoder, GPUCommandEncoder))
      fail(`encode needs a GPUCommandEncoder, not ${show(encoder)}. Make one with device.createCommandEncoder().`);
    const own = ownTarget(target);
    knownKeys(options, ['clear'], 'encode');
    const { surface, settings } = this.#connection;
    const background = flag(options.clear ?? true, 'clear') ? settings.background : undefined;
    this.#afterUpdate(scene, (painter) => {
      // The compute pass is submitted at once, so that the buffers stay right even if the caller drops their encoder.
      const commands = painter.commands();
      painter.paint(
        scene,
        commands,
        own.viewportAt(surface.pixelRatio ?? 1),
        { view: own.view, format: own.format, background },
        encoder,
      );
      painter.submit(commands, true);
    });
  }

  /** As `evaluate()`, but the values that the compute pass wrote, once its kernels are compiled. Colours are to 1/255. */
  async read(scene: Scene, target: Sprite | Batch): Promise<SpriteValues> {
    this.#check(scene);
    if (!(target instanceof Animated)) fail(`read takes a sprite or a batch, not ${show(target)}.`);
    const state: SpriteState = target[STATE];
    if (state.data !== scene.data)
      fail(`This ${state.schema.kind} belongs to another scene. Give read the scene that made it.`);
    const collect = (painter: Painter): Promise<SpriteValues> => {
      live(state);
      const count = state.count ?? 1;
      const { compute } = painter.viewOf(scene);
      if (state.slot + count > compute.ceiling)
        fail(`This ${state.schema.kind} did not fit in GPU memory, so there is nothing to read. Use evaluate().`);
      const commands = painter.commands();
      compute.numbers.needZ();
      painter.evaluate(scene, commands);
      const records = readRecords(commands.encoder, compute.store, state.slot, count);
      painter.submit(commands);
      return records().then(byName);
    };
    return this.#connection.persist((painter) => this.#whenCompiled(painter, scene, () => collect(painter)));
  }

  /** The frame at the clock's time, in device pixels. */
  async snapshot(scene: Scene): Promise<ImageData> {
    this.#check(scene);
    this.#connection.painter.watchingFunctions(() => scene.update());
    return this.#connection.persist((painter) => {
      const { surface, settings, format } = this.#connection;
      const { gpu } = painter;
      const viewport = surface.measure();
      const [width, height] = viewport.pixels;
      const usage = TextureUsage.attachment | TextureUsage.copySrc;
      const texture = gpu.memory.texture(
        { label: 'leveret.snapshot.target', size: [width, height], format, usage },
        4 * width * height,
      );
      const commands = painter.commands();
      painter.paint(scene, commands, viewport, { view: texture.createView(), format, background: settings.background });
      const pixels = readPixels(commands.encoder, gpu, texture);
      gpu.memory.free(texture);
      painter.submit(commands);
      return pixels();
    });
  }

  /** The topmost visible sprite whose quad covers this point of the canvas, in CSS pixels. Particles are passed over. */
  async pick(scene: Scene, x: number, y: number, options: PickOptions = {}): Promise<Sprite | null> {
    this.#check(scene);
    const probe = probeOf(x, y, options);
    return this.#connection.persist(async (painter) => {
      const commands = painter.commands();
      const slot = readPick(commands, painter.evaluate(scene, commands, this.#connection.surface.measure()), probe);
      const { serial } = scene.data;
      painter.submit(commands);
      return scene.spriteAt(await slot(), serial);
    });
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
    const floats = layOutRegion(region);
    return this.#connection.persist((painter) => {
      const commands = painter.commands();
      const hits = readWithin(
        commands,
        painter.evaluate(scene, commands, this.#connection.surface.measure()),
        subject,
        floats,
      );
      painter.submit(commands);
      return hits();
    });
  }

  /**
   * Where a pointer, mouse or touch event is on the canvas, in CSS pixels, whatever its padding, border, zoom or scale.
   *
   * @example
   * canvas.onclick = async (event) => console.log(await renderer.pick(scene, ...renderer.locate(event)));
   */
  locate(event: { readonly clientX: number; readonly clientY: number } | TouchEvent): [number, number] {
    this.#connection.checkUsable();
    const point = (
      isRecord(event) && 'changedTouches' in event ? (event as unknown as TouchEvent).changedTouches[0] : event
    ) as Partial<Touch> | undefined;
    if (!isFinite32(point?.clientX) || !isFinite32(point.clientY))
      fail(`locate takes a pointer, mouse or touch event, or anything with clientX and clientY, not ${show(event)}.`);
    return this.#connection.surface.locate(point.clientX, point.clientY);
  }

  /** Sets the size in CSS pixels of an `OffscreenCanvas`, or of a canvas that CSS gives none. Other canvases follow their CSS. */
  resize(width: number, height: number, pixelRatio?: number): void {
    const { surface } = this.#connection;
    nonNegative(width, "resize's width");
    nonNegative(height, "resize's height");
    if (pixelRatio !== undefined) surface.pixelRatio = positive(pixelRatio, 'pixelRatio');
    surface.resize(width, height);
  }

  /** Moves to another device of your own, as after a loss. Everything is rebuilt on it, and the loop goes on. */
  setDevice(device: GPUDevice): void {
    this.#connection.checkUsable();
    this.#connection.adopt(checkDevice(device), false);
  }

  /** Frees a scene's GPU memory now, rather than once it has long gone undrawn. The scene can still be drawn again. */
  release(scene: Scene): void {
    const painter = this.#check(scene);
    painter?.release(scene);
    painter?.gpu.memory.sweep();
  }

  /** Stops the loop and frees everything, with the device unless you gave it. Scenes and textures stay usable. */
  destroy(): void {
    this.#stopLoop?.();
    this.#stopLoop = undefined;
    this.#connection.destroy();
  }

  #check(scene: Scene): Painter | undefined {
    checkScene(scene);
    return this.#connection.live;
  }

  #afterUpdate(scene: Scene, draw: (painter: Painter) => void): void {
    this.#check(scene);
    try {
      this.#connection.painter.watchingFunctions(() => scene.update());
    } finally {
      const { painter } = this.#connection;
      if (!painter.spent) this.#connection.listening(() => draw(painter));
    }
  }

  /** Calls `then` in the same turn as the last check, so that nothing new can be assigned in between. */
  async #whenCompiled<T>(painter: Painter, scene: Scene, then: () => Promise<T>): Promise<T> {
    const { compiling } = painter.gpu.kernels;
    while (!painter.spent) {
      inPass(() => painter.viewOf(scene).compute.plan());
      painter.gpu.kernels.compileTheRest();
      if (compiling.size === 0) return this.#connection.listening(then);
      await Promise.all(compiling);
    }
    fail('The GPU device went away while kernels were compiling.');
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Renderer';
  }
}

/**
 * Makes a renderer for a canvas. Without WebGPU it rejects, with a message that says why and what to do.
 *
 * @example
 * const renderer = await createRenderer(canvas, { background: '#101828' });
 * renderer.start(scene);
 */
export async function createRenderer(
  canvas: HTMLCanvasElement | OffscreenCanvas,
  options: RendererOptions = {},
): Promise<Renderer> {
  const settings = parseOptions(options);
  checkWebGpu();
  checkCanvas(canvas);
  const device = settings.device ?? (await requestDevice());
  try {
    const connection = new Connection(new Surface(canvas, settings.pixelRatio), settings);
    connection.adopt(device, !settings.device);
    return new Renderer(connection);
  } catch (error) {
    if (!settings.device) device.destroy();
    throw error;
  }
}
