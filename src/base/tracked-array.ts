import { Journal } from './journal.js';

export type NumberArray = Float64Array<ArrayBuffer> | Float32Array<ArrayBuffer> | Uint32Array<ArrayBuffer>;

/** Changes are logged by blocks of this many elements. */
export const BLOCK = 16;

/** A growing typed array that logs its changes, so that a copy on the GPU can follow it. */
export class TrackedArray {
  readonly journal = new Journal();
  data: NumberArray;
  readonly #Type: new (length: number) => NumberArray;

  constructor(Type: new (length: number) => NumberArray) {
    this.#Type = Type;
    this.data = new Type(4 * BLOCK);
  }

  write(offset: number, values: ArrayLike<number>): void {
    const end = offset + values.length;
    if (end > this.data.length) {
      const grown = new this.#Type(2 ** Math.ceil(Math.log2(end)));
      grown.set(this.data);
      this.data = grown;
    }
    this.data.set(values, offset);
    for (let block = Math.floor(offset / BLOCK); block * BLOCK < end; block++) {
      this.journal.note(block, this.data.length / BLOCK);
    }
  }
}
