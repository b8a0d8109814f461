// The anims of single sprites, grouped by shape: one kernel runs over all the channels of a group.
// A channel is numbers in its group's arrays, with no object of its own. It writes one target, or a tuple of neighbouring ones.
import { resized } from '../../base/grow.js';
import { Journal } from '../../base/journal.js';
import type { Binding, Input } from '../../compiler/tape/binding.js';
import { NO_INPUTS } from '../../compiler/tape/builder.js';
import type { Program } from '../../compiler/tape/shape.js';
import type { Output } from './record.js';

/** Groups that write sources run first, by level from 0. These two come after every level. */
export const Stage = { sprite: 1e8, override: 1e8 + 1 } as const;

/** A channel's destination is its first target, and above that a bit for each member of the tuple that it still writes. */
export const MEMBER_SHIFT = 28;
export const TARGET_MASK = 2 ** MEMBER_SHIFT - 1;

/** A group's arrays double up to this many channels, and then grow more sparingly. */
const DOUBLING = 2 ** 18;

/** Finds the channel that writes a target. */
export interface ChannelIndex {
  groupOf(target: number): ChannelGroup | undefined;
  positionOf(target: number): number;
  link(target: number, group: ChannelGroup | undefined, position: number): void;
}

export class SparseChannelIndex implements ChannelIndex {
  readonly #channels = new Map<number, { group: ChannelGroup; position: number }>();

  groupOf(target: number): ChannelGroup | undefined {
    return this.#channels.get(target)?.group;
  }

  positionOf(target: number): number {
    return this.#channels.get(target)!.position;
  }

  link(target: number, group: ChannelGroup | undefined, position: number): void {
    if (group) this.#channels.set(target, { group, position });
    else this.#channels.delete(target);
  }
}

export class ChannelGroup {
  count = 0;
  destinations = new Uint32Array(0);
  /** Each channel's parameters after those of the channel before. */
  params = new Float64Array(0);
  readonly paramCount: number;
  /** Positions whose channel has changed. */
  readonly journal = new Journal();
  /** By position. Empty for a shape that has no inputs. */
  readonly #inputs: (readonly Input[])[] = [];

  /** There is a program and an output for each member of the tuple. The programs are of one shape, and end together. */
  constructor(
    readonly programs: readonly Program[],
    readonly outputs: readonly Output[],
    readonly stage: number,
    readonly index: ChannelIndex,
  ) {
    this.paramCount = programs[0].shape.paramCount;
  }

  inputsAt(position: number): readonly Input[] {
    return this.#inputs.length > 0 ? this.#inputs[position] : NO_INPUTS;
  }

  bindingAt(position: number, target: number): Binding {
    const params: number[] = [];
    for (let at = 0; at < this.paramCount; at++) params.push(this.params[position * this.paramCount + at]);
    const member = target - (this.destinations[position] & TARGET_MASK);
    return { program: this.programs[member], params, inputs: this.inputsAt(position) };
  }

  /** Overwrites a channel that `writesAll` of this target's tuple, or with a position of `count`, adds one. */
  put(position: number, target: number, { params, inputs }: Binding): void {
    const isNew = position === this.count;
    if (isNew && ++this.count > this.destinations.length) this.#resize();
    const numbers = this.params;
    for (let at = 0, first = position * this.paramCount; at < params.length; at++) numbers[first + at] = params[at];
    if (inputs.length > 0) this.#inputs[position] = inputs;
    if (isNew) this.#direct(position, this.#whole(target));
    else this.journal.note(position, this.count);
  }

  /** True if this channel's tuple starts at `target`, and none of its members has been replaced. */
  writesAll(position: number, target: number): boolean {
    return (this.destinations[position] | 0) === this.#whole(target);
  }

