// One scene in one WebGL context: its records, and copies of its materials and frames. Any number of shots draw from these.

import { TrackedArray } from '../../base/tracked-array.js';
import { SceneData } from '../../scene/store/scene-data.js';
import { FrameList } from '../shared/frame-list.js';
import { Images } from '../shared/images.js';
import { SceneCache } from '../shared/scene-cache.js';
import type { Viewer } from '../shared/viewer.js';
import { DataTexture, GlMemory } from './gl-memory.js';
import { type Extras, type RecordColumns, Records } from './records.js';
import { Shot } from './shot.js';
import { resolveParents } from './world-records.js';

export class SceneView {
  records: Records;
  /** The materials and the frames. */
  readonly dataTextures: readonly DataTexture[];
  readonly frames: FrameList;
  /** Rises when something other than a camera has changed what a shot would show. */
  version = 0;
  #world: RecordColumns = [];
  #worldBasis: readonly unknown[] = [];
  #basis: readonly unknown[] = [];
  readonly #cursors = [-1, -1];
  readonly #shots = new SceneCache<Shot, Viewer>();

  constructor(
    readonly memory: GlMemory,
    images: Images,
    readonly data: SceneData,
  ) {
    this.records = new Records(data, { fineAlpha: false, far: false });
    this.frames = new FrameList(data.materials, images);
    this.dataTextures = [new DataTexture(memory), new DataTexture(memory)];
  }

  /** Records that lack something are made anew, with that and all that they had. */
  need(extra: keyof Extras): void {
    const { extras } = this.records;
    if (!extras[extra]) this.records = new Records(this.data, { ...extras, [extra]: true });
  }

  /** `among` is the number of viewers in the frame. */
  shotFor(viewer: Viewer, among: number): Shot {
    this.#shots.makeRoom(among);
    return this.#shots.use(viewer, () => new Shot(this));
  }

  /** The records, with children's values as they are in the world. */
  world(): RecordColumns {
    const { records, data } = this;
    const basis = [records, records.version, records.columns, data.hierarchy.links.version];
    if (!isSame(basis, this.#worldBasis)) this.#world = resolveParents(records.columns, data, this.#world);
    this.#worldBasis = basis;
    return this.#world;
  }

  /** Call it once the records are up to date. */
  arrange(): void {
    const { data, records } = this;
    const texturesMoved = this.frames.sync();
    [data.materials.materials, this.frames.frames].forEach((array, nth) => this.#follow(array, nth));
    const basis = [
      records,
      records.version,
      data.order.version,
      data.order.list.journal.end,
      data.hierarchy.links.version,
      ...this.#cursors,
    ];
    if (texturesMoved || !isSame(basis, this.#basis)) this.version++;
    this.#basis = basis;
  }

  destroy(): void {
    this.#shots.releaseAll();
    for (const part of [...this.dataTextures, this.frames]) part.destroy();
  }

  #follow({ data, journal }: TrackedArray, nth: number): void {
    if (this.#cursors[nth] !== journal.end) this.dataTextures[nth].write(new Uint32Array(data.buffer));
    this.#cursors[nth] = journal.end;
  }
}

const isSame = (a: readonly unknown[], b: readonly unknown[]): boolean => a.every((part, at) => part === b[at]);
