// Joins what several properties hold into one tape, with the batches that they follow written out in place.
import type { Clock } from '../base/clock.js';
import { FunctionSource } from '../cpu/functions.js';
import { looseRange } from '../cpu/range.js';
import { type Binding, type Column, followedBy, type Held, type Peer, Source } from '../tape/binding.js';
import { type Rewrite, TapeBuilder } from '../tape/builder.js';
import { ops } from '../tape/op-table.js';
import { ENDLESS, type Reg, Trait, UNTIMED } from '../tape/shape.js';
import { FOLDS, outputOf } from './record.js';

const clockSources = new WeakMap<Clock, Source>();

function sourceOfClock(clock: Clock): Source {
  if (!clockSources.has(clock)) clockSources.set(clock, new FunctionSource(() => clock.time, 'clock', false));
  return clockSources.get(clock)!;
}

export class Fuser {
  readonly tape = new TapeBuilder(true);
  readonly #peers = new Map<Peer, Reg>();
  readonly #copied = new Map<readonly number[], Reg[]>();

  constructor(readonly clock: Clock) {}

  value(held: Held, clock = this.clock): Reg {
    const rewrite: Rewrite = (op, input) => {
      if (op === ops.now && clock !== this.clock) return this.tape.input(ops.source, sourceOfClock(clock));
      if (op !== ops.peer) return undefined;
      const peer = input as Peer;
      if (!this.#peers.has(peer)) this.#peers.set(peer, this.value(peer.held(), peer.clock));
      return this.#peers.get(peer);
    };
    return this.tape.splice(held, rewrite, this.#copied);
  }

  /** The value as a sprite's record stores it. */
  stored(property: number, held: Held): Reg {
    const value = this.value(held);
    const rule = FOLDS[outputOf(property, held)];
    return rule ? this.tape.op(ops.fold, value, this.tape.literal(rule[0]), this.tape.literal(rule[1])) : value;
  }
}

/** The batch properties that these follow, directly or not, each with its distance along the longest line. */
export function peersOf(helds: readonly Held[]): Map<Peer, number> {
  const depths = new Map<Peer, number>();
  const depthOf = (held: Held): number => {
    let deepest = 0;
    for (const followed of followedBy(held)) {
      if (followed instanceof Source) continue;
      if (!depths.has(followed)) depths.set(followed, 1 + depthOf(followed.held()));
      deepest = Math.max(deepest, depths.get(followed)!);
    }
    return deepest;
  };
  for (const held of helds) if (typeof held !== 'number' && held.program.traits & Trait.peer) depthOf(held);
  return depths;
}

/** A time from which the clock no longer changes this value for any of `count` sprites. */
export function restTime(held: Held, count: number): number {
  if (typeof held === 'number' || held.program.end === UNTIMED) return -Infinity;
  const { shape, end } = held.program;
  if (end === ENDLESS || shape.code[end].traits & (Trait.time | Trait.live | Trait.peer | Trait.call)) return Infinity;
  return pastRounding(looseRange(shape.code, end, held, 0, count)[1]);
}

/** An end time is a rounded sum, and the anim may be a hair short of its end there. */
export function pastRounding(time: number): number {
  return time + Math.abs(time) * 2 ** -50;
}

/** A batch's anim as the anim of one of its sprites. */
export function project(binding: Binding, index: number): Binding {
  const tape = new TapeBuilder();
  const rewrite: Rewrite = (op, input) => {
    if (op === ops.index) return tape.param(index);
    if (op === ops.column) return tape.param((input as Column)[index]);
    return op === ops.peer ? tape.input(ops.source, (input as Peer).sourceAt(index)) : undefined;
  };
  const { shape, end } = binding.program;
  const copied = new Map<readonly number[], Reg[]>();
  const root = tape.splice(binding, rewrite, copied);
  return tape.bind(
    root,
    end < 0 ? end : tape.splice({ ...binding, program: shape.program(end, UNTIMED) }, rewrite, copied),
  );
}
