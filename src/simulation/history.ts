// All that decides a simulation's state at any time: the programs and samples of its steps, and what `set` gave.
//
// State k is that of `startt` + k × dt, and step k leads from it to state k + 1. A step is taken as soon as the clock is past
// its beginning, so with a dt of 10, a change at 25 or at 30 holds from step 3, whether or not anyone looked in between.
// A change on a rewound clock drops what lay ahead. That forks the timeline, and states past the fork are void.

import { limits } from '../base/limits.js';
import { countWhile } from '../base/sorted.js';
import { inPass } from '../compiler/cpu/pass.js';
import { readSource } from '../compiler/cpu/scalar.js';
import { Table } from '../compiler/math/table.js';
import { Followed, Source, Watcher } from '../compiler/tape/binding.js';
import { ops } from '../compiler/tape/operators.js';
import { Trait } from '../compiler/tape/shape.js';
import { type BoundRule, type Setting, StepProgram } from './step-program.js';

/** The most steps that are counted. A clock past them shows the last. */
const MOST_STEPS = 2 ** 31;
/** A clock that has been advanced by dt this often, with all the rounding of that, is still on a step. */
const SLACK = 1e-7;
/** What an entry and a program take beside their numbers, in bytes. */
const OVERHEAD = { entry: 96, program: 2048 };

/** It holds from `step` until the next entry. */
export interface Entry {
  readonly step: number;
  readonly program: StepProgram;
  readonly samples: readonly number[];
  readonly bytes: number;
}

/** A call of `set`, which changes the state `step`. A single number is for all the particles. */
export interface Edit {
  readonly time: number;
  readonly step: number;
  readonly values: ReadonlyMap<number, number | Float32Array<ArrayBuffer>>;
  readonly indices: Uint32Array | undefined;
  readonly bytes: number;
}

interface Timeline {
  fork?: { readonly step: number; readonly edits: number; readonly next: Timeline };
}

/** A state: its number, and how many edits have ever gone into it. */
export interface Position {
  readonly step: number;
  readonly edits: number;
  timeline: Timeline;
}

/** The state that the clock asks for, and how much of it to blend with the one before. */
export interface Moment extends Position {
  readonly share: number;
}

/** A column of floats for each name, and then one of words: the age in steps, with 1 in the top byte after a jump. */
export type State = Float32Array<ArrayBuffer>;
export const JUMPED = 2 ** 24;

export interface Checkpoint extends Position {
  readonly state: State;
}

export class History {
  /** Each evaluator starts only from its own, and so gives the same bits by any route. */
  readonly checkpoints = { cpu: [] as Checkpoint[], gpu: [] as Checkpoint[] };
  /** The earliest state that is remembered, once older inputs have been dropped. */
  base: Checkpoint | undefined;
  /** The time at which it was removed. */
  stoppedAt: number | undefined;
  /** True once a rule has called a user's curve for each particle, which no kernel can. */
  needsCpu = false;
  readonly stateBytes: number;
  /** The steps from one checkpoint to the next. Reading a large state back is not free. */
  readonly interval: number;
  #entries: Entry[] = [];
  #edits: Edit[] = [];
  #droppedEdits = 0;
  #bytes = 0;
  #timeline: Timeline = {};
  /** The steps that have been taken. Functions are sampled only for later ones. */
  #frontier = 0;
  #rule!: BoundRule;
  /** The program and the samples that a step would get if it were new. */
  #live!: { program: StepProgram; samples: number[] };
  /** The sources that held a number when they were linked. They tell the watcher of a change, and the rest are asked. */
  #announced = new Set<Source>();
  #watched = new Set<Followed>();
  readonly #watcher = new Watcher(() => this.#onAssignment());

  constructor(
    readonly setting: Setting,
    rule: BoundRule,
  ) {
    this.stateBytes = 4 * setting.count * (setting.names.length + 1);
    this.interval = Math.min(512, Math.max(32, Math.ceil(this.stateBytes / 2 ** 16)));
    this.#adopt(rule);
    this.#note(-1);
    this.#frontier = this.#stepsBy(setting.clock.time);
  }

