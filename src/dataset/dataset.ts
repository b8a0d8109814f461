import { finite } from '../base/check.js';
import { ago } from '../anim/ago.js';
import { Anim, type Anims, toOperand, type Value } from '../anim/anim.js';
import type { ArrowVector } from '../anim/data-columns.js';
import { parseInterpolation } from '../anim/data/interpolation.js';
import type { ThroughOptions } from '../anim/data/keyframes.js';
import { type Easing, resolveEasing } from '../anim/easing.js';
import { asSlot, type Fits } from '../anim/slot-types.js';
import { isList, isRecord, knownKeys, MAX_FLOAT, nonNegative, whole } from '../base/check.js';
import { fail, show } from '../base/error.js';
import { limits } from '../base/limits.js';
import { refuseWrites } from '../base/read-only.js';
import { inPass } from '../compiler/cpu/pass.js';
import { valueOf } from '../compiler/cpu/scalar.js';
import { ops } from '../compiler/tape/operators.js';
import { bind } from '../property/bind.js';
import { PlainProperties } from '../property/plain-properties.js';
import { schemaOf } from '../property/schema.js';
import { Scene } from '../scene/scene.js';
import { BatchFollower } from '../scene/state/batch-property.js';
import { type Rows, ROWS } from '../scene/store/rows.js';
import {
  type ArrowTable,
  checkName,
  type ColumnValues,
  type Key,
  readColumns,
  readKeys,
  readValues,
} from './change.js';
import { DatasetColumn } from './column.js';
import { clockUntil, type EmitRow, PlaceTable, RowProperty, writeCells } from './place-table.js';
import { Places } from './places.js';
import { Presence } from './presence.js';
import { RowBatch } from './row-batch.js';
import { RepeatedRows } from './row-sprites.js';

/** The options of `dataset`. */
export interface DatasetOptions {
  /** How long a deleted row is still drawn. Default 0. */
  linger?: number;
  /** How many of a row's latest values a track goes through. Default 2. */
  history?: number;
}

/** The options of `put` and `join`. */
export interface PutOptions {
  /** The time of the values, for tracks: one number, or a column. Default: now. */
  time?: ColumnValues | Date;
}

/** The options of `Dataset.glide`. A per-sprite number is read for each row as it gets a new value. */
export interface GlideOptions {
  dt: Value;
  /** Default `'linear'`. */
  easing?: Easing;
  /** Default 0. */
  delay?: Value;
}

/** The options of `Dataset.track`. */
export interface TrackOptions extends ThroughOptions {
  /** How far it runs behind the clock. Default 0. */
  lag?: Value;
}

/** Rows with keys, which come, change and go, from `dataset`. */
export class Dataset<Name extends string = string> implements Rows {
  readonly [ROWS]: unknown;
  readonly #places: Places;
  readonly #columns = new Map<string, DatasetColumn>();
  readonly #names: readonly string[];
  readonly #history: number;
  /** By place: the time that its row was last put with. */
  readonly #times: PlaceTable;
  readonly #repeats = new Map<number, RepeatedRows>();

  /** @internal */
  constructor(scene: Scene, columns: Record<Name, number>, options: DatasetOptions) {
    if (!(scene instanceof Scene))
      fail(`dataset's first argument must be a Scene, not ${show(scene)}. Make one with new Scene().`);
    if (!isRecord(columns)) fail(`dataset takes an object of column names and their defaults, not ${show(columns)}.`);
    knownKeys(options, ['linger', 'history'], 'dataset');
    this.#history = whole(options.history ?? 2, "A dataset's history", 2, limits.history);
    this.#places = new Places(scene.data, nonNegative(options.linger ?? 0, "A dataset's linger"));
    this.#times = new PlaceTable(this.#places, 1);
    this.#names = Object.keys(columns);
    for (const [name, initial] of Object.entries(columns))
      this.#columns.set(name, new DatasetColumn(this.#places, finite(initial, `The default of ${show(name)}`)));
    this[ROWS] = this.#repeated(1);
    refuseWrites(Dataset, 'Call put, join or delete');
  }

  /** The number of rows, without those that have been deleted. */
  get size(): number {
    return this.#places.size;
  }

  has(key: Key): boolean {
    return this.indexOf(key) >= 0;
  }

