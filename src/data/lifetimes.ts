// What has been given a `life`, in a heap by the time at which that ends.

interface Mortal {
  remove(): void;
}

interface Entry {
  readonly owner: Mortal;
  readonly life: number;
  readonly end: number;
  position: number;
}

export class Lifetimes {
  readonly #heap: Entry[] = [];
  readonly #byOwner = new Map<Mortal, Entry>();

  lifeOf(owner: Mortal): number {
    return this.#byOwner.get(owner)?.life ?? Infinity;
  }

  set(owner: Mortal, born: number, life: number): void {
    this.delete(owner);
    if (life === Infinity) return;
    const entry = { owner, life, end: born + life, position: this.#heap.length };
    this.#byOwner.set(owner, entry);
    this.#heap.push(entry);
    this.#sift(entry);
  }

  delete(owner: Mortal): void {
    const entry = this.#heap.length > 0 ? this.#byOwner.get(owner) : undefined;
    if (!entry) return;
    this.#byOwner.delete(owner);
    const last = this.#heap.pop()!;
    if (last === entry) return;
    last.position = entry.position;
    this.#sift(last);
  }

  /** Removes those whose time is up. Each calls `delete` as it goes. */
  update(time: number): void {
    while (this.#heap.length > 0 && this.#heap[0].end <= time) this.#heap[0].owner.remove();
  }

  #sift(entry: Entry): void {
    const heap = this.#heap;
    let at = entry.position;
    const takeFrom = (other: number): void => {
      (heap[at] = heap[other]).position = at;
      at = other;
    };
    while (at > 0 && heap[(at - 1) >> 1].end > entry.end) takeFrom((at - 1) >> 1);
    for (let child = 2 * at + 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && heap[child + 1].end < heap[child].end) child++;
      if (heap[child].end >= entry.end) break;
      takeFrom(child);
    }
    (heap[at] = entry).position = at;
  }
}