  get time(): number {
    return this.stoppedAt ?? this.setting.clock.time;
  }

  /** Before what is remembered, it is the earliest state. */
  get moment(): Moment {
    const { time, base, setting } = this;
    const step = this.#stepsBy(time);
    const edits = Math.max(this.#droppedEdits + countWhile(this.#edits, (edit) => edit.time <= time), base?.edits ?? 0);
    const first = base?.step ?? 0;
    const share = step <= first ? 1 : Math.min(1, (time - setting.startt) / setting.dt - (step - 1));
    return { step: Math.max(step, first), edits, timeline: this.#timeline, share: share > 1 - SLACK ? 1 : share };
  }

  timeOf(step: number): number {
    return this.setting.startt + Math.max(step, 0) * this.setting.dt;
  }

  /** The position among the entries of the one that holds for this step. */
  indexOf(step: number): number {
    return Math.max(0, countWhile(this.#entries, (entry) => entry.step <= step) - 1);
  }

  entryAt(index: number): Entry | undefined {
    return this.#entries[index];
  }

  /** `nth` counts all that there have ever been. */
  editAt(nth: number): Edit | undefined {
    return this.#edits[nth - this.#droppedEdits];
  }

  positionAt(step: number, edits: number): Position {
    return { step, edits, timeline: this.#timeline };
  }

  /** False if this state has been dropped, or depends on anything that has. */
  holds(position: Position): boolean {
    for (let fork; (fork = position.timeline.fork); position.timeline = fork.next)
      if (position.step > fork.step || position.edits > fork.edits) return false;
    return !this.base || (position.step >= this.base.step && position.edits >= this.base.edits);
  }

  /** Samples functions for the steps that the clock has newly passed. */
  update(): void {
    const [from, to] = [this.#frontier, this.#stepsBy(this.time)];
    if (to <= from) return;
    // A function may read the simulation, and so come back here.
    this.#frontier = to;
    const { program, samples } = this.#live;
    const sampled = inPass(() =>
      program.sources.map((source, at) => (this.#announced.has(source) ? samples[at] : readSource(source))),
    );
    if (sampled.some((value, at) => value !== samples[at])) {
      this.#live = { program, samples: sampled };
      this.#note(from);
    }
  }

  /** It holds from now. If it throws, nothing has changed. */
  setRule(rule: BoundRule): void {
    this.update();
    this.#adopt(rule);
    this.#note(this.#cut());
  }

  addEdit(values: Edit['values'], indices: Edit['indices']): void {
    this.update();
    const step = this.#cut();
    const columns = [...values.values(), indices].filter((column) => typeof column === 'object');
    const bytes = columns.reduce((sum, { byteLength }) => sum + byteLength, OVERHEAD.entry);
    this.#edits.push({
      time: Math.max(this.time, this.#edits.at(-1)?.time ?? -Infinity),
      step,
      values,
      indices,
      bytes,
    });
    this.#bytes += bytes;
    this.#note(step);
  }

  /** Keeps a checkpoint, thinning the others so that they lie further apart the older they are. */
  keep(evaluator: 'cpu' | 'gpu', checkpoint: Checkpoint): void {
    if (!this.holds(checkpoint)) return;
    const list = this.checkpoints[evaluator];
    list.splice(
      countWhile(list, ({ step }) => step < checkpoint.step),
      0,
      checkpoint,
    );
    if (list.length > Math.min(64, Math.max(2, limits.simulationCheckpoints / this.stateBytes))) {
      const loss = (at: number): number =>
        (list[at + 1].step - (list[at - 1]?.step ?? 0)) / (Math.abs(checkpoint.step - list[at].step) + 1);
      list.splice(
        [...list.keys()].slice(0, -1).reduce((best, at) => (loss(at) < loss(best) ? at : best)),
        1,
      );
    }
    this.#forget(list);
  }

  stop(): void {
    this.update();
    this.stoppedAt = this.time;
    this.#watch(new Set());
  }

  #stepsBy(time: number): number {
    const { startt, dt } = this.setting;
    return Math.min(
      MOST_STEPS,
      Math.max(0, Math.ceil((time - startt) / dt - SLACK - (Math.abs(time) * 2 ** -46) / dt)),
    );
  }

  #adopt(rule: BoundRule): void {
    inPass(() => {
      const program = new StepProgram(this.setting, rule);
      this.#rule = rule;
      this.needsCpu ||= program.tape.shape.code.some(({ op, traits }) => op === ops.call && traits & Trait.sprite);
      this.#live = { program, samples: program.sources.map(readSource) };
      this.#announced = new Set(
        program.sources.filter((source) => !source.polled && typeof source.assigned() === 'number'),
      );
      const watched = new Set(program.dependencies);
      for (const followed of watched) for (const further of followed.linked) watched.add(further);
      this.#watch(watched);
    });
  }

  #onAssignment(): void {
    // The steps up to now are taken first, as they were owed.
    this.update();
    const { program, samples } = this.#live;
    if (program.dependencies.isStale) this.#adopt(this.#rule);
    else {
      const numbers = program.sources.map((source, at) =>
        this.#announced.has(source) ? (source.assigned() as number) : samples[at],
      );
      if (numbers.every((value, at) => value === samples[at])) return;
      this.#live = { program, samples: numbers };
    }
    this.#note(this.#cut());
  }

  /** Drops what lies after the clock's time, and returns the first step that is still open. */
  #cut(): number {
    const { step, edits } = this.moment;
    if (step >= this.#frontier && edits === this.#droppedEdits + this.#edits.length) return step;
    this.#frontier = step;
    for (const { bytes } of this.#edits.splice(edits - this.#droppedEdits)) this.#bytes -= bytes;
    this.#timeline = (this.#timeline.fork = { step, edits, next: {} }).next;
    for (const evaluator of ['cpu', 'gpu'] as const)
      this.checkpoints[evaluator] = this.checkpoints[evaluator].filter((checkpoint) => this.holds(checkpoint));
    return step;
  }

  /** Has the live program and samples hold from this step on. */
  #note(step: number): void {
    const entries = this.#entries;
    const { program, samples } = this.#live;
    while (entries.length > 0 && entries.at(-1)!.step >= step) this.#bytes -= entries.pop()!.bytes;
    const last = entries.at(-1);
    if (last?.program === program && samples.every((value, at) => value === last.samples[at])) return;
    const tables = program.tape.inputs.filter(
      (input) => input instanceof Table && last && !last.program.tape.inputs.includes(input),
    );
    const own =
      last?.program === program
        ? 0
        : (tables as Table[]).reduce((sum, { data }) => sum + data.byteLength, OVERHEAD.program);
    const bytes = OVERHEAD.entry + 8 * samples.length + own;
    entries.push({ step, program, samples, bytes });
    this.#bytes += bytes;
  }

  /** Makes a checkpoint the earliest state, if the inputs take too much room: the first that frees enough, or else the last. */
  #forget(checkpoints: readonly Checkpoint[]): void {
    if (this.#bytes <= limits.simulationHistory) return;
    const present = this.moment;
    for (const base of checkpoints.filter(({ step, edits }) => step < present.step - 1 && edits <= present.edits)) {
      const dropped = [
        ...this.#entries.splice(0, this.indexOf(base.step)),
        ...this.#edits.splice(0, base.edits - this.#droppedEdits),
      ];
      for (const { bytes } of dropped) this.#bytes -= bytes;
      this.#droppedEdits = base.edits;
      this.base = base;
      if (this.#bytes <= limits.simulationHistory) break;
    }
    for (const evaluator of ['cpu', 'gpu'] as const)
      this.checkpoints[evaluator] = this.checkpoints[evaluator].filter(
        (kept) => kept !== this.base && this.holds(kept),
      );
  }

  #watch(watched: Set<Followed>): void {
    for (const followed of this.#watched) if (!watched.has(followed)) followed.unwatch(this.#watcher);
    for (const followed of watched) followed.watch(this.#watcher);
    this.#watched = watched;
  }
}
