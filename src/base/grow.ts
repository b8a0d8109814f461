type Growable = Float64Array<ArrayBuffer> | Float32Array<ArrayBuffer> | Uint32Array<ArrayBuffer>;

/** A copy that is cut or padded to this length. */
export function resized<T extends Growable>(array: T, length: number): T {
  const copy = new (array.constructor as new (length: number) => T)(length);
  copy.set(length < array.length ? array.subarray(0, length) : array);
  return copy;
}

/** The array if it has this many elements, or else a copy with room to spare. */
export function withRoom<T extends Growable>(array: T, length: number): T {
  return length <= array.length ? array : resized(array, Math.max(length, 2 * array.length));
}
