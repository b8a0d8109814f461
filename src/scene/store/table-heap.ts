import { fail } from '../../base/error.js';
import { Journal } from '../../base/journal.js';
import { limits } from '../../base/limits.js';
import { RangeAllocator } from '../../base/ranges.js';
import { EditableTable, RowTable, Table } from '../../compiler/math/table.js';
import type { Assigned, Binding, Followed, Input } from '../../compiler/tape/binding.js';
import { ComputedTable } from './process.js';

/** A change takes this many entries of the journal: a table's id, its first number that changed, the one to stop at, and a spare. */
export const CHANGE_WORDS = 4;

interface Entry {
  readonly table: Table;
  readonly id: number;
  readonly offset: number;
  readonly serial: number;
  users: number;
}

const numbersOf = (table: Table): number => (table instanceof RowTable ? table.data.length : 0);

/** The addresses, in words, of the tables that a scene's anims use. */
export class TableHeap {
  readonly byId: (Entry | undefined)[] = [];
  readonly journal = new Journal();
  /** Those that the GPU fills. */
  readonly computed = new Set<ComputedTable>();
  /** Those that log their own changes. */
  readonly editable = new Set<EditableTable>();
  readonly #space = new RangeAllocator();
  readonly #ids = new RangeAllocator();
  readonly #entries = new Map<Table, Entry>();

  #rowNumbers = 0;
  #serial = 0;
  #keepsLows = false;

  get words(): number {
    return this.#space.end;
  }

  offsetOf(table: Table): number {
    return this.#entries.get(table)!.offset;
  }

  /** From now on each table that is rounded brings its `lows` along. */
  keepLows(): void {
    this.#keepsLows = true;
    this.retain([...this.#entries.keys()].flatMap(({ lows }) => lows ?? []));
  }

  /** It is another each time that the table comes in, and so has to be filled. */
  serialOf(table: Table): number {
    return this.#entries.get(table)!.serial;
  }

  /** Throws if there is no room for the tables that these would bring. */
  admit(assignments: readonly Assigned[]): void {
    let added: Set<Table> | undefined;
    for (const assigned of assignments) {
      if (typeof assigned === 'number') continue;
      for (const input of assigned.inputs) {
        const written = (input as Followed).derivedFrom ? ((input as Followed).assigned() as Binding).inputs : [input];
        for (const table of written)
          if (table instanceof Table && !this.#entries.has(table)) (added ??= new Set()).add(table);
      }
    }
    if (!added) return;
    const numbers = [...added].reduce((sum, table) => sum + numbersOf(table), this.#rowNumbers);
    const bytes = 4 * [...added].reduce((sum, table) => sum + table.words, this.words);
    if (numbers > limits.tableNumbers)
      fail(
        `The scene's chains and flipbooks would hold ${numbers} numbers; the limit is ${limits.tableNumbers}. Assign one chain to many sprites, or use a batch.`,
      );
    if (bytes > limits.tableBytes)
      fail(
        `The scene's keyframes, paths and other tables would take ${bytes} bytes; the limit is ${limits.tableBytes}. Use fewer rows, or a second scene.`,
      );
  }

  retain(inputs: readonly Input[]): void {
    for (const table of inputs) {
      if (!(table instanceof Table)) continue;
      let entry = this.#entries.get(table);
      if (!entry) {
        entry = {
          table,
          id: this.#ids.take(1),
          offset: this.#space.take(table.words),
          serial: this.#serial++,
          users: 0,
        };
        this.#entries.set(table, (this.byId[entry.id] = entry));
        this.#rowNumbers += numbersOf(table);
        this.changed(table, 0, table.data.length);
        if (table instanceof ComputedTable) this.computed.add(table);
        if (table instanceof EditableTable) this.editable.add(table);
        if (this.#keepsLows && table.lows) this.retain([table.lows]);
      }
      entry.users++;
    }
  }

  release(inputs: readonly Input[]): void {
    for (const table of inputs) {
      if (!(table instanceof Table)) continue;
      const entry = this.#entries.get(table)!;
      if (--entry.users > 0) continue;
      this.#entries.delete(table);
      this.computed.delete(table as ComputedTable);
      this.editable.delete(table as EditableTable);
      this.byId[entry.id] = undefined;
      this.#ids.give(entry.id, 1);
      this.#space.give(entry.offset, table.words);
      this.#rowNumbers -= numbersOf(table);
      if (this.#keepsLows && table.lows) this.release([table.lows]);
    }
  }

  /** What is no longer needed goes first, so that a table that has grown can take its place. */
  exchange(before: readonly Input[], after: readonly Input[]): void {
    this.release(before.filter((input) => !after.includes(input)));
    this.retain(after.filter((input) => !before.includes(input)));
  }

  /** Brings the tables that are edited in place up to date. Call it within a pass. */
  poll(): void {
    if (this.editable.size > 0) for (const table of this.editable) table.refresh?.();
  }

  /** Has these of a table's numbers sent again. */
  changed(table: Table, first: number, end: number): void {
    const entry = this.#entries.get(table);
    if (entry) for (const word of [entry.id, first, end, 0]) this.journal.note(word, CHANGE_WORDS * this.#ids.end);
  }
}
