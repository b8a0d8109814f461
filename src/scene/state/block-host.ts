import { fail } from '../../base/error.js';
import type { Block, BlockPlan, ParticleRing } from '../../data/block.js';
import { Need } from '../../data/needs.js';
import { Piece } from '../../data/piece.js';
import { Fuser, peersOf } from '../../data/fuse.js';
import { HIDDEN, type Look } from '../../data/looks.js';
import { Property, STORED } from '../../data/record.js';
import type { Held } from '../../tape/binding.js';
import { type Reg, Trait } from '../../tape/shape.js';
import { type Appearance, DEFAULT_APPEARANCE } from './appearance.js';
import { ALL_PROPERTIES, type Home, SpriteHost } from './sprite-host.js';

/** What batches and emitters share: consecutive slots, and one tape for all their properties. */
export abstract class BlockHost extends SpriteHost implements Block {
  appearance = DEFAULT_APPEARANCE;
  slot = -1;
  serial = -1;
  protected look: Look | undefined;
  readonly #count: number;
  #plan: BlockPlan | undefined;
  readonly #versions = Array<number>(STORED).fill(0);
  #stale = true;
  #pieces: Piece[] = [];
  #misordered = true;
  #removed = false;
  /** True once any of its sprites has had a texture offset. */
  #scrolls = false;

  constructor(home: Home, count: number) {
    super(home);
    this.#count = count;
  }

  abstract restsAt(): number;
  protected abstract pieces(): Piece[];
  protected abstract storeOne(property: number, held: Held): void;

  protected store(properties: readonly number[], helds: readonly Held[]): void {
    properties.forEach((property, at) => this.storeOne(property, helds[at]));
    if (this.hasOffset) this.noteScrolling();
  }

  override get count(): number {
    return this.#count;
  }

  get ring(): ParticleRing | undefined {
    return undefined;
  }

  override get removed(): boolean {
    return this.#removed;
  }

  /** Joins the scene, once everything that it was given has been accepted. */
  protected enter(): void {
    const { world } = this.home;
    this.slot = world.takeSlots(this.count);
    this.serial = world.serial++;
    world.blocks.add(this);
    this.restyle({});
  }

  override read(property: number): number {
    const held = this.held(property);
    if (typeof held !== 'number' && held.program.traits & Trait.sprite) this.failToRead(property);
    return super.read(property);
  }

  protected failToRead(property: number): never {
    fail(
      `${this.labelOf(property)} differs from sprite to sprite, so it is no one number. Read a batch with at(i) or evaluate().`,
    );
  }

  protected restyle(changes: Partial<Appearance>): void {
    const previous = this.appearance;
    const appearance = (this.appearance = { ...previous, ...changes });
    if (this.slot < 0) return;
    const { looks } = this.home.world;
    const look = looks.retain(appearance.texture, appearance.size, appearance.anchor, appearance.blend === 'add');
    if (look.skin !== this.look?.skin || previous.z !== appearance.z || previous.blend !== appearance.blend)
      this.reorder();
    if (this.look) looks.release(this.look);
    this.look = look;
    this.replan(Property.look);
  }

  protected noteScrolling(): void {
    if (!this.#scrolls) this.reorder();
    this.#scrolls = true;
  }

  /** Some of its sprites, all with this look's skin. */
  piece(first: number, count: number, { z, blend }: Appearance, { skin, needs }: Look): Piece {
    return new Piece(
      z,
      this.serial,
      this.slot + first,
      count,
      skin,
      blend,
      needs | (this.#scrolls ? Need.scroll : 0),
      this.ring,
    );
  }

  reorder(): void {
    this.#misordered = true;
    this.home.world.blocks.touch(this);
  }

  protected replan(property: number): void {
    this.#versions[property]++;
    this.#stale = true;
    this.home.world.blocks.touch(this);
  }

  protected helds(): Held[] {
    return ALL_PROPERTIES.map((property) => this.held(property));
  }

  /** One instruction for each stored property, the look last. */
  protected roots(fuser: Fuser): Reg[] {
    const animated = this.helds().map((held, property) => fuser.stored(property, held));
    return [...animated, fuser.tape.param(this.appearance.visible ? this.look!.id : HIDDEN)];
  }

  plan(): BlockPlan {
    const previous = this.#plan;
    if (previous && !this.#stale && previous.peers.every(([peer, version]) => peer.version === version))
      return previous;
    const fuser = new Fuser(this.clock);
    const roots = this.roots(fuser);
    const peers = Array.from(peersOf(this.helds()).keys(), (peer) => [peer, peer.version] as const);
    const { tables } = this.home.world;
    this.#plan = { tape: fuser.tape.finish(), roots, versions: [...this.#versions], peers };
    this.#stale = false;
    tables.retain(this.#plan.tape.inputs);
    if (previous) tables.release(previous.tape.inputs);
    return this.#plan;
  }

  refresh(): boolean {
    if (!this.#misordered) return false;
    const { order } = this.home.world;
    for (const piece of this.#pieces) order.remove(piece);
    this.#pieces = this.pieces().filter(({ count }) => count > 0);
    for (const piece of this.#pieces) order.place(piece);
    this.#misordered = false;
    return false;
  }

  remove(): void {
    const { world } = this.home;
    this.#removed = true;
    for (const piece of this.#pieces) world.order.remove(piece);
    if (this.#plan) world.tables.release(this.#plan.tape.inputs);
    this.#plan = undefined;
    world.looks.release(this.look!);
    world.blocks.delete(this);
    world.giveSlots(this.slot, this.count);
  }
}
