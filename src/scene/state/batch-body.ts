// The storage behind a batch or an emitter. All its properties are linked into one tape, the plan, which a kernel runs
// for each slot. An assignment only marks the plan stale; it is written again when a frame or a read next needs it.
import { revision } from '../../base/revision.js';
import { copyToColumn } from '../../compiler/cpu/columns.js';
import { restTime } from '../../compiler/cpu/range.js';
import { valueOf } from '../../compiler/cpu/scalar.js';
import { Linker } from '../../compiler/link/linker.js';
import type { Assigned, Column } from '../../compiler/tape/binding.js';
import { plainBinding } from '../../compiler/tape/builder.js';
import { ops } from '../../compiler/tape/operators.js';
import type { Reg } from '../../compiler/tape/shape.js';
import { labelOf, type Schema } from '../../property/schema.js';
import type { Births } from '../particles/births.js';
import type { BatchData, BatchPlan } from '../store/batch.js';
import { evaluateBatch } from '../store/cpu-records.js';
import type { NodeOwner } from '../store/hierarchy.js';
import { HIDDEN } from '../store/materials.js';
import { DEFAULT_VALUES, folded, FOLDS, outputOf, Property, STORED, useOf } from '../store/record.js';
import type { RowSprites } from '../store/rows.js';
import type { SceneData } from '../store/scene-data.js';
import type { Appearance } from './appearance.js';
import { BatchProperty } from './batch-property.js';
import { BatchStyles } from './batch-styles.js';
import { ALL_PROPERTIES, plainZ } from './sprite-state.js';

/** What a batch and an emitter both have: consecutive slots, and one tape for all their properties. */
export class BatchBody implements BatchData {
  slot = -1;
  serial = -1;
  removed = false;
  readonly properties: readonly BatchProperty[];
  readonly styles: BatchStyles;
  readonly #versions = Array<number>(STORED).fill(0);
  #plan: BatchPlan | undefined;
  #stale = true;
  #restsAt: number | undefined;

  constructor(
    readonly data: SceneData,
    readonly owner: NodeOwner,
    schema: Schema,
    /** Its slots. Only a batch of rows comes to have more. */
    public count: number,
    readonly ring: Births | undefined,
    readonly rows?: RowSprites,
  ) {
    this.properties = schema.defaults.map(
      (initial, at) => new BatchProperty(labelOf(schema, at), data.clock, count, initial, rows, at <= Property.y),
    );
    this.styles = new BatchStyles(this);
    if (ring)
      ring.onChange = (change): void =>
        change === 'layout'
          ? this.#replan(Property.material)
          : change === 'reach'
            ? this.styles.reorder()
            : data.batches.touch(this);
  }

