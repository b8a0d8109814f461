// Takes an evaluator's state to the moment that the clock asks for: onward from where it is, or else from a checkpoint.
//
// It has a ring of states, and `held` of those, up to the newest, are of consecutive steps. Blending needs two, and a
// heading three. Far from the goal it takes many steps at once, which leaves only one, so the last steps are taken singly.

import type { History } from './history.js';
import type { Checkpoint, Edit, Position, State } from './history.js';
import { StepProgram } from './step-program.js';

export abstract class Stepper {
  position: Position | undefined;
  held = 0;
  /** Rises with each change of the state. */
  moves = 0;

  constructor(
    readonly history: History,
    readonly evaluator: 'cpu' | 'gpu',
  ) {}

  /** Makes this the newest state. Without one, the next step is −1, which reads none. */
  protected abstract load(state: State | undefined): void;
  /** Takes steps that have one program, and makes the result the newest state. */
  protected abstract advance(first: number, count: number, program: StepProgram): void;
  protected abstract edit(edit: Edit): void;
  /** Offers the newest state as a checkpoint. */
  protected abstract save(position: Position): void;

  /** The steps that `moveTo` would take. */
  distanceTo(goal: Position, depth: number): number {
    return goal.step - (this.#start(goal, depth)?.step ?? -1);
  }

  /** Takes at most `budget` instructions for a particle, but always a few steps. Returns true if it has arrived. */
  moveTo(goal: Position, depth: number, budget = Infinity, mostCalls = Infinity): boolean {
    const { history } = this;
    const start = this.#start(goal, depth);
    if (!start || start !== this.position) {
      this.load((start as Checkpoint | undefined)?.state);
      this.position = history.positionAt(start?.step ?? -1, start?.edits ?? 0);
      this.held = 1;
      this.moves++;
    }
    for (let calls = 0; ; calls++) {
      const { step, edits } = this.position!;
      const edit = edits < goal.edits ? history.editAt(edits) : undefined;
      if (edit?.step === step) {
        this.edit(edit);
        this.position = history.positionAt(step, edits + 1);
        this.moves++;
        continue;
      }
      if (step === goal.step) return true;
      if ((budget <= 0 && calls > depth) || calls >= mostCalls) return false;
      const { program } = history.entryAt(history.indexOf(step))!;
      const nextCheckpoint = history.interval * (Math.floor(step / history.interval) + 1);
      const affordable = step + Math.max(1, Math.floor(budget / program.cost));
      const limit = Math.min(
        Math.max(step + 1, goal.step - depth + 1),
        edit?.step ?? Infinity,
        nextCheckpoint,
        affordable,
      );
      const end = this.#endOfProgram(step, limit, program);
      this.advance(step, end - step, program);
      budget -= (end - step) * program.cost;
      this.held = end - step === 1 && step >= 0 ? Math.min(depth, this.held + 1) : 1;
      this.position = history.positionAt(end, edits);
      this.moves++;
      const isNew = (): boolean => !history.checkpoints[this.evaluator].some((kept) => kept.step === end);
      if (end === nextCheckpoint && end > 0 && isNew()) this.save(history.positionAt(end, edits));
    }
  }

  /** The latest of its own state and the checkpoints from which enough steps lead to the goal. */
  #start(goal: Position, depth: number): Position | undefined {
    const { history, position } = this;
    const oldest = Math.max(goal.step - depth + 1, history.base?.step ?? 0);
    const leadsThere = ({ step, edits }: Position): boolean => step <= goal.step && edits <= goal.edits;
    const own =
      position && history.holds(position) && leadsThere(position) && position.step - this.held < oldest
        ? position
        : undefined;
    if (own && goal.step - own.step < history.interval) return own;
    const checkpoint =
      history.checkpoints[this.evaluator].findLast((kept) => kept.step <= oldest && leadsThere(kept)) ?? history.base;
    return own && own.step >= (checkpoint?.step ?? -1) ? own : checkpoint;
  }

  #endOfProgram(step: number, limit: number, program: StepProgram): number {
    for (let index = this.history.indexOf(step) + 1; ; index++) {
      const entry = this.history.entryAt(index);
      if (!entry || entry.step >= limit) return limit;
      if (entry.program !== program) return entry.step;
    }
  }
}
