/** Objects that are told of changes for as long as anything else has a use for them. */
export class WeakList<Item extends object> {
  #refs: WeakRef<Item>[] = [];

  add(item: Item): void {
    if (this.#refs.push(new WeakRef(item)) % 1024 === 0) this.#refs = this.#refs.filter((ref) => ref.deref());
  }

  /** In the order in which they were added. */
  get items(): Item[] {
    const items = this.#refs.map((ref) => ref.deref()).filter((item) => item !== undefined);
    if (items.length < this.#refs.length) this.#refs = items.map((item) => new WeakRef(item));
    return items;
  }
}