  get reach(): number {
    return (this.ring ?? this.rows)?.reach ?? this.count;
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

  /** Sets these for all its sprites. Unless `keepOverrides` says otherwise, that ends the overrides of all but the removed. */
  store(properties: readonly number[], assignments: readonly Assigned[], keepOverrides: boolean): void {
    properties.forEach((property, at) => {
      if (!keepOverrides) this.#dropOverrides(property);
      this.properties[property].hold(assignments[at]);
      this.#replan(property);
      if (assignments[at] !== 0) this.styles.noteFeatureOf(property);
    });
    for (const property of properties) this.properties[property].changed();
    if (!properties.includes(Property.z) || this.removed) return;
    this.styles.reorder();
    this.data.hierarchy.zChanged(this.owner);
  }

  /** A sprite that differs gets a channel, which runs after the tape and overwrites it. Undefined ends an override. */
  override(index: number, properties: readonly number[], assignments: readonly (Assigned | undefined)[]): void {
    const { data, styles } = this;
    properties.forEach((property, at) => {
      const assigned = assignments[at];
      this.properties[property].override(index, assigned);
      if (assigned === undefined) {
        data.stopOverriding(this.slot + index, property);
        this.#replan(property);
      } else
        data.override(this.slot + index, property, typeof assigned === 'number' ? plainBinding(assigned) : assigned);
      if (styles.removed.has(index)) return;
      styles.noteFeatureOf(property);
      if (property === Property.z) styles.reorder();
    });
    for (const property of properties) this.properties[property].changedAt(index);
  }

  /** The z that the draw order has for one sprite, or for those that go with the batch. */
  zAt(index = -1): number {
    const { node } = this.owner;
    const own = this.properties[Property.z].overrides.get(index) ?? this.assigned(Property.z);
    return plainZ(own) + ((node?.members?.get(index) ?? node)?.inheritedZ ?? 0);
  }

  apartInZ(): number[] {
    const indices = [...this.properties[Property.z].overrides.keys(), ...(this.owner.node?.members?.keys() ?? [])];
    return indices.filter((index) => !this.styles.removed.has(index) && !Object.is(this.zAt(index), this.zAt()));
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
    if (previous && !this.#stale && !previous.dependencies.isStale) return previous;
    const { tables, clock } = this.data;
    const linker = new Linker(clock, { sparesCurves: true });
    const { tape, dependencies } = linker;
    const particles = this.ring?.emit(linker);
    const viewpoint = particles?.viewpoint ?? {};
    const roots = this.properties.map((property, at) => {
      const value = linker.value(property.assigned(), viewpoint);
      const fold = FOLDS[outputOf(at, property.assigned())];
      return fold ? tape.op(ops.fold, value, tape.literal(fold[0]), tape.literal(fold[1])) : value;
    });
    roots.push(tape.param(this.styles.shown));
    particles?.origin.forEach((origin, axis) => (roots[axis] = tape.op(ops.add, roots[axis], origin)));
    const shown = particles?.remaining ?? this.rows?.emitShown(linker);
    if (shown !== undefined)
      roots[Property.material] = tape.op(
        ops.before,
        tape.op(ops.neg, shown),
        roots[Property.material],
        tape.literal(HIDDEN),
      );
    this.#noteUse(roots);
    this.#plan = { tape: tape.finish(), roots, versions: [...this.#versions], dependencies };
    this.#stale = false;
    this.#restsAt = undefined;
    tables.exchange(previous?.tape.inputs ?? [], this.#plan.tape.inputs);
    return this.#plan;
  }

  restsAt(): number {
    if (this.ring) return this.ring.restsAt();
    const { dependencies } = this.plan();
    return (this.#restsAt ??= [...this.properties, ...dependencies].reduce(
      (latest, property) => Math.max(latest, restTime(property.assigned(), this.count)),
      -Infinity,
    ));
  }

  refresh(): boolean {
    // Planning brings an emitter up to date, which may give it more slots to draw.
    const plan = this.plan();
    this.styles.refresh();
    return plan.dependencies.size > 0;
  }

  /** Fills those of the columns that are there, by property, for the first `count` slots. */
  evaluate(columns: readonly (Column | undefined)[], count = this.reach): void {
    const wanted = [...columns.keys()].filter((property) => columns[property]);
    evaluateBatch(this.plan(), wanted, this.data.clock.time, count, count, (properties, tiles, first, size) =>
      properties.forEach((property, nth) => copyToColumn(tiles[nth], columns[property]!, first, size)),
    );
    for (const at of wanted) {
      const column = columns[at]!;
      if (at === Property.material)
        for (const index of this.styles.restyled()) column[index] = this.styles.shownAt(index);
      else
        for (const [index, assigned] of this.properties[at].overrides)
          column[index] = folded(outputOf(at, assigned), valueOf(assigned, this.data.clock.time));
    }
  }

  /** Whatever follows it keeps the present values. */
  remove(): void {
    const { data } = this;
    const remains = this.properties.map((property) => property.remains());
    data.waiters.interrupt(this);
    this.removed = true;
    data.hierarchy.remove(this.owner);
    this.store(ALL_PROPERTIES, remains, false);
    revision.count++;
    this.styles.clear();
    if (this.#plan) data.tables.release(this.#plan.tape.inputs);
    this.#plan = undefined;
    data.batches.delete(this);
    data.giveSlots(this.slot, this.count);
  }

  #noteUse(roots: readonly Reg[]): void {
    const { scaleX, scaleY } = Property;
    DEFAULT_VALUES.forEach((initial, property) => {
      if (property !== scaleY && this.assigned(property) !== initial) this.data.noteUse(1 << property);
    });
    if (roots[scaleX] !== roots[scaleY] && this.assigned(scaleX) !== this.assigned(scaleY))
      this.data.noteUse(useOf(scaleY));
  }

  #replan(property: number): void {
    this.#versions[property]++;
    this.#stale = true;
    this.data.batches.touch(this);
  }

  #dropOverrides(property: number): void {
    for (const index of this.properties[property].overrides.keys()) {
      if (this.styles.removed.has(index) && !this.removed) continue;
      this.data.stopOverriding(this.slot + index, property);
      this.properties[property].override(index, undefined);
    }
  }
}
