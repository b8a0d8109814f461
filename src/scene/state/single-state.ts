// The storage behind a single sprite or a container. A property is either a number in the sprite's strip or a channel, never both.
import type { Anim } from '../../anim/anim.js';
import type { Clock } from '../../base/clock.js';
import { valueOf } from '../../compiler/cpu/scalar.js';
import type { Assigned, Binding, Followed } from '../../compiler/tape/binding.js';
import { Follower, freezeSources, PropertySource } from '../../property/follower.js';
import type { Cause } from '../../property/properties.js';
import { labelOf, type Schema } from '../../property/schema.js';
import { DrawItem } from '../store/draw-item.js';
import { Feature, FEATURE_OF } from '../store/features.js';
import type { TreeNode } from '../store/hierarchy.js';
import { CONTAINER, HIDDEN, type Material } from '../store/materials.js';
import { ANIMATED, Property, targetOf } from '../store/record.js';
import type { SceneData } from '../store/scene-data.js';
import { placeOf, type Single, type Strip } from '../store/singles.js';
import { type Appearance, DEFAULT_APPEARANCE } from './appearance.js';
import { assignProps, SPRITE_KEYS } from './props.js';
import {
  type AnimatedState,
  type Columns,
  evaluateOne,
  featuresInUse,
  plainZ,
  SCREEN_SCHEMA,
  SPRITE_SCHEMA,
} from './sprite-state.js';

const FRESH: readonly number[] = [...SPRITE_SCHEMA.defaults, CONTAINER];
/** Every property is guarded, and one more bit is set. */
const REMOVED = -1;

/** A sprite of its own, or a container, which has no draw item. Its numbers lie in a strip, and each of its anims is a channel. */
export class SingleState implements AnimatedState, Single {
  readonly slot: number;
  handle: object | undefined = undefined;
  readonly born: number;
  readonly #strip: Strip;
  #node: TreeNode | undefined = undefined;
  #material: Material | undefined = undefined;
  #item: DrawItem | undefined = undefined;
  /** By property. Made only for those that something has asked to follow. */
  #sources: (PropertySource | undefined)[] | undefined = undefined;
  /** A bit for each property that takes more than a store to write: it has a channel, or something may have to be told. */
  guarded = (1 << Property.u) | (1 << Property.v) | (1 << Property.flash);

