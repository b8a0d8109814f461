// Scales: an anim's value chooses among numbers, tuples or colours.
import { knownKeys } from '../../base/check.js';
import { fail } from '../../base/error.js';
import { Table } from '../../compiler/math/table.js';
import { ifBelow, place, share } from '../../compiler/tape/idioms.js';
import type { Lowering } from '../../compiler/tape/lowering.js';
import { ops } from '../../compiler/tape/operators.js';
import type { Reg } from '../../compiler/tape/shape.js';
import { Anim, type Anims, isOperand, type Operand, toOperand, type Value } from '../anim.js';
import type { Fits, FitsAnyLength } from '../slot-types.js';
import { COLOURLESS, colourOr, spread, unlessColourless } from '../tuples.js';
import { checkList, copyForTable, emitNumber, emitSearch } from './tables.js';

/** The options of `ramp`. */
export interface RampOptions {
  /** The inputs at the first and the last value, by default `[0, 1]`, or one for each value, rising or falling. */
  domain?: ArrayLike<Value>;
}

/** A function of `values` and an input, which gives an anim, or a tuple where the values are tuples or colours. */
export interface Scale<Options extends unknown[]> {
  <Place>(values: ArrayLike<Value>, input: Value, ...options: Options): Fits<Anim, Place>;
  <const T extends readonly Value[], Place>(
    values: readonly T[],
    input: Value,
    ...options: Options
  ): Fits<Anims<T>, Place>;
  <Place>(
    values: readonly (string | readonly Value[])[],
    input: Value,
    ...options: Options
  ): FitsAnyLength<Anim[], Place>;
}

const allNumbers = (operands: readonly Operand[]): operands is number[] =>
  operands.every((operand) => typeof operand === 'number');

/** Which value an input has reached, and for a ramp, how far it is toward the next. */
interface Position {
  readonly parts: readonly Operand[];
  /** True if `emit` gives a share. */
  readonly blends?: boolean;
  emit(lowering: Lowering): readonly [row: Reg, share?: Reg];
}

/** Plain numbers are a table, so that a thousand need no bigger a shader than three. */
type Choices = Table | readonly Operand[];

function choicesOf(given: readonly Operand[]): Choices {
  const values = given.map((value) => unlessColourless(value, 0));
  return allNumbers(values) && values.length > 2 ? new Table(...copyForTable(values)) : values;
}

class Scaled extends Anim {
  /** Each value as the start of a stretch of the ramp, and as the end of one. They differ where it is `transparent`. */
  readonly #choices: readonly [starts: Choices, ends?: Choices];

  constructor(
    values: readonly Operand[],
    readonly position: Position,
  ) {
    super();
    const mixedWith = (step: number): Choices =>
      choicesOf(values.map((value, at) => unlessColourless(value, values[at + step] ?? value)));
    this.#choices =
      position.blends && values.includes(COLOURLESS) ? [mixedWith(1), mixedWith(-1)] : [choicesOf(values)];
    for (const part of this.#choices[0] instanceof Table ? position.parts : [...position.parts, ...values])
      this.contain(part);
  }

  emit(lowering: Lowering): Reg {
    const { tape } = lowering;
    const [row, share] = lowering.once(this.position, () => this.position.emit(lowering));
    const [starts, ends = starts] = this.#choices.map((choices) =>
      choices instanceof Table ? choices : choices!.map((value) => lowering.value(value)),
    );
    const at = (values: Table | Reg[], step: number): Reg => {
      if (values instanceof Table) return emitNumber(tape, values, row, step);
      const reachable = share === undefined ? values : values.slice(step, values.length - 1 + step);
      return reachable.reduce((earlier, value, nth) => ifBelow(tape, row, tape.literal(nth), earlier, value));
    };
    return share === undefined ? at(starts, 0) : tape.op(ops.mix, at(starts, 0), at(ends, 1), share);
  }
}

