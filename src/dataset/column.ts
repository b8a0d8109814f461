// One named column of a dataset: each row's present value, and the glides and the history that are made from it.

import { Glide, type GlideTiming } from './glide.js';
import { ValueHistory } from './history.js';
import { PlaceTable } from './place-table.js';
import { Places } from './places.js';
import { WeakList } from './weak-list.js';

export class DatasetColumn {
  readonly values: PlaceTable;
  readonly #glides = new WeakList<Glide>();
  #history: ValueHistory | undefined;

  constructor(
    readonly places: Places,
    readonly initial: number,
  ) {
    this.values = new PlaceTable(places, 1);
  }

  /** For rows that are new. `times` is by place. */
  start(places: Int32Array, times: Float64Array): void {
    const [glides, history] = [this.#glides.items, this.#history];
    const { data } = this.values.table;
    for (const glide of glides) for (const place of places) glide.start(place, data[place], data[place]);
    if (history) for (const place of places) history.start(place, times[place], data[place]);
  }

  /** For rows whose values have been written. */
  follow(places: Int32Array, times: Float64Array): void {
    const { data } = this.values.table;
    for (const glide of this.#glides.items) glide.retarget(places, data);
    const history = this.#history;
    if (history)
      for (let row = 0; row < places.length; row++) history.add(places[row], times[places[row]], data[places[row]]);
  }

  addGlide(timing: GlideTiming): Glide {
    const glide = new Glide(this.places, timing);
    const { data } = this.values.table;
    for (let place = 0; place < this.places.reach; place++) glide.start(place, data[place], data[place]);
    this.#glides.add(glide);
    return glide;
  }

  /** It begins with each row's present value. */
  keepHistory(length: number, times: Float64Array): ValueHistory {
    if (this.#history) return this.#history;
    const history = (this.#history = new ValueHistory(this.places, length));
    const { data } = this.values.table;
    for (let place = 0; place < this.places.reach; place++) history.start(place, times[place], data[place]);
    return history;
  }
}
