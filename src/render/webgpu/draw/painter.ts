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
import { PATCH } from '../compute/patches.js';
import type { Ceilings } from '../device/ceilings.js';
import { Commands, Rehearsal } from '../device/commands.js';
import { Gpu } from '../device/gpu.js';
import { Pipelines } from './pipelines.js';
import { SceneView } from './scene-view.js';
import { clearValueOf, isFloat, kindOf, type Target, type TargetKind } from './target.js';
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

export class Painter {
  readonly gpu: Gpu;
  /** True once it has been destroyed or has run out of memory. */
  spent = false;
  readonly #options: PainterOptions;
  readonly #pipelines: Pipelines;
  readonly #images: Images;
  readonly #views = new SceneCache<SceneView>();
  readonly #last = { sprites: 0, drawCalls: 0, dispatches: 0, uploadedBytes: 0, cpuEvaluated: 0 };
  readonly faults = new Faults();
  #current: SceneView | undefined;

  constructor(device: GPUDevice, options: PainterOptions) {
    const onError = (error: Error): void => {
      if (!this.spent) options.onError(error);
    };
    this.#options = options;
    this.gpu = new Gpu(device, {
      useKernels: options.useKernels,
      splat: options.splat,
      splitsPasses: options.splitsPasses,
      refusedKernels: options.refusedKernels,
      onKernelFailure: (cause) => this.#kernelFailed(cause),
      onFault: options.onFault,
      onExhausted: (error, bytes) => this.#exhausted(error, bytes),
    });
    this.#pipelines = new Pipelines(this.gpu);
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
    if (known && (known.ceiling !== ceiling || known.store.tables.isOutgrown)) this.release(scene);
    return (this.#current = this.#views.use(
      scene,
      () => new SceneView(this.gpu, this.#pipelines, this.#images, data, ceiling),
    ));
  }

  release(scene: Scene): void {
    if (this.#current === this.#views.peek(scene)) this.#current = undefined;
    this.#views.release(scene);
  }

  /** Makes the pipelines that culling and drawing would, and runs none of them. */
  prepare(scene: Scene, viewport: Viewport, kind: TargetKind): void {
    const view = this.viewOf(scene);
    inPass(() => {
      this.#noteTarget(view, kind);
      view.compute.fit();
      view.parents.prepare();
      this.gpu.fixed.pipeline(PATCH, 'main');
      view.arrange(undefined);
      const shot = view.shotFor(scene);
      shot.arrange(undefined, viewport, kind);
      shot.cull(new Rehearsal(this.gpu));
      return shot.drawList;
    });
  }

  /** Records the compute pass, and with a viewport, what culling and picking need too. */
  evaluate(scene: Scene, commands: Commands, viewport?: Viewport, kind?: TargetKind): SceneView {
    const { gpu } = this;
    const view = this.viewOf(scene);
    const { checked } = gpu.memory;
    const calls = pass.userCalls;
    gpu.dispatches = gpu.cpuEvaluated = gpu.memory.uploadedBytes = 0;
    const work = (): void => {
      scene.updateEmitters();
      if (viewport) scene.camera.viewport = viewport.size;
      const camera = viewport && scene.camera.view();
      if (camera) {
        this.#images.nextFrame();
        // Copying an image may wait for the GPU's process, so it goes before that is given large uploads and kernels.
        view.loadTextures();
      }
      if (kind) this.#noteTarget(view, kind);
      view.compute.run(commands);
      if (!camera) return;
      view.arrange(commands);
      view.shotFor(scene).arrange(camera, viewport, kind);
    };
    this.faults.watch(() => inPass(work));

    const last = this.#last;
    last.sprites = scene.spriteCount();
    last.drawCalls = 0;
    last.dispatches = gpu.dispatches;
    last.uploadedBytes = gpu.memory.uploadedBytes;
    last.cpuEvaluated = gpu.cpuEvaluated + pass.userCalls - calls;
    if (checked !== gpu.memory.checked) this.#proveLater(view);
    return view;
  }

  /** Computes and culls into `commands`, and draws into them too unless the caller has an encoder of their own. */
  paint(scene: Scene, commands: Commands, viewport: Viewport, target: Target, encoder?: GPUCommandEncoder): void {
    const { background, view } = target;
    const shot = this.evaluate(scene, commands, viewport, kindOf(target)).shotFor(scene);
    shot.cull(commands);
    const { passes, calls } = shot.drawList;
    const clearValue = clearValueOf(target);
    passes.forEach((draw, nth) => {
      const renderPass = (encoder ?? commands.encoder).beginRenderPass({
        label: 'leveret.scene.draw',
        colorAttachments: [{ view, clearValue, loadOp: background && nth === 0 ? 'clear' : 'load', storeOp: 'store' }],
      });
      draw(renderPass);
      renderPass.end();
    });
    this.#last.drawCalls = calls;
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
    this.#current = undefined;
    this.gpu.memory.destroy();
  }

  #noteTarget({ compute, data }: SceneView, { format }: TargetKind): void {
    compute.needsFineAlpha ||= isFloat(format) || (this.gpu.splats && data.materials.usesAdd);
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
