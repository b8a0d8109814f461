// Working arrays for a query. First touching fresh memory costs more than the search, so queries share one block.
import { inPass } from '../../compiler/cpu/pass.js';

/** Held weakly, so that the collector can have it back between queries. */
let spare: WeakRef<ArrayBuffer> | undefined;
let block: ArrayBuffer | undefined;
let used = 0;

/** Runs `work` as one pass. The arrays that it is given are good until it returns, and hold anything at first. */
export function withScratch<T>(work: () => T): T {
  const [outer, mark] = [block, used];
  block ??= spare?.deref() ?? new ArrayBuffer(0);
  try {
    return inPass(work);
  } finally {
    if (!outer && used > block.byteLength) spare = new WeakRef(new ArrayBuffer(used + (used >> 3)));
    [block, used] = [outer, mark];
  }
}

function scratch<T>(
  Type: {
    new (length: number): T;
    new (buffer: ArrayBuffer, offset: number, length: number): T;
    readonly BYTES_PER_ELEMENT: number;
  },
  length: number,
): T {
  const offset = used;
  used += 8 * Math.ceil((Type.BYTES_PER_ELEMENT * length) / 8);
  return used <= block!.byteLength ? new Type(block!, offset, length) : new Type(length);
}

export const floats = (length: number): Float32Array<ArrayBuffer> =>
  scratch<Float32Array<ArrayBuffer>>(Float32Array, length);
export const words = (length: number): Uint32Array<ArrayBuffer> =>
  scratch<Uint32Array<ArrayBuffer>>(Uint32Array, length);
export const doubles = (length: number): Float64Array<ArrayBuffer> =>
  scratch<Float64Array<ArrayBuffer>>(Float64Array, length);