  /** A copy of the row's present values. */
  get(key: Key): Record<Name, number> | undefined {
    const place = this.indexOf(key);
    if (place < 0) return undefined;
    const values = Array.from(this.#columns, ([name, { values }]) => [name, values.table.data[place]]);
    return Object.fromEntries(values) as Record<Name, number>;
  }

  /** The row's index in its batches, which never changes while it is there, or -1. */
  indexOf(key: Key): number {
    return this.#places.placeOf(key);
  }

  /** The key of the row that is drawn at this index, even if it only lingers. */
  keyAt(index: number): Key | undefined {
    this.#places.expire();
    return this.#places.keys[whole(index, "keyAt's index", 0)];
  }

  /**
   * Adds these rows or changes them, all or none. A new row has the default of each column that is not given.
   *
   * @example
   * fleet.put(['bus 4', 'bus 9'], { x: [10, 250], y: 40 });
   */
  put(
    keys: ArrayLike<Key> | ArrowVector,
    columns: Partial<Record<Name, ColumnValues>> | ArrowTable = {},
    options: PutOptions = {},
  ): void {
    this.#put('put', keys, columns, options);
  }

  /** As `put`, and deletes all other rows. */
  join(
    keys: ArrayLike<Key> | ArrowVector,
    columns: Partial<Record<Name, ColumnValues>> | ArrowTable = {},
    options: PutOptions = {},
  ): void {
    this.#put('join', keys, columns, options);
  }

  /** The rows are drawn for `linger` more, and come back as they were if they are put by then. Other keys are passed over. */
  delete(keys: ArrayLike<Key> | ArrowVector): void {
    this.#places.delete(this.#places.find(readKeys(keys, 'delete'), true).places);
  }

  /** A per-sprite number that is always the row's present value. */
  column<Place>(name: Name): Fits<Anim, Place> {
    const { values } = this.#columnOf(name);
    const emit: EmitRow = ({ tape }, place) => tape.widen(values.emitCell(tape, place, tape.literal(0)));
    return asSlot<Anim, Place>(this.#animOf(`column(${show(name)})`, emit));
  }

  /** Goes from where it is to each new value. A new row starts at its value. */
  glide<Place>(name: Name, options: GlideOptions): Fits<Anim, Place>;
  glide<const Names extends readonly Name[], Place>(names: Names, options: GlideOptions): Fits<Anims<Names>, Place>;
  glide(names: unknown, options: GlideOptions): unknown {
    knownKeys(options, ['dt', 'easing', 'delay'], 'glide');
    const timing = {
      dt: this.#byPlace(options.dt, "glide's dt"),
      delay: this.#byPlace(options.delay ?? 0, "glide's delay"),
      curve: resolveEasing(options.easing ?? 'linear', "glide's easing"),
    };
    return this.#forEachName(names, (column, label) => {
      const glide = column.addGlide(timing);
      return this.#animOf(`glide(${label})`, (lowering, place) => glide.emit(lowering, place));
    });
  }

