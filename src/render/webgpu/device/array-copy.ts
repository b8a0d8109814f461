import { forEachStretch } from '../../../base/journal.js';
import { LINE, type TrackedArray } from '../../../base/tracked-array.js';
import { type Memory, STORAGE } from './memory.js';

/** Sending this many unchanged lines costs less than another call. */
const BRIDGED = 8;

/** A buffer that follows a tracked array, uploading only what changed. */
export class ArrayCopy {
  buffer: GPUBuffer;
  #cursor = -1;

  constructor(
    readonly memory: Memory,
    readonly name: string,
    readonly array: TrackedArray,
  ) {
    this.buffer = memory.buffer(name, array.data.byteLength, STORAGE);
  }

  /** Returns true if anything had changed. */
  sync(): boolean {
    const {
      memory,
      array: { data, journal },
    } = this;
    if (this.#cursor === journal.end) return false;
    const lines = journal.since(this.#cursor);
    this.#cursor = journal.end;
    const buffer = (this.buffer = memory.ensure(this.buffer, this.name, data.byteLength, STORAGE, lines !== undefined));
    if (!lines) memory.write(buffer, 0, data);
    else
      forEachStretch(
        lines,
        (first, end) =>
          memory.write(buffer, first * LINE * data.BYTES_PER_ELEMENT, data, first * LINE, (end - first) * LINE),
        BRIDGED,
      );
    return true;
  }

  destroy(): void {
    this.memory.free(this.buffer);
  }
}