  /** Stops writing a target. Returns true if that ends the channel, whose place the last one then takes. */
  drop(position: number, target: number): boolean {
    const { destinations, paramCount } = this;
    this.index.link(target, undefined, 0);
    destinations[position] &= ~(1 << (MEMBER_SHIFT + target - (destinations[position] & TARGET_MASK)));
    if (destinations[position] > TARGET_MASK) {
      this.journal.note(position, this.count);
      return false;
    }
    const last = --this.count;
    const inputs = this.#inputs.pop();
    if (position < last) {
      const numbers = this.params;
      for (let at = 0; at < paramCount; at++) numbers[position * paramCount + at] = numbers[last * paramCount + at];
      if (inputs) this.#inputs[position] = inputs;
      this.#direct(position, destinations[last] | 0);
    }
    if (destinations.length > 4 * last + 256) this.#resize();
    return true;
  }

  #whole(target: number): number {
    return target | (((1 << this.programs.length) - 1) << MEMBER_SHIFT);
  }

  #direct(position: number, destination: number): void {
    this.destinations[position] = destination;
    this.journal.note(position, this.count);
    for (
      let members = destination >>> MEMBER_SHIFT, target = destination & TARGET_MASK;
      members > 0;
      members >>= 1, target++
    )
      if (members & 1) this.index.link(target, this, position);
  }

  #resize(): void {
    const channels = this.count < DOUBLING ? 2 * this.count + 2 : Math.ceil(1.25 * this.count);
    this.destinations = resized(this.destinations, channels);
    this.params = resized(this.params, channels * this.paramCount);
  }
}

export class ChannelGroups {
  /** By first program, then by stage. */
  readonly #groups = new Map<Program, Map<number, ChannelGroup[]>>();
  readonly #emptied = new Set<ChannelGroup>();
  #inOrder: ChannelGroup[] | undefined = [];

  get backlog(): number {
    return this.#emptied.size;
  }

  /** The group for `count` bindings of one tape, from `first` on. */
  groupFor(
    bindings: readonly Binding[],
    first: number,
    count: number,
    outputs: readonly Output[],
    stage: number,
    index: ChannelIndex,
  ): ChannelGroup {
    const { program } = bindings[first];
    let stages = this.#groups.get(program);
    if (!stages) this.#groups.set(program, (stages = new Map()));
    let groups = stages.get(stage);
    if (!groups) stages.set(stage, (groups = []));
    for (const group of groups) {
      let same = group.programs.length === count;
      for (let at = 0; same && at < count; at++)
        same = group.programs[at] === bindings[first + at].program && group.outputs[at] === outputs[at];
      if (same) return group;
    }
    const programs = bindings.slice(first, first + count).map((binding) => binding.program);
    groups.push(new ChannelGroup(programs, outputs.slice(0, count), stage, index));
    this.#inOrder = undefined;
    return groups[groups.length - 1];
  }

  /** Ends whatever channel wrote this target. Returns the inputs that nothing of that channel needs any more. */
  remove(index: ChannelIndex, target: number): readonly Input[] {
    const group = index.groupOf(target);
    if (!group) return NO_INPUTS;
    const position = index.positionOf(target);
    const inputs = group.inputsAt(position);
    if (!group.drop(position, target)) return NO_INPUTS;
    if (group.count === 0) this.#emptied.add(group);
    return inputs;
  }

  /** The groups that have channels, in the order in which they must run. A new array means that the set has changed. */
  inOrder(): readonly ChannelGroup[] {
    if (this.#emptied.size > 0) this.#dropEmptied();
    return (this.#inOrder ??= [...this.#groups.values()]
      .flatMap((stages) => [...stages.values()].flat())
      .sort((a, b) => a.stage - b.stage));
  }

  #dropEmptied(): void {
    for (const group of this.#emptied) {
      if (group.count > 0) continue;
      const stages = this.#groups.get(group.programs[0])!;
      const groups = stages.get(group.stage)!;
      groups.splice(groups.indexOf(group), 1);
      if (groups.length === 0) stages.delete(group.stage);
      if (stages.size === 0) this.#groups.delete(group.programs[0]);
      this.#inOrder = undefined;
    }
    this.#emptied.clear();
  }
}
