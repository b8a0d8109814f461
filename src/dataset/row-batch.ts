// A batch of a dataset's rows. It has slots for all the places, and moves to more when those grow.

import { BatchState } from '../scene/state/batch-state.js';
import { ALL_PROPERTIES } from '../scene/state/sprite-state.js';
import { Property } from '../scene/store/record.js';
import type { RowSprites } from '../scene/store/rows.js';
import type { Growing } from './place-table.js';
import { Places, type RowWatcher } from './places.js';

export class RowBatch extends BatchState implements Growing, RowWatcher {
  #reach: number;

  constructor(
    readonly places: Places,
    rows: RowSprites,
    readonly repeat: number,
    props: unknown,
  ) {
    const { capacity } = places;
    super(places.data, capacity * repeat, props, rows);
    this.#reach = places.reach;
    places.join(this);
    places.watchers.add(this);
  }

  /** Overrides are kept by slot, so they move too. */
  grow(capacity: number): void {
    const { data, body, slot } = this;
    if (this.removed) return;
    const overrides = body.properties.flatMap(({ overrides }, property) =>
      Array.from(overrides, ([index, assigned]) => ({ index, property, assigned })),
    );
    for (const { index, property } of overrides) data.stopOverriding(slot + index, property);
    for (const index of body.styles.restyled()) data.stopOverriding(slot + index, Property.material);
    data.giveSlots(slot, body.count);
    body.slot = data.takeSlots((body.count = capacity * this.repeat));
    for (const property of body.properties) property.count = body.count;
    for (const { index, property, assigned } of overrides) body.override(index, [property], [assigned]);
    body.restyle({});
    const assignments = ALL_PROPERTIES.map((property) => body.assigned(property));
    body.store(ALL_PROPERTIES, assignments, true);
    data.hierarchy.moved(this);
  }

  taken(places: Int32Array): void {
    if (this.removed) return;
    this.data.batches.population += places.length * this.repeat;
    if (this.#reach !== this.places.reach) this.body.styles.reorder();
    this.#reach = this.places.reach;
  }

  /** The next row in a place must find nothing of the last one's. */
  freed(places: Int32Array): void {
    const { body, repeat } = this;
    if (this.removed) return;
    this.data.batches.population -= places.length * repeat;
    const overridden = ALL_PROPERTIES.filter((property) => body.properties[property].overrides.size > 0);
    const followed = body.properties.filter((property) => property.followed);
    for (const place of places)
      for (let index = place * repeat; index < (place + 1) * repeat; index++) {
        for (const property of followed) property.release(index);
        this.#clear(index, overridden);
      }
  }

  #clear(index: number, overridden: readonly number[]): void {
    const { body, data } = this;
    if (this.node?.members?.has(index)) data.hierarchy.forget(this.memberAt(index));
    // Removing a child may have removed this.
    if (this.removed) return;
    data.waiters.interrupt(body, undefined, false, index);
    if (body.styles.removed.delete(index)) {
      data.batches.population++;
      body.styles.override(index, { visible: false });
    }
    body.endStyle(index, undefined);
    if (overridden.length === 0) return;
    const own = overridden.filter((property) => body.properties[property].overrides.has(index));
    if (own.length > 0) body.override(index, own, []);
  }
}
