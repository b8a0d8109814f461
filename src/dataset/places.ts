// Which row of a dataset is in which place. A place is an index into all its tables, and into its batches.
//
// A place is free, or has a row that is live, or one that has been deleted and lingers. A row keeps its place until that is
// free again. Freed places are used before new ones, so `reach` is the most rows that there have been at once.

import { Clock } from '../base/clock.js';
import { fail, show } from '../base/error.js';
import { resized } from '../base/grow.js';
import { revision } from '../base/revision.js';
import { countWhile } from '../base/sorted.js';
import { TableEdits } from '../compiler/link/table-space.js';
import { SceneData } from '../scene/store/scene-data.js';
import type { Key } from './change.js';
import { type Growing, type Owner, PlaceTable } from './place-table.js';
import { WeakList } from './weak-list.js';

export const FREE = 0;
export const LIVE = 1;
export const LINGERING = 2;

/** In place of a place, for a key that has none. */
export const NOWHERE = -1;

const FIRST_CAPACITY = 64;
const GROWTH = 1.5;

/** Is told as rows come and go. Those that come have their columns already. */
export interface RowWatcher {
  taken?(places: Int32Array): void;
  returned?(places: Int32Array): void;
  deleted?(places: Int32Array): void;
  freed?(places: Int32Array): void;
}

class Edits extends TableEdits {
  readonly label = 'a dataset';
  count = 0;

  constructor(readonly clock: Clock) {
    super();
  }

  /** A kernel gets it as a 32-bit float. */
  assigned(): number {
    return this.count % 2 ** 24;
  }
}

export class Places implements Owner {
  capacity = FIRST_CAPACITY;
  /** The rows that are live. */
  size = 0;
  readonly clock: Clock;
  readonly edits: Edits;
  /** By place. */
  readonly keys: (Key | undefined)[] = [];
  /** By place: `FREE`, `LIVE` or `LINGERING`. */
  readonly states: PlaceTable;
  /** By place: when its row last came, returned or was deleted, and the edit in which it came. */
  changedAt = new Float64Array(FIRST_CAPACITY);
  takenIn = new Float64Array(FIRST_CAPACITY);
  readonly growing = new WeakList<Growing>();
  readonly watchers = new WeakList<RowWatcher>();
  readonly #byKey = new Map<unknown, number>();
  readonly #free: number[] = [];
  /** The rows of each deletion, the soonest to go first. Some may have returned since. */
  readonly #leaving: { deletedAt: number; places: Int32Array }[] = [];
  /** By place: the last call of `find` that named it. */
  #namedIn = new Float64Array(FIRST_CAPACITY);
  #finds = 0;

  constructor(
    readonly data: SceneData,
    readonly linger: number,
  ) {
    this.clock = data.clock;
    this.edits = new Edits(data.clock);
    this.states = new PlaceTable(this, 1);
  }

  get reach(): number {
    return this.keys.length;
  }

  /** The places that are not free. */
  get occupied(): number {
    return this.#byKey.size;
  }

  join(growing: Growing): void {
    this.growing.add(growing);
  }

  stateOf(place: number): number {
    return this.states.table.data[place];
  }

  /** The place of a live row, or `NOWHERE`. */
  placeOf(key: unknown): number {
    const place = this.#byKey.get(key) ?? NOWHERE;
    return this.stateOf(place) === LIVE ? place : NOWHERE;
  }

  /** Call it once tables have been written to. */
  noteEdit(): void {
    this.edits.count++;
    revision.count++;
  }

