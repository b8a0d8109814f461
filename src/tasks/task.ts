import { callable, nonNegative, oneOf } from '../base/check.js';
import { fail, runAll, show } from '../base/error.js';
import { refuseWrites } from '../base/read-only.js';
import { Member } from './group.js';

/** When a callback given to `Task.schedule` runs. */
export type TaskEvent = 'interval' | 'finish' | 'abort';

const call = (callback: () => void): void => callback();

/**
 * Calls back after an interval, once or several times.
 *
 * @example
 * scene.tasks.add(new Task(spawnEnemy, 2000, -1));
 */
export class Task extends Member {
  readonly #interval: number;
  readonly #callbacks: Record<TaskEvent, (() => void)[]>;
  readonly #chained: Task[] = [];
  #timesLeft: number;
  #timeLeft: number;

  /** `times` of -1 is for ever. An `interval` of 0 is the next update. */
  constructor(callback: () => void, interval = 0, times = 1) {
    super();
    refuseWrites(Task, 'Call schedule or resetDelay, or make a new Task', ['callback', 'interval', 'times']);
    this.#callbacks = { interval: [callable(callback, "A Task's callback")], finish: [], abort: [] };
    this.#interval = this.#timeLeft = nonNegative(interval, "A Task's interval");
    if (!Number.isInteger(times) || (times < 1 && times !== -1)) {
      fail(`A Task's times must be a whole number, 1 or more, or -1 for ever, not ${show(times)}.`);
    }
    this.#timesLeft = times;
  }

  /** Fires at most once: missed intervals are dropped. Throws after the end. */
  update(dt: number): void {
    nonNegative(dt, "update's dt");
    this.#checkRunning('update');
    this.#timeLeft -= dt;
    if (this.#timeLeft > 0) return;
    if (this.#timesLeft === 1) return this.finish();
    if (this.#timesLeft > 1) this.#timesLeft--;
    this.#timeLeft = this.#interval > 0 ? this.#interval + (this.#timeLeft % this.#interval) : 0;
    runAll([...this.#callbacks.interval], (callback) => {
      if (!this.ended) callback();
    });
  }

  /** Adds a callback for each interval, for the finish, or for an abort. */
  schedule(callback: () => void, when: TaskEvent = 'interval'): void {
    callable(callback, "schedule's callback");
    this.#checkRunning('schedule');
    this.#callbacks[oneOf(when, ['interval', 'finish', 'abort'], "schedule's when")].push(callback);
  }

  /** Makes a task that joins this one's groups when this one finishes, and returns the new task. */
  chain(callback: () => void, interval = 0, times = 1): Task {
    return this.chainTask(new Task(callback, interval, times))[0];
  }

  /** Has these tasks join this one's groups when it finishes, and returns them. */
  chainTask(...tasks: Task[]): Task[] {
    this.#checkRunning('chain');
    if (this.#timesLeft < 0)
      fail("This Task's times is -1, so it never finishes and nothing can follow it. Give it a number of times.");
    for (const task of tasks) {
      if (!(task instanceof Task) || task === this)
        fail(`chainTask takes other Tasks, not ${task === this ? 'the task itself' : show(task)}.`);
    }
    this.#chained.push(...tasks);
    return tasks;
  }

  /** Makes the time until it next fires at least `delay`. */
  resetDelay(delay: number): void {
    this.#timeLeft = Math.max(this.#timeLeft, nonNegative(delay, "resetDelay's delay"));
  }

  /** Fires the interval callbacks a last time, then the finish ones, then starts the chain. */
  finish(): void {
    if (this.ended) return;
    const groups = this.end();
    const startChain = (): void => groups.forEach((group) => group.add(...this.#chained));
    runAll([...this.#callbacks.interval, ...this.#callbacks.finish, startChain], call);
  }

  /** Fires only the abort callbacks. */
  abort(): void {
    if (this.ended) return;
    this.end();
    runAll(this.#callbacks.abort, call);
  }

  #checkRunning(action: string): void {
    if (this.ended) fail(`This Task has ended, so it can't ${action}. Check isFinished, or make a new Task.`);
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Task';
  }
}
