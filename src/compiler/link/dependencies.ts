import { type Binding, Followed } from '../tape/binding.js';

/** What was linked into a tape. The tape is right for as long as the test for each of them holds. */
export class Dependencies {
  readonly #tests = new Map<Followed, () => boolean>();

  get size(): number {
    return this.#tests.size;
  }

  get isStale(): boolean {
    for (const holds of this.#tests.values()) if (!holds()) return true;
    return false;
  }

  [Symbol.iterator](): Iterator<Followed> {
    return this.#tests.keys();
  }

  add(followed: Followed, holds: () => boolean): void {
    this.#tests.set(followed, holds);
  }
}

/** A tape with what it follows written into it. */
export interface Linked {
  readonly binding: Binding;
  readonly dependencies: Dependencies;
}