  constructor(
    readonly data: SceneData,
    readonly schema: Schema,
    props: unknown,
  ) {
    this.born = data.clock.time;
    this.slot = data.takeSlots(1);
    this.#strip = data.singles.add(this.slot, this, FRESH);
    try {
      assignProps(this, props);
    } catch (error) {
      this.#leave();
      throw error;
    }
    if (schema !== SPRITE_SCHEMA) data.containers++;
    if (!this.#item) this.restyle({});
  }

  get keys(): readonly string[] {
    return this.schema === SPRITE_SCHEMA
      ? SPRITE_KEYS
      : this.schema === SCREEN_SCHEMA
        ? ['visible']
        : ['visible', 'parent', 'life'];
  }

  get node(): TreeNode | undefined {
    return this.#node;
  }

  set node(node: TreeNode | undefined) {
    this.#node = node;
    this.guarded |= 1 << Property.z;
  }

  get clock(): Clock {
    return this.data.clock;
  }

  get serial(): number {
    return this.#item!.serial;
  }

  get removed(): boolean {
    return this.guarded === REMOVED;
  }

  get appearance(): Appearance {
    const visible = this.numberAt(Property.material) !== HIDDEN;
    if (!this.#item) return visible ? DEFAULT_APPEARANCE : { ...DEFAULT_APPEARANCE, visible };
    const { texture, size, anchor, blend, sizeUnits, rotUnits, asLine } = this.#material!;
    return { texture, size, anchor, blend, sizeUnits, rotUnits, asLine, visible };
  }

  labelOf(property: number): string {
    return labelOf(this.schema, property);
  }

  numberAt(property: number): number {
    return this.#strip.values[placeOf(this.slot, property)];
  }

  writeNumber(property: number, value: number): void {
    this.#strip.write(placeOf(this.slot, property), value);
  }

  /** For a z that is a plain number already, on a sprite with no parent and no children. */
  writeZ(z: number): void {
    this.writeNumber(Property.z, z);
    this.data.order.setZ(this.#item!, z);
  }

  plainZ(): number {
    return plainZ(this.assigned(Property.z));
  }

  reorder(): void {
    if (this.#item) this.data.order.setZ(this.#item, this.#totalZ);
  }

  get #totalZ(): number {
    return this.plainZ() + (this.#node?.inheritedZ ?? 0);
  }

  assigned(property: number): Assigned {
    if (this.removed) return 0;
    const value = this.numberAt(property);
    const group = this.#strip.groups?.[placeOf(this.slot, property)];
    return group ? group.bindingAt(value, targetOf(this.slot, property)) : value;
  }

  read(property: number): number {
    return valueOf(this.assigned(property), this.clock.time);
  }

  snapshot(property: number): number {
    return this.read(property);
  }

  evaluate(columns: Columns): void {
    evaluateOne(this, columns);
  }

  follower(property: number): Anim {
    this.guarded |= 1 << property;
    return new Follower(((this.#sources ??= [])[property] ??= new PropertySource(this, property)));
  }

  isFollowed(property: number): boolean {
    return this.#sources?.[property] !== undefined;
  }

  decides(property: number, followed: Followed): boolean {
    return this.#sources?.[property] === followed;
  }

  wait(properties: readonly number[], passOverFollowers: boolean): Promise<boolean> {
    for (const property of properties) this.guarded |= 1 << property;
    const target = { owner: this, count: 1, assigned: (property: number) => this.assigned(property) };
    return this.data.waiters.wait(target, properties, passOverFollowers);
  }

  /** The members of a tuple that were bound together become one channel. */
  store(properties: readonly number[], assignments: readonly Assigned[], cause: Cause): void {
    const { data } = this;
    data.admit(assignments);
    for (let at = 0, count = 1; at < properties.length; at += count) {
      const assigned = assignments[at];
      const target = targetOf(this.slot, properties[at]);
      count = typeof assigned === 'number' ? 1 : tupleLength(assignments, at);
      for (let nth = 0; nth < count; nth++) data.waiters.interrupt(this, properties[at + nth], cause === 'finish');
      if (typeof assigned === 'number') this.#storeNumber(properties[at], assigned);
      else {
        data.animate(target, assignments as Binding[], at, count);
        this.guarded |= ((1 << count) - 1) << properties[at];
      }
    }
    if (this.#sources) for (const property of properties) this.#sources[property]?.changed();
    const item = this.#item;
    if (properties.includes(Property.z)) {
      this.reorder();
      data.hierarchy.zChanged(this);
    }
    if (!item || !properties.some((property) => FEATURE_OF[property]) || !(featuresInUse(this) & ~item.features))
      return;
    item.features |= featuresInUse(this);
    data.order.restyle(item);
  }

  #storeNumber(property: number, value: number): void {
    this.data.stopAnimating(targetOf(this.slot, property));
    this.writeNumber(property, value);
    const watched = this.#sources?.[property] ?? (property === Property.z && this.#node);
    if (!watched && !FEATURE_OF[property]) this.guarded &= ~(1 << property);
  }

  restyle(changes: Partial<Appearance>): void {
    const { data } = this;
    const appearance = { ...this.appearance, ...changes };
    const { blend, visible } = appearance;
    if (this.schema !== SPRITE_SCHEMA)
      return this.writeNumber(
        Property.material,
        !visible ? HIDDEN : this.schema === SCREEN_SCHEMA ? -CONTAINER : CONTAINER,
      );
    const material = data.materials.retain(appearance);
    if (this.#material) data.materials.release(this.#material);
    this.#material = material;
    this.writeNumber(Property.material, visible ? material.id : HIDDEN);
    const { frameSet } = material;
    const features = material.features | Feature.anyFrame | featuresInUse(this);
    const item = (this.#item ??= data.order.add(
      new DrawItem(this.#totalZ, data.serial++, this.slot, 1, frameSet, blend, features),
    ));
    if (item.frameSet === frameSet && item.blend === blend && !(features & ~item.features)) return;
    item.frameSet = frameSet;
    item.blend = blend;
    item.features = features;
    data.order.restyle(item);
  }

  remove(): void {
    const { data } = this;
    if (this.#sources) freezeSources(this.#sources);
    data.waiters.interrupt(this);
    data.lifetimes.delete(this);
    if (this.#node) data.hierarchy.remove(this);
    this.#leave();
    if (this.#item) {
      data.order.remove(this.#item);
      data.materials.release(this.#material!);
    } else data.containers--;
  }

  #leave(): void {
    const { data } = this;
    for (let property = 0; property < ANIMATED; property++)
      if (this.guarded & (1 << property)) data.stopAnimating(targetOf(this.slot, property));
    this.guarded = REMOVED;
    data.singles.remove(this.slot);
    data.giveSlots(this.slot, 1);
  }
}

function tupleLength(assignments: readonly Assigned[], first: number): number {
  const { params } = assignments[first] as Binding;
  let end = first + 1;
  while (
    end < assignments.length &&
    typeof assignments[end] === 'object' &&
    (assignments[end] as Binding).params === params
  )
    end++;
  return end - first;
}
