// Rows of numbers that an anim looks up by time: a chain's links, a flipbook's frames. Twin of shaders/table.wgsl.

/** The row count, the row length, then the rows. A row starts with the time until which it is in force. */
export class Table {
  readonly data: Float64Array;

  constructor(rows: readonly (readonly number[])[]) {
    const stride = rows.reduce((longest, row) => Math.max(longest, row.length), 0);
    this.data = new Float64Array(2 + rows.length * stride);
    this.data.set([rows.length, stride]);
    // Running maxima keep the times sorted, and leave the first later time where it was.
    let until = -Infinity;
    rows.forEach((row, at) => {
      this.data.set(row, 2 + at * stride);
      this.data[2 + at * stride] = until = Math.max(until, row[0]);
    });
  }

  /** The offset of the first row in force after `time`, or else of the last. */
  seek(time: number): number {
    const { data } = this;
    let low = 0;
    let high = data[0] - 1;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (time < data[2 + middle * data[1]]) high = middle;
      else low = middle + 1;
    }
    return 2 + low * data[1];
  }
}
