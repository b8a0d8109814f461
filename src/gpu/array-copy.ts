import { forEachStretch } from '../base/journal.js';
import { BLOCK, type TrackedArray } from '../base/tracked-array.js';
import { type Memory, STORAGE } from './memory.js';

/** Sending this many unchanged blocks costs less than another call. */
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
    const blocks = journal.since(this.#cursor);
    this.#cursor = journal.end;
    const buffer = (this.buffer = memory.fit(this.buffer, this.name, data.byteLength, STORAGE, blocks !== undefined));
    if (!blocks) memory.write(buffer, 0, data);
    else
      forEachStretch(
        blocks,
        (first, end) =>
          memory.write(buffer, first * BLOCK * data.BYTES_PER_ELEMENT, data, first * BLOCK, (end - first) * BLOCK),
        BRIDGED,
      );
    return true;
  }

  destroy(): void {
    this.memory.free(this.buffer);
  }
}
