import type { Anim, Operand } from '../../anim/anim.js';
import { followChosen } from '../../anim/derived.js';
import { recycle } from '../../anim/each-columns.js';
import type { Clock } from '../../base/clock.js';
import { fail } from '../../base/error.js';
import { valueOf } from '../../compiler/cpu/scalar.js';
import { type Assigned, type Followed, variesBySprite } from '../../compiler/tape/binding.js';
import { fieldOf } from '../../property/fields.js';
import type { Cause } from '../../property/properties.js';
import { labelOf, type Schema } from '../../property/schema.js';
import type { TreeNode } from '../store/hierarchy.js';
import { Property } from '../store/record.js';
import type { RowSprites } from '../store/rows.js';
import type { SceneData } from '../store/scene-data.js';
import type { Appearance } from './appearance.js';
import { BatchBody } from './batch-body.js';
import { BatchFollower } from './batch-property.js';
import { MemberState } from './member-state.js';
import { assignProps, SPRITE_KEYS } from './props.js';
import { type AnimatedState, type Columns, plainZ, SPRITE_SCHEMA } from './sprite-state.js';

const SCHEMA: Schema = { ...SPRITE_SCHEMA, kind: 'batch' };

/** Many sprites with one tape. */
export class BatchState implements AnimatedState {
  readonly isDrawn = true;
  readonly schema = SCHEMA;
  readonly clock: Clock;
  readonly keys = SPRITE_KEYS;
  readonly born: number;
  readonly body: BatchBody;
  handle: object | undefined;
  node: TreeNode | undefined;

  constructor(
    readonly data: SceneData,
    count: number,
    props: unknown,
    readonly rows?: RowSprites,
  ) {
    this.clock = data.clock;
    this.born = data.clock.time;
    this.body = new BatchBody(data, this, SCHEMA, count, undefined, rows);
    this.body.enter(() => assignProps(this, props));
    data.batches.population += rows?.population ?? count;
  }

  get count(): number {
    return this.body.count;
  }

  get reach(): number {
    return this.body.reach;
  }

  get slot(): number {
    return this.body.slot;
  }

  get removed(): boolean {
    return this.body.removed;
  }

  get appearance(): Appearance {
    return this.body.styles.appearance;
  }

  labelOf(property: number): string {
    return labelOf(this.schema, property);
  }

  assigned(property: number): Assigned {
    return this.body.assigned(property);
  }

  read(property: number): number {
    if (variesBySprite(this.assigned(property)))
      fail(
        `${this.labelOf(property)} differs from sprite to sprite, so it is no one number. Read a batch with at(i) or evaluate().`,
      );
    return valueOf(this.assigned(property), this.clock.time);
  }

  snapshot(property: number): Operand {
    return this.body.properties[property].snapshot();
  }

  evaluate(columns: Columns): void {
    this.body.evaluate(columns);
  }

  store(properties: readonly number[], assignments: readonly Assigned[], cause: Cause): void {
    const { body, data } = this;
    data.admit(assignments);
    const replaced = new Set(properties.map((property) => body.properties[property].ownColumn()));
    // Overrides made while an `Animation` ran were later assignments, and outlive it.
    const keepsOverrides = cause !== 'assignment';
    for (const property of properties) {
      const { overrides } = body.properties[property];
      data.waiters.interrupt(body, property, cause === 'finish', (index) => !keepsOverrides || !overrides.has(index));
    }
    body.store(properties, assignments, keepsOverrides);
    for (const column of replaced)
      if (column && !body.properties.some((property) => property.reads(column))) recycle(column);
  }

  memberAt(index: number): MemberState {
    return new MemberState(this.body, index);
  }

  overriddenInZ(): Iterable<number> {
    return this.body.properties[Property.z].overrides.keys();
  }

  plainZ(): number {
    return plainZ(this.assigned(Property.z));
  }

  reorder(): void {
    this.body.styles.reorder();
  }

  restyle(changes: Partial<Appearance>): void {
    this.body.restyle(changes);
  }

  follower(property: number): Anim {
    this.body.properties[property].followed = true;
    return new BatchFollower(this.body.properties[property]);
  }

  followChosen(name: unknown, which: unknown): Anim | Anim[] {
    const { properties, swizzle } = fieldOf(SCHEMA, name);
    const followed = properties.map((property) => this.body.properties[property]);
    const anims = followChosen(followed, which);
    for (const property of followed) property.followed = true;
    return swizzle ? anims : anims[0];
  }

  isFollowed(property: number): boolean {
    return this.body.properties[property].followed;
  }

  decides(property: number, followed: Followed): boolean {
    return this.body.properties[property].is(followed);
  }

  wait(properties: readonly number[], passOverFollowers: boolean): Promise<boolean> {
    const target = { owner: this.body, count: this.count, assigned: (property: number) => this.assigned(property) };
    return this.data.waiters.wait(target, properties, passOverFollowers);
  }

  remove(): void {
    this.data.batches.population -= (this.rows?.population ?? this.count) - this.body.styles.removed.size;
    this.data.lifetimes.delete(this);
    this.body.remove();
  }
}
