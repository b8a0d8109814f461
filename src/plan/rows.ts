// The anims of single sprites, grouped by shape: one kernel runs over all the rows of a group.
import { Journal } from '../base/journal.js';
import type { Binding, Input } from '../tape/binding.js';
import type { Program } from '../tape/shape.js';
import type { Output } from './record.js';

/** Groups that write cells run first, by level from 0. These two come after every level. */
export const Stage = { sprite: 1e8, override: 1e8 + 1 } as const;

export class Row implements Binding {
  readonly program: Program;
  readonly params: readonly number[];
  readonly inputs: readonly Input[];

  constructor(
    { program, params, inputs }: Binding,
    /** A sprite's property, or a cell. */
    readonly target: number,
    readonly group: RowGroup,
    public position: number,
  ) {
    this.program = program;
    this.params = params;
    this.inputs = inputs;
  }
}

export class RowGroup {
  readonly rows: Row[] = [];
  /** Positions whose row has changed. */
  readonly journal = new Journal();

  constructor(
    readonly program: Program,
    readonly output: Output,
    readonly stage: number,
  ) {}

  put(row: Row): Row {
    this.rows[row.position] = row;
    this.journal.note(row.position, this.rows.length);
    return row;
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
    return group.put(
      new Row(binding, target, group, previous?.group === group ? previous.position : group.rows.length),
    );
  }

  remove({ group, position }: Row): void {
    const last = group.rows.pop()!;
    if (position < group.rows.length) {
      last.position = position;
      group.put(last);
    }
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
