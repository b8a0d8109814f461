import { TimeQueue } from '../../base/time-queue.js';

interface Removable {
  remove(): void;
}

/** The sprites, batches and containers that have been given a `life`. */
export class Lifetimes {
  readonly #lives = new Map<Removable, number>();
  readonly #ends = new TimeQueue<Removable>();

  lifeOf(owner: Removable): number {
    return this.#lives.get(owner) ?? Infinity;
  }

  set(owner: Removable, born: number, life: number): void {
    if (life === Infinity) return this.delete(owner);
    this.#lives.set(owner, life);
    this.#ends.set(owner, born + life);
  }

  delete(owner: Removable): void {
    if (this.#lives.size > 0 && this.#lives.delete(owner)) this.#ends.delete(owner);
  }

  /** Removes those whose time is up. Each calls `delete` as it goes. */
  update(time: number): void {
    for (let owner = this.#ends.dueBy(time); owner; owner = this.#ends.dueBy(time)) owner.remove();
  }
}
