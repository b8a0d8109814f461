import type { Clock } from '../base/clock.js';
import { revision } from '../base/revision.js';
import type { Table } from '../math/table.js';
import { type Program, Trait } from './shape.js';

/** One number a sprite. Times are kept in 64 bits. */
export type Column = Float32Array<ArrayBuffer> | Float64Array<ArrayBuffer>;

export interface CurveFunction {
  ease(progress: number): number;
}

export type Input = Column | Table | Source | BatchSource | CurveFunction | BirthValue;

/** What `atBirth` was given, on the scene's clock. */
export class BirthValue {
  constructor(readonly binding: Binding) {}
}

/** The numbers and objects that fill a shape. */
export interface Operands {
  readonly params: readonly number[];
  readonly inputs: readonly Input[];
}

/** An anim as assigned: its start time and start value are settled, and it no longer needs the anim's objects. */
export interface Binding extends Operands {
  readonly program: Program;
}

/** What a property holds. */
export type Assigned = number | Binding;

/** One changing number that anims can follow. */
export abstract class Source {
  /** The last value read, good while `stamp` is current. */
  cached = 0;
  stamp = -1;
  /** Told when something else is assigned. */
  watchers: Set<(source: Source) => void> | undefined;

  #edits = 0;

  abstract readonly label: string;
  abstract readonly clock: Clock;

  /** What the followed property holds. A function gives its result. */
  abstract assigned(): Assigned;

  /** True if the value can change without a word to the watchers, and so has to be read every frame. */
  get polled(): boolean {
    return false;
  }

  /** Rises when something else is assigned. */
  get edits(): number {
    return this.#edits;
  }

  /** For one that has other anims written into it: those. It tells no watchers, so `edits` has to be asked. */
  get derivedFrom(): readonly Followed[] | undefined {
    return undefined;
  }

  changed(): void {
    this.#edits++;
    if (!this.watchers) return;
    // A watcher may read it, or something that follows it, before the assignment is over.
    revision.count++;
    for (const watcher of this.watchers) watcher(this);
  }
}

/** A property of a batch, which batches of the same size follow sprite by sprite. */
export interface BatchSource {
  readonly label: string;
  readonly clock: Clock;
  readonly count: number;
  /** Rises when the whole batch is assigned. */
  readonly version: number;
  /** Rises when a sprite is first overridden, or is no longer. */
  readonly overrideVersion: number;
  /** Rises with any assignment, to the batch or to one sprite. */
  readonly edits: number;
  readonly derivedFrom?: readonly Followed[];
  assigned(): Assigned;
  overrides(): ReadonlyMap<number, Assigned>;
  valueAt(index: number): number;
  sourceAt(index: number): Source;
}

export type Followed = Source | BatchSource;

export function followedBy(assigned: Assigned): Followed[] {
  return typeof assigned === 'number' ? [] : assigned.program.followed.map((at) => assigned.inputs[at] as Followed);
}

export function traitsOf(assigned: Assigned): number {
  return typeof assigned === 'number' ? 0 : assigned.program.traits;
}

export function variesBySprite(assigned: Assigned): boolean {
  return (traitsOf(assigned) & Trait.sprite) !== 0;
}

export const NO_OVERRIDES: ReadonlyMap<number, Assigned> = new Map();
