// Lays a chain's links end to end, in times that count from the chain's own start.
import { fail } from '../base/error.js';
import type { Lowering } from '../compiler/tape/lowering.js';
import { ops } from '../compiler/tape/operators.js';
import type { Reg } from '../compiler/tape/shape.js';
import { Anim, calculate, combine, type Operand } from './anim.js';
import { LinkTable } from './chain-table.js';
import { loops, type Timed, type Timing } from './timing.js';

/** A time in a chain: a part that is not known until the assignment, plus a number. */
interface Moment {
  readonly base: Anim | undefined;
  readonly offset: number;
}

/** One link, or a table of them, whose clock starts at `base`. It is in force before `until`. */
export interface Segment {
  readonly anim: Anim;
  readonly base: Anim | undefined;
  readonly until: Operand;
}

export interface Layout {
  readonly segments: readonly Segment[];
  readonly duration: Operand;
  readonly first: Operand | undefined;
  readonly final: Operand | undefined;
  readonly endless: boolean;
  /** The links that stay code, which count toward the size of the expression. */
  readonly parts: readonly Anim[];
}

class AssignmentTime extends Anim {
  constructor(readonly createdAt: number) {
    super();
  }

  emit(lowering: Lowering): Reg {
    return lowering.startTime(this.createdAt);
  }
}

/** Keeps the 64 bits of the times inside it, wherever it is used. */
class Instant extends Anim {
  constructor(readonly time: Anim) {
    super();
    this.contain(time);
  }

  emit(lowering: Lowering): Reg {
    return lowering.time(this.time);
  }
}

function later({ base, offset }: Moment, by: Operand | undefined): Moment {
  if (typeof by !== 'object') return { base, offset: offset + (by ?? 0) };
  return { base: base ? combine(ops.add, base, by) : by, offset };
}

function operandOf({ base, offset }: Moment): Operand {
  return base ? combine(ops.add, base, offset) : offset;
}

function between(from: Moment, to: Moment): Operand {
  return from.base === to.base ? to.offset - from.offset : combine(ops.since, operandOf(to), operandOf(from));
}

/** The value that a link leaves behind: `reverse` comes home after an even number of passes. */
function restingValue({ first, final, timing: { extend, times } }: Timed): Operand | undefined {
  if (extend !== 'reverse' || times === undefined) return final;
  if (typeof times === 'number') return times % 2 === 0 ? first : final;
  return first === undefined ? final : combine(ops.mix, first, final, combine(ops.reverse, times));
}

export function layOut(links: readonly Timed[], start: Operand | undefined, extrapolate: boolean): Layout {
  const origin = links[0].timing.startt ?? new AssignmentTime(links[0].timing.createdAt);
  const clockZero: Moment =
    typeof origin === 'number'
      ? { base: undefined, offset: -origin }
      : { base: new Instant(combine(ops.neg, origin)), offset: 0 };
  const momentOf = (time: Operand): Moment => later(clockZero, typeof time === 'number' ? time : new Instant(time));

  const segments: Segment[] = [];
  const parts: Anim[] = [];
  let rows: { link: Timed; until: number }[] = [];
  let rowsBase: Anim | undefined;
  const closeTable = (): void => {
    if (rows.length === 0) return;
    const offset = rows.reduce((latest, { until }) => Math.max(latest, until), -Infinity);
    segments.push({ anim: new LinkTable(rows), base: rowsBase, until: operandOf({ base: rowsBase, offset }) });
    rows = [];
  };

  let cursor: Moment = { base: undefined, offset: 0 };
  let value = start;
  let link = links[0];
  links.forEach((given, at) => {
    const { startt, endt, delay, times } = given.timing;
    const begin = at > 0 && startt !== undefined ? momentOf(startt) : cursor;
    const end = endt === undefined ? undefined : momentOf(endt);
    const dt = end ? between(begin, end) : given.timing.dt;
    if (dt === undefined) fail(`Link ${at} of the chain has t but no duration. Give it a dt as well.`);
    if (typeof dt === 'number' && dt < 0)
      fail(`Link ${at} of the chain has an endt ${-dt} before it starts. Give it a later one.`);

    const outermost = at === 0 || at === links.length - 1;
    const extend = extrapolate && outermost && !loops(given.timing.extend) ? 'extrapolate' : given.timing.extend;
    const timing: Timing = { ...given.timing, startt: begin.offset, endt: undefined, dt, extend, local: true };
    link = given.placed(timing, value);
    value = restingValue(link);
    cursor = later(
      times === undefined ? (end ?? later(begin, dt)) : later(begin, calculate(ops.mul, dt, times)),
      delay,
    );

    const isRow = link.isData && [dt, delay, times].every((time) => typeof time !== 'object');
    if (!isRow || begin.base !== rowsBase) closeTable();
    if (isRow) {
      rowsBase = begin.base;
      rows.push({ link, until: cursor.offset });
    } else {
      segments.push({ anim: link, base: begin.base, until: operandOf(cursor) });
      parts.push(link);
    }
  });
  closeTable();
  return {
    segments,
    parts,
    duration: operandOf(cursor),
    first: links[0].first ?? start,
    final: value,
    endless: link.endless,
  };
}
