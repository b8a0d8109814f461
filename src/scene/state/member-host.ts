import type { Anim } from '../../anim/anim.js';
import { Follower } from '../../property/follower.js';
import { revision } from '../../base/revision.js';
import type { Assigned, BatchSource, Source } from '../../tape/binding.js';
import type { Appearance } from './appearance.js';
import type { BatchHost } from './batch-host.js';
import { SpriteHost } from './sprite-host.js';

/** One sprite of a batch. It has no state of its own: reads and overrides go to the batch. */
export class MemberHost extends SpriteHost {
  constructor(
    readonly batch: BatchHost,
    readonly index: number,
  ) {
    super(batch.home);
  }

  get slot(): number {
    return this.batch.slot + this.index;
  }

  get appearance(): Appearance {
    return this.batch.styles.appearanceAt(this.index);
  }

  override get removed(): boolean {
    return this.batch.removed || this.batch.styles.removed.has(this.index);
  }

  override labelOf(property: number): string {
    return `batch.at(${this.index}).${this.schema.names[property]}`;
  }

  /** The batch's own anim needs this sprite's index to be read; `read` and `wait` see to that. */
  assigned(property: number): Assigned {
    const owner = this.batch.properties[property];
    return owner.overrides().get(this.index) ?? owner.assigned();
  }

  override read(property: number): number {
    return this.batch.properties[property].valueAt(this.index);
  }

  protected store(properties: readonly number[], assignments: readonly Assigned[]): void {
    properties.forEach((property, at) => {
      this.interrupt(property);
      this.batch.override(this.index, property, assignments[at]);
    });
  }

  protected restyle(changes: Partial<Appearance>): void {
    this.batch.styles.override(this.index, changes);
  }

  protected override isFollowed(properties: readonly number[]): boolean {
    return properties.some((property) => this.batch.properties[property].followed);
  }

  override isSelf(property: number, followed: Source | BatchSource): boolean {
    return this.batch.properties[property].is(followed, this.index);
  }

  protected override follower(property: number): Anim {
    return new Follower(this.batch.properties[property].sourceAt(this.index));
  }

  protected override wait(assignments: ReadonlyMap<number, Assigned>): Promise<boolean> {
    const own = Array.from(assignments.keys(), (at) => {
      const property = this.batch.properties[at];
      return [at, property.overrides().get(this.index) ?? property.projected(this.index)] as const;
    });
    return this.batch.waitAt(this.index, new Map(own));
  }

  protected override interrupt(property?: number, ended?: boolean): void {
    this.batch.interruptAt(this.index, property, ended);
  }

  /** It is hidden for good, and keeps its place in the batch's columns. */
  remove(): void {
    const { batch, index } = this;
    const values = batch.properties.map((property) => (property.followed ? property.valueAt(index) : undefined));
    this.interrupt();
    values.forEach((value, property) => value === undefined || batch.override(index, property, value));
    revision.count++;
    batch.styles.removed.add(index);
    this.home.data.batches.population--;
    batch.styles.override(index, {});
  }
}
