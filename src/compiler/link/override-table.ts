// The overrides of one property of a batch, as a table for whatever follows that property to look its sprite up in.
//
// The table starts with an empty page and a directory. Sprite i's page is at directory[i / pageSize], and has the address
// of its row, or 0. A row is [kind, value, ...parameters]. A kind is an anim's instructions without its numbers: twenty
// chains are one kind, because the address of each one's links is a parameter too. Followers have every kind in their tapes.
//
// So an override is an edit in place, and only a new kind or a larger table has followers linked again.
import { MAX_FLOAT } from '../../base/check.js';
import { Clock } from '../../base/clock.js';
import { revision } from '../../base/revision.js';
import { restTime } from '../cpu/range.js';
import { readSource } from '../cpu/scalar.js';
import { EditableTable, Table } from '../math/table.js';
import { type Assigned, BatchSource, type Binding, Followed, sameKind, Source } from '../tape/binding.js';
import { type Rewrite, TapeBuilder } from '../tape/builder.js';
import { choose } from '../tape/idioms.js';
import { ops } from '../tape/operators.js';
import type { Piecewise } from '../tape/piecewise.js';
import { type Reg, Trait } from '../tape/shape.js';
import { ClockSource } from './clock-source.js';
import { Dependencies, type Linked } from './dependencies.js';
import { TableEdits, TableSpace } from './table-space.js';

/** Overrides of further kinds than this are evaluated on the CPU, and followers see only their present values. */
const MOST_KINDS = 16;
/** Up to this many kinds are kept when no row has them, so that a kernel does not come and go with each hover. */
const KEPT_KINDS = 4;
/** A longer table is not copied in, but makes a kind of its own. */
const LONGEST_SUBTABLE = 4096;
const Field = { kind: 0, value: 1, params: 2 } as const;
/** In a kind, it stands for the table of overrides itself. */
const OWN_TABLE = /* @__PURE__ */ new Table(new Float64Array(0));

/** An anim whose sources and short tables have been made parameters. They are listed by their positions among those. */
interface RowAnim {
  readonly binding: Binding;
  readonly sources: ReadonlyMap<number, Source>;
  readonly subtables: ReadonlyMap<number, Table>;
}

interface Row {
  readonly address: number;
  readonly length: number;
  readonly kind: Kind | undefined;
  readonly subtables: readonly Table[];
  /** Sources whose values the CPU writes into it, by address. */
  readonly samples: Map<number, Source>;
  dependencies?: Dependencies;
  restsAt: number;
}

interface Kind {
  readonly binding: Binding;
  /** A row that stays, for sprites of other kinds to read: every kind is worked out for them, and must find sound numbers. */
  example?: Row;
  users: number;
}

/** Its example then holds addresses in that other table, which go out of date. So it is renewed with each row, and goes with the last. */
const readsOtherOverrides = ({ binding }: Kind): boolean =>
  binding.inputs.some((input) => input instanceof EditableTable);

function toRowAnim(binding: Binding): RowAnim {
  const [sources, subtables] = [new Map<number, Source>(), new Map<number, Table>()];
  if (binding.inputs.length === 0) return { binding, sources, subtables };
  const isShort = (input: unknown): boolean =>
    input instanceof Table && !(input instanceof EditableTable) && input.data.length <= LONGEST_SUBTABLE;

  // `heading` asks a piece's table which rows move. It won't have the table, so the answer is written out beforehand.
  const guided = new TapeBuilder(true);
  const root = guided.splice(binding, (op, _input, _imm, [value, table, time, row, key]) => {
    const piecewise = op === ops.piece ? (guided.instructionAt(table).input as Piecewise) : undefined;
    return isShort(piecewise)
      ? guided.op(ops.guided, value, time, ...piecewise!.emitGuides(guided, time, row, key))
      : undefined;
  });

  const tape = new TapeBuilder(true);
  const paramFor = <T>(list: Map<number, T>, item: T): Reg => {
    const reg = tape.param(0);
    list.set(tape.instructionAt(reg).imm, item);
    return reg;
  };
  const rewrite: Rewrite = (op, input) => {
    if (isShort(input))
      return tape.op(ops.subtable, tape.input(ops.table, OWN_TABLE), paramFor(subtables, input as Table));
    const isSample = op === ops.source && !(input instanceof ClockSource);
    return isSample ? tape.widen(paramFor(sources, input as Source)) : undefined;
  };
  return { binding: tape.bind(tape.splice(guided.bind(root), rewrite)), sources, subtables };
}

