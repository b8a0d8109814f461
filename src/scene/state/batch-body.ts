import { revision } from '../../base/revision.js';
import { evaluateInto } from '../../cpu/columns.js';
import type { BatchData, BatchPlan } from '../../data/batch.js';
import { Fuser, restTime, upstreamOf } from '../../data/fuse.js';
import type { NodeOwner } from '../../data/hierarchy.js';
import { HIDDEN } from '../../data/materials.js';
import { folded, outputOf, Property, STORED } from '../../data/record.js';
import type { SceneData } from '../../data/scene-data.js';
import type { Births } from '../../particles/births.js';
import { labelOf, type Schema } from '../../property/schema.js';
import type { Assigned } from '../../tape/binding.js';
import { plainBinding } from '../../tape/builder.js';
import { ops } from '../../tape/op-table.js';
import type { Appearance } from './appearance.js';
import { BatchProperty } from './batch-property.js';
import { BatchStyles } from './batch-styles.js';
import { type Columns, isOffset, plainZ } from './sprite-state.js';
import { UpstreamOverrides } from './upstream-overrides.js';

/** What a batch and an emitter both have: consecutive slots, and one tape for all their properties. */
export class BatchBody implements BatchData {
  slot = -1;
  serial = -1;
  removed = false;
  readonly properties: readonly BatchProperty[];
  readonly styles: BatchStyles;
  readonly #upstreamOverrides: UpstreamOverrides;
  readonly #versions = Array<number>(STORED).fill(0);
  #plan: BatchPlan | undefined;
  #stale = true;
  #restsAt: number | undefined;

  constructor(
    readonly data: SceneData,
    readonly owner: NodeOwner,
    schema: Schema,
    readonly count: number,
    readonly ring: Births | undefined,
  ) {
    this.properties = schema.defaults.map(
      (initial, at) => new BatchProperty(labelOf(schema, at), data.clock, count, initial),
    );
    this.styles = new BatchStyles(this);
    if (ring)
      ring.onChange = (change): void =>
        change === 'layout'
          ? this.#replan(Property.material)
          : change === 'reach'
            ? this.styles.reorder()
            : data.batches.touch(this);
    this.#upstreamOverrides = new UpstreamOverrides(data, this.properties);
  }

  /** Joins the scene, unless `configure` throws. */
  enter(configure: () => void): void {
    const { data } = this;
    this.slot = data.takeSlots(this.count);
    try {
      configure();
    } catch (error) {
      data.giveSlots(this.slot, this.count);
      throw error;
    }
    this.serial = data.serial++;
    data.batches.add(this);
    this.restyle({});
  }

  assigned(property: number): Assigned {
    return this.properties[property].assigned();
  }

  store(property: number, assigned: Assigned, keepOverrides: boolean): void {
    if (!keepOverrides) this.#dropOverrides(property);
    this.properties[property].hold(assigned, keepOverrides);
    this.#replan(property);
    if (isOffset(property) && assigned !== 0) this.styles.noteScrolling();
    if (property !== Property.z || this.removed) return;
    this.styles.reorder();
    this.data.hierarchy.zChanged(this.owner);
  }

  /** A sprite that differs gets a channel, which runs after the tape and overwrites it. */
  override(index: number, property: number, assigned: Assigned): void {
    this.data.override(this.slot + index, property, typeof assigned === 'number' ? plainBinding(assigned) : assigned);
    this.properties[property].override(index, assigned);
    if (isOffset(property)) this.styles.noteScrolling();
    if (property === Property.z) this.styles.reorder();
  }

  endOverride(index: number, property: number): void {
    if (!this.properties[property].overrides().has(index)) return;
    this.data.stopOverriding(this.slot + index, property);
    this.properties[property].endOverride(index);
    this.#replan(property);
    if (property === Property.z) this.styles.reorder();
  }

  /** The z that the draw order has for one sprite, or for those that go with the batch. */
  zAt(index = -1): number {
    const { node } = this.owner;
    const own = this.properties[Property.z].overrides().get(index) ?? this.assigned(Property.z);
    return plainZ(own) + ((node?.members?.get(index) ?? node)?.inheritedZ ?? 0);
  }

