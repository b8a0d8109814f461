interface Entry<Item> {
  readonly item: Item;
  readonly time: number;
  position: number;
}

/** Items that each fall due at a time. It is a binary heap, from which any item can be taken out. */
export class TimeQueue<Item> {
  readonly #heap: Entry<Item>[] = [];
  readonly #entries = new Map<Item, Entry<Item>>();

  /** The earliest item, if it is due by this time. It stays in the queue. */
  dueBy(time: number): Item | undefined {
    return this.#heap.length > 0 && this.#heap[0].time <= time ? this.#heap[0].item : undefined;
  }

  set(item: Item, time: number): void {
    this.delete(item);
    const entry = { item, time, position: this.#heap.length };
    this.#entries.set(item, entry);
    this.#heap.push(entry);
    this.#sift(entry);
  }

  delete(item: Item): void {
    const entry = this.#entries.get(item);
    if (!entry) return;
    this.#entries.delete(item);
    const last = this.#heap.pop()!;
    if (last === entry) return;
    last.position = entry.position;
    this.#sift(last);
  }

  /** Moves an entry up or down from its position to where it belongs. */
  #sift(entry: Entry<Item>): void {
    const heap = this.#heap;
    let at = entry.position;
    const takeFrom = (other: number): void => {
      (heap[at] = heap[other]).position = at;
      at = other;
    };
    while (at > 0 && heap[(at - 1) >> 1].time > entry.time) takeFrom((at - 1) >> 1);
    for (let child = 2 * at + 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && heap[child + 1].time < heap[child].time) child++;
      if (heap[child].time >= entry.time) break;
      takeFrom(child);
    }
    (heap[at] = entry).position = at;
  }
}
