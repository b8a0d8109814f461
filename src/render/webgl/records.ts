// A scene's records in columns by slot, kept up to date by the CPU evaluator. Twin of render/webgpu/compute/compute.ts.
import { resized } from '../../base/grow.js';
import { copyToColumn } from '../../compiler/cpu/columns.js';
import type { Column } from '../../compiler/tape/binding.js';
import { Trait, UNANNOUNCED } from '../../compiler/tape/shape.js';
import { type BatchData, type BatchPlan, staleProperties, traitsAt } from '../../scene/store/batch.js';
import { type ChannelGroup, Stage } from '../../scene/store/channels.js';
import { evaluateBatch, evaluateChannels } from '../../scene/store/cpu-records.js';
import {
  ANIMATED,
  colourByte,
  isColour,
  POSE_PROPERTIES,
  Property,
  PROPERTY_MASK,
  RECORD_WORDS,
  STORED,
  TARGET_BITS,
  Word,
  wordOf,
} from '../../scene/store/record.js';
import type { SceneData } from '../../scene/store/scene-data.js';
import { LANE_BITS, LANES, placeOf } from '../../scene/store/singles.js';

/** By word of a record. The colour's holds bytes, and is read through a view. */
export type RecordColumns = readonly Column[];

/** Where the column of alpha as a float is, if there is one. */
export const FINE_ALPHA = RECORD_WORDS;

/** What only some scenes pay for. */
export interface Extras {
  /** Faint light is being summed, for which a byte of alpha is too coarse. */
  readonly fineAlpha: boolean;
  /** The scene is far from the origin, and its sprites' poses keep 64 bits. */
  readonly far: boolean;
}

function putBytes(bytes: Uint8Array, first: number, values: Float64Array, count: number): void {
  for (let at = 0; at < count; at++) bytes[first + 4 * at] = colourByte(values[at]);
}

export class Records {
  columns: RecordColumns;
  /** Rises whenever a record may have changed. */
  version = 0;
  /** The values that the last update worked out. */
  evaluated = 0;
  #colours = new Uint8Array(0);
  #singlesSeen = -1;
  readonly #batches = new WeakMap<BatchData, { plan: BatchPlan; time: number }>();
  readonly #groups = new WeakMap<ChannelGroup, { seen: number; time: number }>();

  constructor(
    readonly data: SceneData,
    readonly extras: Extras,
  ) {
    this.columns = Array.from(
      { length: RECORD_WORDS + Number(extras.fineAlpha) },
      (_, word) => new (extras.far && word < POSE_PROPERTIES ? Float64Array : Float32Array)(0),
    );
  }

  /** Call it within a pass. */
  update(): void {
    const { data } = this;
    // Users' functions run first, since they may assign.
    data.sources.relink();
    data.sources.poll();
    data.settle();
    for (const process of data.processes) process.runOnCpu();
    this.#resize(data.slotCount);
    this.evaluated = 0;
    let changed = this.#copyNumbers();
    let batchesRan = false;
    for (const batch of data.batches) batchesRan = this.#runBatch(batch, data.clock.time) || batchesRan;
    // Sources are read where they are followed, so their own channels need not run.
    for (const group of data.channels.inOrder())
      if (group.stage >= Stage.sprite)
        changed = this.#runChannels(group, data.clock.time, batchesRan && group.stage === Stage.override) || changed;
    if (changed || batchesRan) this.version++;
  }

  /** By animated property. */
  read(slot: number, count: number): Float32Array<ArrayBuffer>[] {
    return Array.from({ length: ANIMATED }, (_, property) => {
      const column = Float32Array.from(this.columns[wordOf(property)].subarray(slot, slot + count));
      return isColour(property)
        ? column.map((_, at) => this.#colours[4 * (slot + at) + property - Property.red] / 255)
        : column;
    });
  }

  #resize(slots: number): void {
    const { length } = this.columns[0];
    if (slots <= length && length <= 4 * slots + 1024) return;
    this.columns = this.columns.map((column) => resized(column, slots + (slots >> 2)));
    this.#colours = new Uint8Array(this.columns[Word.colour].buffer);
  }

  #put(slot: number, property: number, value: number): void {
    if (isColour(property)) this.#colours[4 * slot + property - Property.red] = colourByte(value);
    else this.columns[wordOf(property)][slot] = value;
    if (property === Property.alpha && this.extras.fineAlpha) this.columns[FINE_ALPHA][slot] = value;
  }

  #copyNumbers(): boolean {
    const { journal, strips } = this.data.singles;
    if (this.#singlesSeen === journal.end) return false;
    const entries = journal.after(this.#singlesSeen);
    this.#singlesSeen = journal.end;
    const copy = (first: number, property: number): void => {
      const strip = strips[first >> LANE_BITS];
      const place = placeOf(first, property);
      for (let nth = 0; strip && nth < 32; nth++)
        if (strip.numbers[place >> 5] & (1 << nth)) this.#put(first + nth, property, strip.values[place + nth]);
    };
    for (let at = 0; entries && at < entries.length; at += 2)
      copy(entries[at] >> TARGET_BITS, entries[at] & PROPERTY_MASK);
    for (let first = 0; !entries && first < strips.length * LANES; first += 32)
      for (let property = 0; property < STORED; property++) copy(first, property);
    return true;
  }

  #runBatch(batch: BatchData, time: number): boolean {
    const plan = batch.plan();
    const last = this.#batches.get(batch);
    const stale = staleProperties(batch, plan, time, last?.plan, last?.time ?? NaN);
    this.#batches.set(batch, { plan, time });
    evaluateBatch(plan, stale, time, batch.ring?.reach ?? batch.count, batch.count, (properties, tiles, first, count) =>
      properties.forEach((property, nth) => {
        const slot = batch.slot + first;
        if (isColour(property)) putBytes(this.#colours, 4 * slot + property - Property.red, tiles[nth], count);
        else copyToColumn(tiles[nth], this.columns[wordOf(property)], slot, count);
        if (property === Property.alpha && this.extras.fineAlpha)
          copyToColumn(tiles[nth], this.columns[FINE_ALPHA], slot, count);
        this.evaluated += traitsAt(plan, property) & Trait.sprite ? count : Number(first === 0);
      }),
    );
    return stale.length > 0;
  }

  #runChannels(group: ChannelGroup, time: number, forced: boolean): boolean {
    const { programs, journal } = group;
    const last = this.#groups.get(group);
    const traits = programs.reduce((all, program) => all | program.traits, 0);
    const moves = traits & (UNANNOUNCED | (time === last?.time ? 0 : Trait.time));
    if (!forced && !moves && last?.seen === journal.end) return false;
    this.#groups.set(group, { seen: journal.end, time });
    this.evaluated += evaluateChannels(group, undefined, time, (target, value) =>
      this.#put(target >> TARGET_BITS, target & PROPERTY_MASK, value),
    );
    return true;
  }
}