function scaled(name: string, values: unknown, positionAmong: (count: number) => Position): Anim | Anim[] {
  const list = Array.from(checkList(values, `${name}'s values`), (value, at) =>
    typeof value === 'string' ? colourOr(value, `Value ${at} of ${name}`) : value,
  );
  if (list.length === 0) fail(`${name} needs one value or more, but got an empty array.`);
  const position = positionAmong(list.length);
  return spread(
    list,
    name,
    () => false,
    (members) =>
      new Scaled(
        members.map((value, at) => (isOperand(value) ? value : toOperand(value, `Value ${at} of ${name}`))),
        position,
      ),
  );
}

const rounded = (input: Operand, count: number): Position => ({
  parts: [input],
  emit: (lowering) => [place(lowering.tape, lowering.value(input), count)],
});

/** `reached` gives the position from 0 to `count` − 1, with its fraction. */
function between(
  parts: readonly Operand[],
  count: number,
  reached: (lowering: Lowering, ...parts: Reg[]) => Reg,
): Position {
  return {
    parts,
    blends: true,
    emit(lowering) {
      const { tape } = lowering;
      const position = reached(lowering, ...parts.map((part) => lowering.value(part)));
      if (count === 2) return [tape.literal(0), position];
      const row = place(tape, position, count - 1);
      return [row, tape.op(ops.sub, position, row)];
    },
  };
}

function evenly(input: Operand, [low, high]: readonly Operand[], count: number): Position {
  // As in d3, a domain with no extent gives the middle.
  return between(low === high ? [0.5, 0, 1] : [input, low, high], count, ({ tape }, x, from, to) =>
    tape.op(ops.mul, share(tape, x, from, to), tape.param(count - 1)),
  );
}

function byStops(input: Operand, stops: readonly Operand[]): Position {
  if (!allNumbers(stops)) {
    return between([input, ...stops], stops.length, ({ tape }, x, ...regs) =>
      regs
        .slice(1)
        .map((to, at) => share(tape, x, regs[at], to))
        .reduce((sum, part) => tape.op(ops.add, sum, part)),
    );
  }
  const sign = stops[stops.length - 1] < stops[0] ? -1 : 1;
  const turn = stops.findIndex((stop, at) => sign * (stop - stops[at - 1]) < 0);
  if (turn >= 0)
    fail(
      `ramp's domain must keep rising or keep falling, but stop ${turn} is ${stops[turn]}, after ${stops[turn - 1]}. Sort it.`,
    );
  const table = new Table(Float64Array.from(stops, (stop) => sign * stop));
  return {
    parts: [input],
    blends: true,
    emit(lowering) {
      const { tape } = lowering;
      const x = sign < 0 ? tape.op(ops.neg, lowering.value(input)) : lowering.value(input);
      const row = emitSearch(tape, table, x, tape.literal(0), tape.param(stops.length - 2));
      const [from, to] = [0, 1].map((step) => tape.field(table, row, step));
      return [row, tape.op(ops.progress, tape.op(ops.since, x, from), tape.op(ops.since, to, from))];
    },
  };
}

/**
 * Straight lines through `values`, held at the ends, as d3's clamped `scaleLinear`.
 *
 * @example
 * dots.rgb = ramp(['navy', 'white', 'crimson'], each(temperatures), { domain: [-20, 0, 40] });
 */
export const ramp = ((values: unknown, given: Value, options: RampOptions = {}): Anim | Anim[] => {
  knownKeys(options, ['domain'], 'ramp');
  const input = toOperand(given, "ramp's input");
  const domain = Array.from(checkList(options.domain ?? [0, 1], "ramp's domain"), (stop, at) =>
    toOperand(stop, `Stop ${at} of ramp's domain`),
  );
  return scaled('ramp', values, (count) => {
    if (domain.length !== 2 && domain.length !== count)
      fail(`ramp has ${count} values, but its domain has ${domain.length} stops. Give it two, or one for each value.`);
    return count === 1
      ? rounded(input, 1)
      : domain.length === 2
        ? evenly(input, domain, count)
        : byStops(input, domain);
  });
}) as Scale<[options?: RampOptions]>;

/**
 * `values[floor(input)]`, held at the ends.
 *
 * @example
 * dots.rgb = lookup(['gold', 'teal', 'orchid'], each(categories));
 */
export const lookup = ((values: unknown, input: Value): Anim | Anim[] =>
  scaled('lookup', values, (count) => rounded(toOperand(input, "lookup's input"), count))) as Scale<[]>;
