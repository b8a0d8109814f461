// Finds the direction of travel for `heading`, by differentiating a tape with respect to time (forward mode).
//
// A plain derivative is 0 once a tween has ended, and a sprite would snap to face right. So each value gets two more:
// the rate at which it moves or last moved, and how long it has been idle. Where two values meet, in a sum or as x and y,
// the one that has been idle for longer counts as still. If x ran from 0 to 100 and y from 0 to 300, then at 500 their idle
// times are 401 and 201, and the heading is y's alone. Jumps, such as a wrap's, add nothing to a rate.
import { Table } from '../math/table.js';
import type { TapeBuilder } from '../tape/builder.js';
import { LOG, POW } from '../tape/formula-ops.js';
import { choose, clamp, ifBelow } from '../tape/idioms.js';
import { ops } from '../tape/operators.js';
import type { Piecewise } from '../tape/piecewise.js';
import { type Reg, Trait } from '../tape/shape.js';
import { ClockSource } from './clock-source.js';

/** Undefined stands for a value that never moves. */
export interface Motion {
  readonly rate: Reg;
  /** 0 while it moves, then 1 and the time since it stopped. Before it starts, `NOT_YET` and the time until then. */
  readonly idle: Reg;
}

const NOT_YET = 2 ** 44;
const NEVER = 2 ** 50;
/** A curve's slope is taken over twice this much progress, and is never quite flat. */
const CURVE_STEP = 1 / 256;
const LEAST_SLOPE = 1e-6;
/** These go only forward between 0 and 1, whatever rounding says where they are flat. */
const STEADY = /^(in|out|in_out)_(?!back|elastic|bounce)/;
const STILL =
  /^(literal|param|index|column|source|batch|at_birth|table|subtable|after|floor|round|instant|random|lattice|quotient)/;

export class Differentiator {
  readonly #known = new Map<Reg, Motion | undefined>();
  readonly #op: TapeBuilder['op'];
  readonly #zero: Reg;
  readonly #one: Reg;
  readonly #notYet: Reg;
  readonly #never: Reg;

  constructor(readonly tape: TapeBuilder) {
    this.#op = tape.op.bind(tape);
    [this.#zero, this.#one, this.#notYet, this.#never] = [
      tape.literal(0),
      tape.literal(1),
      tape.param(NOT_YET),
      tape.param(NEVER),
    ];
  }

