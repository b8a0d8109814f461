// One scene on one device: its records, and copies of its order, materials and frames. Any number of shots draw from these.

import { SceneData } from '../../../scene/store/scene-data.js';
import { FrameList } from '../../shared/frame-list.js';
import { Images } from '../../shared/images.js';
import { SceneCache } from '../../shared/scene-cache.js';
import type { Viewer } from '../../shared/viewer.js';
import { Compute } from '../compute/compute.js';
import { ArrayCopy } from '../device/array-copy.js';
import { Commands } from '../device/commands.js';
import { Gpu } from '../device/gpu.js';
import { Parents } from './parents.js';
import { Pipelines } from './pipelines.js';
import { Shot } from './shot.js';

export class SceneView {
  readonly compute: Compute;
  readonly list: ArrayCopy;
  readonly parents: Parents;
  readonly frameList: FrameList;
  /** Rises when something that shots bind has changed, and when a texture has moved to another sheet. */
  version = 0;
  textureMoves = 0;
  readonly #materials: ArrayCopy;
  readonly #frames: ArrayCopy;
  readonly #shots = new SceneCache<Shot, Viewer>();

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
    this.frameList = new FrameList(data.materials, images);
    this.#frames = new ArrayCopy(gpu.memory, 'scene.frames', this.frameList.frames);
    this.parents = new Parents(this.compute.store);
  }

  /** `among` is the number of viewers in the frame. */
  shotFor(viewer: Viewer, among = 1): Shot {
    this.#shots.makeRoom(among);
    return this.#shots.use(viewer, () => new Shot(this));
  }

  loadTextures(): void {
    if (this.frameList.sync()) this.textureMoves++;
  }

  /** Uploads the order, the materials and the textures. With `commands`, it resolves parents, after the compute pass. */
  arrange(commands: Commands | undefined): void {
    this.loadTextures();
    const changes = Number(this.list.sync()) + Number(this.#materials.sync()) + Number(this.#frames.sync());
    if ((commands && this.parents.resolve(commands, this.#materials.buffer)) || changes > 0) this.version++;
  }

  buffersOf(page: number): [records: GPUBuffer, materials: GPUBuffer, frames: GPUBuffer] {
    return [this.compute.store.pages[page].records, this.#materials.buffer, this.#frames.buffer];
  }

  destroy(): void {
    this.#shots.releaseAll();
    for (const part of [this.compute, this.list, this.#materials, this.#frames, this.frameList, this.parents])
      part.destroy();
  }
}
