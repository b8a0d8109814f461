// The anims of single sprites, grouped by shape: one kernel runs over all the rows of a group.
import { Journal } from '../base/journal.js';
import type { Binding, Input } from '../tape/binding.js';
import type { Program } from '../tape/shape.js';
import type { Output } from './record.js';

/** Groups that write cells run first, by level from 0. These two come after every level. */
export const Stage = { sprite: 1e8, override: 1e8 + 1 } as const;

/** A binding whose numbers lie in its group's array, out of the garbage collector's way. They go when it is removed. */
export class Row implements Binding {
  constructor(
    readonly group: RowGroup,
    public position: number,
    /** A sprite's property, or a cell. */
    readonly target: number,
    readonly inputs: readonly Input[],
  ) {}

  get program(): Program {
    return this.group.program;
  }

  get params(): number[] {
    return this.group.paramsAt(this.position);
  }
}

export class RowGroup {
  readonly rows: Row[] = [];
  /** Positions whose row has changed. */
  readonly journal = new Journal();
  #numbers = new Float64Array(0);

  constructor(
    readonly program: Program,
    readonly output: Output,
    readonly stage: number,
  ) {}

  paramsAt(position: number): number[] {
    const count = this.program.shape.paramCount;
    const params: number[] = [];
    for (let at = 0; at < count; at++) params.push(this.#numbers[position * count + at]);
    return params;
  }

  put(position: number, target: number, { params, inputs }: Binding): Row {
    const first = position * params.length;
    if (first + params.length > this.#numbers.length) this.#resize(position + 1);
    for (let at = 0; at < params.length; at++) this.#numbers[first + at] = params[at];
    this.journal.note(position, this.rows.length);
    return (this.rows[position] = new Row(this, position, target, inputs));
  }

  /** The last row moves into the gap. */
  removeAt(position: number): void {
    const { rows } = this;
    const count = this.program.shape.paramCount;
    const last = rows.pop()!;
    if (position < rows.length) {
      this.#numbers.copyWithin(position * count, last.position * count, (last.position + 1) * count);
      last.position = position;
      rows[position] = last;
      this.journal.note(position, rows.length);
    }
    if (this.#numbers.length > (4 * rows.length + 256) * count) this.#resize(rows.length);
  }

  #resize(rows: number): void {
    const resized = new Float64Array(Math.ceil(1.25 * rows + 1) * this.program.shape.paramCount);
    resized.set(this.#numbers.subarray(0, resized.length));
    this.#numbers = resized;
  }
}

const keyOf = (output: Output, stage: number): number => stage * 8 + output;

export class RowGroups {
  readonly #byProgram = new Map<Program, Map<number, RowGroup>>();
  readonly #emptied = new Set<RowGroup>();
  #inOrder: RowGroup[] | undefined = [];

  get backlog(): number {
    return this.#emptied.size;
  }

  /** Takes the place of `previous` if that is in the same group, which leaves one row to upload instead of two. */
  add(binding: Binding, target: number, output: Output, stage: number, previous?: Row): Row {
    const group = this.#group(binding.program, output, stage);
    if (previous && previous.group !== group) this.remove(previous);
    return group.put(previous?.group === group ? previous.position : group.rows.length, target, binding);
  }

  remove({ group, position }: Row): void {
    group.removeAt(position);
    if (group.rows.length === 0) this.#emptied.add(group);
  }

  /** The groups that have rows, in the order in which they must run. A new array means that the set has changed. */
  inOrder(): readonly RowGroup[] {
    if (this.#emptied.size > 0) this.#dropEmptied();
    return (this.#inOrder ??= [...this.#byProgram.values()]
      .flatMap((groups) => [...groups.values()])
      .sort((a, b) => a.stage - b.stage));
  }

  #dropEmptied(): void {
    for (const { rows, program, output, stage } of this.#emptied) {
      if (rows.length > 0) continue;
      const groups = this.#byProgram.get(program)!;
      groups.delete(keyOf(output, stage));
      if (groups.size === 0) this.#byProgram.delete(program);
      this.#inOrder = undefined;
    }
    this.#emptied.clear();
  }

  #group(program: Program, output: Output, stage: number): RowGroup {
    let groups = this.#byProgram.get(program);
    if (!groups) this.#byProgram.set(program, (groups = new Map()));
    let group = groups.get(keyOf(output, stage));
    if (!group) {
      groups.set(keyOf(output, stage), (group = new RowGroup(program, output, stage)));
      this.#inOrder = undefined;
    }
    return group;
  }
}
