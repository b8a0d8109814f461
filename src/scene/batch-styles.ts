// The plain properties that single sprites of a batch have been given.
import { Piece } from '../plan/piece.js';
import { HIDDEN, type Look } from '../plan/looks.js';
import { Property } from '../plan/record.js';
import { type Row, Stage } from '../plan/rows.js';
import { plainBinding } from '../tape/builder.js';
import type { Appearance, PlainName } from './appearance.js';
import type { BlockHost } from './block-host.js';

interface Style {
  readonly own: Partial<Appearance>;
  readonly appearance: Appearance;
  readonly look: Look;
  readonly row: Row;
}

export class BatchStyles {
  readonly removed = new Set<number>();
  readonly #styles = new Map<number, Style>();

  constructor(readonly batch: BlockHost) {}

  appearanceAt(index: number): Appearance {
    return this.#styles.get(index)?.appearance ?? this.batch.appearance;
  }

  lookAt(index: number): Look | undefined {
    return this.#styles.get(index)?.look;
  }

  looks(): Look[] {
    return Array.from(this.#styles.values(), ({ look }) => look);
  }

  override(index: number, appearance: Appearance, changed: readonly PlainName[]): void {
    const own = Object.fromEntries(changed.map((name) => [name, appearance[name]]));
    this.#dress(index, { ...this.#styles.get(index)?.own, ...own });
  }

  /** The batch was given these properties, which sets them for all its sprites. */
  yieldTo(changed: readonly PlainName[]): void {
    for (const [index, { own }] of this.#styles) {
      this.#dress(
        index,
        Object.fromEntries(Object.entries(own).filter(([name]) => !changed.includes(name as PlainName))),
      );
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
      const look = world.looks.retain(appearance.texture, appearance.size, appearance.anchor);
      const shown = appearance.visible && !this.removed.has(index) ? look.id : HIDDEN;
      const row = world.addRow(plainBinding(shown), batch.slot + index, Property.look, Stage.override, previous?.row);
      this.#styles.set(index, { own, appearance, look, row });
    } else {
      world.removeRow(previous?.row);
      this.#styles.delete(index);
    }
    if (previous) world.looks.release(previous.look);
  }

  /** The batch in pieces, cut round each sprite that is drawn at another z or in another way. */
  pieces({ skin }: Look): Piece[] {
    const {
      slot,
      serial,
      count,
      appearance: { z, blend },
    } = this.batch;
    const apart = [...this.#styles].filter(
      ([, { appearance, look }]) => appearance.z !== z || appearance.blend !== blend || look.skin !== skin,
    );
    const pieces: Piece[] = [];
    let next = 0;
    for (const [index, { appearance, look }] of apart.sort(([a], [b]) => a - b)) {
      pieces.push(new Piece(z, serial, slot + next, index - next, skin, blend));
      pieces.push(new Piece(appearance.z, serial, slot + index, 1, look.skin, appearance.blend));
      next = index + 1;
    }
    pieces.push(new Piece(z, serial, slot + next, count - next, skin, blend));
    return pieces;
  }

  clear(): void {
    const { world } = this.batch.home;
    for (const { row, look } of this.#styles.values()) {
      world.removeRow(row);
      world.looks.release(look);
    }
    this.#styles.clear();
  }
}
