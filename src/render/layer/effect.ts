// What all effects share. An effect is made before it has a layer, so its anims move to the scene's clock once it gets one.

import { isCssColour } from '../../anim/tuples.js';
import { MAX_FLOAT, nonNegative } from '../../base/check.js';
import { clock, Clock } from '../../base/clock.js';
import { assignField, fieldOf, readField } from '../../property/fields.js';
import { PlainProperties } from '../../property/plain-properties.js';
import { STATE } from '../../property/properties.js';
import type { Schema } from '../../property/schema.js';
import type { Pass, Picture, Workshop } from './passes.js';

/** @internal An effect's numbers. Those that are sizes or amounts are refused below 0, and an anim of one is held there. */
export class EffectNumbers {
  state: PlainProperties;
  /** What has been assigned, until a layer has given it its clock. */
  #early: [name: string, value: unknown][] | undefined = [];

  constructor(
    readonly schema: Schema,
    readonly signed: (name: string) => boolean = () => false,
  ) {
    this.state = new PlainProperties(schema, clock);
  }

  assign(name: string, value: unknown): void {
    if (typeof value === 'number' && !this.signed(name)) nonNegative(value, `${this.schema.kind}'s ${name}`);
    assignField(this.state, name, fieldOf(this.schema, name), value);
    this.#early?.push([name, Array.isArray(value) && !isCssColour(value) ? [...value] : value]);
  }

  get(name: string): number | number[] {
    return readField(this.state, fieldOf(this.schema, name));
  }

  amount(name: string): number {
    return Math.min(Math.max(this.get(name) as number, 0), MAX_FLOAT) || 0;
  }

  adopt(layerClock: Clock): void {
    const early = this.#early;
    this.#early = undefined;
    if (!early) return;
    this.state = new PlainProperties(this.schema, layerClock);
    for (const [name, value] of early) this.assign(name, value);
  }
}

/** Something that a layer does to its picture: from `bloom`, `trails`, `density` or `shader`. */
export abstract class Effect {
  /** @internal */
  readonly numbers: EffectNumbers;
  /** @internal True if the picture that it is given should be able to count far. */
  readonly takesSums: boolean = false;

  /** @internal `given` may have other options too. */
  constructor(numbers: EffectNumbers, given: object) {
    this.numbers = numbers;
    for (const [name, value] of Object.entries(given))
      if (value !== undefined && value !== null && numbers.schema.fields.has(name)) numbers.assign(name, value);
  }

  /** @internal So that an `Animation` can have it for a target. */
  get [STATE](): PlainProperties {
    return this.numbers.state;
  }

  /** @internal Gives a picture, or the pass that would make one. */
  abstract apply(picture: Picture, workshop: Workshop): Picture | Pass;

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Effect';
  }
}