/** As a source, it is a number that changes with each edit. Reading that brings the table up to date. */
export class OverrideTable extends TableEdits {
  readonly label = 'overrides';
  readonly clock: Clock;
  readonly space = new TableSpace(() => void this.assigned());
  /** The clock's time, which stops when the last override has ended, so that followers come to rest too. */
  readonly time: ClockSource;
  /** The sprites that it has room for. */
  readonly count: number;
  readonly #pageSize: number;
  /** A row's `kind` is 0 for a plain value, and otherwise one more than its position here. */
  readonly #kinds: (Kind | undefined)[] = [];
  readonly #rows = new Map<number, Row>();
  /** The rows that follow something, and so can change with no word from the batch. */
  readonly #liveRows = new Map<number, Row>();
  #layout = 0;
  #cursor = -1;
  #syncedAt = -1;
  #sampledAt = -1;
  #endlessRows = 0;
  #latestEnd = -Infinity;

  /** `link` writes into an override all that it follows. */
  constructor(
    readonly batch: BatchSource,
    readonly link: (override: Binding) => Linked,
  ) {
    super();
    this.clock = batch.clock;
    this.time = new ClockSource(batch.clock, () => {
      this.#sync();
      return this.#endlessRows > 0
        ? batch.clock.time
        : Math.max(Math.min(batch.clock.time, this.#latestEnd), -MAX_FLOAT);
    });
    this.count = batch.count;
    this.#pageSize = 2 ** Math.ceil(Math.log2(batch.count) / 2);
    this.space.take(this.#pageSize + Math.ceil(batch.count / this.#pageSize));
  }

  /** Rises when followers have to be linked again. */
  override get edits(): number {
    this.#sync();
    return this.#layout + this.space.table.data.length;
  }

  override get linked(): Iterable<Followed> {
    return [...this.#liveRows.values()].flatMap(({ dependencies }) => [...(dependencies ?? [])]);
  }

  assigned(): number {
    this.#sync();
    if (this.#sampledAt !== revision.count) {
      this.#sampledAt = revision.count;
      for (const { samples } of this.#liveRows.values())
        for (const [address, source] of samples) this.space.write(address, readSource(source));
    }
    // A kernel gets it as a 32-bit float.
    return this.space.edits % 2 ** 24;
  }

  /**
   * The value of the sprite at `index`: its override if it has one, and `usual` if not. `rewrite` is applied to the overrides'
   * anims. Without `calls`, one with a user's curve gives its present value, which spares calling that for every sprite.
   */
  emit(tape: TapeBuilder, index: Reg, usual: Reg, rewrite: Rewrite, calls: boolean): Reg {
    this.#sync();
    const edits = rewrite(ops.source, this, 0, []) ?? tape.input(ops.source, this);
    const table = rewrite(ops.table, this.space.table, 0, []) ?? tape.input(ops.table, this.space.table);
    const at = (address: Reg, position = 0): Reg => tape.fieldAt(table, address, position);
    const pageSize = tape.param(this.#pageSize);
    // Rounding has what follows worked out in 32 bits.
    const sprite = tape.op(ops.after, tape.op(ops.round, index), edits);
    const page = tape.op(ops.floor, tape.op(ops.div, sprite, pageSize));
    const inPage = tape.op(ops.sub, sprite, tape.op(ops.mul, page, pageSize));
    const row = at(tape.op(ops.add, at(tape.op(ops.add, pageSize, page)), inPage));

    const own = this.#kinds.reduce(
      (others: Reg, kind, nth) => {
        if (!kind || (!calls && kind.binding.program.traits & Trait.call)) return others;
        const { binding, example } = kind;
        const differs = tape.op(ops.sub, at(row, Field.kind), tape.literal(nth + 1));
        const read = choose(tape, differs, tape.param(example!.address), row);
        const value = tape.splice(binding, (op, input, imm, args) =>
          op === ops.param ? at(read, Field.params + imm) : input === OWN_TABLE ? table : rewrite(op, input, imm, args),
        );
        return choose(tape, differs, others, value);
      },
      tape.widen(at(row, Field.value)),
    );
    return tape.op(ops.branch, row, usual, own);
  }

  /** Writes the rows of the overrides that have changed, or that follow something that has. */
  #sync(): void {
    if (this.#syncedAt === revision.count) return;
    this.#syncedAt = revision.count;
    const { overrides, overrideLog } = this.batch;
    const changed = overrideLog!.since(this.#cursor) ?? new Set([...this.#rows.keys(), ...overrides.keys()]);
    this.#cursor = overrideLog!.end;
    for (const index of changed) this.#update(index);
    for (const [index, { dependencies }] of this.#liveRows) if (dependencies?.isStale) this.#update(index);
    for (const kind of this.#kinds) if (kind?.users === 0 && readsOtherOverrides(kind)) this.#drop(kind);
  }

  #update(index: number): void {
    const { space } = this;
    const [previous, override] = [this.#rows.get(index), this.batch.overrides.get(index)];
    if (previous) this.#free(previous);
    const row = override === undefined ? undefined : this.#rowFor(index, override);
    for (const rows of [this.#rows, this.#liveRows]) rows.delete(index);
    if (row) this.#rows.set(index, row);
    if (row && (row.samples.size > 0 || row.dependencies?.size)) this.#liveRows.set(index, row);

    const entry = this.#pageSize + Math.floor(index / this.#pageSize);
    if (space.table.data[entry] === 0) {
      space.write(entry, space.take(this.#pageSize));
      for (let at = 0; at < this.#pageSize; at++) space.write(space.table.data[entry] + at, 0);
    }
    space.write(space.table.data[entry] + (index % this.#pageSize), row?.address ?? 0);
  }

  #rowFor(index: number, override: Assigned): Row {
    if (typeof override === 'number') return this.#write(undefined, undefined, override);
    const { binding, dependencies } = override.inputs.length > 0 ? this.link(override) : { binding: override };
    const anim = toRowAnim(binding);
    const kind = this.#kindOf(anim);
    const row = Object.assign(this.#write(kind, kind && anim), { dependencies, restsAt: restTime(binding, 1) });
    if (!kind || binding.program.traits & Trait.call)
      row.samples.set(row.address + Field.value, this.batch.sourceAt(index));
    if (kind) kind.users++;
    if (row.restsAt === Infinity) this.#endlessRows++;
    else this.#latestEnd = Math.max(this.#latestEnd, row.restsAt);
    return row;
  }

  /** Undefined if there is no room for another. */
  #kindOf(anim: RowAnim): Kind | undefined {
    const kinds = this.#kinds;
    let kind = kinds.find((known) => known && sameKind(known.binding, anim.binding));
    if (kind && !readsOtherOverrides(kind)) return kind;
    if (!kind) {
      const unused = kinds.length < KEPT_KINDS ? undefined : kinds.find((known) => known?.users === 0);
      if (unused) this.#drop(unused);
      const place = kinds.includes(undefined) ? kinds.indexOf(undefined) : kinds.length;
      if (place === MOST_KINDS) return undefined;
      kind = kinds[place] = { binding: anim.binding, users: 0 };
    }
    const previous = kind.example;
    if (previous) this.#free({ ...previous, kind: undefined });
    kind.example = this.#write(kind, anim);
    if (kind.example.address !== previous?.address) this.#layout++;
    return kind;
  }

  #drop(kind: Kind): void {
    this.#free({ ...kind.example!, kind: undefined });
    this.#kinds[this.#kinds.indexOf(kind)] = undefined;
    this.#layout++;
  }

  #write(kind: Kind | undefined, anim: RowAnim | undefined, value = 0): Row {
    const { space } = this;
    const numbers = [kind ? this.#kinds.indexOf(kind) + 1 : 0, value, ...(anim?.binding.params ?? [])];
    for (const [param, table] of anim?.subtables ?? []) numbers[Field.params + param] = space.retain(table);
    const address = space.take(numbers.length);
    numbers.forEach((number, at) => space.write(address + at, number));
    const samples = new Map(
      Array.from(anim?.sources ?? [], ([param, source]) => [address + Field.params + param, source]),
    );
    const subtables = [...(anim?.subtables.values() ?? [])];
    return { address, length: numbers.length, kind, subtables, samples, restsAt: -Infinity };
  }

  #free({ address, length, kind, subtables, restsAt }: Row): void {
    this.space.give(address, length);
    for (const table of subtables) this.space.release(table);
    if (kind) kind.users--;
    if (restsAt === Infinity) this.#endlessRows--;
  }
}
