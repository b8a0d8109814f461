import { Piece } from '../plan/piece.js';
import { HIDDEN, type Look } from '../plan/looks.js';
import { ANIMATED, Property, WHOLE_SPRITE } from '../plan/record.js';
import { Stage } from '../plan/rows.js';
import type { Single } from '../plan/world.js';
import type { Held } from '../tape/binding.js';
import { type Appearance, DEFAULT_APPEARANCE } from './appearance.js';
import { type Home, isOffset, SPRITE_SCHEMA, SpriteHost } from './sprite-host.js';

const FRESH: readonly Held[] = [...SPRITE_SCHEMA.defaults, HIDDEN];

/** A sprite of its own. Its numbers are patched into its record, and each of its anims is a row. */
export class SingleHost extends SpriteHost implements Single {
  readonly values = FRESH.slice();
  appearance = DEFAULT_APPEARANCE;
  slot = -1;
  /** The object that users hold, for picking. */
  handle: object | undefined = undefined;
  #look: Look | undefined;
  #piece: Piece | undefined;

  /** The scene is touched only once all of `props` has been accepted. */
  constructor(home: Home, props: unknown) {
    super(home);
    this.set(props);
    const { world } = home;
    this.slot = world.takeSlots(1);
    world.singles.set(this.slot, this);
    world.noteConstant(this.slot, WHOLE_SPRITE);
    for (let property = 0; property < ANIMATED; property++) {
      const held = this.values[property];
      if (typeof held !== 'number') this.values[property] = world.addRow(held, this.slot, property, Stage.sprite);
    }
    this.#dress(world.serial++);
  }

  get serial(): number {
    return this.#piece!.serial;
  }

  override get removed(): boolean {
    return this.#piece?.live === false;
  }

  held(property: number): Held {
    return this.values[property];
  }

  protected store(property: number, held: Held): void {
    const { world } = this.home;
    const previous = this.values[property];
    this.values[property] = held;
    if (this.slot < 0) return;
    this.interrupt(property);
    if (typeof held !== 'number') {
      this.values[property] = world.addRow(held, this.slot, property, Stage.sprite, previous);
    } else if (held !== previous) {
      world.removeRow(previous);
      world.noteConstant(this.slot, property);
    }
    if (isOffset(property)) this.noteScrolling(this.#look!);
  }

  protected restyle(appearance: Appearance): void {
    this.appearance = appearance;
    if (this.slot < 0) return;
    const look = this.values[Property.look];
    this.#dress(this.serial);
    if (look !== this.values[Property.look]) this.home.world.noteConstant(this.slot, Property.look);
  }

  #dress(serial: number): void {
    const { looks, order } = this.home.world;
    const { texture, size, anchor, z, blend, visible } = this.appearance;
    const look = looks.retain(texture, size, anchor);
    if (this.#look) looks.release(this.#look);
    this.#look = look;
    this.values[Property.look] = visible ? look.id : HIDDEN;
    this.noteScrolling(look);
    const piece = this.#piece;
    if (piece?.z === z && piece.skin === look.skin && piece.blend === blend) return;
    if (piece) order.remove(piece);
    this.#piece = order.place(new Piece(z, serial, this.slot, 1, look.skin, blend));
  }

  remove(): void {
    const { world } = this.home;
    this.freezeSources();
    this.interrupt();
    for (const held of this.values) world.removeRow(held);
    this.values.fill(0);
    world.order.remove(this.#piece!);
    world.looks.release(this.#look!);
    world.singles.delete(this.slot);
    world.giveSlots(this.slot, 1);
  }
}
