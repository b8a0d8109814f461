// Numbers that an anim looks up: a chain's links, a flipbook's frames, a column of keyframes. Twin of shaders/table.wgsl.

export type TableData = Float64Array<ArrayBuffer> | Float32Array<ArrayBuffer> | Uint32Array<ArrayBuffer>;

export class Table {
  /** The words that a number has on the GPU. Asking for 1 has 64-bit numbers rounded on the way there. */
  readonly width: number;
  #range: readonly [low: number, high: number] | undefined;

  constructor(
    readonly data: TableData,
    width = data.BYTES_PER_ELEMENT / 4,
  ) {
    this.width = width;
  }

  get range(): readonly [low: number, high: number] {
    if (this.#range) return this.#range;
    let [low, high] = [Infinity, -Infinity];
    for (let at = 0; at < this.data.length; at++) {
      low = Math.min(low, this.data[at]);
      high = Math.max(high, this.data[at]);
    }
    return (this.#range = [low, high]);
  }
}

/** The row count, the row length, then the rows. A row starts with the time until which it is in force. */
export class RowTable extends Table {
  constructor(rows: readonly (readonly number[])[]) {
    const stride = rows.reduce((longest, row) => Math.max(longest, row.length), 0);
    const data = new Float64Array(2 + rows.length * stride);
    data.set([rows.length, stride]);
    // Running maxima keep the times sorted, and leave the first later time where it was.
    let until = -Infinity;
    rows.forEach((row, at) => {
      data.set(row, 2 + at * stride);
      data[2 + at * stride] = until = Math.max(until, row[0]);
    });
    super(data);
  }
}

/** The offset of the first row in force after `time`, or else of the last. */
export function seek({ data }: Table, time: number): number {
  let low = 0;
  let high = data[0] - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (time < data[2 + middle * data[1]]) high = middle;
    else low = middle + 1;
  }
  return 2 + low * data[1];
}

/** The last place from `first` to `last` whose number is at most `value`, or else `first`. */
export function search({ data }: Table, value: number, first: number, last: number): number {
  let low = first;
  let high = last;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (data[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}
