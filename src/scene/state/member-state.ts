// One sprite of a batch, as `at(i)` gives it. It stores nothing itself: what is assigned to it becomes an override in the batch.
import type { Anim } from '../../anim/anim.js';
import type { Clock } from '../../base/clock.js';
import { revision } from '../../base/revision.js';
import { readSprite } from '../../compiler/cpu/scalar.js';
import { headings, remainsOf } from '../../compiler/link/linker.js';
import type { Assigned, Followed } from '../../compiler/tape/binding.js';
import { refuseCycle } from '../../property/cycles.js';
import { fieldOf } from '../../property/fields.js';
import { Follower } from '../../property/follower.js';
import type { Cause } from '../../property/properties.js';
import type { Schema } from '../../property/schema.js';
import { type NodeOwner, parentOf, type TreeNode } from '../store/hierarchy.js';
import { Property } from '../store/record.js';
import type { SceneData } from '../store/scene-data.js';
import { type Appearance, PLAIN_NAMES } from './appearance.js';
import type { BatchBody } from './batch-body.js';
import {
  ALL_PROPERTIES,
  type AnimatedState,
  type Columns,
  evaluateOne,
  plainZ,
  SPRITE_SCHEMA,
} from './sprite-state.js';

const KEYS = [...PLAIN_NAMES, 'parent'];

/** One sprite of a batch. It keeps nothing itself: reads and overrides go to the batch's body. */
export class MemberState implements AnimatedState {
  /** No number can be written with a plain store. */
  readonly guarded = -1;

  readonly #isSameRow: ((index: number) => boolean) | undefined;

  constructor(
    readonly body: BatchBody,
    readonly index: number,
  ) {
    this.#isSameRow = body.rows?.watch();
  }

  /** True if it stood for a dataset's row, and another has its place now. */
  get isReplaced(): boolean {
    return this.#isSameRow?.(this.index) === false;
  }

  get schema(): Schema {
    return SPRITE_SCHEMA;
  }

  get keys(): readonly string[] {
    return KEYS;
  }

  get batch(): NodeOwner {
    return this.body.owner;
  }

  get node(): TreeNode | undefined {
    return this.batch.node?.members?.get(this.index);
  }

  get handle(): object {
    return (this.batch.handle as { at(index: number): object }).at(this.index);
  }

  get data(): SceneData {
    return this.body.data;
  }

  get clock(): Clock {
    return this.data.clock;
  }

  get slot(): number {
    return this.body.slot + this.index;
  }

  get appearance(): Appearance {
    return this.body.styles.appearanceAt(this.index);
  }

  get removed(): boolean {
    const { body, index } = this;
    return body.removed || body.styles.removed.has(index) || body.rows?.isFree(index) === true || this.isReplaced;
  }

  labelOf(property: number): string {
    return `batch.at(${this.index}).${this.schema.names[property]}`;
  }

  /** The batch's own anim needs this sprite's index to be read; `read` and `wait` see to that. */
  assigned(property: number): Assigned {
    return this.body.properties[property].overrides.get(this.index) ?? this.body.assigned(property);
  }

  read(property: number): number {
    return readSprite(this.body.properties[property], this.index);
  }

  snapshot(property: number): number {
    return this.read(property);
  }

  evaluate(columns: Columns): void {
    evaluateOne(this, columns);
  }

  store(properties: readonly number[], assignments: readonly Assigned[], cause: Cause): void {
    this.data.admit(assignments);
    for (const property of properties) this.#interrupt(property, cause === 'finish');
    this.body.override(this.index, properties, assignments);
    if (properties.includes(Property.z)) this.data.hierarchy.zChanged(this);
  }

  /** Ends its override of one field, or all of them. */
  reset(name: unknown): void {
    const { body, index, data } = this;
    const all = name === undefined;
    const named = all
      ? ALL_PROPERTIES
      : KEYS.includes(name as string)
        ? []
        : fieldOf(this.schema, name, KEYS).properties;
    const properties = named.filter((property) => body.properties[property].overrides.has(index));
    refuseCycle(
      this,
      properties,
      properties.map((property) => body.properties[property].projected(index)),
    );
    if ((all || name === 'parent') && this.node?.overridden) {
      const above = parentOf(this.batch);
      const parent = above?.memberAt?.(index) ?? above;
      data.hierarchy.check(this, parent);
      data.hierarchy.setParent(this, parent, false);
    }
    for (const property of properties) this.#interrupt(property);
    body.override(index, properties, []);
    revision.count++;
    data.hierarchy.zChanged(this);
    body.endStyle(index, name as string | undefined);
  }

  plainZ(): number {
    return plainZ(this.assigned(Property.z));
  }

  reorder(): void {
    this.body.styles.reorder();
  }

  restyle(changes: Partial<Appearance>): void {
    this.body.styles.override(this.index, changes);
  }

  follower(property: number): Anim {
    return new Follower(this.body.properties[property].sourceAt(this.index));
  }

  isFollowed(property: number): boolean {
    return this.body.properties[property].followed;
  }

  decides(property: number, followed: Followed): boolean {
    return this.body.properties[property].is(followed, this.index);
  }

  wait(properties: readonly number[], passOverFollowers: boolean): Promise<boolean> {
    const { body, index } = this;
    const assigned = (at: number): Assigned =>
      body.properties[at].overrides.get(index) ?? body.properties[at].projected(index);
    return this.data.waiters.wait({ owner: body, count: 1, index, assigned }, properties, passOverFollowers);
  }

  /** It is hidden for good, and keeps its place in the batch's columns. */
  remove(): void {
    const { body, index } = this;
    const followed = ALL_PROPERTIES.filter((property) => body.properties[property].followed);
    const remains = followed.map((at) => {
      const property = body.properties[at];
      const own = headings.inUse ? (property.overrides.get(index) ?? property.projected(index)) : 0;
      return remainsOf(own, this.clock) ?? readSprite(property, index);
    });
    this.#interrupt();
    body.styles.removed.add(index);
    body.override(index, followed, remains);
    revision.count++;
    this.data.hierarchy.remove(this);
    this.data.batches.population--;
    body.styles.override(index, {});
  }

  #interrupt(property?: number, ended?: boolean): void {
    this.data.waiters.interrupt(this.body, property, ended, this.index);
  }
}
