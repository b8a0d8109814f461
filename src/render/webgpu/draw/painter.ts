// Everything that a renderer holds on one device. All of it can be rebuilt from the scenes, so a fault just replaces it.
import { LeveretError, messageOf } from '../../../base/error.js';
import { inPass, pass } from '../../../compiler/cpu/pass.js';
import type { Scene } from '../../../scene/scene.js';
import type { Texture } from '../../../texture/texture.js';
import { Faults } from '../../shared/faults.js';
import { Images } from '../../shared/images.js';
import { SceneCache } from '../../shared/scene-cache.js';
import type { Stats } from '../../shared/stats.js';
import type { Viewport } from '../../shared/view-floats.js';
import { type Compositor, type Pane, panesOf, scenesOf, type Viewer } from '../../shared/viewer.js';
import { PATCH } from '../compute/patches.js';
import type { Ceilings } from '../device/ceilings.js';
import { Commands, Rehearsal } from '../device/commands.js';
import { Gpu } from '../device/gpu.js';
import { Pipelines } from './pipelines.js';
import { SceneView } from './scene-view.js';
import { Shot } from './shot.js';
import { isFloat, kindOf, type Target, TargetPasses } from './target.js';
import { textureArraysOf } from './texture-array.js';

export interface PainterOptions {
  readonly useKernels: boolean;
  readonly splat: boolean;
  readonly splitsPasses: boolean;
  readonly ceilings: Ceilings;
  readonly refusedTextures: WeakSet<Texture>;
  readonly refusedKernels: Set<string>;
  readonly onError: (error: Error) => void;
  /** Memory has run out or a kernel has failed, and this painter must be replaced. */
  readonly onSpent: () => void;
  /** An allocation has failed, and what uses it will fail too. */
  readonly onFault: () => void;
}

/** One frame on its way to a target. */
export interface GpuFrame {
  readonly commands: Commands;
  readonly passes: TargetPasses;
  /** True if the drawing goes into the caller's encoder, and so is not submitted with `commands`. */
  readonly isShared: boolean;
  /** True for a snapshot at another resolution than the canvas's. */
  readonly isAside: boolean;
}

export class Painter {
  readonly gpu: Gpu;
  /** True once it has been destroyed or has run out of memory. */
  spent = false;
  readonly #options: PainterOptions;
  readonly pipelines: Pipelines;
  readonly onError: (error: Error) => void;
  readonly #images: Images;
  readonly #views = new SceneCache<SceneView>();
  readonly #last = { sprites: 0, drawCalls: 0, dispatches: 0, uploadedBytes: 0, cpuEvaluated: 0 };
  readonly faults = new Faults();
  #current: SceneView | undefined;
  #compositor: Compositor<GpuFrame> | undefined;
  readonly #evaluated: SceneView[] = [];
  /** How many panes the frame has. */
  #paneCount = 1;

  constructor(device: GPUDevice, options: PainterOptions) {
    const onError = (error: Error): void => {
      if (!this.spent) options.onError(error);
    };
    this.#options = options;
    this.onError = onError;
    this.gpu = new Gpu(device, {
      useKernels: options.useKernels,
      splat: options.splat,
      splitsPasses: options.splitsPasses,
      refusedKernels: options.refusedKernels,
      onKernelFailure: (cause) => this.#kernelFailed(cause),
      onFault: options.onFault,
      onExhausted: (error, bytes) => this.#exhausted(error, bytes),
    });
    this.pipelines = new Pipelines(this.gpu);
    this.#images = new Images(textureArraysOf(this.gpu), options.refusedTextures, onError);
  }

  get stats(): Stats {
    return { ...this.#last, gpuBytes: this.gpu.memory.bytes, kernels: this.spent ? 0 : this.gpu.kernels.count };
  }

  viewOf(scene: Scene): SceneView {
    const { data } = scene;
    const ceiling = this.#options.ceilings.of(data);
    const known = this.#views.peek(scene)?.compute;
    // Planning brings in the tables.
    inPass(() => data.settle());
    if (known && (known.ceiling !== ceiling || known.store.tables.isOutgrown || known.store.isFar !== data.isFar))
      this.#views.release(scene);
    return (this.#current = this.#views.use(
      scene,
      () => new SceneView(this.gpu, this.pipelines, this.#images, data, ceiling),
    ));
  }

  release(scene: Scene): void {
    if (this.#current === this.#views.peek(scene)) this.#current = undefined;
    this.#views.release(scene);
    this.#compositor?.release(scene);
  }

  makeRoom(scenes: number): void {
    this.#views.makeRoom(scenes);
  }

  /** Makes the pipelines that a frame would, and runs none of them. */
  prepare(viewers: readonly Viewer[], viewport: Viewport, target: Omit<Target, 'view'>): void {
    const { drawCalls } = this.#last;
    const passes = new TargetPasses(target as Target, undefined);
    const frame = { commands: new Rehearsal(this.gpu), passes, isShared: false, isAside: false };
    inPass(() => {
      const panes = panesOf(viewers, viewport);
      for (const scene of this.#scenesIn(panes, target.format)) {
        const view = this.viewOf(scene);
        view.compute.fit();
        view.parents.prepare();
        this.gpu.fixed.pipeline(PATCH, 'main');
        view.arrange(undefined);
      }
      this.#drawPanes(panes, frame);
    });
    this.#last.drawCalls = drawCalls;
  }

  /** Records the compute pass. With `arranges`, it also gives children their values in the world, and uploads the order. */
  evaluate(scene: Scene, commands: Commands, arranges = false): SceneView {
    return this.#counting(() => this.#evaluate(scene, commands, arranges));
  }

  /** What a pick looks through, if any of it shows. */
  look(viewer: Viewer, commands: Commands, viewport: Viewport): [Pane, Shot] | undefined {
    return this.#counting(() => {
      const [pane] = panesOf([viewer], viewport);
      if (!pane) return undefined;
      const shot = this.#evaluate(viewer.scene, commands, true).shotFor(viewer);
      shot.arrange(pane);
      return [pane, shot];
    });
  }

