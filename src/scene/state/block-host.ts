import { fail } from '../../base/error.js';
import type { BatchData, BatchPlan, ParticleRing } from '../../data/batch.js';
import { Feature } from '../../data/features.js';
import { DrawItem } from '../../data/draw-item.js';
import { Fuser, upstreamOf } from '../../data/fuse.js';
import { HIDDEN, type Material } from '../../data/materials.js';
import { Property, STORED } from '../../data/record.js';
import type { Assigned } from '../../tape/binding.js';
import { type Reg, Trait } from '../../tape/shape.js';
import { type Appearance, DEFAULT_APPEARANCE } from './appearance.js';
import { ALL_PROPERTIES, type Home, SpriteHost } from './sprite-host.js';

/** What batches and emitters share: consecutive slots, and one tape for all their properties. */
export abstract class FusedHost extends SpriteHost implements BatchData {
  appearance = DEFAULT_APPEARANCE;
  slot = -1;
  serial = -1;
  protected material: Material | undefined;
  readonly #count: number;
  #plan: BatchPlan | undefined;
  readonly #versions = Array<number>(STORED).fill(0);
  #stale = true;
  #items: DrawItem[] = [];
  #misordered = true;
  #removed = false;
  /** True once any of its sprites has had a texture offset. */
  #scrolls = false;

  constructor(home: Home, count: number) {
    super(home);
    this.#count = count;
  }

  abstract restsAt(): number;
  protected abstract items(): DrawItem[];
  protected abstract storeOne(property: number, assigned: Assigned): void;

  protected store(properties: readonly number[], assignments: readonly Assigned[]): void {
    properties.forEach((property, at) => this.storeOne(property, assignments[at]));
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
    const { data } = this.home;
    this.slot = data.takeSlots(this.count);
    this.serial = data.serial++;
    data.batches.add(this);
    this.restyle({});
  }

  override read(property: number): number {
    const assigned = this.assigned(property);
    if (typeof assigned !== 'number' && assigned.program.traits & Trait.sprite) this.failToRead(property);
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
    const { materials } = this.home.data;
    const material = materials.retain(
      appearance.texture,
      appearance.size,
      appearance.anchor,
      appearance.blend === 'add',
    );
    if (
      material.frameSet !== this.material?.frameSet ||
      previous.z !== appearance.z ||
      previous.blend !== appearance.blend
    )
      this.reorder();
    if (this.material) materials.release(this.material);
    this.material = material;
    this.replan(Property.material);
  }

  protected noteScrolling(): void {
    if (!this.#scrolls) this.reorder();
    this.#scrolls = true;
  }

  /** Some of its sprites, all with this look's frame set. */
  item(first: number, count: number, { z, blend }: Appearance, { frameSet, features }: Material): DrawItem {
    return new DrawItem(
      z,
      this.serial,
      this.slot + first,
      count,
      frameSet,
      blend,
      features | (this.#scrolls ? Feature.scroll : 0),
      this.ring,
    );
  }

  reorder(): void {
    this.#misordered = true;
    this.home.data.batches.touch(this);
  }

  protected replan(property: number): void {
    this.#versions[property]++;
    this.#stale = true;
    this.home.data.batches.touch(this);
  }

  protected assignments(): Assigned[] {
    return ALL_PROPERTIES.map((property) => this.assigned(property));
  }

  /** One instruction for each stored property, the look last. */
  protected roots(fuser: Fuser): Reg[] {
    const animated = this.assignments().map((assigned, property) => fuser.stored(property, assigned));
    return [...animated, fuser.tape.param(this.appearance.visible ? this.material!.id : HIDDEN)];
  }

  plan(): BatchPlan {
    const previous = this.#plan;
    if (previous && !this.#stale && previous.upstream.every(([followed, version]) => followed.version === version))
      return previous;
    const fuser = new Fuser(this.clock);
    const roots = this.roots(fuser);
    const upstream = Array.from(
      upstreamOf(this.assignments()).keys(),
      (followed) => [followed, followed.version] as const,
    );
    const { tables } = this.home.data;
    this.#plan = { tape: fuser.tape.finish(), roots, versions: [...this.#versions], upstream };
    this.#stale = false;
    tables.retain(this.#plan.tape.inputs);
    if (previous) tables.release(previous.tape.inputs);
    return this.#plan;
  }

  refresh(): boolean {
    if (!this.#misordered) return false;
    const { order } = this.home.data;
    for (const item of this.#items) order.remove(item);
    this.#items = this.items().filter(({ count }) => count > 0);
    for (const item of this.#items) order.place(item);
    this.#misordered = false;
    return false;
  }

  remove(): void {
    const { data } = this.home;
    this.#removed = true;
    for (const item of this.#items) data.order.remove(item);
    if (this.#plan) data.tables.release(this.#plan.tape.inputs);
    this.#plan = undefined;
    data.materials.release(this.material!);
    data.batches.delete(this);
    data.giveSlots(this.slot, this.count);
  }
}
