// A scene as one camera sees it. The records of the visible sprites go up in draw order.

import { withRoom } from '../../base/grow.js';
import { TrackedArray } from '../../base/tracked-array.js';
import { Word } from '../../scene/store/record.js';
import { SceneData } from '../../scene/store/scene-data.js';
import type { View } from '../../scene/store/view.js';
import { FrameList } from '../shared/frame-list.js';
import { MANY_SPECKS } from '../shared/quads.js';
import { packView, usesOf } from '../shared/view-floats.js';
import type { Pane } from '../shared/viewer.js';
import { DataTexture, GlMemory } from './gl-memory.js';
import { FINE_ALPHA, type RecordColumns } from './records.js';
import { seenRecords } from './seen-records.js';
import { type Run, VisibleList } from './visible-list.js';

/** The records that one texture holds. At three texels each they are within the height that every context takes. */
export const PAGE_SPRITES = 2 ** 20;

/** As draw.vert reads them. The third texel is there only if some sprite scrolls or flashes, or alpha is a float. */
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
  Word.flash,
  FINE_ALPHA,
];

function pack(words: Int32Array, stride: number, columns: RecordColumns, slots: Uint32Array): void {
  const [x, y, rot, scaleX, scaleY, material, frame, colour, u, v, flash, alpha] = PACKED.map(
    (word) => new Int32Array((columns[word] ?? columns[Word.flash]).buffer),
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
    words[to + 10] = flash[slot];
    words[to + 11] = alpha[slot];
  }
}

/** What a shot needs of its scene. */
export interface GlShotSource {
  readonly memory: GlMemory;
  readonly data: SceneData;
  readonly frames: FrameList;
  readonly version: number;
  world(): RecordColumns;
}

export class Shot {
  readonly visible: VisibleList;
  readonly pages: DataTexture[] = [];
  runs: readonly Run[] = [];
  /** True if its records have a third texel. */
  isLong = false;
  /** The one that its records are for. */
  view!: View;
  #copies: RecordColumns = [];
  #staging = new Uint32Array(0);
  #basis = '';

  constructor(readonly source: GlShotSource) {
    this.visible = new VisibleList(source.data);
  }

  /** A scene at rest under a camera at rest sends nothing. */
  arrange(pane: Pane, opaque: boolean, fineAlpha: boolean): void {
    const { viewport } = pane;
    const { visible, source } = this;
    const basis = [
      source.version,
      packView(pane.view, viewport),
      usesOf(source.data.materials, pane.view),
      opaque,
      fineAlpha,
    ].join();
    if (basis === this.#basis) return;
    this.#basis = basis;
    const { columns, view } = seenRecords(source.world(), source.data, pane, this.#copies);
    [this.view, this.#copies] = [view, view === pane.view ? [] : columns];
    visible.cull(columns, view, viewport, fineAlpha);
    this.runs = visible.runs(columns, source.frames, opaque);
    this.isLong = fineAlpha || visible.ownFeatures !== 0;
    const stride = this.isLong ? 12 : 8;
    for (const page of this.pages.splice(Math.ceil(visible.count / PAGE_SPRITES) || 1)) page.destroy();
    for (let first = 0; first < visible.count; first += PAGE_SPRITES) {
      const slots = visible.slots.subarray(first, Math.min(first + PAGE_SPRITES, visible.count));
      this.#staging = withRoom(this.#staging, stride * slots.length);
      pack(new Int32Array(this.#staging.buffer), stride, columns, slots);
      (this.pages[first / PAGE_SPRITES] ??= new DataTexture(source.memory)).write(this.#staging, stride * slots.length);
    }
  }

  /** `common_to_all` in draw.vert, for a long run that can have it. */
  commonTo({ material, first, end }: Run): number[] | undefined {
    if (!material || material.frameSet.frames.length > 1 || end - first < MANY_SPECKS) return undefined;
    const vectors = ({ data }: TrackedArray, entry: number, ...nths: number[]): number[] =>
      nths.flatMap((nth) => [...data.subarray(16 * entry + 4 * nth, 16 * entry + 4 * nth + 4)]);
    return [
      ...vectors(this.source.data.materials.materials, material.id, 0, 2),
      ...vectors(this.source.frames.frames, material.frameSet.firstFrame, 0, 3),
    ];
  }

  destroy(): void {
    for (const page of this.pages) page.destroy();
  }
}
