// One scene as one WebGL context draws it. The records of the visible sprites go up in draw order.
import { withRoom } from '../../base/grow.js';
import type { TrackedArray } from '../../base/tracked-array.js';
import type { View } from '../../scene/camera.js';
import { Word } from '../../scene/store/record.js';
import type { SceneData } from '../../scene/store/scene-data.js';
import { FrameList } from '../shared/frame-list.js';
import type { Images } from '../shared/images.js';
import { MANY_SPECKS } from '../shared/quads.js';
import type { Viewport } from '../shared/view-floats.js';
import { type GlMemory, DataTexture } from './gl-memory.js';
import { type RecordColumns, Records } from './records.js';
import { type Run, VisibleList } from './visible-list.js';
import { resolveParents } from './world-records.js';

/** The records that one texture holds. At three texels each they are within the height that every context takes. */
export const PAGE_SPRITES = 2 ** 20;

/** As draw.vert reads them. The third texel is there only if some sprite scrolls. */
const PACKED = [
  Word.x,
  Word.y,
  Word.rot,
  Word.scaleX,
  Word.scaleY,
  Word.material,
  Word.frame,
  Word.colour,
  Word.u,
  Word.v,
];

function pack(words: Int32Array, stride: number, columns: RecordColumns, slots: Uint32Array): void {
  const [x, y, rot, scaleX, scaleY, material, frame, colour, u, v] = PACKED.map(
    (word) => new Int32Array(columns[word].buffer),
  );
  for (let nth = 0, to = 0; nth < slots.length; nth++, to += stride) {
    const slot = slots[nth];
    words[to] = x[slot];
    words[to + 1] = y[slot];
    words[to + 2] = rot[slot];
    words[to + 3] = scaleX[slot];
    words[to + 4] = scaleY[slot];
    words[to + 5] = material[slot];
    words[to + 6] = frame[slot];
    words[to + 7] = colour[slot];
    if (stride === 8) continue;
    words[to + 8] = u[slot];
    words[to + 9] = v[slot];
  }
}

export class SceneView {
  readonly records: Records;
  readonly visible: VisibleList;
  readonly pages: DataTexture[] = [];
  /** The materials and the frames. */
  readonly dataTextures: readonly DataTexture[];
  runs: readonly Run[] = [];
  #world: RecordColumns = [];
  #staging = new Uint32Array(0);
  /** What the runs were made from. */
  #basis: readonly unknown[] = [];
  readonly #frames: FrameList;
  readonly #cursors = [-1, -1];

  constructor(
    readonly memory: GlMemory,
    images: Images,
    readonly data: SceneData,
  ) {
    this.records = new Records(data);
    this.visible = new VisibleList(data);
    this.#frames = new FrameList(data.materials, images);
    this.dataTextures = [new DataTexture(memory), new DataTexture(memory)];
  }

  world(): RecordColumns {
    return (this.#world = resolveParents(this.records.columns, this.data, this.#world));
  }

  /** Call it once the records are up to date. A scene at rest under a camera at rest sends nothing. */
  arrange(view: View, viewport: Viewport, opaque: boolean): void {
    const { data, visible, memory } = this;
    const texturesMoved = this.#frames.sync();
    [data.materials.materials, this.#frames.frames].forEach((array, nth) => this.#follow(array, nth));
    const basis = [
      this.records.version,
      data.order.version,
      data.order.list.journal.end,
      data.hierarchy.links.version,
      ...this.#cursors,
      view,
      viewport,
    ];
    if (!texturesMoved && basis.every((part, at) => part === this.#basis[at])) return;
    this.#basis = basis;
    const columns = this.world();
    visible.cull(columns, view, viewport);
    this.runs = visible.runs(columns, this.#frames, opaque);
    const stride = visible.scrolls ? 12 : 8;
    for (const page of this.pages.splice(Math.ceil(visible.count / PAGE_SPRITES) || 1)) page.destroy();
    for (let first = 0; first < visible.count; first += PAGE_SPRITES) {
      const slots = visible.slots.subarray(first, Math.min(first + PAGE_SPRITES, visible.count));
      this.#staging = withRoom(this.#staging, stride * slots.length);
      pack(new Int32Array(this.#staging.buffer), stride, columns, slots);
      (this.pages[first / PAGE_SPRITES] ??= new DataTexture(memory)).write(this.#staging, stride * slots.length);
    }
  }

  /** `common_to_all` in draw.vert, for a long run that can have it. */
  commonTo({ material, first, end }: Run): number[] | undefined {
    if (!material || material.frameSet.frames.length > 1 || end - first < MANY_SPECKS) return undefined;
    const vectors = ({ data }: TrackedArray, entry: number, ...nths: number[]): number[] =>
      nths.flatMap((nth) => [...data.subarray(16 * entry + 4 * nth, 16 * entry + 4 * nth + 4)]);
    return [
      ...vectors(this.data.materials.materials, material.id, 0, 2),
      ...vectors(this.#frames.frames, material.frameSet.firstFrame, 0, 3),
    ];
  }

  destroy(): void {
    for (const part of [...this.pages, ...this.dataTextures, this.#frames]) part.destroy();
  }

  #follow({ data, journal }: TrackedArray, nth: number): void {
    if (this.#cursors[nth] !== journal.end) this.dataTextures[nth].write(new Uint32Array(data.buffer));
    this.#cursors[nth] = journal.end;
  }
}
