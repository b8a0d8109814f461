import type { Clock } from '../../base/clock.js';
import { fail } from '../../base/error.js';
import { limits } from '../../base/limits.js';
import { RangeAllocator } from '../../base/ranges.js';
import type { Assigned, Binding } from '../../compiler/tape/binding.js';
import { Batches } from './batches.js';
import { ChannelGroups, type ChannelIndex, SparseChannelIndex, Stage } from './channels.js';
import { DrawOrder } from './draw-order.js';
import { Hierarchy } from './hierarchy.js';
import { Lifetimes } from './lifetimes.js';
import { Materials } from './materials.js';
import type { Process } from './process.js';
import { type Output, outputOf, PROPERTY_MASK, targetOf, useOf } from './record.js';
import { Singles } from './singles.js';
import { Sources } from './sources.js';
import { TableHeap } from './table-heap.js';
import type { View } from './view.js';
import { Waiters } from './waiters.js';

const outputs: Output[] = [];

/** All of a scene's state, laid out for a renderer to copy. Every sprite has a slot, which holds its record. */
export class SceneData {
  readonly singles = new Singles();
  readonly batches = new Batches();
  readonly channels = new ChannelGroups();
  readonly tables = new TableHeap();
  readonly sources: Sources;
  readonly materials = new Materials();
  readonly order = new DrawOrder();
  readonly hierarchy = new Hierarchy();
  readonly lifetimes = new Lifetimes();
  readonly waiters: Waiters;
  /** Its own simulations, which run whether anything follows them or not. */
  readonly simulations = new Set<Process>();
  /** Its datasets that have rows lingering. */
  readonly lingering = new Set<{ expire(): void }>();
  /** The order of creation, which breaks ties in z. */
  serial = 0;
  /** How many of the singles are containers. */
  containers = 0;
  /** True once anything may be a child of the screen. */
  usesScreen = false;
  /** True once 32 bits have proved too few for its positions. src/scene/state/far.ts decides. */
  isFar = false;
  #usedProperties = 0;
  readonly #slots = new RangeAllocator();
  readonly #overrides = new SparseChannelIndex();

  constructor(
    readonly clock: Clock,
    readonly camera: { toWorld(point: readonly [number, number]): [number, number]; view(): View },
  ) {
    this.sources = new Sources(clock, this.channels, this.tables);
    this.waiters = new Waiters(clock);
  }

  /** One past the highest slot in use. */
  get slotCount(): number {
    return this.#slots.end;
  }

  /** A bit for each property in which some sprite may have left the default. `scaleY` is in use only if it may differ from `scaleX`. */
  get usedProperties(): number {
    return this.#usedProperties | this.singles.usedProperties;
  }

  /** Its own, and those that its anims follow. */
  get processes(): ReadonlySet<Process> {
    const { computed } = this.tables;
    return computed.size === 0
      ? this.simulations
      : new Set([...this.simulations, ...Array.from(computed, ({ process }) => process)]);
  }

  expireRows(): void {
    if (this.lingering.size > 0) for (const rows of this.lingering) rows.expire();
  }

  noteUse(properties: number): void {
    this.#usedProperties |= properties;
  }

  takeSlots(count: number): number {
    const slot = this.#slots.take(count, limits.sprites);
    if (slot < 0)
      fail(
        `The scene has no room for ${count} more sprites; the limit is ${limits.sprites}. Remove some, or use a second scene.`,
      );
    return slot;
  }

  giveSlots(slot: number, count: number): void {
    this.#slots.give(slot, count);
  }

  /** Gives neighbouring properties of a single sprite `count` bindings of one tape, from `first` on. */
  animate(target: number, bindings: readonly Binding[], first: number, count: number): void {
    this.#setChannel(this.singles, Stage.sprite, target, bindings, first, count);
  }

  /** Leaves the property with a number that means nothing, for the caller to replace. */
  stopAnimating(target: number): void {
    this.sources.release(this.channels.remove(this.singles, target));
  }

  /** Has a channel overwrite what a batch wrote. */
  override(slot: number, property: number, binding: Binding): void {
    this.#setChannel(this.#overrides, Stage.override, targetOf(slot, property), [binding], 0, 1);
  }

  stopOverriding(slot: number, property: number): void {
    this.sources.release(this.channels.remove(this.#overrides, targetOf(slot, property)));
  }

  /** Call before an assignment. It throws if there is no room. */
  admit(assignments: readonly Assigned[]): void {
    this.tables.admit(assignments);
    // A scene that is never drawn would otherwise hoard what it has let go of.
    if (this.sources.backlog > 4096) this.sources.relink();
    if (this.channels.backlog > 256) this.channels.inOrder();
  }

  /** Works off what assignments have left to do. */
  settle(): void {
    this.hierarchy.settle();
    this.batches.settle();
    this.sources.relink();
    this.order.settle();
    this.singles.flush();
  }

  #setChannel(
    index: ChannelIndex,
    stage: number,
    target: number,
    bindings: readonly Binding[],
    first: number,
    count: number,
  ): void {
    const { channels, sources } = this;
    for (let at = 0; at < count; at++) {
      outputs[at] = outputOf((target & PROPERTY_MASK) + at, bindings[first + at]);
      this.#usedProperties |= useOf((target & PROPERTY_MASK) + at);
    }
    const group = channels.groupFor(bindings, first, count, outputs, stage, index);
    sources.retain(bindings[first].inputs);
    // Taking the place of the channel that it replaces leaves one to upload instead of two.
    const position = index.groupOf(target) === group ? index.positionOf(target) : -1;
    if (position >= 0 && group.writesAll(position, target)) {
      sources.release(group.inputsAt(position));
      group.put(position, target, bindings[first]);
      return;
    }
    for (let at = 0; at < count; at++)
      if (index.groupOf(target + at)) sources.release(channels.remove(index, target + at));
    group.put(group.count, target, bindings[first]);
  }
}