  /** The place of each key, live or lingering, and how many have none. It throws for a bad key, and changes nothing. */
  find(keys: ArrayLike<unknown>, allowsRepeats = false): { places: Int32Array; newcomers: number } {
    const [places, newcomers] = [new Int32Array(keys.length), new Set<unknown>()];
    const [known, namedIn, call] = [this.keys, this.#namedIn, ++this.#finds];
    for (let row = 0, place = NOWHERE; row < places.length; row++) {
      const key = keys[row];
      // Keys often come in the order that they first came in, and a comparison costs far less than a look-up.
      place = key !== undefined && known[place + 1] === key ? place + 1 : (this.#byKey.get(key) ?? NOWHERE);
      places[row] = place;
      if (place === NOWHERE) checkKey(key, row);
      const isRepeat = place === NOWHERE ? newcomers.size === newcomers.add(key).size : namedIn[place] === call;
      if (isRepeat && !allowsRepeats)
        fail(`The key ${show(key)} is given twice, the second time in row ${row}. Give each once.`);
      if (place !== NOWHERE) namedIn[place] = call;
    }
    return { places, newcomers: newcomers.size };
  }

  /** The live places that the last `find` did not name. */
  unnamed(): Int32Array {
    const [states, places] = [this.states.table.data, []] as [Float64Array, number[]];
    for (let place = 0; place < this.reach; place++)
      if (states[place] === LIVE && this.#namedIn[place] !== this.#finds) places.push(place);
    return Int32Array.from(places);
  }

  /** The capacity that so many more rows need. */
  capacityFor(more: number): number {
    const needed = this.occupied + more;
    return needed <= this.capacity ? this.capacity : Math.max(needed, Math.ceil(GROWTH * this.capacity));
  }

  grow(capacity: number): void {
    if (capacity === this.capacity) return;
    this.capacity = capacity;
    [this.changedAt, this.takenIn, this.#namedIn] = [this.changedAt, this.takenIn, this.#namedIn].map((array) =>
      resized(array, capacity),
    );
    for (const growing of this.growing.items) growing.grow(capacity);
  }

  /** Makes all these rows live, filling in the places of those that have none. There must be room. */
  enter(keys: ArrayLike<unknown>, places: Int32Array, newcomers: number): Record<'taken' | 'returned', Int32Array> {
    const [taken, returned] = [new Int32Array(newcomers), [] as number[]];
    const states = this.states.table.data;
    const hasWork = newcomers > 0 || this.occupied > this.size;
    for (let row = 0, count = 0; hasWork && row < places.length; row++) {
      if (places[row] === NOWHERE) {
        const place = (places[row] = taken[count++] = this.#free.pop() ?? this.reach);
        this.#byKey.set((this.keys[place] = keys[row] as Key), place);
        this.takenIn[place] = this.edits.count;
      } else if (states[places[row]] === LIVE) continue;
      else returned.push(places[row]);
      this.#setState(places[row], LIVE);
      this.size++;
    }
    return { taken, returned: Int32Array.from(returned) };
  }

  /** Passes over those that are not live. */
  delete(named: Int32Array): void {
    const places = named.filter((place) => {
      const isLive = this.stateOf(place) === LIVE;
      if (isLive) this.#setState(place, LINGERING);
      return isLive;
    });
    if (places.length === 0) return;
    const deletedAt = this.clock.time;
    this.size -= places.length;
    this.#leaving.splice(
      countWhile(this.#leaving, (other) => other.deletedAt <= deletedAt),
      0,
      { deletedAt, places },
    );
    this.data.lingering.add(this);
    for (const watcher of this.watchers.items) watcher.deleted?.(places);
    this.noteEdit();
    this.expire();
  }

  /** Frees the places whose rows have lingered long enough. */
  expire(): void {
    while (this.#leaving.length > 0 && this.#leaving[0].deletedAt + this.linger <= this.clock.time) {
      const { deletedAt, places } = this.#leaving.shift()!;
      const freed = places.filter((place) => this.stateOf(place) === LINGERING && this.changedAt[place] === deletedAt);
      for (const place of freed) {
        this.#byKey.delete(this.keys[place]);
        this.keys[place] = undefined;
        this.#setState(place, FREE);
      }
      // The first of them is then the first to be used again.
      for (const place of freed.toReversed()) this.#free.push(place);
      this.noteEdit();
      for (const watcher of this.watchers.items) watcher.freed?.(freed);
    }
    if (this.#leaving.length === 0) this.data.lingering.delete(this);
  }

  #setState(place: number, state: number): void {
    const { table } = this.states;
    table.data[place] = state;
    table.edited(place, place + 1);
    this.changedAt[place] = this.clock.time;
  }
}

function checkKey(key: unknown, row: number): void {
  if (typeof key !== 'string' && typeof key !== 'bigint' && (typeof key !== 'number' || Number.isNaN(key)))
    fail(`The key in row ${row} is ${show(key)}. Give a string, a number or a bigint.`);
}
