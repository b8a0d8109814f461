// The history of one value that particles take at birth: a coordinate of the origin, or what `atBirth` was given.
//
// It is a list of recipes by time. A recipe is a number, or an anim that follows nothing and whose clock is the time of birth.
// An assignment to anything that the value follows starts a new entry there and then, so it never changes earlier births.
// What can't be written out (functions, and proxies that hold numbers) is sampled, and becomes a number in the recipe.
import { Clock } from '../../base/clock.js';
import { countWhile } from '../../base/sorted.js';
import { inPass } from '../../compiler/cpu/pass.js';
import { readSource, valueOf } from '../../compiler/cpu/scalar.js';
import type { Linked } from '../../compiler/link/dependencies.js';
import { linkFrozen } from '../../compiler/link/linker.js';
import { type Assigned, type Binding, Followed, followedBy, Source, Watcher } from '../../compiler/tape/binding.js';
import { TapeBuilder } from '../../compiler/tape/builder.js';
import { ops } from '../../compiler/tape/operators.js';
import { type Reg, Trait } from '../../compiler/tape/shape.js';

/** It holds for those born after `from`. */
export interface Entry {
  readonly from: number;
  readonly recipe: Assigned;
}

export interface RecordingOwner {
  readonly clock: Clock;
  /** The latest time that it has been updated at. */
  readonly frontier: number;
  /** Is told the time after which births may have changed. */
  readonly onChange: (time: number) => void;
}

export class Recording {
  entries: Entry[] = [];
  /** True if a sample can change with no word to the watcher, and if one has changed since the last entry. */
  polls = false;
  hasNews = false;
  #value!: Binding;
  #linked!: Linked;
  #linkedAt = -Infinity;
  /** The sources in the linked tape, each with its value in the last entry. */
  #samples = new Map<Source, number>();
  /** The latest numbers of those that hold one. They are kept for when one is assigned an anim instead. */
  readonly #numbers = new Map<Followed, number>();
  #watched = new Set<Followed>();
  readonly #watcher = new Watcher((followed) => inPass(() => this.#onAssignment(followed)));

  /** If it `glides`, samples are taken at each update, and births in between lie on the line from the last ones. */
  constructor(
    readonly owner: RecordingOwner,
    readonly glides: boolean,
  ) {}

  /** Records this value for those born after `from`. Call it within a pass, like all that follow. */
  start(value: Binding, from: number): void {
    this.#value = value;
    this.#linked = linkFrozen(value, this.owner.clock);
    this.#linkedAt = from;
    const sources = followedBy(this.#linked.binding) as Source[];
    this.#samples = new Map(sources.map((source) => [source, NaN]));
    this.#numbers.clear();
    for (const source of sources) this.#noteNumber(source);
    const watched = new Set(this.#linked.dependencies);
    for (const followed of watched) for (const further of followed.linked) watched.add(further);
    this.polls = this.#numbers.size < sources.length || [...watched].some((followed) => (followed as Source).polled);
    this.#watch(watched);
    this.#record(from, from, true);
  }

  /** Takes new samples, which births since `from` glide to. */
  update(from: number): void {
    const { time } = this.owner.clock;
    this.#record(this.glides ? Math.max(from, Math.min(this.#linkedAt, time)) : from, this.glides ? time : from);
    if (this.polls && this.#linked.dependencies.isStale) this.start(this.#value, time);
  }

  /** Has it go on from its present value, with no glide. */
  jump(): void {
    this.start(this.#value, this.entries.length > 0 ? this.owner.clock.time : -Infinity);
  }

  /** Drops what lies after the clock's time. */
  cut(): void {
    this.entries = this.entries.filter(({ from }) => from <= this.owner.clock.time);
    this.jump();
  }

  /** The recipe for particles that are born now. */
  present(): Assigned {
    const { program, inputs } = this.#linked.binding;
    // Most origins are plain numbers, and a program may make hundreds of bursts in a frame.
    if (program.order.length === 1 && inputs[0] instanceof Source) return this.#sample(inputs[0]);
    return this.#recipe((tape, source) => tape.param(this.#sample(source)));
  }

  release(): void {
    this.#watch(new Set());
  }

  #onAssignment(followed: Followed): void {
    const { clock, frontier } = this.owner;
    if (this.#linked.dependencies.isStale) {
      if (this.glides && clock.time > frontier) this.#record(Math.max(frontier, this.#linkedAt), clock.time);
      return this.start(this.#value, clock.time);
    }
    if (this.#numbers.has(followed)) this.#noteNumber(followed as Source);
    if (this.glides) this.hasNews = true;
    else this.#record(clock.time, clock.time);
  }

  #noteNumber(source: Source): void {
    const assigned = source.polled ? undefined : source.assigned();
    if (typeof assigned === 'number') this.#numbers.set(source, assigned);
  }

  #sample(source: Source): number {
    return this.#numbers.get(source) ?? readSource(source);
  }

  /** Adds an entry if any sample has changed. From `from` to `until`, they go in a straight line from what they were. */
  #record(from: number, until: number, always = false): void {
    const before = this.#samples;
    const samples = new Map(Array.from(before.keys(), (source) => [source, this.#sample(source)]));
    this.hasNews = false;
    if (!always && [...samples].every(([source, value]) => before.get(source) === value)) return;
    this.#samples = samples;
    const recipe = this.#recipe((tape, source) => {
      if (until <= from) return tape.param(samples.get(source)!);
      const age = tape.op(ops.since, tape.op(ops.now), tape.param(from));
      const progress = tape.op(ops.progress, age, tape.param(until - from));
      return tape.op(ops.mix, tape.param(before.get(source)!), tape.param(samples.get(source)!), progress);
    });
    const count = countWhile(this.entries, (entry) => entry.from <= from);
    if (typeof recipe === 'number' && this.entries[count - 1]?.recipe === recipe) return;
    const replaced = Number(this.entries[count - 1]?.from === from);
    this.entries.splice(count - replaced, replaced, { from, recipe });
    this.owner.onChange(from);
  }

  #recipe(emitSample: (tape: TapeBuilder, source: Source) => Reg): Assigned {
    const tape = new TapeBuilder();
    const root = tape.splice(this.#linked.binding, (op, input) =>
      op === ops.source ? emitSample(tape, input as Source) : undefined,
    );
    const recipe = tape.bind(root);
    return recipe.program.traits & (Trait.time | Trait.sprite | Trait.call) ? recipe : valueOf(recipe, 0);
  }

  #watch(watched: Set<Followed>): void {
    // Only the difference is changed: one that is telling its watchers would tell a new one again.
    for (const followed of this.#watched) if (!watched.has(followed)) followed.unwatch(this.#watcher);
    for (const followed of watched) followed.watch(this.#watcher);
    this.#watched = watched;
  }
}
