// Numbers that an anim looks up: a chain's links, a flipbook's frames, a column of keyframes. Twin of table.wgsl.
import { lowOf } from '../../base/floats.js';
import { Journal } from '../../base/journal.js';

export type TableData = Float64Array<ArrayBuffer> | Float32Array<ArrayBuffer> | Uint32Array<ArrayBuffer>;

export class Table {
  /** The words that a number has on the GPU. Asking for 1 has 64-bit numbers rounded on the way there. */
  readonly width: number;
  #range: readonly [low: number, high: number] | undefined;
  #lows: Table | undefined;

  constructor(
    readonly data: TableData,
    width = data.BYTES_PER_ELEMENT / 4,
  ) {
    this.width = width;
  }

  /** For one that is rounded on the way to the GPU: what that loses of each number. */
  get lows(): Table | undefined {
    const { data } = this;
    if (this.width === 1 && data instanceof Float64Array) this.#lows ??= new Table(Float32Array.from(data, lowOf));
    return this.#lows;
  }

  /** The room that it takes on the GPU. */
  get words(): number {
    return this.data.length * this.width;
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

/** A table whose numbers change in place, and which can hold copies of other tables. */
export class EditableTable extends Table {
  readonly #journal = new Journal();
  /** The stretch that is being written, and has yet to go into the journal. */
  #first = 0;
  #end = 0;
  /** The originals of those copies, by address. The CPU reads these. */
  subtables = new Map<number, Table>();

  /** `refresh` brings the numbers up to date. `frozen` gives a copy that later edits leave alone, and a copy has none. */
  constructor(
    override readonly data: Float64Array<ArrayBuffer>,
    readonly refresh?: () => void,
    readonly frozen?: () => Table,
  ) {
    super(data);
  }

  /** Two entries for each stretch that has been written: its first position, and the one to stop at. */
  get journal(): Journal {
    this.#endStretch();
    return this.#journal;
  }

  edited(first: number, end: number): void {
    if (first !== this.#end) {
      this.#endStretch();
      this.#first = first;
    }
    this.#end = end;
  }

  #endStretch(): void {
    if (this.#end === this.#first) return;
    this.#journal.note(this.#first, this.data.length >> 2);
    this.#journal.note((this.#first = this.#end), this.data.length >> 2);
  }
}

/** More than a tape has inputs. */
const HANDLE_STEP = 2 ** 20;

/** On the CPU an instruction names a table by its position among the inputs. For a subtable, the address is packed above that. */
export const subtableHandle = (input: number, address: number): number => input + HANDLE_STEP * address;

export function tableAt(inputs: readonly unknown[], handle: number): Table {
  if (handle < HANDLE_STEP) return inputs[handle] as Table;
  return (inputs[handle % HANDLE_STEP] as EditableTable).subtables.get(Math.floor(handle / HANDLE_STEP))!;
}

/** Some of a table's numbers, as the words that the GPU has. */
export function wordsOf({ data, width }: Table, first = 0, end = data.length): Uint32Array<ArrayBuffer> {
  const part = data.subarray(first, end);
  const stored = width === 1 && part instanceof Float64Array ? new Float32Array(part) : part;
  return new Uint32Array(stored.buffer, stored.byteOffset, width * part.length);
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
