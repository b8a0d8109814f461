// What a kernel needs to work out the particles that an emitter holds: a row for each cohort with one set of recipes.
// A steady stream is one row, whatever the time. It is a view of the history, made again wherever the clock is set.
import { countWhile } from '../../base/sorted.js';
import { evaluateInto } from '../../compiler/cpu/columns.js';
import { Table } from '../../compiler/math/table.js';
import type { Assigned, Binding } from '../../compiler/tape/binding.js';
import { plainBinding, TapeBuilder } from '../../compiler/tape/builder.js';
import { ops } from '../../compiler/tape/operators.js';
import type { Reg } from '../../compiler/tape/shape.js';
import { Variants } from '../../compiler/tape/variants.js';
import type { TableHeap } from '../store/table-heap.js';
import { type ParticleRegs, particleRewrite, SERIALS } from './particle-regs.js';
import type { Recording } from './recording.js';
import type { Schedule } from './schedule.js';

/** The recipes that a burst was given, if it was not booked ahead. */
export type BurstRecipes = ReadonlyMap<Recording, Assigned> | undefined;

/** A particle is born at `since` + (serial − `zero`) / `rate`. */
interface Row {
  readonly first: number;
  readonly end: number;
  readonly since: number;
  readonly zero: number;
  readonly rate: number;
  readonly recipes: readonly Assigned[];
}

const Field = { end: 0, since: 1, zero: 2, interval: 3, rate: 4, recipes: 5 } as const;
const HEADER = 2;
/** A kernel has a copy of each kind of recipe. Rows with older kinds than this are worked out here, particle by particle. */
const MOST_KINDS = 4;
const PLAIN = /* @__PURE__ */ plainBinding(0);

const asBinding = (recipe: Assigned): Binding => (typeof recipe === 'number' ? { ...PLAIN, params: [recipe] } : recipe);

export class BirthTable {
  #table = new Table(new Float64Array(HEADER));
  #recordings: readonly Recording[] = [];
  /** By recording, with where its numbers begin in a row. */
  #variants: Variants[] = [];
  #positions: number[] = [];
  #stride = 0;
  /** The serials that its rows are right for. */
  #first = 0;
  #end = -1;

  constructor(
    readonly schedule: Schedule<BurstRecipes>,
    readonly capacity: number,
    readonly heap: TableHeap,
  ) {}

  /** Something has changed for the particles from this serial on. */
  invalidate(serial: number): void {
    this.#end = Math.min(this.#end, serial);
  }

