// One scene as one device draws it.
import { ArrayCopy } from '../gpu/array-copy.js';
import { Compute } from '../gpu/compute.js';
import type { Gpu } from '../gpu/gpu.js';
import { UNIFORM } from '../gpu/memory.js';
import type { Skin } from '../plan/looks.js';
import { packStruct } from '../plan/struct.js';
import type { World } from '../plan/world.js';
import type { View } from '../scene/camera.js';
import type { Images } from './images.js';
import { PageView, RUN_BYTES, RUN_STRETCH_OFFSET, type SpriteBuffers } from './page-view.js';
import type { Pipelines, Shading } from './pipelines.js';
import { cutIntoRuns, type Run } from './runs.js';
import { VIEW_FIELDS } from './shader-prelude.js';

export interface Viewport {
  /** In CSS pixels. */
  readonly size: readonly [number, number];
  /** In device pixels. */
  readonly pixels: readonly [number, number];
}

function shadingOf({ texture, frames, scrolls }: Skin): Shading {
  if (!texture) return 'plain';
  if (texture.mipmaps) return 'mipmapped';
  const [{ width, height, sourceWidth, sourceHeight, offsetX, offsetY, rotated }] = frames;
  const untrimmed = width === sourceWidth && height === sourceHeight && offsetX === 0 && offsetY === 0;
  const fillsImage = width === texture.width && height === texture.height && texture.pages.images.length === 1;
  return frames.length === 1 && untrimmed && fillsImage && !rotated && !scrolls ? 'whole' : 'framed';
}

export class SceneView {
  readonly compute: Compute;
  readonly list: ArrayCopy;
  readonly pages: PageView[] = [];
  lastUsed = 0;
  readonly #looks: ArrayCopy;
  readonly #frames: ArrayCopy;
  readonly #viewBuffer: GPUBuffer;
  readonly #viewFloats = new Float32Array(16);
  #view: View | undefined;
  #viewport: Viewport | undefined;
  #runs: readonly Run[] = [];
  /** What the runs were cut from: the order's version, the slots, and the particles born. */
  readonly #cutFrom = [-1, -1, -1];
  /** The compute pass's version when the visible lists were made, or -1 if something else has changed since. */
  #culledAt = -1;

  constructor(
    readonly gpu: Gpu,
    readonly pipelines: Pipelines,
    readonly world: World,
    ceiling: number,
  ) {
    this.compute = new Compute(gpu, world, ceiling);
    this.list = new ArrayCopy(gpu.memory, 'scene.list', world.order.list);
    this.#looks = new ArrayCopy(gpu.memory, 'scene.looks', world.looks.looks);
    this.#frames = new ArrayCopy(gpu.memory, 'scene.frames', world.looks.frames);
    this.#viewBuffer = gpu.memory.buffer('scene.view', this.#viewFloats.byteLength, UNIFORM);
  }

  /** Uploads the order, the looks and the camera. Call it after the compute pass has run. */
  arrange(view: View, viewport: Viewport, recut = false): void {
    const changes = Number(this.list.sync()) + Number(this.#looks.sync()) + Number(this.#frames.sync());
    if (changes + Number(this.#writeView(view, viewport)) + Number(this.#cut(recut)) > 0) this.#culledAt = -1;
  }

  spriteBuffers(page: number): SpriteBuffers {
    return [this.#viewBuffer, this.compute.store.pages[page].records, this.#looks.buffer, this.#frames.buffer];
  }

  cull(encoder: GPUCommandEncoder): void {
    if (this.#culledAt === this.compute.version) return;
    this.#culledAt = this.compute.version;
    for (let at = 0; at < this.pages.length; at++)
      this.pages[at].cull(encoder, this.spriteBuffers(at), this.list.buffer);
  }

  /** Returns the number of draw calls. */
  draw(pass: GPURenderPassEncoder, format: GPUTextureFormat, images: Images): number {
    let calls = 0;
    let boundPage = -1;
    let boundBlend: string | undefined;
    let boundShading: Shading | undefined;
    pass.setIndexBuffer(this.pipelines.quads, 'uint16');
    for (const { page, nth, skin, blend } of this.#runs) {
      const image = skin.texture && images.bindings(skin.texture);
      if (skin.texture && !image) continue;
      const view = this.pages[page];
      if (page !== boundPage) pass.setBindGroup(0, view.drawBindings(this.spriteBuffers((boundPage = page))));
      if (image) pass.setBindGroup(1, image);
      const shading = shadingOf(skin);
      if (blend !== boundBlend || shading !== boundShading)
        pass.setPipeline(this.pipelines.draw(format, blend, shading));
      boundBlend = blend;
      boundShading = shading;
      pass.setVertexBuffer(0, view.runs, nth * RUN_BYTES + RUN_STRETCH_OFFSET, 8);
      pass.drawIndexedIndirect(view.runs, nth * RUN_BYTES);
      calls++;
    }
    return calls;
  }

  destroy(): void {
    for (const part of [this.compute, this.list, this.#looks, this.#frames, ...this.pages]) part.destroy();
    this.gpu.memory.free(this.#viewBuffer);
  }

  #writeView(view: View, viewport: Viewport): boolean {
    if (view === this.#view && viewport === this.#viewport) return false;
    [this.#view, this.#viewport] = [view, viewport];
    const { matrix, eye, pivot, facing } = view;
    const { size, pixels } = viewport;
    const floats = packStruct(VIEW_FIELDS, {
      matrix,
      eye,
      pivot,
      facing,
      size,
      pixels,
      zoom: Math.max(Math.hypot(matrix[0], matrix[2]), Math.hypot(matrix[1], matrix[3])),
    });
    if (floats.every((value, at) => Math.fround(value) === this.#viewFloats[at])) return false;
    this.#viewFloats.set(floats);
    this.gpu.memory.write(this.#viewBuffer, 0, this.#viewFloats);
    return true;
  }

  #cut(forced: boolean): boolean {
    const { store } = this.compute;
    const { order, blocks } = this.world;
    const born = blocks.births;
    const from = this.#cutFrom;
    if (!forced && from[0] === order.version && from[1] === store.slots && from[2] === born) return false;
    [from[0], from[1], from[2]] = [order.version, store.slots, born];
    const { runs, pages } = cutIntoRuns(order, store);
    this.#runs = runs;
    for (const page of this.pages.splice(pages.length)) page.destroy();
    pages.forEach((page, at) =>
      (this.pages[at] ??= new PageView(this.gpu, this.pipelines)).upload(page, store.pages[at].firstSlot),
    );
    return true;
  }
}
