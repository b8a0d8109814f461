// A scene's tables on the GPU, in up to four buffers.
import { limits } from '../../../base/limits.js';
import { EditableTable, Table, wordsOf } from '../../../compiler/math/table.js';
import { CHANGE_WORDS, type TableHeap } from '../../../scene/store/table-heap.js';
import type { Gpu } from '../device/gpu.js';
import { STORAGE } from '../device/memory.js';
import { declareConstants } from '../device/wgsl.js';
import type { Form } from './expressions.js';
import { LIBRARY } from './kernel-source.js';
import { Patches } from './patches.js';

const MOST_PAGES = 4;
/** Past this many changes in a frame, those of up to `SMALL` words go as patches, which spares a call for each. */
const FEW_CHANGES = 16;
const SMALL = 256;

export class TablePages {
  /** One for each binding. Those past the last page repeat the first. */
  readonly buffers: GPUBuffer[] = [];
  /** What goes before a kernel. It declares `table_word`: choosing among pages slows every read, so kernels do it only if they must. */
  readonly prelude: string;
  readonly pageWords: number;
  readonly #far: boolean;
  readonly #pages: { buffer: GPUBuffer; patches: Patches }[] = [];
  /** For each editable table, the serial that it had in the heap when it was sent, and how much of its journal has been. */
  readonly #followed = new WeakMap<EditableTable, { serial: number; cursor: number }>();
  #cursor = -1;
  #words = -1;

  constructor(
    readonly gpu: Gpu,
    readonly heap: TableHeap,
  ) {
    this.pageWords = Math.min(limits.tableBytes / MOST_PAGES, gpu.memory.maxBinding) / 4;
    this.#far = heap.words > this.pageWords;
    this.prelude = `${LIBRARY}${declareConstants({ TABLE_PAGE: this.pageWords })}fn table_word(at: u32) -> u32 { return ${this.#far ? 'far' : 'near'}_table_word(at); }\n`;
  }

  /** True once the tables need more pages than its kernels can read. */
  get isOutgrown(): boolean {
    return !this.#far && this.heap.words > this.pageWords;
  }

  addressOf(table: Table, form: Form): number {
    return this.heap.offsetOf((form === 'lows' && table.lows) || table);
  }

  sync(): void {
    const { journal, byId, words, editable } = this.heap;
    if (words !== this.#words) this.#resize((this.#words = words));
    if (this.#cursor === journal.end && editable.size === 0) return;
    const changes = journal.after(this.#cursor) ?? Array.from(byId, (_, id) => [id, 0, Infinity, 0]).flat();
    this.#cursor = journal.end;
    for (let at = 0; at < changes.length; at += CHANGE_WORDS) {
      const entry = byId[changes[at]];
      if (!entry) continue;
      this.write(
        entry.offset + entry.table.width * changes[at + 1],
        wordsOf(entry.table, changes[at + 1], changes[at + 2]),
        changes.length > CHANGE_WORDS * FEW_CHANGES,
      );
    }
    for (const table of editable) this.#sendEdits(table);
    for (const { buffer, patches } of this.#pages) if (patches.count > 0) patches.submit(buffer);
  }

  destroy(): void {
    this.#keep(0);
  }

  write(address: number, words: Uint32Array<ArrayBuffer>, crowded: boolean, first = 0, end = words.length): void {
    for (let done = first, count = 0; done < end; done += count, address += count) {
      const page = this.#pages[Math.floor(address / this.pageWords)];
      const word = address % this.pageWords;
      count = Math.min(end - done, this.pageWords - word);
      if (crowded && count <= SMALL) page?.patches.addWords(word, words, done, count);
      else if (page) this.gpu.memory.write(page.buffer, 4 * word, words, done, count);
    }
  }

  #sendEdits(table: EditableTable): void {
    const [{ journal }, serial, known] = [table, this.heap.serialOf(table), this.#followed.get(table)];
    // One that has just come into the heap has been sent whole.
    if (known?.serial !== serial) return void this.#followed.set(table, { serial, cursor: journal.follow() });
    if (known.cursor === journal.end) return;
    const [offset, words] = [this.heap.offsetOf(table), wordsOf(table)];
    let edits = journal.after(known.cursor);
    known.cursor = journal.end;
    let total = 0;
    for (let at = 0; edits && at < edits.length; at += 2) total += edits[at + 1] - edits[at] + 1;
    if (!edits || total > table.data.length) edits = Uint32Array.of(0, table.data.length);
    for (let at = 0; at < edits.length; at += 2)
      this.write(offset + 2 * edits[at], words, edits.length > 2 * FEW_CHANGES, 2 * edits[at], 2 * edits[at + 1]);
  }

  #resize(words: number): void {
    const count = Math.min(MOST_PAGES, Math.ceil(words / this.pageWords) || 1);
    this.#keep(count);
    for (let at = 0; at < count; at++) {
      const bytes = 4 * Math.min(this.pageWords, words - at * this.pageWords);
      const buffer = this.gpu.memory.ensure(this.#pages[at]?.buffer, 'scene.tables', bytes, STORAGE, true);
      this.#pages[at] = { buffer, patches: this.#pages[at]?.patches ?? new Patches(this.gpu) };
    }
    for (let at = 0; at < MOST_PAGES; at++) this.buffers[at] = (this.#pages[at] ?? this.#pages[0]).buffer;
  }

  #keep(count: number): void {
    for (const { buffer, patches } of this.#pages.splice(count)) {
      this.gpu.memory.free(buffer);
      patches.destroy();
    }
  }
}