  /** Goes through the row's latest values at their times, and is held at the ends. They are kept from the first call on. */
  track<Place>(name: Name, options?: TrackOptions): Fits<Anim, Place>;
  track<const Names extends readonly Name[], Place>(names: Names, options?: TrackOptions): Fits<Anims<Names>, Place>;
  track(names: unknown, options: TrackOptions = {}): unknown {
    knownKeys(options, ['lag', 'interpolate'], 'track');
    const interpolate = parseInterpolation(options.interpolate);
    const lag = toOperand(options.lag ?? 0, "track's lag");
    const fixedLag = typeof lag === 'number' ? lag : 0;
    return this.#forEachName(names, (column, label) => {
      const history = column.keepHistory(this.#history, this.#times.table.data);
      const time = clockUntil(this.#places.clock, () => history.latest + fixedLag);
      const guides = history.guidesFor(interpolate);
      const track = this.#animOf(`track(${label})`, ({ tape }, place) =>
        history.emit(
          tape,
          place,
          tape.op(ops.since, tape.input(ops.source, time), tape.param(fixedLag)),
          interpolate,
          guides,
        ),
      );
      return typeof lag === 'number' ? track : ago(track, lag);
    });
  }

  /** Rises from 0 to 1 over `dt` when a row comes, and falls when it is deleted. */
  presence<Place>(dt: number): Fits<Anim, Place> {
    const presence = new Presence(this.#places, nonNegative(dt, "presence's dt"));
    return asSlot<Anim, Place>(this.#animOf('presence()', (lowering, place) => presence.emit(lowering, place)));
  }

  /** For `spawn`: so many sprites in a row for each row. The dataset's anims give each its row's value. */
  repeat(times: number): Rows {
    return { [ROWS]: this.#repeated(whole(times, "repeat's count", 1, limits.sprites)) };
  }

  #put(what: 'put' | 'join', givenKeys: unknown, columns: unknown, options: PutOptions): void {
    knownKeys(options, ['time'], what);
    const places = this.#places;
    const keys = readKeys(givenKeys, what);
    const numbers = readColumns(columns, this.#names, keys.length);
    const times = readValues(options.time ?? places.clock.time, keys.length, 'time');
    places.expire();
    const { places: named, newcomers } = places.find(keys);
    const others = what === 'join' ? places.unnamed() : new Int32Array(0);
    const capacity = roomFor(places, newcomers - (places.linger === 0 ? others.length : 0));
    // Nothing can fail from here on.
    places.delete(others);
    places.grow(capacity);
    const { taken, returned } = places.enter(keys, named, newcomers);
    writeCells(this.#times, named, times);
    const timeByPlace = this.#times.table.data;
    for (const [name, column] of this.#columns) {
      writeCells(column.values, numbers.has(name) ? named : taken, numbers.get(name) ?? column.initial);
      column.start(taken, timeByPlace);
    }
    for (const watcher of places.watchers.items) {
      watcher.taken?.(taken);
      watcher.returned?.(returned);
    }
    // A glide's dt and delay may read the new values.
    places.noteEdit();
    if (newcomers < keys.length)
      inPass(() => numbers.forEach((_, name) => this.#columnOf(name).follow(named, timeByPlace)));
    places.noteEdit();
  }

  #columnOf(name: unknown): DatasetColumn {
    return this.#columns.get(checkName(name, this.#names))!;
  }

  #forEachName(names: unknown, make: (column: DatasetColumn, label: string) => Anim): Anim | Anim[] {
    const listed = Array.from(isList(names) ? names : [names], (name) => checkName(name, this.#names));
    const anims = listed.map((name) => make(this.#columnOf(name), show(name)));
    return isList(names) ? anims : anims[0];
  }

  #animOf(label: string, emit: EmitRow): Anim {
    return new BatchFollower(new RowProperty(`dataset.${label}`, this.#places, this.#repeated(1), emit));
  }

  #repeated(times: number): RepeatedRows {
    if (!this.#repeats.has(times)) this.#repeats.set(times, new RepeatedRows(this.#places, times));
    return this.#repeats.get(times)!;
  }

  /** A duration as a number, or as a function of the place. */
  #byPlace(value: unknown, what: string): number | ((place: number) => number) {
    const operand = toOperand(value, what);
    if (typeof operand === 'number') return nonNegative(operand, what);
    const { clock, capacity } = this.#places;
    const owner = new PlainProperties(schemaOf('dataset', { [what]: 0 }, {}), clock, capacity);
    const [assigned] = bind(Object.assign(owner, { rows: this.#repeated(1) }), [0], [operand]);
    return (place) => Math.min(Math.max(valueOf(assigned, clock.time, place), 0) || 0, MAX_FLOAT);
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Dataset';
  }
}

/** The capacity that so many more rows need. It throws if the scene could not hold its batches and tables at that. */
function roomFor(places: Places, more: number): number {
  const { data, occupied } = places;
  const roomy = places.capacityFor(more);
  if (roomy === places.capacity) return roomy;
  let [slots, words] = [0, 0];
  for (const growing of places.growing.items) {
    if (growing instanceof RowBatch && !growing.removed) slots += growing.repeat;
    if (growing instanceof PlaceTable && data.tables.editable.has(growing.table)) words += 2 * growing.stride;
  }
  // What has grown may not fit where it was, so the room that it leaves is not counted on.
  const share = (room: number, each: number): number => (each > 0 ? Math.floor(room / each) : Infinity);
  const most = Math.min(
    limits.rows - 1,
    share(limits.sprites - data.slotCount, slots),
    share(limits.tableBytes / 4 - data.tables.words, words),
  );
  if (occupied + more > most)
    fail(
      `The dataset would have ${occupied + more} rows, but the scene has room for the sprites and tables of only ${Math.max(most, places.capacity)}. Delete some, or keep a shorter history.`,
    );
  return Math.min(roomy, most);
}

/**
 * Makes a set of rows with keys. `columns` names their numbers, and gives the default of each.
 *
 * @example
 * const fleet = dataset(scene, { x: 0, y: 0 }, { linger: 400 });
 * scene.spawn(fleet, { xy: fleet.glide(['x', 'y'], { dt: 1000 }), alpha: fleet.presence(400) });
 * fleet.join(['a', 'b'], { x: [10, 20], y: [30, 40] });
 */
export function dataset<Name extends string>(
  scene: Scene,
  columns: Record<Name, number>,
  options: DatasetOptions = {},
): Dataset<Name> {
  return new Dataset(scene, columns, options);
}
