// The sprites that can be seen, in draw order, and the runs that they are drawn in. Twin of cull.wgsl and sort.wgsl.
import { withRoom } from '../../base/grow.js';
import type { Column } from '../../compiler/tape/binding.js';
import type { View } from '../../scene/store/view.js';
import { type Blend, familyOf } from '../../scene/store/blend.js';
import { Feature } from '../../scene/store/features.js';
import type { Material } from '../../scene/store/materials.js';
import { Word } from '../../scene/store/record.js';
import type { SceneData } from '../../scene/store/scene-data.js';
import type { FrameList } from '../shared/frame-list.js';
import { SPECK } from '../shared/quads.js';
import type { Sheet } from '../shared/sheet.js';
import { type Viewport, zoomOf } from '../shared/view-floats.js';
import { FINE_ALPHA, type RecordColumns } from './records.js';

export interface Run {
  readonly first: number;
  end: number;
  readonly blend: Blend;
  sheet: Sheet | null;
  features: number;
  /** The one that all its sprites have, if there is one. */
  material: Material | undefined;
}

const DIGIT_BITS = 11;
/** In device pixels. A mark lights every pixel that it touches. */
const MARGIN = 1;

export class VisibleList {
  slots = new Uint32Array(0);
  count = 0;
  /** True if none is more than a speck across. */
  specks = false;
  /** Those features that come from some sprite's properties, and not from its material. */
  ownFeatures = 0;
  #spares = [new Uint32Array(0), new Uint32Array(0), new Uint32Array(0)];

  constructor(readonly data: SceneData) {}

  cull(columns: RecordColumns, view: View, { size, pixels }: Viewport, fineAlpha: boolean): void {
    const { order, materials, slotCount } = this.data;
    const slots = (this.slots = withRoom(this.slots, slotCount));
    const [x, y, scaleX, scaleY, material] = [Word.x, Word.y, Word.scaleX, Word.scaleY, Word.material].map(
      (word) => columns[word],
    );
    const colours = new Uint32Array(columns[Word.colour].buffer);
    const alphas = fineAlpha ? columns[FINE_ALPHA] : undefined;
    const [a, b, c, d] = view.matrix;
    const [screenX, screenY] = view.screen;
    const [width, height, zoom, ratio] = [
      size[0] / 2,
      size[1] / 2,
      zoomOf(view),
      Math.max(pixels[0] / size[0], pixels[1] / size[1]),
    ];
    const [eyeX, eyeY, pivotX, pivotY, margin] = [
      ...view.eye,
      view.pivot[0] - width,
      view.pivot[1] - height,
      MARGIN / ratio,
    ];
    let [count, largest, features, id, unit] = [0, 0, 0, NaN, 0.5];
    for (const item of order.items) {
      if (!item) continue;
      features |= item.features;
      for (let slot = item.slot, end = slot + item.count; slot < end; slot++) {
        if (material[slot] !== id) {
          const found = materials.byId[Math.abs((id = material[slot]))];
          const inPixels = found?.asLine ? Math.max(1, zoom) : 1;
          unit = found ? found.reach * (id < 0 ? 1 : found.sizeUnits === 'pixels' ? inPixels : zoom) : 0;
        }
        const wide = Math.abs(scaleX[slot]);
        const tall = Math.abs(scaleY[slot]);
        const reach = unit * (wide > tall ? wide : tall);
        const across = id < 0 ? x[slot] + screenX - width : a * (x[slot] - eyeX) + c * (y[slot] - eyeY) + pivotX;
        const down = id < 0 ? y[slot] + screenY - height : b * (x[slot] - eyeX) + d * (y[slot] - eyeY) + pivotY;
        if (
          !(reach > 0 && Math.abs(across) < width + reach + margin && Math.abs(down) < height + reach + margin) ||
          (alphas ? !(alphas[slot] > 0) : colours[slot] >>> 24 === 0)
        )
          continue;
        slots[count++] = slot;
        if (reach > largest) largest = reach;
      }
    }
    this.count = count;
    this.specks = 2 * largest * ratio <= SPECK;
    this.ownFeatures = features & (Feature.scroll | Feature.flash);
    if (order.needsSort) this.#sort(columns[Word.z]);
  }

  /** Only on an `opaque` target can `add` go as `normal`. Sprites whose texture can't be drawn are in no run. */
  runs(columns: RecordColumns, frames: FrameList, opaque: boolean): Run[] {
    const { slots, count } = this;
    const ids = columns[Word.material];
    const runs: Run[] = [];
    for (let first = 0, end = 0; first < count; first = end) {
      const id = ids[slots[first]];
      while (end < count && ids[slots[end]] === id) end++;
      const material = this.data.materials.byId[Math.abs(id)]!;
      const sheet = frames.sheetOf(material.frameSet);
      if (sheet === undefined) continue;
      const blend = opaque ? familyOf(material.blend) : material.blend;
      const run = runs.at(-1);
      if (run?.end === first && run.blend === blend && (run.sheet === sheet || !run.sheet || !sheet)) {
        run.end = end;
        run.material = undefined;
        run.sheet ??= sheet;
        run.features |= material.features;
      } else
        runs.push({
          first,
          end,
          blend,
          sheet,
          material,
          features: material.features | this.ownFeatures,
        });
    }
    return runs;
  }

  /** A stable radix sort, on z as a word that rises with it. */
  #sort(z: Column): void {
    const { count } = this;
    const bits = new Int32Array(z.buffer);
    let { slots } = this;
    let [keys, otherKeys, otherSlots] = this.#spares.map((spare) => withRoom(spare, slots.length));
    for (let at = 0; at < count; at++) keys[at] = z[slots[at]] < 0 ? ~bits[slots[at]] : bits[slots[at]] | 0x80000000;
    for (let shift = 0, mask = 2 ** DIGIT_BITS - 1; shift < 32; shift += DIGIT_BITS) {
      const starts = new Uint32Array(mask + 2);
      for (let at = 0; at < count; at++) starts[((keys[at] >>> shift) & mask) + 1]++;
      for (let digit = 1; digit <= mask; digit++) starts[digit] += starts[digit - 1];
      for (let at = 0; at < count; at++) {
        const to = starts[(keys[at] >>> shift) & mask]++;
        otherKeys[to] = keys[at];
        otherSlots[to] = slots[at];
      }
      [keys, otherKeys, slots, otherSlots] = [otherKeys, keys, otherSlots, slots];
    }
    this.slots = slots;
    this.#spares = [keys, otherKeys, otherSlots];
  }
}
