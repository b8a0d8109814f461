// The history of one value that particles take at birth: a coordinate of the origin, or what `atBirth` was given.
// Each entry is a recipe: a number, or a binding that follows nothing, in which the clock is the time of birth.
import type { Clock } from '../base/clock.js';
import { countWhile } from '../base/sorted.js';
import { readSource, valueOf } from '../cpu/scalar.js';
import { type Assigned, type Followed, Source } from '../tape/binding.js';
import { type Rewrite, TapeBuilder } from '../tape/builder.js';
import { ops } from '../tape/op-table.js';
import type { Reg } from '../tape/shape.js';

/** Past this many followed anims, the rest are sampled rather than written out. */
const MOST_WRITTEN_OUT = 64;

/** It holds for those born after `from`. */
export interface Entry {
  readonly from: number;
  readonly recipe: Assigned;
}

/** What could only be sampled, by its source. The recorded value is its own key where it is a number. */
type Samples = Map<object, number>;

export class Recording {
  entries: Entry[] = [];
  /** True if it has to be looked at in each update, and false if it is a number or an anim of time alone. */
  isLive = false;
  #assigned: Assigned = 0;
  #samples: Samples = new Map();
  /** What it follows, with their `edits` when it was last recorded. */
  #followed = new Map<Followed, number>();
  #polls = false;
  #reassigned = false;

  /** With `onChange`, it is told at once when something that it follows is assigned. An origin's `index` is the serial. */
  constructor(
    readonly clock: Clock,
    readonly onChange?: () => void,
  ) {}

  get isNumber(): boolean {
    return typeof this.#assigned === 'number';
  }

  /** Something has been assigned since it was last recorded. */
  get isEdited(): boolean {
    if (this.#reassigned) return true;
    for (const [followed, edits] of this.#followed) if (followed.edits !== edits) return true;
    return false;
  }

  get polls(): boolean {
    return this.#polls;
  }

  assign(assigned: Assigned): void {
    this.#assigned = assigned;
    this.#reassigned = this.isLive = true;
  }

  /** The recipe for particles that are born now. */
  present(): Assigned {
    return typeof this.#assigned === 'number' ? this.#assigned : this.#write(new Map(), new Map());
  }

  /**
   * Records it as it is now, for those born after `from`. With `until`, samples go in a straight line from what they were.
   * Returns false if there was nothing new.
   */
  record(from: number, until?: number): boolean {
    const [samples, followed, edited]: [Samples, Map<Followed, number>, boolean] = [
      new Map(),
      new Map(),
      this.isEdited,
    ];
    const recipe = this.#write(samples, followed, until === undefined || until <= from ? undefined : [from, until]);
    if (!edited && [...samples].every(([key, value]) => this.#samples.get(key) === value)) return false;
    this.#watch(followed);
    this.#samples = samples;
    this.#reassigned = false;
    this.isLive = followed.size > 0;
    const count = countWhile(this.entries, (entry) => entry.from <= from);
    const replaces = this.entries[count - 1]?.from === from;
    if (typeof recipe === 'number' && this.entries[count - 1]?.recipe === recipe) return false;
    this.entries.splice(count - Number(replaces), Number(replaces), { from, recipe });
    return true;
  }

  /** Drops what lies after this time, from which it goes on as it is now. */
  cut(time: number): void {
    this.entries = this.entries.filter(({ from }) => from <= time);
    this.#reassigned = true;
    this.record(this.entries.length > 0 ? time : -Infinity);
  }

  release(): void {
    this.#watch(new Map());
  }

  #watch(followed: Map<Followed, number>): void {
    const { onChange } = this;
    // Deleting and adding again would have a source that is calling its watchers call this one for ever.
    for (const source of this.#followed.keys())
      if (onChange && source instanceof Source && !followed.has(source)) source.watchers?.delete(onChange);
    for (const source of followed.keys())
      if (onChange && source instanceof Source) (source.watchers ??= new Set()).add(onChange);
    this.#followed = followed;
  }

  #write(samples: Samples, followed: Map<Followed, number>, ramp?: readonly [from: number, until: number]): Assigned {
    const tape = new TapeBuilder();
    let polls = false;
    const sampled = (key: object, value: number): Reg => {
      const before = this.#samples.get(key) ?? value;
      samples.set(key, value);
      if (!ramp || (before === value && key === this)) return tape.param(value);
      const age = tape.op(ops.since, tape.op(ops.now), tape.param(ramp[0]));
      return tape.op(
        ops.mix,
        tape.param(before),
        tape.param(value),
        tape.op(ops.progress, age, tape.param(ramp[1] - ramp[0])),
      );
    };
    const copied = new Map<readonly number[], Reg[]>();
    const rewrite: Rewrite = (op, input) => {
      if (op === ops.index && !this.onChange) return tape.op(ops.serial);
      if (op !== ops.source && op !== ops.batch) return undefined;
      const source = input as Followed;
      followed.set(source, source.edits);
      if (
        source instanceof Source &&
        (source.polled || source.clock !== this.clock || followed.size > MOST_WRITTEN_OUT)
      ) {
        polls = true;
        return sampled(source, readSource(source));
      }
      const assigned = source.assigned();
      return typeof assigned === 'number' ? sampled(source, assigned) : tape.splice(assigned, rewrite, copied);
    };
    const assigned = this.#assigned;
    const recipe = tape.bind(
      typeof assigned === 'number' ? sampled(this, assigned) : tape.splice(assigned, rewrite, copied),
    );
    this.#polls = polls;
    return recipe.program.traits === 0 ? valueOf(recipe, 0) : recipe;
  }
}
