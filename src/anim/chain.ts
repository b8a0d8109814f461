import { isRecord, knownKeys } from '../base/check.js';
import { fail, show } from '../base/error.js';
import { limits } from '../base/limits.js';
import type { Unsized } from '../base/unsized.js';
import type { Fill, Lowering } from '../compiler/tape/lowering.js';
import { ops } from '../compiler/tape/operators.js';
import { ENDLESS, type Reg } from '../compiler/tape/shape.js';
import { Anim, type Anims, type Operand } from './anim.js';
import { type Layout, layOut } from './chain-layout.js';
import type { Fits } from './slot-types.js';
import {
  emitExtended,
  emitFinalProgress,
  emitInterval,
  type LoopOptions,
  loops,
  parseTiming,
  Timed,
  type Timing,
} from './timing.js';
import { spread } from './tuples.js';
import { Tween } from './tween.js';

class Chain extends Timed {
  constructor(
    readonly links: readonly Timed[],
    readonly timing: Timing,
    readonly layout: Layout,
  ) {
    super();
    for (const part of [...layout.parts, timing.startt, timing.delay, timing.times]) this.contain(part);
    this.open = timing.local || layout.first === undefined;
  }

  get first(): Operand | undefined {
    return this.layout.first;
  }

  get final(): Operand | undefined {
    return this.layout.final;
  }

  override get target(): Operand | undefined {
    return this.links.find(({ target }) => target !== undefined)?.target;
  }

  override get endless(): boolean {
    return loops(this.timing.extend) ? super.endless : this.layout.endless;
  }

  placed(timing: Timing, start: Operand | undefined): Timed {
    const same = this.first !== undefined && timing.extend === this.timing.extend;
    return new Chain(
      this.links,
      timing,
      same ? this.layout : layOut(this.links, start, timing.extend === 'extrapolate'),
    );
  }

  emit(lowering: Lowering, fill: Fill): Reg {
    const { tape } = lowering;
    const { timing } = this;
    const looping = loops(timing.extend);
    const interval = emitInterval(lowering, timing);
    const timeAt = (progress: Reg): Reg => tape.op(ops.mul, progress, interval.dt);
    let value = this.#emitLinks(
      lowering,
      fill,
      looping ? timeAt(emitExtended(lowering, timing, interval)) : interval.age,
    );

    if ((timing.delay ?? timing.times) !== undefined) {
      const first = this.emitPoint(lowering, this.first, fill);
      if (interval.times >= 0) {
        const final = this.emitPoint(lowering, this.final, fill);
        const rest = tape.op(ops.mix, first, final, emitFinalProgress(lowering, timing, interval));
        value = tape.op(ops.before, tape.op(ops.since, interval.age, interval.total), value, rest);
      }
      value = tape.op(ops.before, interval.age, first, value);
    }

    if (timing.local) return value;
    if (this.endless) lowering.endsAt(ENDLESS);
    else if (looping) lowering.endsAt(tape.op(ops.add, interval.begin, interval.total));
    // Links may overlap, so the last to start need not be the last to end.
    else
      for (const { until } of this.layout.segments)
        lowering.endsAt(tape.op(ops.add, interval.begin, lowering.value(until)));
    return value;
  }

  #emitLinks(lowering: Lowering, fill: Fill, time: Reg): Reg {
    const { tape, localTime: outer } = lowering;
    let value = -1;
    for (const { anim, base, until } of [...this.layout.segments].reverse()) {
      const localTime = base ? tape.op(ops.since, time, lowering.value(base)) : time;
      lowering.localTime = localTime;
      const own = anim.emit(lowering, fill);
      value = value < 0 ? own : tape.op(ops.before, tape.op(ops.since, time, lowering.value(until)), own, value);
    }
    lowering.localTime = outer;
    return value;
  }
}

function linksOf(link: unknown, at: number): readonly Timed[] {
  if (!(link instanceof Timed)) {
    fail(
      `Link ${at} of the chain is ${show(link)}, which has no start and end time. Use lerp, an ease, bezier3, hold or chain.`,
    );
  }
  if (link instanceof Tween && link.points.length > 1 && link.final === undefined)
    fail(`Link ${at} of the chain has no end. Give it one.`);
  const plain = link instanceof Chain && link.timing.extend === 'constant' && link.timing.delay === undefined;
  return plain ? link.links : [link];
}

function makeChain(given: readonly unknown[], options: LoopOptions): Chain {
  const links: Timed[] = [];
  given.forEach((link, at) => {
    for (const inner of linksOf(link, at)) links.push(inner);
    if (links.length > limits.chainLinks) {
      fail(
        `This chain has ${links.length} links or more; the limit is ${limits.chainLinks}. Assign it in parts, awaiting finished().`,
      );
    }
  });
  const layout = layOut(links, undefined, options.extend === 'extrapolate');
  const { startt, createdAt } = links[0].timing;
  return new Chain(
    links,
    { ...parseTiming({ ...options, dt: 0 }, 'chain'), startt, createdAt, dt: layout.duration },
    layout,
  );
}

/** Any number of links, then perhaps the options of the whole chain. */
export type Links<Link> = [...links: Link[], options: LoopOptions] | Link[];

/**
 * Anims in sequence. A link without `start` or `startt` takes the previous link's end and end time.
 *
 * @example
 * sprite.y = chain(easeOut({ end: 50, dt: 300 }), hold(200), easeIn({ end: 400, dt: 300 }), { extend: 'repeat' });
 */
export function chain<Place>(...links: Links<Anim>): Fits<Anim, Place>;
export function chain<T extends readonly Anim[], Place>(
  first: T,
  ...links: Links<NoInfer<Anims<T>> | Unsized<Anim> | Anim>
): Fits<Anims<T>, Place>;
export function chain<T extends readonly Anim[], Place>(
  pause: Anim,
  first: T,
  ...links: Links<NoInfer<Anims<T>> | Unsized<Anim> | Anim>
): Fits<Anims<T>, Place>;
export function chain<T extends readonly Anim[], Place>(...links: (T | Anim)[]): Fits<Anims<T>, Place>;
export function chain<T extends readonly Anim[], Place>(
  ...links: [...(T | Anim)[], LoopOptions]
): Fits<Anims<T>, Place>;
export function chain(...args: unknown[]): unknown {
  const last = args[args.length - 1];
  const options = (isRecord(last) && !(last instanceof Anim) ? args.pop() : {}) as LoopOptions;
  knownKeys(options, ['extend', 'times', 'delay'], 'chain');
  if (args.length === 0) fail('chain needs one link or more, such as lerp(0, 1, { dt: 100 }).');
  const isHold = (link: unknown): boolean => link instanceof Tween && link.points.length === 1;
  return spread(args, 'chain', isHold, (links) => makeChain(links, options));
}
