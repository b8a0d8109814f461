import { fail } from '../../base/error.js';
import { withRoom } from '../../base/grow.js';
import { RangeAllocator } from '../../base/ranges.js';
import { EditableTable, Table, wordsOf } from '../math/table.js';
import { Source } from '../tape/binding.js';

/** Kernels count addresses in 32-bit floats. */
const MOST_NUMBERS = 2 ** 24;

/** A number that changes with each edit of some tables. What reads those comes `after` it, and so is worked out again. */
export abstract class TableEdits extends Source {
  override get polled(): boolean {
    return true;
  }
}

/** Hands out the room in an editable table. When that runs out, `table` becomes a larger one with the same numbers. */
export class TableSpace {
  table: EditableTable;
  /** Rises with each number that changes. */
  edits = 0;
  readonly #ranges = new RangeAllocator();
  readonly #copies = new Map<Table, { address: number; users: number }>();
  #frozen: { edits: number; table: Table } | undefined;

  constructor(refresh: () => void) {
    this.table = new EditableTable(new Float64Array(256), refresh, () => this.#freeze());
  }

  take(count: number): number {
    const address = this.#ranges.take(count, MOST_NUMBERS);
    if (address < 0)
      fail(
        `The overrides of a followed property need more than ${MOST_NUMBERS} numbers. Assign to the whole batch, with each().`,
      );
    const { data, refresh, frozen, subtables } = this.table;
    if (address + count > data.length)
      this.table = Object.assign(new EditableTable(withRoom(data, address + count), refresh, frozen), { subtables });
    return address;
  }

  give(address: number, count: number): void {
    this.#ranges.give(address, count);
  }

  write(address: number, value: number): void {
    const { data } = this.table;
    if (Object.is(data[address], value)) return;
    data[address] = value;
    this.table.edited(address, address + 1);
    this.edits++;
  }

  /** Copies a table in, unless it is there already, and returns its address. */
  retain(subtable: Table): number {
    let copy = this.#copies.get(subtable);
    if (!copy) {
      const length = lengthOf(subtable);
      this.#copies.set(subtable, (copy = { address: this.take(length), users: 0 }));
      const { data, subtables } = this.table;
      new Uint32Array(data.buffer).set(wordsOf(subtable), 2 * copy.address);
      this.table.edited(copy.address, copy.address + length);
      subtables.set(copy.address, subtable);
      this.edits++;
    }
    copy.users++;
    return copy.address;
  }

  release(subtable: Table): void {
    const copy = this.#copies.get(subtable)!;
    if (--copy.users > 0) return;
    this.#copies.delete(subtable);
    this.table.subtables.delete(copy.address);
    this.give(copy.address, lengthOf(subtable));
  }

  #freeze(): Table {
    if (this.#frozen?.edits !== this.edits) {
      const table = new EditableTable(this.table.data.slice(0, this.#ranges.end));
      this.#frozen = { edits: this.edits, table: Object.assign(table, { subtables: new Map(this.table.subtables) }) };
    }
    return this.#frozen.table;
  }
}

const lengthOf = ({ data, width }: Table): number => Math.ceil((data.length * width) / 2);
