// The plain properties that single sprites of a batch have been given.
import type { Piece } from '../../data/piece.js';
import { HIDDEN, type Look } from '../../data/looks.js';
import { Property } from '../../data/record.js';
import { plainBinding } from '../../tape/builder.js';
import type { Appearance } from './appearance.js';
import type { BlockHost } from './block-host.js';

interface Style {
  readonly own: Partial<Appearance>;
  readonly appearance: Appearance;
  readonly look: Look;
}

export class BatchStyles {
  readonly removed = new Set<number>();
  readonly #styles = new Map<number, Style>();

  constructor(readonly batch: BlockHost) {}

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
    const { world } = batch.home;
    const previous = this.#styles.get(index);
    const before = this.appearanceAt(index);
    const appearance = { ...batch.appearance, ...own };
    if (appearance.z !== before.z || appearance.texture !== before.texture || appearance.blend !== before.blend)
      batch.reorder();
    if (Object.keys(own).length > 0 || this.removed.has(index)) {
      const look = world.looks.retain(
        appearance.texture,
        appearance.size,
        appearance.anchor,
        appearance.blend === 'add',
      );
      const shown = appearance.visible && !this.removed.has(index) ? look.id : HIDDEN;
      world.override(batch.slot + index, Property.look, plainBinding(shown));
      this.#styles.set(index, { own, appearance, look });
    } else {
      world.stopOverriding(batch.slot + index, Property.look);
      this.#styles.delete(index);
    }
    if (previous) world.looks.release(previous.look);
  }

  /** The batch in pieces, cut round each sprite that is drawn at another z or in another way. */
  pieces(common: Look): Piece[] {
    const { batch } = this;
    const { z, blend } = batch.appearance;
    const apart = [...this.#styles].filter(
      ([, { appearance, look }]) => appearance.z !== z || appearance.blend !== blend || look.skin !== common.skin,
    );
    const pieces: Piece[] = [];
    let next = 0;
    for (const [index, { appearance, look }] of apart.sort(([a], [b]) => a - b)) {
      pieces.push(batch.piece(next, index - next, batch.appearance, common));
      pieces.push(batch.piece(index, 1, appearance, look));
      next = index + 1;
    }
    pieces.push(batch.piece(next, batch.count - next, batch.appearance, common));
    return pieces;
  }

  clear(): void {
    const { world } = this.batch.home;
    for (const [index, { look }] of this.#styles) {
      world.stopOverriding(this.batch.slot + index, Property.look);
      world.looks.release(look);
    }
    this.#styles.clear();
  }
}
