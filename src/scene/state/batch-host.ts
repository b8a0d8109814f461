import type { Anim, Operand } from '../../anim/anim.js';
import { recycle } from '../../anim/each-columns.js';
import { revision } from '../../base/revision.js';
import { evaluateInto } from '../../cpu/columns.js';
import { inPass } from '../../cpu/pass.js';
import type { BatchPlan } from '../../data/batch.js';
import type { DrawItem } from '../../data/draw-item.js';
import { restTime } from '../../data/fuse.js';
import { ANIMATED, folded, outputOf } from '../../data/record.js';
import type { Schema } from '../../property/schema.js';
import type { Assigned, BatchSource, Binding, Source } from '../../tape/binding.js';
import { plainBinding } from '../../tape/builder.js';
import type { Appearance } from './appearance.js';
import { BatchFollower, BatchProperty } from './batch-property.js';
import { BatchStyles } from './batch-styles.js';
import { FusedHost } from './block-host.js';
import { type Columns, type Home, isOffset, SPRITE_SCHEMA } from './sprite-host.js';

const SCHEMA: Schema = { ...SPRITE_SCHEMA, kind: 'batch' };

/** Many sprites with one tape. A sprite that differs gets a channel, which runs after the tape and overwrites it. */
export class BatchHost extends FusedHost {
  readonly properties: readonly BatchProperty[];
  readonly styles = new BatchStyles(this);
  /** The object that users hold, for picking. */
  handle: object | undefined;
  /** The sprites and properties that have a channel because they follow an overridden sprite of another batch. */
  #followers: [index: number, property: number][] = [];
  #linked: [plan: BatchPlan, overrideVersions: number] | undefined;
  #rest: [plan: BatchPlan, time: number] | undefined;
  #keepOverrides = false;

  constructor(home: Home, count: number, props: unknown) {
    super(home, count);
    this.properties = SCHEMA.defaults.map(
      (initial, at) => new BatchProperty(this.labelOf(at), this.clock, count, initial),
    );
    this.set(props);
    this.enter();
    home.data.batches.population += count;
  }

  override get schema(): Schema {
    return SCHEMA;
  }

  assigned(property: number): Assigned {
    return this.properties[property].assigned();
  }

  protected override store(properties: readonly number[], assignments: readonly Assigned[]): void {
    const replaced = new Set(properties.map((property) => this.properties[property].ownColumn()));
    super.store(properties, assignments);
    for (const column of replaced)
      if (
        column &&
        !this.assignments().some((assigned) => typeof assigned !== 'number' && assigned.inputs.includes(column))
      )
        recycle(column);
  }

  protected storeOne(property: number, assigned: Assigned): void {
    if (!this.#keepOverrides) {
      this.interrupt(property);
      this.#dropOverrideChannels(property);
    }
    this.properties[property].hold(assigned, this.#keepOverrides);
    this.replan(property);
  }

  /** Overrides made while an `Animation` ran were later assignments, and outlive it. */
  override settle(property: number, value: Operand, ended: boolean): void {
    const overrides = this.properties[property].overrides();
    this.home.waiters.interrupt(this.waiting, (waiter) => !overrides.has(waiter.index ?? -1), property, ended);
    this.#keepOverrides = true;
    try {
      this.assign([property], [value]);
    } finally {
      this.#keepOverrides = false;
    }
  }

  override snapshot(property: number): Operand {
    return this.properties[property].snapshot();
  }

  protected override isFollowed(properties: readonly number[]): boolean {
    return properties.some((property) => this.properties[property].followed);
  }

  override isSelf(property: number, followed: Source | BatchSource): boolean {
    return this.properties[property].is(followed);
  }

  protected override follower(property: number): Anim {
    this.properties[property].followed = true;
    return new BatchFollower(this.properties[property]);
  }

  override(index: number, property: number, assigned: Assigned): void {
    this.home.data.override(
      this.slot + index,
      property,
      typeof assigned === 'number' ? plainBinding(assigned) : assigned,
    );
    this.properties[property].override(index, assigned);
    if (isOffset(property)) this.noteScrolling();
  }

  waitAt(index: number, assignments: ReadonlyMap<number, Assigned>): Promise<boolean> {
    return this.home.waiters.wait((this.waiting ??= new Set()), assignments, 1, index);
  }

  interruptAt(index: number, property?: number, ended?: boolean): void {
    if (this.waiting) this.home.waiters.interrupt(this.waiting, (waiter) => waiter.index === index, property, ended);
  }

  protected override restyle(changes: Partial<Appearance>): void {
    super.restyle(changes);
    this.styles.yieldTo(changes);
  }

  protected items(): DrawItem[] {
    return this.styles.items(this.material!);
  }

  restsAt(): number {
    const plan = this.plan();
    if (this.#rest?.[0] !== plan) {
      const assignments = [...this.assignments(), ...plan.upstream.map(([followed]) => followed.assigned())];
      this.#rest = [
        plan,
        assignments.reduce<number>((latest, assigned) => Math.max(latest, restTime(assigned, this.count)), -Infinity),
      ];
    }
    return this.#rest[1];
  }

  override refresh(): boolean {
    super.refresh();
    const plan = this.plan();
    if (plan.upstream.length === 0 && this.#followers.length === 0) return false;
    let versions = 0;
    for (const [followed] of plan.upstream) versions += followed.overrideVersion;
    for (const property of this.properties) versions += property.overrideVersion;
    if (this.#linked?.[0] === plan && this.#linked[1] === versions) return true;
    this.#linked = [plan, versions];

    this.#dropFollowerChannels();
    this.properties.forEach((property, at) => {
      for (const index of property.overriddenUpstream()) {
        if (property.overrides().has(index)) continue;
        this.home.data.override(this.slot + index, at, property.projected(index) as Binding);
        this.#followers.push([index, at]);
      }
    });
    return true;
  }

  override evaluate(columns: Columns): void {
    const { tape, roots } = this.plan();
    const job = {
      code: tape.shape.code,
      operands: tape,
      roots: roots.slice(0, ANIMATED),
      time: this.clock.time,
      first: 0,
      count: this.count,
    };
    inPass(() => {
      evaluateInto(job, columns);
      this.properties.forEach((property, at) => {
        for (const index of property.exceptions()) {
          columns[at][index] = folded(
            outputOf(at, property.overrides().get(index) ?? property.assigned()),
            property.valueAt(index),
          );
        }
      });
    });
  }

  #dropOverrideChannels(property: number): void {
    for (const index of this.properties[property].overrides().keys())
      this.home.data.stopOverriding(this.slot + index, property);
  }

  /** But for those that an override has replaced since. */
  #dropFollowerChannels(): void {
    for (const [index, property] of this.#followers)
      if (!this.properties[property].overrides().has(index)) this.home.data.stopOverriding(this.slot + index, property);
    this.#followers = [];
  }

  override remove(): void {
    const frozen = this.properties.map((property) => property.frozen());
    this.interrupt();
    this.properties.forEach((property, at) => {
      this.#dropOverrideChannels(at);
      property.hold(frozen[at], false);
    });
    revision.count++;
    this.#dropFollowerChannels();
    this.#linked = this.#rest = undefined;
    this.styles.clear();
    this.home.data.batches.population -= this.count - this.styles.removed.size;
    super.remove();
  }
}
