// Links as data: each becomes a row of numbers, and the shader holds one copy of each kind of link.
import { fail } from '../base/error.js';
import { Table } from '../math/table.js';
import type { Binding } from '../tape/binding.js';
import { bindingOf } from '../tape/builder.js';
import { ops } from '../tape/op-table.js';
import type { Reg } from '../tape/shape.js';
import { Anim } from './anim.js';
import { borrowLowering, type Lowering, returnLowering, type Scope } from '../tape/lowering.js';
import { emitRandomKey } from './per-sprite.js';
import type { Timed } from './timing.js';

/** A row holds the time until which it is in force and its kind, then the link's own numbers. */
const KIND = 1;
const FIRST_PARAM = 2;

const RECORDING: Scope = {
  count: 1,
  labelOf: () => 'a chain',
  snapshot: () => fail('A link in a table has no start.'),
};

function record(link: Timed): Binding {
  const lowering = borrowLowering(RECORDING);
  try {
    lowering.localTime = lowering.now();
    const root = link.emit(lowering, 'none');
    return bindingOf(lowering.finish(), root);
  } finally {
    returnLowering(lowering);
  }
}

export class LinkTable extends Anim {
  readonly #table: Table;
  readonly #kinds: Binding[] = [];

  constructor(links: readonly { link: Timed; until: number }[]) {
    super();
    this.open = true;
    this.#table = new Table(
      links.map(({ link, until }) => {
        const recorded = record(link);
        const known = this.#kinds.findIndex(({ program }) => program === recorded.program);
        return [until, known < 0 ? this.#kinds.push(recorded) - 1 : known, ...recorded.params];
      }),
    );
  }

  emit(lowering: Lowering): Reg {
    const { tape, localTime } = lowering;
    const table = tape.input(ops.table, this.#table);
    const row = tape.op(ops.seek, table, localTime);
    const fields: Reg[] = [];
    const field = (position: number): Reg => (fields[position] ??= tape.field(table, row, position));
    return this.#kinds
      .map((kind) =>
        tape.splice(kind, (op, _, imm) => {
          if (op === ops.param) return field(FIRST_PARAM + imm);
          return op === ops.now ? localTime : op === ops.index ? emitRandomKey(lowering) : undefined;
        }),
      )
      .reduce((earlier, value, kind) =>
        tape.op(ops.before, tape.op(ops.sub, field(KIND), tape.literal(kind)), earlier, value),
      );
  }
}
