// The sources that a scene's channels follow. The GPU keeps each one's value in 64 bits.
// An anim there is a channel of its own, at a level above every source that it follows; anything else the CPU writes.
import type { Clock } from '../../base/clock.js';
import { Journal } from '../../base/journal.js';
import { RangeAllocator } from '../../base/ranges.js';
import { readSource } from '../../compiler/cpu/scalar.js';
import { type Binding, type Input, Source, Watcher } from '../../compiler/tape/binding.js';
import { type ChannelGroups, SparseChannelIndex } from './channels.js';
import { Output } from './record.js';
import type { TableHeap } from './table-heap.js';

const UNKNOWN_LEVEL = -2;
const CPU_LEVEL = -1;

class SourceEntry {
  users = 0;
  level = CPU_LEVEL;
  binding: Binding | undefined = undefined;
  /** What the CPU writes, while there is no binding. */
  value = NaN;
  followers: Set<SourceEntry> | undefined = undefined;

  constructor(
    readonly source: Source,
    readonly id: number,
  ) {}
}

export class Sources {
  readonly byId: (SourceEntry | undefined)[] = [];
  /** The ids of sources whose `value` has changed. */
  readonly journal = new Journal();
  readonly #channelIndex = new SparseChannelIndex();
  readonly #ids = new RangeAllocator();
  readonly #bySource = new Map<Source, SourceEntry>();
  readonly #changed = new Set<SourceEntry>();
  readonly #polled = new Set<SourceEntry>();
  /** Each with the `edits` of its source that it was bound to. */
  readonly #derived = new Map<SourceEntry, number>();
  readonly #watcher = new Watcher((source) => this.#changed.add(this.#bySource.get(source as Source)!));

  constructor(
    readonly clock: Clock,
    readonly channels: ChannelGroups,
    readonly tables: TableHeap,
  ) {}

  get count(): number {
    return this.#ids.end;
  }

  get backlog(): number {
    return this.#changed.size;
  }

  idOf(source: Source): number {
    return this.#bySource.get(source)!.id;
  }

  /** Keeps the sources and tables that a channel reads. */
  retain(inputs: readonly Input[]): void {
    if (inputs.length === 0) return;
    this.tables.retain(inputs);
    for (const input of inputs) if (input instanceof Source) (this.#bySource.get(input) ?? this.#create(input)).users++;
  }

  release(inputs: readonly Input[]): void {
    if (inputs.length === 0) return;
    this.tables.release(inputs);
    for (const entry of this.#entriesOf(inputs)) if (--entry.users === 0) this.#changed.add(entry);
  }

  /** Brings the entries' channels up to date with what their sources have been assigned. */
  relink(): void {
    if (this.#derived.size > 0)
      for (const [entry, edits] of this.#derived) if (entry.source.edits !== edits) this.#changed.add(entry);
    if (this.#changed.size === 0) return;
    const unlevelled = new Set<SourceEntry>();
    // Rebinding a source may add more, which the same loop then reaches.
    for (const entry of this.#changed) {
      this.#changed.delete(entry);
      const hadBinding = entry.binding !== undefined;
      this.#rebind(entry);
      if (entry.users === 0) this.#destroy(entry);
      else if (hadBinding || entry.binding) unlevelled.add(entry);
    }
    for (const entry of unlevelled) {
      entry.level = UNKNOWN_LEVEL;
      if (entry.followers) for (const follower of entry.followers) unlevelled.add(follower);
    }
    for (const entry of unlevelled) this.#place(entry);
  }

  /** Reads the sources that can change unannounced. Call it within a pass. */
  poll(): void {
    if (this.#polled.size > 0) for (const entry of this.#polled) this.#write(entry, readSource(entry.source));
  }

  #entriesOf(inputs: readonly Input[]): SourceEntry[] {
    return inputs.filter((input) => input instanceof Source).map((source) => this.#bySource.get(source)!);
  }

  #create(source: Source): SourceEntry {
    const entry = new SourceEntry(source, this.#ids.take(1));
    this.#bySource.set(source, (this.byId[entry.id] = entry));
    source.watch(this.#watcher);
    this.#changed.add(entry);
    return entry;
  }

  #destroy({ source, id }: SourceEntry): void {
    source.unwatch(this.#watcher);
    this.#bySource.delete(source);
    this.byId[id] = undefined;
    this.#ids.give(id, 1);
  }

  #rebind(entry: SourceEntry): void {
    const { source, binding: previous } = entry;
    const assigned = entry.users === 0 || source.polled ? undefined : source.assigned();
    const binding = typeof assigned === 'object' && source.clock === this.clock ? assigned : undefined;
    this.channels.remove(this.#channelIndex, entry.id);
    entry.binding = binding;
    if (entry.users > 0 && source.derivedFrom) this.#derived.set(entry, source.edits);
    else this.#derived.delete(entry);
    if (previous) {
      for (const followed of this.#entriesOf(previous.inputs)) followed.followers!.delete(entry);
      entry.value = NaN;
    }
    if (binding) {
      this.retain(binding.inputs);
      for (const followed of this.#entriesOf(binding.inputs)) (followed.followers ??= new Set()).add(entry);
    }
    if (previous) this.release(previous.inputs);

    if (typeof assigned === 'number') this.#write(entry, assigned);
    if (entry.users > 0 && typeof assigned !== 'number' && !binding) this.#polled.add(entry);
    else this.#polled.delete(entry);
  }

  #write(entry: SourceEntry, value: number): void {
    if (entry.value === value) return;
    entry.value = value;
    this.journal.note(entry.id, this.count);
  }

  /** Finds a source's level after those of the sources it follows, with a stack of its own: lines may be any length. */
  #place(wanted: SourceEntry): void {
    const waiting = wanted.level === UNKNOWN_LEVEL ? [wanted] : [];
    while (waiting.length > 0) {
      const entry = waiting[waiting.length - 1];
      const followed = this.#entriesOf(entry.binding?.inputs ?? []);
      const unknown = followed.find(({ level }) => level === UNKNOWN_LEVEL);
      if (unknown) {
        waiting.push(unknown);
        continue;
      }
      waiting.pop();
      entry.level = entry.binding ? 1 + Math.max(CPU_LEVEL, ...followed.map(({ level }) => level)) : CPU_LEVEL;
      if (!entry.binding || this.#channelIndex.groupOf(entry.id)?.stage === entry.level) continue;
      this.channels.remove(this.#channelIndex, entry.id);
      const group = this.channels.groupFor([entry.binding], 0, 1, [Output.source], entry.level, this.#channelIndex);
      group.put(group.count, entry.id, entry.binding);
    }
  }
}
