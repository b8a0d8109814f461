import { resized } from './grow.js';
import { Journal } from './journal.js';

export type NumberArray = Float64Array<ArrayBuffer> | Float32Array<ArrayBuffer> | Uint32Array<ArrayBuffer>;

/** Changes are logged by lines of this many elements. */
export const LINE = 16;

/** A growing typed array that logs its changes, so that a copy on the GPU can follow it. */
export class TrackedArray {
  readonly journal = new Journal();
  data: NumberArray;

  constructor(Type: new (length: number) => NumberArray) {
    this.data = new Type(4 * LINE);
  }

  write(offset: number, values: ArrayLike<number>): void {
    this.edit(offset, offset + values.length).set(values, offset);
  }

  /** The array, for the caller to write these elements of. */
  edit(first: number, end: number): NumberArray {
    if (end > this.data.length) this.data = resized(this.data, 2 ** Math.ceil(Math.log2(end)));
    for (let line = Math.floor(first / LINE); line * LINE < end; line++) {
      this.journal.note(line, this.data.length / LINE);
    }
    return this.data;
  }
}