  /** Evaluates each scene once, and then draws the panes from the bottom up. */
  paint(viewers: readonly Viewer[], viewport: Viewport, frame: GpuFrame): void {
    this.#counting(() => {
      const panes = panesOf(viewers, viewport);
      this.#images.nextFrame();
      this.#compositor?.nextFrame();
      for (const scene of this.#scenesIn(panes, frame.passes.target.format))
        this.#evaluate(scene, frame.commands, true);
      this.#drawPanes(panes, frame);
    });
  }

  /** Culls a pane's sprites, and draws them. Its scene has been evaluated. */
  drawSprites(pane: Pane, commands: Commands, passes: TargetPasses): void {
    const shot = this.#views.peek(pane.viewer.scene)!.shotFor(pane.viewer, this.#paneCount);
    shot.arrange(pane, kindOf(passes.target));
    shot.cull(commands);
    for (const draw of shot.drawList.passes) passes.add(draw, pane.viewport);
    this.countDraws(shot.drawList.calls);
  }

  countDraws(calls: number): void {
    this.#last.drawCalls += calls;
  }

  commands(): Commands {
    return new Commands(this.gpu);
  }

  /** With `shared`, the caller has commands of their own yet to submit, which may name buffers that were freed. */
  submit(commands: Commands, shared = false): void {
    const { memory } = this.gpu;
    commands.submit();
    if (!shared) memory.sweep();
    else if (memory.hasRetired) queueMicrotask(() => memory.sweep());
    this.faults.report(this.#options.onError);
  }

  destroy(): void {
    this.spent = true;
    this.#views.forget();
    this.#compositor?.destroy();
    this.#current = undefined;
    this.gpu.memory.destroy();
  }

  #drawPanes(panes: readonly Pane[], frame: GpuFrame): void {
    this.#paneCount = panes.length;
    for (const pane of panes) {
      const { viewer } = pane;
      if (viewer.openCompositor) (this.#compositor ??= viewer.openCompositor('webgpu', this)).paint(pane, frame);
      else this.drawSprites(pane, frame.commands, frame.passes);
    }
    frame.passes.finish();
  }

  /** Each once. It tells their compute passes what the panes need of them. */
  #scenesIn(panes: readonly Pane[], format: GPUTextureFormat): Scene[] {
    this.makeRoom(panes.length);
    for (const { viewer, sumsLight } of panes) {
      const { compute, data } = this.viewOf(viewer.scene);
      compute.needsFineAlpha ||= sumsLight === true || isFloat(format) || (this.gpu.splats && data.materials.usesAdd);
    }
    return scenesOf(panes.map(({ viewer }) => viewer));
  }

  #evaluate(scene: Scene, commands: Commands, arranges: boolean): SceneView {
    const { gpu } = this;
    const view = this.viewOf(scene);
    const before = gpu.dispatches;
    scene.updateEmitters();
    // Copying an image may wait for the GPU's process, so it goes before that is given large uploads and kernels.
    if (arranges) view.loadTextures();
    view.compute.run(commands);
    if (arranges) view.arrange(commands);
    this.#last.sprites += scene.spriteCount();
    this.#last.dispatches += gpu.dispatches - before;
    this.#evaluated.push(view);
    return view;
  }

  /** Runs `work` as one pass, and keeps its figures. */
  #counting<T>(work: () => T): T {
    const { gpu } = this;
    const { checked } = gpu.memory;
    const [last, calls] = [this.#last, pass.userCalls];
    let result!: T;
    last.sprites = last.drawCalls = last.dispatches = gpu.cpuEvaluated = gpu.memory.uploadedBytes = 0;
    this.faults.watch(() => (result = inPass(work)));
    last.uploadedBytes = gpu.memory.uploadedBytes;
    last.cpuEvaluated = gpu.cpuEvaluated + pass.userCalls - calls;
    for (const view of this.#evaluated.splice(0)) if (checked !== gpu.memory.checked) this.#proveLater(view);
    return result;
  }

  #proveLater({
    data,
    compute: {
      store: { slots },
    },
  }: SceneView): void {
    void this.gpu.memory.checked.then(() => this.spent || this.#options.ceilings.prove(data, slots));
  }

  #kernelFailed(cause: unknown): void {
    if (this.spent) return;
    this.#options.onSpent();
    const reason = (cause as Partial<GPUError> | undefined)?.message ?? messageOf(cause);
    this.#options.onError(
      new LeveretError(
        `A kernel did not compile (${reason}), so its anims run on the CPU. Make the expression smaller.`,
        { cause },
      ),
    );
  }

  #exhausted(cause: GPUError, bytes: number): void {
    if (this.spent) return;
    const data = this.#current?.data;
    const outcome = data
      ? `Only the first ${this.#options.ceilings.lower(data)} of the scene's ${data.slotCount} sprites are drawn. `
      : '';
    this.#options.onSpent();
    const asked = `${Math.ceil(bytes / 2 ** 20)} MiB`;
    this.#options.onError(
      new LeveretError(
        `The GPU is out of memory: it could not give ${asked} more. ${outcome}Remove the newest batch, or destroy textures.`,
        { cause },
      ),
    );
  }
}
