// The plain properties that single sprites of a batch have been given.
import type { DrawItem } from '../../data/draw-item.js';
import { HIDDEN, type Material } from '../../data/materials.js';
import { Property } from '../../data/record.js';
import { plainBinding } from '../../tape/builder.js';
import type { Appearance } from './appearance.js';
import type { FusedHost } from './block-host.js';

interface Style {
  readonly own: Partial<Appearance>;
  readonly appearance: Appearance;
  readonly material: Material;
}

export class BatchStyles {
  readonly removed = new Set<number>();
  readonly #styles = new Map<number, Style>();

  constructor(readonly batch: FusedHost) {}

  appearanceAt(index: number): Appearance {
    return this.#styles.get(index)?.appearance ?? this.batch.appearance;
  }

  override(index: number, changes: Partial<Appearance>): void {
    this.#dress(index, { ...this.#styles.get(index)?.own, ...changes });
  }

  /** The batch was given these properties, which sets them for all its sprites. */
  yieldTo(changes: Partial<Appearance>): void {
    for (const [index, { own }] of this.#styles) {
      this.#dress(index, Object.fromEntries(Object.entries(own).filter(([name]) => !(name in changes))));
    }
  }

  #dress(index: number, own: Partial<Appearance>): void {
    const { batch } = this;
    const { data } = batch.home;
    const previous = this.#styles.get(index);
    const before = this.appearanceAt(index);
    const appearance = { ...batch.appearance, ...own };
    if (appearance.z !== before.z || appearance.texture !== before.texture || appearance.blend !== before.blend)
      batch.reorder();
    if (Object.keys(own).length > 0 || this.removed.has(index)) {
      const material = data.materials.retain(
        appearance.texture,
        appearance.size,
        appearance.anchor,
        appearance.blend === 'add',
      );
      const shown = appearance.visible && !this.removed.has(index) ? material.id : HIDDEN;
      data.override(batch.slot + index, Property.material, plainBinding(shown));
      this.#styles.set(index, { own, appearance, material });
    } else {
      data.stopOverriding(batch.slot + index, Property.material);
      this.#styles.delete(index);
    }
    if (previous) data.materials.release(previous.material);
  }

  /** The batch in items, cut round each sprite that is drawn at another z or in another way. */
  items(common: Material): DrawItem[] {
    const { batch } = this;
    const { z, blend } = batch.appearance;
    const apart = [...this.#styles].filter(
      ([, { appearance, material }]) =>
        appearance.z !== z || appearance.blend !== blend || material.frameSet !== common.frameSet,
    );
    const items: DrawItem[] = [];
    let next = 0;
    for (const [index, { appearance, material }] of apart.sort(([a], [b]) => a - b)) {
      items.push(batch.item(next, index - next, batch.appearance, common));
      items.push(batch.item(index, 1, appearance, material));
      next = index + 1;
    }
    items.push(batch.item(next, batch.count - next, batch.appearance, common));
    return items;
  }

  clear(): void {
    const { data } = this.batch.home;
    for (const [index, { material }] of this.#styles) {
      data.stopOverriding(this.batch.slot + index, Property.material);
      data.materials.release(material);
    }
    this.#styles.clear();
  }
}
