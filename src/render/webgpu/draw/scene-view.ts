// One scene as one device draws it.
import type { View } from '../../../scene/camera.js';
import { Feature } from '../../../scene/store/features.js';
import type { SceneData } from '../../../scene/store/scene-data.js';
import { FrameList } from '../../shared/frame-list.js';
import type { Images } from '../../shared/images.js';
import { packView, type Viewport } from '../../shared/view-floats.js';
import { Compute } from '../compute/compute.js';
import { PATCH } from '../compute/patches.js';
import { ArrayCopy } from '../device/array-copy.js';
import { BindGroupCache } from '../device/bindings.js';
import type { Commands } from '../device/commands.js';
import type { Gpu } from '../device/gpu.js';
import { UNIFORM } from '../device/memory.js';
import { type Draw, DrawList } from './draw-list.js';
import type { Pipelines } from './pipelines.js';
import type { Run } from './runs.js';
import type { SpriteBuffers } from './shader-prelude.js';
import { stretchesOf } from './stretches.js';
import type { GpuTextureArray } from './texture-array.js';
import { VisibleList } from './visible-list.js';
import { WorldRecords } from './world-records.js';

export class SceneView {
  readonly compute: Compute;
  readonly list: ArrayCopy;
  readonly visible: VisibleList;
  readonly world: WorldRecords;
  readonly #materials: ArrayCopy;
  readonly #frames: ArrayCopy;
  readonly #viewBuffer: GPUBuffer;
  readonly #viewFloats = new Float32Array(16);
  #view: View | undefined;
  #viewport: Viewport | undefined;
  readonly #frameList: FrameList;
  /** By page. */
  readonly #drawBindings: BindGroupCache[] = [];
  readonly #drawList: DrawList;
  #drawsStale = true;
  #texturesMoved = false;
  #opaque = true;
  #usesPixels = false;
  /** What the runs were cut from: the order's version and the store's resizes. */
  readonly #cutFrom = [-1, -1];
  /** The compute pass's version when the visible lists were made, or -1 if something else has changed since. */
  #culledAt = -1;

  constructor(
    readonly gpu: Gpu,
    readonly pipelines: Pipelines,
    images: Images,
    readonly data: SceneData,
    ceiling: number,
  ) {
    this.compute = new Compute(gpu, data, ceiling);
    this.list = new ArrayCopy(gpu.memory, 'scene.list', data.order.list);
    this.#materials = new ArrayCopy(gpu.memory, 'scene.materials', data.materials.materials);
    this.#frameList = new FrameList(data.materials, images);
    this.#frames = new ArrayCopy(gpu.memory, 'scene.frames', this.#frameList.frames);
    this.#drawList = new DrawList(pipelines);
    this.world = new WorldRecords(this.compute.store);
    this.visible = new VisibleList(this.compute.store);
    this.#viewBuffer = gpu.memory.buffer('scene.view', this.#viewFloats.byteLength, UNIFORM);
  }

