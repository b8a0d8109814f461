// Links as data: each becomes a row of numbers, and the shader holds one copy of each kind of link.
import { fail } from '../base/error.js';
import { emitGuides } from '../compiler/link/moving-rows.js';
import { RowTable } from '../compiler/math/table.js';
import { type Binding, variesBySprite } from '../compiler/tape/binding.js';
import { bindingOf, type TapeBuilder } from '../compiler/tape/builder.js';
import { borrowLowering, type Lowering, returnLowering, type Scope } from '../compiler/tape/lowering.js';
import { ops } from '../compiler/tape/operators.js';
import type { Guides, IndexedPiecewise } from '../compiler/tape/piecewise.js';
import type { Reg } from '../compiler/tape/shape.js';
import { Variants } from '../compiler/tape/variants.js';
import { Anim } from './anim.js';
import { emitRandomKey } from './per-sprite.js';
import type { Timed } from './timing.js';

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

/** A row holds the time until which it is in force, then the link. */
class Links extends RowTable implements IndexedPiecewise {
  readonly rowCount: number;
  readonly #variants: Variants;
  readonly #moving: readonly boolean[];

  constructor(links: readonly { link: Timed; until: number }[]) {
    const variants = new Variants();
    super(links.map(({ link, until }) => [until, ...variants.rowFor(record(link))]));
    this.rowCount = links.length;
    this.#variants = variants;
    this.#moving = links.map(({ link }) => link.moves);
  }

  get usesKey(): boolean {
    return this.#variants.kinds.some(variesBySprite);
  }

  moves(row: number): boolean {
    return this.#moving[row];
  }

  emitGuides(tape: TapeBuilder, time: Reg, row: Reg, key: Reg): Guides {
    return emitGuides([this], tape, time, row, key)[0];
  }

  emitBounds(tape: TapeBuilder): [Reg, Reg] {
    return [tape.literal(0), tape.param(this.rowCount - 1)];
  }

  emitRow(tape: TapeBuilder, time: Reg, row: Reg, key: Reg): Reg {
    return this.emitAt(
      tape,
      time,
      tape.op(ops.add, tape.op(ops.mul, row, tape.param(this.data[1])), tape.literal(2)),
      key,
    );
  }

  emitAt(tape: TapeBuilder, time: Reg, offset: Reg, key: Reg): Reg {
    return this.#variants.emit(tape, this, offset, 1, (op) =>
      op === ops.now ? time : op === ops.index ? key : undefined,
    );
  }
}

export class LinkTable extends Anim {
  readonly #links: Links;

  constructor(links: readonly { link: Timed; until: number }[]) {
    super();
    this.open = true;
    this.#links = new Links(links);
  }

  emit(lowering: Lowering): Reg {
    const { tape, localTime } = lowering;
    const links = this.#links;
    const table = tape.input(ops.table, links);
    const offset = tape.op(ops.seek, table, localTime);
    const key = links.usesKey ? emitRandomKey(lowering) : tape.literal(0);
    const row = tape.op(ops.div, tape.op(ops.sub, offset, tape.literal(2)), tape.field(links, tape.literal(0), 1));
    return tape.op(ops.piece, links.emitAt(tape, localTime, offset, key), table, localTime, row, key);
  }
}
