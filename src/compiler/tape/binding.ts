// What properties hold, and what anims can follow. A binding never changes; an assignment replaces it.
import type { Clock } from '../../base/clock.js';
import { Journal } from '../../base/journal.js';
import { revision } from '../../base/revision.js';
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
  constructor(
    readonly anim: object,
    readonly binding: Binding,
  ) {}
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

/** Is told of assignments. What it watches holds it weakly, so a proxy that outlives a scene does not keep the scene. */
export class Watcher {
  readonly ref: WeakRef<Watcher> = new WeakRef(this);

  constructor(readonly onChange: (followed: Followed) => void) {}
}

/** Something that anims can follow. */
export abstract class Followed {
  #watchers: Set<WeakRef<Watcher>> | undefined;
  #edits = 0;

  abstract readonly label: string;
  abstract readonly clock: Clock;

  /** What the followed property holds. A function gives its result. */
  abstract assigned(): Assigned;

  /** Rises when something else is assigned. */
  get edits(): number {
    return this.#edits;
  }

  /** For the result of `ago`, `heading` or the like: what its arguments follow. It tells no watchers, so `edits` has to be asked. */
  get derivedFrom(): readonly Followed[] | undefined {
    return undefined;
  }

  /** For one that has other anims linked into it: all of those. */
  get linked(): Iterable<Followed> {
    return [];
  }

  watch({ ref }: Watcher): void {
    const watchers = (this.#watchers ??= new Set()).add(ref);
    if (watchers.size % 1024 === 0) for (const other of watchers) if (!other.deref()) watchers.delete(other);
  }

  unwatch({ ref }: Watcher): void {
    this.#watchers?.delete(ref);
  }

  /** Call it once every property of an assignment has been stored: a watcher may read them. */
  changed(): void {
    this.#edits++;
    this.tellWatchers();
  }

  tellWatchers(): void {
    if (!this.#watchers?.size) return;
    revision.count++;
    for (const ref of this.#watchers) {
      const watcher = ref.deref();
      if (watcher) watcher.onChange(this);
      else this.#watchers.delete(ref);
    }
  }
}

/** One changing number: a property of a single sprite, a proxy or a function. */
export abstract class Source extends Followed {
  /** The last value read, good while `stamp` is the present revision. */
  cached = 0;
  stamp = -1;

  /** True if the value can change without a word to the watchers, and so has to be read every frame. */
  get polled(): boolean {
    return false;
  }
}

const NO_OVERRIDES: ReadonlyMap<number, Assigned> = new Map();

/** A number for each sprite of a batch. `assigned` is what they all hold, but for those with an override. */
export abstract class BatchSource extends Followed {
  abstract readonly count: number;
  /** The indices whose override has come, changed or gone. It is there once it has had any. */
  overrideLog: Journal | undefined = undefined;

  /** By index. */
  get overrides(): ReadonlyMap<number, Assigned> {
    return NO_OVERRIDES;
  }

  abstract sourceAt(index: number): Source;

  /** The last sprite that was read, good while `stamp` is the present revision. */
  readonly lastRead = { index: -1, stamp: -1, value: 0 };
}

/** A binding's tape may be shared with other properties. These are the inputs that its own value reads, with gaps for the rest. */
export function inputsReadBy({ program, inputs }: Binding): Input[] {
  const read: Input[] = [];
  for (const at of program.inputs) read[at] = inputs[at];
  return read;
}

export function followedBy(assigned: Assigned): Followed[] {
  return typeof assigned === 'number' ? [] : assigned.program.followed.map((at) => assigned.inputs[at] as Followed);
}

export function traitsOf(assigned: Assigned): number {
  return typeof assigned === 'number' ? 0 : assigned.program.traits;
}

export function variesBySprite(assigned: Assigned): boolean {
  return (traitsOf(assigned) & Trait.sprite) !== 0;
}

/** True if they differ at most in their parameters. */
export const sameKind = (a: Binding, b: Binding): boolean =>
  a.program === b.program && a.inputs.every((input, at) => input === b.inputs[at]);
