// The plain properties of a batch, those that single sprites of it have been given, and the draw items that follow from them.
import { limits } from '../../base/limits.js';
import { plainBinding } from '../../compiler/tape/builder.js';
import type { BatchData } from '../store/batch.js';
import { DrawItem } from '../store/draw-item.js';
import { Feature, FEATURE_OF } from '../store/features.js';
import { HIDDEN, type Material } from '../store/materials.js';
import { Property } from '../store/record.js';
import type { SceneData } from '../store/scene-data.js';
import { type Appearance, DEFAULT_APPEARANCE } from './appearance.js';

interface Style {
  readonly own: Partial<Appearance>;
  readonly appearance: Appearance;
  readonly material: Material;
}

const drawnAlike = (a: Appearance, b: Appearance): boolean => a.texture === b.texture && a.blend === b.blend;

export class BatchStyles {
  appearance = DEFAULT_APPEARANCE;
  readonly removed = new Set<number>();
  readonly #styles = new Map<number, Style>();
  #material: Material | undefined;
  #items: DrawItem[] = [];
  #misordered = true;
  /** What any of its sprites has ever asked of the shaders, beyond its texture and blend mode. */
  #features = 0;

  constructor(
    readonly batch: BatchData & {
      readonly data: SceneData;
      readonly serial: number;
      zAt(index?: number): number;
      apartInZ(): number[];
    },
  ) {}

  /** The material that the batch's records hold. */
  get shown(): number {
    return this.appearance.visible ? this.#material!.id : HIDDEN;
  }

  appearanceAt(index: number): Appearance {
    return this.#styles.get(index)?.appearance ?? this.appearance;
  }

  /** The indices of the sprites that have a plain property of their own, or have been removed. */
  restyled(): Iterable<number> {
    return this.#styles.keys();
  }

  /** The material that one of those has in its record. */
  shownAt(index: number): number {
    const { appearance, material } = this.#styles.get(index)!;
    return appearance.visible && !this.removed.has(index) ? material.id : HIDDEN;
  }

  /** Sets these for all its sprites. */
  restyle(changes: Partial<Appearance>): void {
    const previous = this.appearance;
    this.appearance = { ...previous, ...changes };
    if (this.batch.serial < 0) return;
    const material = this.batch.data.materials.retain(this.appearance);
    if (this.#material) this.batch.data.materials.release(this.#material);
    this.#material = material;
    this.#noteFeatures(material.features & Feature.oblong);
    if (!drawnAlike(previous, this.appearance)) this.reorder();
    for (const [index, { own }] of this.#styles)
      this.#setOwnStyle(index, Object.fromEntries(Object.entries(own).filter(([name]) => !(name in changes))));
  }

  override(index: number, changes: Partial<Appearance>): void {
    this.#setOwnStyle(index, { ...this.#styles.get(index)?.own, ...changes });
  }

  /** Has one sprite go with the batch again in this property, or in all. Returns false if it did already. */
  reset(index: number, name?: string): boolean {
    const own = Object.entries(this.#styles.get(index)?.own ?? {});
    if (own.length > 0)
      this.#setOwnStyle(index, Object.fromEntries(own.filter(([key]) => name !== undefined && key !== name)));
    return own.length > 0;
  }

  /** Call it when some sprite may have a value other than 0 for this property. */
  noteFeatureOf(property: number): void {
    this.#noteFeatures(FEATURE_OF[property] ?? (property === Property.frame ? Feature.anyFrame : 0));
  }

  /** Puts the batch in the draw order, cut round each sprite that is drawn at another z or in another way. */
  refresh(): void {
    if (!this.#misordered) return;
    this.#misordered = false;
    this.#leaveOrder();
    const restyled = [...this.#styles.keys()].filter((index) => !drawnAlike(this.appearanceAt(index), this.appearance));
    let next = 0;
    for (const index of Uint32Array.from(new Set([...restyled, ...this.batch.apartInZ()])).sort()) {
      this.#place(next, index);
      this.#place(index, (next = index + 1), index);
    }
    this.#place(next, this.batch.reach);
  }

  clear(): void {
    const { data, slot } = this.batch;
    for (const [index, { material }] of this.#styles) {
      data.stopOverriding(slot + index, Property.material);
      data.materials.release(material);
    }
    this.#styles.clear();
    this.#leaveOrder();
    data.materials.release(this.#material!);
  }

  reorder(): void {
    this.#misordered = true;
    this.batch.data.batches.touch(this.batch);
  }

  #noteFeatures(features: number): void {
    if (features & ~this.#features) this.reorder();
    this.#features |= features;
  }

  #leaveOrder(): void {
    for (const item of this.#items) this.batch.data.order.remove(item);
    this.#items = [];
  }

  #place(first: number, end: number, index?: number): void {
    if (first === end) return;
    const { data, serial, slot, ring } = this.batch;
    const { frameSet, blend, features } = this.#styles.get(index ?? -1)?.material ?? this.#material!;

    const item = new DrawItem(
      this.batch.zAt(index),
      serial + first / limits.sprites,
      slot + first,
      end - first,
      frameSet,
      blend,
      features | this.#features,
      !ring,
    );
    this.#items.push(data.order.add(item));
  }

  #setOwnStyle(index: number, own: Partial<Appearance>): void {
    const { data, slot } = this.batch;
    const previous = this.#styles.get(index);
    const appearance = { ...this.appearance, ...own };
    if (!drawnAlike(appearance, this.appearanceAt(index))) this.reorder();
    if (Object.keys(own).length > 0 || this.removed.has(index)) {
      const material = this.batch.data.materials.retain(appearance);
      this.#styles.set(index, { own, appearance, material });
      this.#noteFeatures(material.features & Feature.oblong);
      data.override(slot + index, Property.material, plainBinding(this.shownAt(index)));
    } else {
      data.stopOverriding(slot + index, Property.material);
      this.#styles.delete(index);
    }
    if (previous) data.materials.release(previous.material);
  }
}
