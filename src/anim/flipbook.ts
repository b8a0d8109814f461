// Frames that follow each other in time, each for its own duration.
import { RowTable, Table } from '../compiler/math/table.js';
import type { Lowering } from '../compiler/tape/lowering.js';
import { ops } from '../compiler/tape/operators.js';
import { ENDLESS, type Reg } from '../compiler/tape/shape.js';
import { calculate, type Operand } from './anim.js';
import {
  emitInterval,
  emitNonNegative,
  parseTiming,
  partsOf,
  Timed,
  type Timing,
  type TimingOptions,
} from './timing.js';

export interface Reel {
  /** The frames of one cycle, and how long each shows. */
  readonly frames: readonly number[];
  readonly durations: readonly number[];
  /** How many frames are shown in all, going round the cycle; undefined for no end. */
  readonly shown: number | undefined;
}

interface Cycle {
  readonly table: Table;
  readonly length: number;
  readonly endless: boolean;
  readonly first: number;
  readonly final: number;
  readonly speed: Operand;
}

class Flipbook extends Timed {
  constructor(
    readonly cycle: Cycle,
    readonly timing: Timing,
  ) {
    super();
    for (const part of [...partsOf(timing), cycle.speed]) this.contain(part);
    this.open = timing.local;
  }

  get first(): number {
    return this.cycle.first;
  }

  get final(): number {
    return this.cycle.final;
  }

  override get endless(): boolean {
    return this.cycle.endless;
  }

  placed(timing: Timing): Timed {
    return new Flipbook(this.cycle, timing);
  }

  emit(lowering: Lowering): Reg {
    const { tape } = lowering;
    const { cycle, timing, endless } = this;
    const { age, dt, begin } = emitInterval(lowering, timing);
    const speed = emitNonNegative(lowering, cycle.speed, 'speed');
    const table = tape.input(ops.table, cycle.table);
    const phase = tape.op(ops.mod, tape.op(ops.mul, age, speed), tape.param(cycle.length));
    let frame = tape.field(cycle.table, tape.op(ops.seek, table, phase), 1);
    if (!endless) frame = tape.op(ops.before, tape.op(ops.since, age, dt), frame, tape.param(cycle.final));
    if (!endless || timing.delay !== undefined) frame = tape.op(ops.before, age, tape.param(cycle.first), frame);
    if (!timing.local) lowering.endsAt(endless ? ENDLESS : tape.op(ops.add, begin, dt));
    return frame;
  }
}

/** Equal reels share a table, so that a crowd of single sprites stores its walk once. */
const tables = new Map<string, Table>();
const MOST_TABLES = 1024;

export function flipbook({ frames, durations, shown }: Reel, speed: Operand, when: TimingOptions): Timed {
  let length = 0;
  const rows = frames.map((frame, at) => [(length += durations[at]), frame]);
  const key = rows.join();
  if (tables.size >= MOST_TABLES) tables.clear();
  if (!tables.has(key)) tables.set(key, new RowTable(rows));

  const last = (shown ?? frames.length) - 1;
  const total = Math.floor(last / frames.length) * length + rows[last % frames.length][0];
  const cycle = {
    table: tables.get(key)!,
    length,
    speed,
    endless: shown === undefined,
    first: frames[0],
    final: frames[last % frames.length],
  };
  return new Flipbook(cycle, parseTiming({ ...when, dt: calculate(ops.div, total, speed) }, 'play'));
}
