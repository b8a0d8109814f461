// The properties of single sprites, in columns by slot. Writing a number is a store and a mark.
import { Journal } from '../../base/journal.js';
import type { ChannelGroup, ChannelIndex } from './channels.js';
import { DEFAULT_VALUES, PROPERTY_MASK, STORED, TARGET_BITS, targetOf, useOf } from './record.js';

/** A strip is this many consecutive slots. Only those that hold a single sprite exist, so a large batch costs nothing here. */
export const LANE_BITS = 8;
export const LANES = 2 ** LANE_BITS;

/** Where a strip keeps this property of this slot. */
export function placeOf(slot: number, property: number): number {
  return (property << LANE_BITS) | (slot & (LANES - 1));
}

export interface Single {
  /** The object that users hold, for picking. */
  readonly handle: object | undefined;
  readonly serial: number;
}

export class Strip {
  /** By place: a number, or where there is a group, the position of its channel. */
  readonly values = new Float64Array(STORED * LANES);
  groups: (ChannelGroup | undefined)[] | undefined = undefined;
  /** A bit for each place that holds a number, and for each whose number is not yet in the journal. */
  readonly numbers = new Int32Array((STORED * LANES) / 32);
  readonly changed = new Int32Array((STORED * LANES) / 32);
  /** A bit for each property that has any such change. While there is one, it is in the queue. */
  changedProperties = 0;
  readonly sprites = Array<Single | undefined>(LANES).fill(undefined);
  count = 0;

  constructor(
    readonly firstSlot: number,
    readonly queue: Strip[],
  ) {}

  /** For a place that holds a number already. */
  write(place: number, value: number): void {
    if (this.values[place] !== value) this.mark(place);
    this.values[place] = value;
  }

  mark(place: number): void {
    this.changed[place >> 5] |= 1 << place;
    if (this.changedProperties === 0) this.queue.push(this);
    this.changedProperties |= 1 << (place >> LANE_BITS);
  }
}

export class Singles implements ChannelIndex {
  count = 0;
  readonly strips: (Strip | undefined)[] = [];
  /** Pairs of entries: a target, then a bit for each of the 32 slots from there on that was given a number. */
  readonly journal = new Journal();
  /** A bit for each property that has been given a number other than its default. */
  usedProperties = 0;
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
      const place = placeOf(slot, property);
      strip.values[place] = values[property];
      strip.numbers[place >> 5] |= 1 << place;
      strip.mark(place);
    }
    strip.sprites[lane] = sprite;
    strip.count++;
    this.count++;
    return strip;
  }

  /** Its channels must have been removed. */
  remove(slot: number): void {
    const strip = this.strips[slot >> LANE_BITS]!;
    const lane = slot & (LANES - 1);
    for (let property = 0; property < STORED; property++) strip.numbers[placeOf(slot, property) >> 5] &= ~(1 << slot);
    strip.sprites[lane] = undefined;
    this.count--;
    // An empty strip goes at the next flush, unless it has been filled again by then.
    if (--strip.count === 0) strip.mark(lane);
  }

  /** Moves the marks into the journal. */
  flush(): void {
    const { journal } = this;
    const size = 2 * this.count;
    for (const strip of this.#queue) {
      const { changed, numbers, firstSlot, changedProperties } = strip;
      strip.changedProperties = 0;
      if (strip.count === 0) this.strips[firstSlot >> LANE_BITS] = undefined;
      for (let property = 0; changedProperties >> property > 0; property++) {
        if (!(changedProperties & (1 << property))) continue;
        for (let slot = firstSlot; slot < firstSlot + LANES; slot += 32) {
          const word = placeOf(slot, property) >> 5;
          const slots = changed[word] & numbers[word];
          changed[word] = 0;
          if (slots === 0) continue;
          if (!(this.usedProperties & (1 << property))) this.#noteUse(strip.values, word << 5, slots, property);
          journal.note(targetOf(slot, property), size);
          journal.note(slots, size);
        }
      }
    }
    this.#queue.length = 0;
  }

  groupOf(target: number): ChannelGroup | undefined {
    return this.#stripOf(target).groups?.[placeOfTarget(target)];
  }

  positionOf(target: number): number {
    return this.#stripOf(target).values[placeOfTarget(target)] | 0;
  }

  link(target: number, group: ChannelGroup | undefined, position: number): void {
    const strip = this.#stripOf(target);
    const place = placeOfTarget(target);
    (strip.groups ??= Array<ChannelGroup | undefined>(STORED * LANES).fill(undefined))[place] = group;
    strip.values[place] = position;
    if (group) strip.numbers[place >> 5] &= ~(1 << place);
    else {
      strip.numbers[place >> 5] |= 1 << place;
      strip.mark(place);
    }
  }

  #noteUse(values: Float64Array, place: number, slots: number, property: number): void {
    for (let nth = 0; nth < 32; nth++)
      if (slots & (1 << nth) && values[place + nth] !== DEFAULT_VALUES[property])
        this.usedProperties |= useOf(property);
  }

  #stripOf(target: number): Strip {
    return this.strips[target >> (TARGET_BITS + LANE_BITS)]!;
  }
}

const placeOfTarget = (target: number): number => placeOf(target >> TARGET_BITS, target & PROPERTY_MASK);