  /** Makes it right for these serials. Returns what has to follow: nothing, a run of the kernel, or a new plan. */
  cover(first: number, end: number, recordings: readonly Recording[]): 'same' | 'rows' | 'layout' {
    const reaches = first >= this.#first && first <= this.#end && recordings === this.#recordings;
    if (reaches && end <= this.#end) return 'same';
    if (reaches) {
      const { data } = this.#table;
      let kept = data[0];
      while (kept > 0 && (kept > 1 ? data[HEADER + (kept - 2) * this.#stride] : this.#first) >= this.#end) kept--;
      const rows = this.#rowsFor(this.#end, end, recordings);
      if (this.#takes(kept, rows)) {
        if (kept > 0) data[HEADER + (kept - 1) * this.#stride] = this.#end;
        this.#write(kept, rows, end);
        return 'rows';
      }
    }
    let rows = this.#rowsFor(first, end, recordings);
    const roomy = this.#table.data.length > HEADER + 8 * (rows.length + 8) * this.#stride;
    const relaid = recordings !== this.#recordings || roomy || !this.#takes(rows.length >> 1, rows);
    if (relaid) rows = this.#layOut(rows, end, recordings);
    this.#first = first;
    this.#write(0, rows, end);
    return relaid ? 'layout' : 'rows';
  }

  /** The time at which the particle with this serial was born, and its row. */
  emitBirth(tape: TapeBuilder, serial: Reg): [birth: Reg, row: Reg] {
    const row = tape.op(ops.seek, tape.input(ops.table, this.#table), serial);
    const field = (position: number): Reg => tape.field(this.#table, row, position);
    const wait = tape.op(
      ops.spaced,
      tape.op(ops.since, serial, field(Field.zero)),
      field(Field.interval),
      field(Field.rate),
    );
    // Rounding may put a birth that is due a hair after the present.
    return [tape.op(ops.min, tape.op(ops.add, field(Field.since), wait), tape.op(ops.now)), row];
  }

  emitValue(tape: TapeBuilder, recording: Recording, row: Reg, particle: ParticleRegs): Reg {
    const at = this.#recordings.indexOf(recording);
    return this.#variants[at].emit(tape, this.#table, row, this.#positions[at], particleRewrite(tape, particle, true));
  }

  #rowsFor(from: number, to: number, recordings: readonly Recording[]): Row[] {
    const { schedule } = this;
    const rows: Row[] = [];
    for (let first = from; first < to; first = rows[rows.length - 1].end) {
      const cohort = schedule.cohortOf(first);
      let { end } = cohort;
      if (cohort.burst) {
        const { birth, payload } = cohort.burst;
        const recipes = recordings.map(
          (recording) =>
            payload?.get(recording) ??
            recording.entries[Math.max(0, countWhile(recording.entries, (entry) => entry.from < birth) - 1)].recipe,
        );
        rows.push({ first, end, since: birth, zero: 0, rate: Infinity, recipes });
        continue;
      }
      const { change, bursted } = cohort;
      const recipes = recordings.map(({ entries }) => {
        const count = Math.max(
          1,
          countWhile(entries, (entry) => bursted + schedule.streamedBy(entry.from) <= first),
        );
        if (count < entries.length) end = Math.min(end, bursted + schedule.streamedBy(entries[count].from));
        return entries[count - 1].recipe;
      });
      rows.push({
        first,
        end,
        since: change.since,
        zero: bursted + change.streamed - 1 + change.owed,
        rate: change.rate,
        recipes,
      });
    }
    return rows;
  }

  /** True if these fit after `kept` rows, and are all of kinds that the kernel has. */
  #takes(kept: number, rows: readonly Row[]): boolean {
    const known = ({ recipes }: Row): boolean =>
      recipes.every((recipe, at) => this.#variants[at].has(asBinding(recipe)));
    return HEADER + (kept + rows.length) * this.#stride <= this.#table.data.length && rows.every(known);
  }

  #layOut(given: readonly Row[], end: number, recordings: readonly Recording[]): Row[] {
    this.#recordings = recordings;
    this.#variants = recordings.map((recording, at) => {
      const variants = new Variants();
      const newestFirst = [
        0,
        ...given.map(({ recipes }) => recipes[at]).reverse(),
        recording.entries[recording.entries.length - 1].recipe,
      ];
      for (const recipe of newestFirst) if (variants.kinds.length < MOST_KINDS) variants.rowFor(asBinding(recipe));
      return variants;
    });
    this.#stride = Field.recipes;
    this.#positions = this.#variants.map(({ kinds }) => {
      const position = this.#stride;
      this.#stride += 1 + Math.max(...kinds.map(({ params }) => params.length));
      return position;
    });
    const rows = given.flatMap((row) =>
      row.recipes.every((recipe, at) => this.#variants[at].has(asBinding(recipe)))
        ? row
        : this.#oneByOne(row, Math.min(row.end, end)),
    );
    this.#table = new Table(new Float64Array(HEADER + (2 * rows.length + 2) * this.#stride));
    return rows;
  }

  #oneByOne(row: Row, end: number): Row[] {
    const { first, since, zero, rate } = row;
    const count = end - first;
    const tape = new TapeBuilder();
    const column = (of: (serial: number) => number): Reg =>
      tape.input(
        ops.column,
        Float64Array.from({ length: count }, (_, at) => of(first + at)),
      );
    const particle = {
      birth: column((serial) => since + (serial - zero) / rate),
      key: column((serial) => serial % SERIALS),
      place: column((serial) => serial % this.capacity),
    };
    const roots = row.recipes.map((recipe) => tape.splice(recipe, particleRewrite(tape, particle, true)));
    const operands = tape.finish();
    const values = roots.map(() => new Float64Array(count));
    evaluateInto({ code: operands.shape.code, operands, roots, time: 0, first: 0, count }, values);
    return Array.from({ length: count }, (_, at) => ({
      ...row,
      first: first + at,
      end: first + at + 1,
      recipes: values.map((numbers) => numbers[at]),
    }));
  }

  #write(kept: number, rows: readonly Row[], end: number): void {
    const table = this.#table;
    const stride = this.#stride;
    rows.forEach(({ end, since, zero, rate, recipes }, nth) => {
      const base = HEADER + (kept + nth) * stride;
      table.data.set([Math.min(end, Number.MAX_VALUE), since, zero, 1 / rate, rate], base);
      recipes.forEach((recipe, at) =>
        table.data.set(this.#variants[at].rowFor(asBinding(recipe)), base + this.#positions[at]),
      );
    });
    table.data.set([kept + rows.length, stride]);
    this.#end = rows.at(-1)?.end ?? end;
    this.heap.changed(table, 0, HEADER);
    this.heap.changed(table, HEADER + Math.max(0, kept - 1) * stride, HEADER + (kept + rows.length) * stride);
  }
}
