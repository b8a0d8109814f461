// A scene's records in columns by slot, kept up to date by the CPU evaluator. Twin of gpu/compute.ts.
import { resized } from '../base/grow.js';
import { evaluateTiles } from '../cpu/columns.js';
import { run } from '../cpu/scalar.js';
import { type BatchData, type BatchPlan, staleProperties, traitsAt } from '../data/batch.js';
import { type ChannelGroup, MEMBER_SHIFT, Stage, TARGET_MASK } from '../data/channels.js';
import {
  ANIMATED,
  colourByte,
  folded,
  isColour,
  Property,
  PROPERTY_MASK,
  RECORD_WORDS,
  STORED,
  TARGET_BITS,
  Word,
  wordOf,
} from '../data/record.js';
import type { SceneData } from '../data/scene-data.js';
import { LANE_BITS, LANES, placeOf } from '../data/singles.js';
import { schedule, Trait, UNANNOUNCED } from '../tape/shape.js';

/** By word of a record. The colour's holds bytes, and is read through a view. */
export type RecordColumns = readonly Float32Array<ArrayBuffer>[];

function putFloats(column: Float32Array, first: number, values: Float64Array, count: number): void {
  for (let at = 0; at < count; at++) column[first + at] = values[at];
}

function putBytes(bytes: Uint8Array, first: number, values: Float64Array, count: number): void {
  for (let at = 0; at < count; at++) bytes[first + 4 * at] = colourByte(values[at]);
}

export class Records {
  columns: RecordColumns = Array.from({ length: RECORD_WORDS }, () => new Float32Array(0));
  /** Rises whenever a record may have changed. */
  version = 0;
  /** The values that the last update worked out. */
  evaluated = 0;
  #colours = new Uint8Array(0);
  #singlesSeen = -1;
  readonly #batches = new WeakMap<BatchData, { plan: BatchPlan; time: number }>();
  readonly #groups = new WeakMap<ChannelGroup, { seen: number; time: number }>();

  constructor(readonly data: SceneData) {}

  /** Call it within a pass. */
  update(): void {
    const { data } = this;
    // Users' functions run first, since they may assign.
    data.sources.relink();
    data.sources.poll();
    data.settle();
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
      const column = this.columns[wordOf(property)].slice(slot, slot + count);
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
    const { tape, roots } = plan;
    // Only what differs between particles has to be written for the slots in use alone.
    for (const varies of [Trait.sprite, 0]) {
      const properties = stale.filter((property) => (traitsAt(plan, property) & Trait.sprite) === varies);
      if (properties.length === 0) continue;
      const count = varies ? (batch.ring?.reach ?? batch.count) : Math.min(1, batch.count);
      const job = {
        code: tape.shape.code,
        operands: tape,
        roots: properties.map((property) => roots[property]),
        time,
        first: 0,
        count,
      };
      evaluateTiles(job, (tiles, first, size) =>
        properties.forEach((property, nth) => {
          const slot = batch.slot + first;
          if (varies && isColour(property))
            putBytes(this.#colours, 4 * slot + property - Property.red, tiles[nth], size);
          else if (varies) putFloats(this.columns[wordOf(property)], slot, tiles[nth], size);
          else if (!isColour(property)) this.columns[wordOf(property)].fill(tiles[nth][0], slot, slot + batch.count);
          else for (let at = slot; at < slot + batch.count; at++) this.#put(at, property, tiles[nth][0]);
        }),
      );
      this.evaluated += count * properties.length;
    }
    return stale.length > 0;
  }

  #runChannels(group: ChannelGroup, time: number, forced: boolean): boolean {
    const { programs, outputs, paramCount, journal } = group;
    const last = this.#groups.get(group);
    const [{ shape }] = programs;
    const traits = programs.reduce((all, program) => all | program.traits, 0);
    const moves = traits & (UNANNOUNCED | (time === last?.time ? 0 : Trait.time));
    if (!forced && !moves && last?.seen === journal.end) return false;
    this.#groups.set(group, { seen: journal.end, time });
    const order = schedule(
      shape.code,
      programs.map(({ root }) => root),
    );
    const [params, regs] = [Array<number>(paramCount).fill(0.5), new Float64Array(shape.code.length)];
    const operands = { params, inputs: group.inputsAt(0) };
    // The count is read each time, since a user's curve may add and remove channels.
    for (let position = 0; position < group.count; position++) {
      const destination = group.destinations[position];
      for (let at = 0; at < paramCount; at++) params[at] = group.params[position * paramCount + at];
      operands.inputs = group.inputsAt(position);
      run(shape.code, order, operands, time, 0, regs);
      for (let member = 0; member < programs.length; member++) {
        const target = (destination & TARGET_MASK) + member;
        if (destination & (1 << (MEMBER_SHIFT + member)))
          this.#put(
            target >> TARGET_BITS,
            target & PROPERTY_MASK,
            folded(outputs[member], regs[programs[member].root]),
          );
      }
    }
    this.evaluated += group.count * programs.length;
    return true;
  }
}