  of(reg: Reg): Motion | undefined {
    if (!this.#known.has(reg)) this.#known.set(reg, this.#derive(reg));
    return this.#known.get(reg);
  }

  /** The rates of a point's two coordinates. */
  velocity(x: Reg, y: Reg): [dx: Reg, dy: Reg] {
    const [across, down] = this.#inStep(x, y) ?? [this.of(x), this.of(y)];
    const [dx, dy] = this.#latest(across, down);
    return [dx, dy];
  }

  /** Two columns of one table go by the same row, so they are idle for equally long, and that need not be worked out. */
  #inStep(x: Reg, y: Reg): (Motion | undefined)[] | undefined {
    const { tape } = this;
    const [first, second] = [x, y].map((reg) => tape.instructionAt(reg));
    if (first.op !== ops.piece || second.op !== ops.piece) return undefined;
    const [, , time, row, key] = first.args;
    if (second.args.slice(2).join() !== [time, row, key].join()) return undefined;
    const [column, other] = [first, second].map(({ args }) => tape.instructionAt(args[1]).input as Piecewise);
    return column.emitGuidesWith?.(other, tape, time, row, key)?.map((guides) => this.#guided(time, ...guides));
  }

  /** The rates of two values, with 0 for one that stopped before the other did. */
  #latest(a: Motion | undefined, b: Motion | undefined): [a: Reg, b: Reg, idle: Reg] {
    const op = this.#op;
    if (!a || !b || a.idle === b.idle)
      return [a?.rate ?? this.#zero, b?.rate ?? this.#zero, (a ?? b)?.idle ?? this.#never];
    const [first, second] = [this.#idleOf(a), this.#idleOf(b)];
    const lead = op(ops.since, second, first);
    return [
      op(ops.before, lead, this.#zero, a.rate),
      op(ops.before, op(ops.neg, lead), this.#zero, b.rate),
      op(ops.before, lead, second, first),
    ];
  }

  #idleOf({ rate, idle }: Motion): Reg {
    return choose(this.tape, rate, idle, this.#never);
  }

  #sum(a: Motion | undefined, b: Motion | undefined): Motion | undefined {
    if (!a || !b) return a ?? b;
    const [first, second, idle] = this.#latest(a, b);
    return { rate: this.#op(ops.add, first, second), idle };
  }

  /** The motion of `reg`, times a factor that is written only if there is any. */
  #scaled(reg: Reg, factor: () => Reg): Motion | undefined {
    const motion = this.of(reg);
    return (
      motion && {
        rate: motion.rate === this.#one ? factor() : this.#op(ops.mul, motion.rate, factor()),
        idle: motion.idle,
      }
    );
  }

  /** `choice` is `before` or `branch`, and these are its arguments. */
  #select(
    test: Reg,
    below: Motion | undefined,
    otherwise: Motion | undefined,
    choice = ops.before,
  ): Motion | undefined {
    if (!below && !otherwise) return undefined;
    const [a, b] = [below, otherwise].map((motion) => motion ?? { rate: this.#zero, idle: this.#never });
    return {
      rate: this.#op(choice, test, a.rate, b.rate),
      idle: a.idle === b.idle ? a.idle : this.#op(choice, test, a.idle, b.idle),
    };
  }

  #derive(reg: Reg): Motion | undefined {
    const { op: kind, args, traits } = this.tape.instructionAt(reg);
    if (kind === ops.now || kind === ops.stopped || this.tape.instructionAt(reg).input instanceof ClockSource)
      return { rate: this.#one, idle: this.#zero };
    if (kind.rate)
      return { rate: kind.rate(this.tape, this.tape.instructionAt(args[0]).input as Table, args), idle: this.#zero };
    if (!(traits & (Trait.time | Trait.live | Trait.stopped)) || kind.lookUp || STILL.test(kind.name)) return undefined;
    const [op, one, [a, b, c]] = [this.#op, this.#one, args];
    const minus = (): Reg => this.tape.literal(-1);
    const by = (...factors: (() => Reg)[]): Motion | undefined =>
      factors.reduce<Motion | undefined>(
        (sum, factor, at) => this.#sum(sum, this.#scaled(args[at], factor)),
        undefined,
      );
    switch (kind.name) {
      case 'add':
        return this.#sum(this.of(a), this.of(b));
      case 'sub':
      case 'since':
        return this.#sum(this.of(a), this.#scaled(b, minus));
      case 'neg':
        return by(minus);
      case 'mul':
        return by(
          () => b,
          () => a,
        );
      case 'div':
        return by(
          () => op(ops.div, one, b),
          () => op(ops.neg, op(ops.div, reg, b)),
        );
      case 'mod':
      case 'wrap':
      case 'fold':
      case 'repeat':
      case 'finite':
        return this.of(a);
      case 'abs':
        return by(() => op(ops.before, a, minus(), one));
      case 'reverse':
        return by(() => ifBelow(this.tape, op(ops.mod, a, this.tape.literal(2)), one, one, minus()));
      case 'min':
        return this.#select(op(ops.sub, b, a), this.of(b), this.of(a));
      case 'max':
        return this.#select(op(ops.sub, a, b), this.of(b), this.of(a));
      case 'sqrt':
        return by(() => op(ops.div, one, op(ops.add, reg, reg)));
      case 'sin':
        return by(() => op(ops.cos, a));
      case 'cos':
        return by(() => op(ops.neg, op(ops.sin, a)));
      case 'exp':
        return by(() => reg);
      case 'log':
        return by(() => op(ops.div, one, a));
      case 'pow':
        return by(
          () => op(ops.mul, b, op(POW, a, op(ops.sub, b, one))),
          () => op(ops.mul, reg, op(LOG, a)),
        );
      case 'hypot':
        return by(
          () => op(ops.div, a, reg),
          () => op(ops.div, b, reg),
        );
      case 'atan2': {
        const square = op(ops.add, op(ops.mul, a, a), op(ops.mul, b, b));
        return by(
          () => op(ops.div, b, square),
          () => op(ops.neg, op(ops.div, a, square)),
        );
      }
      case 'mix':
        return by(
          () => op(ops.sub, one, c),
          () => c,
          () => op(ops.sub, b, a),
        );
      case 'bezier':
        return this.#bezier(args);
      case 'progress':
        return this.#progress(a, b);
      case 'before':
        return this.#before(a, b, c);
      case 'branch':
        return this.#select(a, this.of(b), this.of(c), ops.branch);
      case 'piece': {
        const piecewise = this.tape.instructionAt(b).input as Piecewise;
        return this.#guided(c, ...piecewise.emitGuides(this.tape, c, args[3], args[4]));
      }
      case 'guided':
        return this.#guided(b, c, args[3]);
      default:
        return this.#curve(reg);
    }
  }

  #progress(age: Reg, dt: Reg): Motion | undefined {
    const op = this.#op;
    const motion = this.#scaled(age, () => op(ops.div, this.#one, dt));
    if (!motion) return undefined;
    const { rate, idle } = this.of(age)!;
    const left = op(ops.since, dt, age);
    const [behind, ahead] =
      rate === this.#one ? [age, left] : [op(ops.before, rate, left, age), op(ops.before, rate, age, left)];
    // Waiting and resting share one difference, for each is 64 bits wide.
    const nearestEnd = op(ops.before, behind, behind, ahead);
    const still = op(ops.since, op(ops.before, behind, this.#notYet, this.#one), nearestEnd);
    const own = op(ops.before, op(ops.neg, nearestEnd), this.#zero, still);
    return { rate: motion.rate, idle: idle === this.#zero ? own : op(ops.add, idle, own) };
  }

  /**
   * A switch from `early` to `late` when `age` reaches 0, as between two links of a chain. While the side in force stands still,
   * the direction is borrowed from the other: a pause keeps the last link's, and a wait at the start has the next link's.
   */
  #before(age: Reg, early: Reg, late: Reg): Motion | undefined {
    if (!this.of(age)) return this.#select(age, this.of(early), this.of(late));
    const { tape } = this;
    const op = this.#op;
    // A side that loops would go on turning outside its own time, so each is taken as it is at the switch.
    const { op: kind, args } = tape.instructionAt(age);
    const [time, change] = kind === ops.since && !this.of(args[1]) ? args : [age, this.#zero];
    const asAt = (side: Reg, bounded: Reg): Motion | undefined => {
      this.#known.set(bounded, this.of(time));
      return this.of(tape.substitute(side, time, bounded));
    };
    const first = asAt(
      early,
      op(ops.min, time, op(ops.since, change, op(ops.mul, op(ops.abs, change), tape.param(2 ** -16)))),
    );
    const second = asAt(late, op(ops.max, time, change));
    const since = op(ops.add, op(ops.abs, age), this.#one);
    const stopped = first && { rate: first.rate, idle: op(ops.max, this.#idleOf(first), since) };
    const coming = second && {
      rate: second.rate,
      idle: op(ops.max, this.#idleOf(second), op(ops.add, this.#notYet, since)),
    };
    const sooner = (a: Motion | undefined, b: Motion | undefined): Motion | undefined =>
      a && b ? this.#select(op(ops.since, this.#idleOf(a), op(ops.max, this.#notYet, b.idle)), a, b) : (a ?? b);
    return this.#select(age, sooner(first, coming), sooner(second, stopped));
  }

  #guided(time: Reg, onward: Reg, backward: Reg): Motion | undefined {
    const rate = this.of(time)?.rate ?? this.#one;
    return rate === this.#one ? this.of(onward) : this.#select(rate, this.of(backward), this.of(onward));
  }

  /** Progress a little way in from the ends, where a curve may be flat. Beyond them it is left as it is. */
  #nearEnds(progress: Reg, margin: number): Reg {
    const { tape } = this;
    return this.#op(
      ops.before,
      this.#depthIn(progress),
      progress,
      clamp(tape, progress, tape.param(margin), tape.param(1 - margin)),
    );
  }

  /** Negative outside 0 to 1. */
  #depthIn(progress: Reg): Reg {
    return this.#op(ops.min, progress, this.#op(ops.sub, this.#one, progress));
  }

  #bezier(args: readonly Reg[]): Motion | undefined {
    const op = this.#op;
    const [p0, p1, p2, p3, x] = args;
    const weight = (nth: number) => (): Reg =>
      op(ops.bezier, ...[0, 1, 2, 3].map((at) => (at === nth ? this.#one : this.#zero)), x);
    const along = this.#scaled(x, () => {
      const near = this.#nearEnds(x, CURVE_STEP / 8);
      const [d0, d1, d2] = [op(ops.sub, p1, p0), op(ops.sub, p2, p1), op(ops.sub, p3, p2)];
      return op(ops.mul, op(ops.mix, op(ops.mix, d0, d1, near), op(ops.mix, d1, d2, near), near), this.tape.literal(3));
    });
    return [p0, p1, p2, p3].reduce(
      (sum: Motion | undefined, point, nth) => this.#sum(sum, this.#scaled(point, weight(nth))),
      along,
    );
  }

  #curve(reg: Reg): Motion | undefined {
    const { tape } = this;
    const op = this.#op;
    const {
      op: curve,
      args: [progress, ...params],
      input,
    } = tape.instructionAt(reg);
    if (curve.name === 'steps') return this.of(progress);
    return this.#scaled(progress, () => {
      const [near, step, least] = [
        this.#nearEnds(progress, CURVE_STEP),
        tape.param(CURVE_STEP),
        tape.param(LEAST_SLOPE),
      ];
      const [low, high] = [ops.sub, ops.add].map((side) =>
        input ? tape.input(curve, input, op(side, near, step)) : op(curve, op(side, near, step), ...params),
      );
      const slope = op(ops.div, op(ops.sub, high, low), op(ops.add, step, step));
      if (!STEADY.test(curve.name)) return choose(tape, slope, slope, least);
      return op(ops.before, this.#depthIn(progress), slope, op(ops.max, slope, least));
    });
  }
}
