import { isFinite32 } from '../../base/check.js';
import type { PropertySource } from '../../property/follower.js';
import { HIDDEN, type Look } from '../../data/looks.js';
import { Need } from '../../data/needs.js';
import { Piece } from '../../data/piece.js';
import { ANIMATED, Property, targetOf } from '../../data/record.js';
import { placeOf, type Single, type Strip } from '../../data/singles.js';
import type { Binding, Held } from '../../tape/binding.js';
import { type Appearance, DEFAULT_APPEARANCE } from './appearance.js';
import { type Home, isOffset, SPRITE_SCHEMA, SpriteHost } from './sprite-host.js';

const FRESH: readonly number[] = [...SPRITE_SCHEMA.defaults, HIDDEN];
/** Every property is guarded, and one more bit is set. */
const REMOVED = -1;

/** A sprite of its own. Its numbers lie in a strip, and each of its anims is a row. */
export class SingleHost extends SpriteHost implements Single {
  readonly slot: number;
  handle: object | undefined = undefined;
  readonly #strip: Strip;
  #look: Look | undefined = undefined;
  #piece: Piece | undefined = undefined;
  /** A bit for each property that takes more than a store to write: it has a row, or something may have to be told. */
  #guarded = (1 << Property.u) | (1 << Property.v);

  constructor(home: Home, props: unknown) {
    super(home);
    this.slot = home.world.takeSlots(1);
    this.#strip = home.world.singles.add(this.slot, this, FRESH);
    try {
      this.set(props);
    } catch (error) {
      this.#leave();
      throw error;
    }
    if (!this.#piece) this.restyle({});
  }

  get serial(): number {
    return this.#piece!.serial;
  }

  override get removed(): boolean {
    return this.#guarded === REMOVED;
  }

  get appearance(): Appearance {
    if (!this.#piece) return DEFAULT_APPEARANCE;
    const { skin, size, anchor } = this.#look!;
    const { z, blend } = this.#piece;
    return { texture: skin.texture, size, anchor, z, blend, visible: this.numberAt(Property.look) !== HIDDEN };
  }

  override holdsPlainNumbers(properties: number): boolean {
    return (this.#guarded & properties) === 0;
  }

  numberAt(property: number): number {
    return this.#strip.values[placeOf(this.slot, property)];
  }

  writeNumber(property: number, value: number): void {
    this.#strip.write(placeOf(this.slot, property), value);
  }

  override tryWriteZ(z: unknown): boolean {
    const piece = this.#piece!;
    if (!isFinite32(z) || !piece.live) return false;
    const moved = piece.z !== z;
    piece.z = z;
    if (moved) this.home.world.order.place(piece);
    return true;
  }

  held(property: number): Held {
    if (this.removed) return 0;
    const value = this.numberAt(property);
    const group = this.#strip.groups?.[placeOf(this.slot, property)];
    return group ? group.bindingAt(value, targetOf(this.slot, property)) : value;
  }

  override sourceOf(property: number): PropertySource {
    this.#guarded |= 1 << property;
    return super.sourceOf(property);
  }

  protected override wait(helds: ReadonlyMap<number, Held>): Promise<boolean> {
    for (const property of helds.keys()) this.#guarded |= 1 << property;
    return super.wait(helds);
  }

  /** The members of a tuple that were bound together become one row. */
  protected store(properties: readonly number[], helds: readonly Held[]): void {
    const { world } = this.home;
    for (let at = 0, count = 1; at < properties.length; at += count) {
      const held = helds[at];
      const target = targetOf(this.slot, properties[at]);
      count = typeof held === 'number' ? 1 : tupleLength(helds, at);
      for (let nth = 0; nth < count; nth++) this.interrupt(properties[at + nth]);
      if (typeof held === 'number') this.#storeNumber(properties[at], held);
      else {
        world.animate(target, helds as Binding[], at, count);
        this.#guarded |= ((1 << count) - 1) << properties[at];
      }
    }
    const piece = this.#piece;
    if (!piece || piece.needs & Need.scroll || !properties.some(isOffset) || !this.hasOffset) return;
    piece.needs |= Need.scroll;
    world.order.restyle(piece);
  }

  #storeNumber(property: number, value: number): void {
    this.home.world.stopAnimating(targetOf(this.slot, property));
    this.writeNumber(property, value);
    if (!this.sources?.[property] && !isOffset(property)) this.#guarded &= ~(1 << property);
  }

  protected restyle(changes: Partial<Appearance>): void {
    const { world } = this.home;
    const before = this.appearance;
    const { z = before.z, blend = before.blend, visible = before.visible } = changes;
    // For these three, undefined is a value: the default.
    const look = world.looks.retain(
      'texture' in changes ? changes.texture : before.texture,
      'size' in changes ? changes.size : before.size,
      'anchor' in changes ? changes.anchor : before.anchor,
      blend === 'add',
    );
    if (this.#look) world.looks.release(this.#look);
    this.#look = look;
    this.writeNumber(Property.look, visible ? look.id : HIDDEN);
    const { skin } = look;
    const needs = look.needs | (this.hasOffset ? Need.scroll : 0);
    const piece = (this.#piece ??= world.order.place(new Piece(z, world.serial++, this.slot, 1, skin, blend, needs)));
    this.tryWriteZ(z);
    if (piece.skin === skin && piece.blend === blend) return;
    piece.skin = skin;
    piece.blend = blend;
    piece.needs = needs;
    world.order.restyle(piece);
  }

  remove(): void {
    const { world } = this.home;
    this.freezeSources();
    this.interrupt();
    this.#leave();
    world.order.remove(this.#piece!);
    world.looks.release(this.#look!);
  }

  #leave(): void {
    const { world } = this.home;
    for (let property = 0; property < ANIMATED; property++)
      if (this.#guarded & (1 << property)) world.stopAnimating(targetOf(this.slot, property));
    this.#guarded = REMOVED;
    world.singles.remove(this.slot);
    world.giveSlots(this.slot, 1);
  }
}

function tupleLength(helds: readonly Held[], first: number): number {
  const { params } = helds[first] as Binding;
  let end = first + 1;
  while (end < helds.length && typeof helds[end] === 'object' && (helds[end] as Binding).params === params) end++;
  return end - first;
}