  loadTextures(): void {
    if (this.#frameList.sync()) this.#texturesMoved = true;
  }

  /** Resolves parents, and uploads the order, the materials, the textures and the camera. Call it after the compute pass has run. */
  arrange(commands: Commands, view: View | undefined, viewport: Viewport, opaque = this.#opaque): void {
    this.loadTextures();
    const recut = this.#texturesMoved || this.data.materials.usesPixels !== this.#usesPixels || opaque !== this.#opaque;
    this.#texturesMoved = false;
    this.#opaque = opaque;
    this.#usesPixels = this.data.materials.usesPixels;
    const changes = Number(this.list.sync()) + Number(this.#materials.sync()) + Number(this.#frames.sync());
    const relinked = this.world.update(commands, this.compute.version, this.#materials.buffer);
    const reordered = this.#cut(recut) || changes > 0 || relinked;
    if ((view && this.#writeView(view, viewport)) || reordered) this.#culledAt = -1;
    this.#drawsStale ||= reordered;
  }

  /** Goes through a frame's culling and draws with `commands` that are never submitted, which makes their pipelines. */
  rehearse(commands: Commands, viewport: Viewport, format: GPUTextureFormat, opaque: boolean): void {
    const { store, ceiling } = this.compute;
    store.resize(Math.min(this.data.slotCount, ceiling));
    this.gpu.fixed.pipeline(PATCH, 'main');
    this.arrange(commands, undefined, viewport, opaque);
    this.visible.update(commands, this.spriteBuffers, this.list.buffer);
    this.#drawList.update(this.#draws(format), format);
    this.world.invalidate();
    this.#culledAt = -1;
  }

  readonly spriteBuffers = (page: number): SpriteBuffers => [
    this.#viewBuffer,
    this.world.of(page),
    this.#materials.buffer,
    this.#frames.buffer,
  ];

  cull(commands: Commands): void {
    if (this.#culledAt === this.compute.version) return;
    this.#culledAt = this.compute.version;
    this.visible.update(commands, this.spriteBuffers, this.list.buffer);
  }

  drawListFor(format: GPUTextureFormat): DrawList {
    const drawList = this.#drawList;
    if (this.#drawsStale || format !== drawList.format) drawList.update(this.#draws(format), format);
    this.#drawsStale = false;
    return drawList;
  }

  destroy(): void {
    for (const part of [
      this.compute,
      this.list,
      this.#materials,
      this.#frames,
      this.#frameList,
      this.visible,
      this.world,
    ])
      part.destroy();
    this.gpu.memory.free(this.#viewBuffer);
  }

  #draws(format: GPUTextureFormat): Draw[] {
    const { pipelines, visible } = this;
    const statesOf = (run: Run): Omit<Draw, 'nth'>[] => {
      const { page, pass, sheet, blend, features } = run;
      const [view, records, ...rest] = this.spriteBuffers(page);
      const buffers = [
        view,
        visible.copiedRecords(page) ?? records,
        ...rest,
        visible.culler.visible,
        pipelines.runNumbers(visible.runs.length),
      ];
      return (run.byChannel ? [1, 2, 3] : [0]).map((channel) => ({
        pass,
        pipeline: pipelines.draw(format, run, channel, this.#usesPixels),
        sprites: (this.#drawBindings[page] ??= new BindGroupCache()).get(
          this.gpu.device,
          pipelines.drawLayout,
          ...buffers,
        ),
        sheet: (sheet?.array as GpuTextureArray | undefined)?.bindings(
          pipelines.imageLayout,
          (features & Feature.mipmaps) !== 0,
        ),
        runs: visible.drawArguments,
        overWhite: blend === 'multiply' && !this.#opaque,
      }));
    };
    // A sorted scene has the same few runs round after round.
    const states = new Map(Array.from(new Set(visible.runs), (run) => [run, statesOf(run)]));
    return visible.runs.flatMap((run, nth) => states.get(run)!.map((state) => ({ ...state, nth })));
  }

  #writeView(view: View, viewport: Viewport): boolean {
    if (view === this.#view && viewport === this.#viewport) return false;
    [this.#view, this.#viewport] = [view, viewport];
    const floats = packView(view, viewport);
    if (floats.every((value, at) => Math.fround(value) === this.#viewFloats[at])) return false;
    this.#viewFloats.set(floats);
    this.gpu.memory.write(this.#viewBuffer, 0, this.#viewFloats);
    return true;
  }

  #cut(forced: boolean): boolean {
    const { store } = this.compute;
    const { order } = this.data;
    const from = this.#cutFrom;
    if (!forced && from[0] === order.version && from[1] === store.resizes) return false;
    [from[0], from[1]] = [order.version, store.resizes];
    this.visible.arrange(stretchesOf(store, this.#frameList, this.#opaque), this.#opaque);
    return true;
  }
}
