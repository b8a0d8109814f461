// The properties of single sprites, in columns by slot. Writing a number is a store and a mark.
import { Journal } from '../base/journal.js';
import { PROPERTY_MASK, STORED, TARGET_BITS, targetOf } from './record.js';
import type { RowGroup, RowIndex } from './rows.js';

/** A strip is this many consecutive slots. Only those that hold a single sprite exist, so a large batch costs nothing here. */
export const LANE_BITS = 5;
export const LANES = 2 ** LANE_BITS;

export interface Single {
  /** The object that users hold, for picking. */
  readonly handle: object | undefined;
  readonly serial: number;
}

export class Strip {
  /** By property, then by lane: a number, or where there is a group, the position of its row. */
  readonly values = new Float64Array(STORED * LANES);
  groups: (RowGroup | undefined)[] | undefined = undefined;
  /** By property, a bit for each lane that holds a number, and for each whose number is not yet in the journal. */
  readonly numbers = new Int32Array(STORED);
  readonly changed = new Int32Array(STORED);
  readonly sprites = Array<Single | undefined>(LANES).fill(undefined);
  count = 0;
  queued = false;

  constructor(
    readonly firstSlot: number,
    readonly queue: Strip[],
  ) {}

  /** For a property that holds a number already. */
  write(property: number, lane: number, value: number): void {
    const at = (property << LANE_BITS) | lane;
    if (this.values[at] !== value) this.mark(property, lane);
    this.values[at] = value;
  }

  mark(property: number, lane: number): void {
    this.changed[property] |= 1 << lane;
    if (this.queued) return;
    this.queued = true;
    this.queue.push(this);
  }
}

export class Singles implements RowIndex {
  count = 0;
  readonly strips: (Strip | undefined)[] = [];
  /** Pairs of entries: a strip's first slot and a property as a target, then the lanes that were given a number. */
  readonly journal = new Journal();
  readonly #queue: Strip[] = [];

  at(slot: number): Single | undefined {
    return this.strips[slot >> LANE_BITS]?.sprites[slot & (LANES - 1)];
  }

  add(slot: number, sprite: Single, values: readonly number[]): Strip {
    const { strips } = this;
    const lane = slot & (LANES - 1);
    // An array with a long gap would turn into a dictionary.
    while (strips.length <= slot >> LANE_BITS) strips.push(undefined);
    const strip = (strips[slot >> LANE_BITS] ??= new Strip(slot - lane, this.#queue));
    for (let property = 0; property < STORED; property++) {
      strip.values[(property << LANE_BITS) | lane] = values[property];
      strip.numbers[property] |= 1 << lane;
      strip.mark(property, lane);
    }
    strip.sprites[lane] = sprite;
    strip.count++;
    this.count++;
    return strip;
  }

  /** Its rows must have been removed. */
  remove(slot: number): void {
    const strip = this.strips[slot >> LANE_BITS]!;
    const lane = slot & (LANES - 1);
    for (let property = 0; property < STORED; property++) strip.numbers[property] &= ~(1 << lane);
    strip.sprites[lane] = undefined;
    this.count--;
    // An empty strip goes at the next flush, unless it has been filled again by then.
    if (--strip.count === 0) strip.mark(0, lane);
  }

  /** Moves the marks into the journal. */
  flush(): void {
    const { journal } = this;
    const size = 2 * this.count;
    for (const strip of this.#queue) {
      const { changed, numbers, firstSlot } = strip;
      strip.queued = false;
      if (strip.count === 0) this.strips[firstSlot >> LANE_BITS] = undefined;
      for (let property = 0; property < STORED; property++) {
        const lanes = changed[property] & numbers[property];
        changed[property] = 0;
        if (lanes === 0) continue;
        journal.note(targetOf(firstSlot, property), size);
        journal.note(lanes, size);
      }
    }
    this.#queue.length = 0;
  }

  groupOf(target: number): RowGroup | undefined {
    return this.#stripOf(target).groups?.[placeOf(target)];
  }

  positionOf(target: number): number {
    return this.#stripOf(target).values[placeOf(target)] | 0;
  }

  link(target: number, group: RowGroup | undefined, position: number): void {
    const strip = this.#stripOf(target);
    const property = target & PROPERTY_MASK;
    const lane = (target >> TARGET_BITS) & (LANES - 1);
    (strip.groups ??= Array<RowGroup | undefined>(STORED * LANES).fill(undefined))[placeOf(target)] = group;
    strip.values[placeOf(target)] = position;
    if (group) strip.numbers[property] &= ~(1 << lane);
    else {
      strip.numbers[property] |= 1 << lane;
      strip.mark(property, lane);
    }
  }

  #stripOf(target: number): Strip {
    return this.strips[target >> (TARGET_BITS + LANE_BITS)]!;
  }
}

function placeOf(target: number): number {
  return ((target & PROPERTY_MASK) << LANE_BITS) | ((target >> TARGET_BITS) & (LANES - 1));
}