  apartInZ(): number[] {
    const indices = [...this.properties[Property.z].overrides().keys(), ...(this.owner.node?.members?.keys() ?? [])];
    return indices.filter((index) => !Object.is(this.zAt(index), this.zAt()));
  }

  restyle(changes: Partial<Appearance>): void {
    this.styles.restyle(changes);
    this.#replan(Property.material);
  }

  /** Ends one sprite's own plain property, or all of them. Its record has to be given the batch's material again. */
  endStyle(index: number, name: string | undefined): void {
    if (this.styles.reset(index, name)) this.#replan(Property.material);
  }

  plan(): BatchPlan {
    this.ring?.update();
    const previous = this.#plan;
    if (previous && !this.#stale && previous.upstream.every(([followed, version]) => followed.version === version))
      return previous;
    const { tables, clock } = this.data;
    const particles = this.ring?.fuse();
    const fuser = particles?.fuser ?? new Fuser(clock);
    const assignments = this.properties.map((property) => property.assigned());
    const roots = [
      ...assignments.map((assigned, property) => fuser.stored(property, assigned)),
      fuser.tape.param(this.styles.shown),
    ];
    if (particles) {
      const { tape } = fuser;
      particles.origin.forEach((origin, axis) => (roots[axis] = tape.op(ops.add, roots[axis], origin)));
      roots[Property.material] = tape.op(
        ops.before,
        tape.op(ops.neg, particles.remaining),
        roots[Property.material],
        tape.literal(HIDDEN),
      );
    }
    const upstream = Array.from(upstreamOf(assignments).keys(), (followed) => [followed, followed.version] as const);
    this.#plan = { tape: fuser.tape.finish(), roots, versions: [...this.#versions], upstream };
    this.#stale = false;
    this.#restsAt = undefined;
    tables.retain(this.#plan.tape.inputs);
    if (previous) tables.release(previous.tape.inputs);
    return this.#plan;
  }

  restsAt(): number {
    if (this.ring) return this.ring.restsAt();
    const { upstream } = this.plan();
    return (this.#restsAt ??= [...this.properties, ...upstream.map(([followed]) => followed)].reduce(
      (latest, property) => Math.max(latest, restTime(property.assigned(), this.count)),
      -Infinity,
    ));
  }

  refresh(): boolean {
    // Planning brings an emitter up to date, which may give it more slots to draw.
    const plan = this.plan();
    this.styles.refresh();
    return this.#upstreamOverrides.refresh(this.slot, plan);
  }

  /** Fills those of the columns that are there, by property, for the first `count` slots. */
  evaluate(columns: readonly (Columns[number] | undefined)[], count = this.count): void {
    const { tape, roots } = this.plan();
    const wanted = [...columns.keys()].filter((property) => columns[property]);
    const job = { code: tape.shape.code, operands: tape, time: this.data.clock.time, first: 0, count };
    evaluateInto(
      { ...job, roots: wanted.map((at) => roots[at]) },
      wanted.map((at) => columns[at]!),
    );
    for (const at of wanted) {
      const [column, property] = [columns[at]!, this.properties[at]];
      if (at === Property.material)
        for (const index of this.styles.restyled()) column[index] = this.styles.shownAt(index);
      else
        for (const index of property.exceptions())
          column[index] = folded(
            outputOf(at, property.overrides().get(index) ?? property.assigned()),
            property.valueAt(index),
          );
    }
  }

  /** Whatever follows it keeps the present values. */
  remove(): void {
    const { data } = this;
    const frozen = this.properties.map((property) => property.frozen());
    data.waiters.interrupt(this);
    this.removed = true;
    data.hierarchy.remove(this.owner);
    frozen.forEach((assigned, property) => this.store(property, assigned, false));
    revision.count++;
    this.#upstreamOverrides.clear(this.slot);
    this.styles.clear();
    if (this.#plan) data.tables.release(this.#plan.tape.inputs);
    this.#plan = undefined;
    data.batches.delete(this);
    data.giveSlots(this.slot, this.count);
  }

  #replan(property: number): void {
    this.#versions[property]++;
    this.#stale = true;
    this.data.batches.touch(this);
  }

  #dropOverrides(property: number): void {
    for (const index of this.properties[property].overrides().keys())
      this.data.stopOverriding(this.slot + index, property);
  }
}
