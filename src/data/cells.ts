// A cell is where the GPU keeps the value of something that rows follow, in 64 bits.
// An anim there is a row of its own, at a level above every cell that it follows; anything else the CPU writes.
import type { Clock } from '../base/clock.js';
import { Journal } from '../base/journal.js';
import { RangeAllocator } from '../base/ranges.js';
import { readSource } from '../cpu/scalar.js';
import { type Binding, type Input, Source } from '../tape/binding.js';
import { Output } from './record.js';
import { type RowGroups, SparseRowIndex } from './rows.js';
import type { TableHeap } from './table-heap.js';

const UNKNOWN_LEVEL = -2;
const CPU_LEVEL = -1;

class Cell {
  users = 0;
  level = CPU_LEVEL;
  binding: Binding | undefined = undefined;
  /** What the CPU writes, while there is no binding. */
  value = NaN;
  followers: Set<Cell> | undefined = undefined;

  constructor(
    readonly source: Source,
    readonly id: number,
  ) {}
}

export class Cells {
  readonly byId: (Cell | undefined)[] = [];
  /** The ids of cells whose `value` has changed. */
  readonly journal = new Journal();
  readonly #rowIndex = new SparseRowIndex();
  readonly #ids = new RangeAllocator();
  readonly #bySource = new Map<Source, Cell>();
  readonly #changed = new Set<Cell>();
  readonly #polled = new Set<Cell>();
  readonly #watcher = (source: Source): void => void this.#changed.add(this.#bySource.get(source)!);

  constructor(
    readonly clock: Clock,
    readonly rows: RowGroups,
    readonly tables: TableHeap,
  ) {}

  get count(): number {
    return this.#ids.end;
  }

  get backlog(): number {
    return this.#changed.size;
  }

  idOf(source: Source): number {
    return this.#bySource.get(source)!.id;
  }

  /** Keeps the cells and tables that a row reads. */
  retain(inputs: readonly Input[]): void {
    if (inputs.length === 0) return;
    this.tables.retain(inputs);
    for (const input of inputs) if (input instanceof Source) (this.#bySource.get(input) ?? this.#create(input)).users++;
  }

  release(inputs: readonly Input[]): void {
    if (inputs.length === 0) return;
    this.tables.release(inputs);
    for (const cell of this.#cellsOf(inputs)) if (--cell.users === 0) this.#changed.add(cell);
  }

  /** Brings the cells' rows up to date with what their sources hold. */
  relink(): void {
    if (this.#changed.size === 0) return;
    const unlevelled = new Set<Cell>();
    // Rebinding a cell may add more, which the same loop then reaches.
    for (const cell of this.#changed) {
      this.#changed.delete(cell);
      const hadBinding = cell.binding !== undefined;
      this.#rebind(cell);
      if (cell.users === 0) this.#destroy(cell);
      else if (hadBinding || cell.binding) unlevelled.add(cell);
    }
    for (const cell of unlevelled) {
      cell.level = UNKNOWN_LEVEL;
      if (cell.followers) for (const follower of cell.followers) unlevelled.add(follower);
    }
    for (const cell of unlevelled) this.#place(cell);
  }

  /** Reads the sources that can change unannounced. Call it within a pass. */
  poll(): void {
    if (this.#polled.size > 0) for (const cell of this.#polled) this.#write(cell, readSource(cell.source));
  }

  #cellsOf(inputs: readonly Input[]): Cell[] {
    return inputs.filter((input) => input instanceof Source).map((source) => this.#bySource.get(source)!);
  }

  #create(source: Source): Cell {
    const cell = new Cell(source, this.#ids.take(1));
    this.#bySource.set(source, (this.byId[cell.id] = cell));
    (source.watchers ??= new Set()).add(this.#watcher);
    this.#changed.add(cell);
    return cell;
  }

  #destroy({ source, id }: Cell): void {
    source.watchers!.delete(this.#watcher);
    this.#bySource.delete(source);
    this.byId[id] = undefined;
    this.#ids.give(id, 1);
  }

  #rebind(cell: Cell): void {
    const { source, binding: previous } = cell;
    const held = cell.users === 0 || source.polled ? undefined : source.held();
    const binding = typeof held === 'object' && source.clock === this.clock ? held : undefined;
    this.rows.remove(this.#rowIndex, cell.id);
    cell.binding = binding;
    if (previous) {
      for (const followed of this.#cellsOf(previous.inputs)) followed.followers!.delete(cell);
      cell.value = NaN;
    }
    if (binding) {
      this.retain(binding.inputs);
      for (const followed of this.#cellsOf(binding.inputs)) (followed.followers ??= new Set()).add(cell);
    }
    if (previous) this.release(previous.inputs);

    if (typeof held === 'number') this.#write(cell, held);
    if (cell.users > 0 && typeof held !== 'number' && !binding) this.#polled.add(cell);
    else this.#polled.delete(cell);
  }

  #write(cell: Cell, value: number): void {
    if (cell.value === value) return;
    cell.value = value;
    this.journal.note(cell.id, this.count);
  }

  /** Finds a cell's level after those of the cells it follows, with a stack of its own: lines may be any length. */
  #place(wanted: Cell): void {
    const waiting = wanted.level === UNKNOWN_LEVEL ? [wanted] : [];
    while (waiting.length > 0) {
      const cell = waiting[waiting.length - 1];
      const followed = this.#cellsOf(cell.binding?.inputs ?? []);
      const unknown = followed.find(({ level }) => level === UNKNOWN_LEVEL);
      if (unknown) {
        waiting.push(unknown);
        continue;
      }
      waiting.pop();
      cell.level = cell.binding ? 1 + Math.max(CPU_LEVEL, ...followed.map(({ level }) => level)) : CPU_LEVEL;
      if (!cell.binding || this.#rowIndex.groupOf(cell.id)?.stage === cell.level) continue;
      this.rows.remove(this.#rowIndex, cell.id);
      const group = this.rows.groupFor([cell.binding], 0, 1, [Output.cell], cell.level, this.#rowIndex);
      group.put(group.count, cell.id, cell.binding);
    }
  }
}
