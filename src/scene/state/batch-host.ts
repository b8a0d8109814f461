import type { Anim, Operand } from '../../anim/anim.js';
import { recycle } from '../../anim/each-columns.js';
import type { Schema } from '../../property/schema.js';
import { revision } from '../../base/revision.js';
import { evaluateInto } from '../../cpu/columns.js';
import { inPass } from '../../cpu/pass.js';
import type { BlockPlan } from '../../data/block.js';
import type { Piece } from '../../data/piece.js';
import { restTime } from '../../data/fuse.js';
import { ANIMATED, folded, outputOf } from '../../data/record.js';
import type { Binding, Held, Peer, Source } from '../../tape/binding.js';
import { plainBinding } from '../../tape/builder.js';
import type { Appearance } from './appearance.js';
import { BatchProperty, PeerFollower } from './batch-property.js';
import { BatchStyles } from './batch-styles.js';
import { BlockHost } from './block-host.js';
import { type Columns, type Home, isOffset, SPRITE_SCHEMA } from './sprite-host.js';

const SCHEMA: Schema = { ...SPRITE_SCHEMA, kind: 'batch' };

/** Many sprites with one tape. A sprite that differs gets a row, which runs after the tape and overwrites it. */
export class BatchHost extends BlockHost {
  readonly properties: readonly BatchProperty[];
  readonly styles = new BatchStyles(this);
  /** The object that users hold, for picking. */
  handle: object | undefined;
  /** The sprites and properties that have a row because they follow an overridden sprite of another batch. */
  #followers: [index: number, property: number][] = [];
  #linked: [plan: BlockPlan, overrideVersions: number] | undefined;
  #rest: [plan: BlockPlan, time: number] | undefined;
  #keepOverrides = false;

  constructor(home: Home, count: number, props: unknown) {
    super(home, count);
    this.properties = SCHEMA.defaults.map(
      (initial, at) => new BatchProperty(this.labelOf(at), this.clock, count, initial),
    );
    this.set(props);
    this.enter();
    home.world.blocks.population += count;
  }

  override get schema(): Schema {
    return SCHEMA;
  }

  held(property: number): Held {
    return this.properties[property].held();
  }

  protected override store(properties: readonly number[], helds: readonly Held[]): void {
    const replaced = new Set(properties.map((property) => this.properties[property].ownColumn()));
    super.store(properties, helds);
    for (const column of replaced)
      if (column && !this.helds().some((held) => typeof held !== 'number' && held.inputs.includes(column)))
        recycle(column);
  }

  protected storeOne(property: number, held: Held): void {
    if (!this.#keepOverrides) {
      this.interrupt(property);
      this.#dropOverrideRows(property);
    }
    this.properties[property].hold(held, this.#keepOverrides);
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

  override isSelf(property: number, followed: Source | Peer): boolean {
    return this.properties[property].is(followed);
  }

  protected override follower(property: number): Anim {
    this.properties[property].followed = true;
    return new PeerFollower(this.properties[property]);
  }

  override(index: number, property: number, held: Held): void {
    this.home.world.override(this.slot + index, property, typeof held === 'number' ? plainBinding(held) : held);
    this.properties[property].override(index, held);
    if (isOffset(property)) this.noteScrolling();
  }

  waitAt(index: number, helds: ReadonlyMap<number, Held>): Promise<boolean> {
    return this.home.waiters.wait((this.waiting ??= new Set()), helds, 1, index);
  }

  interruptAt(index: number, property?: number, ended?: boolean): void {
    if (this.waiting) this.home.waiters.interrupt(this.waiting, (waiter) => waiter.index === index, property, ended);
  }

  protected override restyle(changes: Partial<Appearance>): void {
    super.restyle(changes);
    this.styles.yieldTo(changes);
  }

  protected pieces(): Piece[] {
    return this.styles.pieces(this.look!);
  }

  restsAt(): number {
    const plan = this.plan();
    if (this.#rest?.[0] !== plan) {
      const helds = [...this.helds(), ...plan.peers.map(([peer]) => peer.held())];
      this.#rest = [
        plan,
        helds.reduce<number>((latest, held) => Math.max(latest, restTime(held, this.count)), -Infinity),
      ];
    }
    return this.#rest[1];
  }

  override refresh(): boolean {
    super.refresh();
    const plan = this.plan();
    if (plan.peers.length === 0 && this.#followers.length === 0) return false;
    let versions = 0;
    for (const [peer] of plan.peers) versions += peer.overrideVersion;
    for (const property of this.properties) versions += property.overrideVersion;
    if (this.#linked?.[0] === plan && this.#linked[1] === versions) return true;
    this.#linked = [plan, versions];

    this.#dropFollowerRows();
    this.properties.forEach((property, at) => {
      for (const index of property.overriddenUpstream()) {
        if (property.overrides().has(index)) continue;
        this.home.world.override(this.slot + index, at, property.projected(index) as Binding);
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
            outputOf(at, property.overrides().get(index) ?? property.held()),
            property.valueAt(index),
          );
        }
      });
    });
  }

  #dropOverrideRows(property: number): void {
    for (const index of this.properties[property].overrides().keys())
      this.home.world.stopOverriding(this.slot + index, property);
  }

  /** But for those that an override has replaced since. */
  #dropFollowerRows(): void {
    for (const [index, property] of this.#followers)
      if (!this.properties[property].overrides().has(index))
        this.home.world.stopOverriding(this.slot + index, property);
    this.#followers = [];
  }

  override remove(): void {
    const frozen = this.properties.map((property) => property.frozen());
    this.interrupt();
    this.properties.forEach((property, at) => {
      this.#dropOverrideRows(at);
      property.hold(frozen[at], false);
    });
    revision.count++;
    this.#dropFollowerRows();
    this.#linked = this.#rest = undefined;
    this.styles.clear();
    this.home.world.blocks.population -= this.count - this.styles.removed.size;
    super.remove();
  }
}
