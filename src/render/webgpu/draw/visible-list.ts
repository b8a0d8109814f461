// A scene's visible sprites in draw order, and the runs that they are drawn in.
import type { Store } from '../compute/store.js';
import type { Commands } from '../device/commands.js';
import { Culler } from './culler.js';
import { Rounds } from './rounds.js';
import { type Run, runsInOrder, runsToSort } from './runs.js';
import { Segments } from './segments.js';
import type { SpriteBuffers } from './shader-prelude.js';
import { Sorter } from './sorter.js';
import type { Stretch } from './stretches.js';

export class VisibleList {
  readonly segments = new Segments();
  readonly culler: Culler;
  runs: readonly Run[] = [];
  #sorter: Sorter | undefined;
  #rounds: Rounds | undefined;

  constructor(readonly store: Store) {
    this.culler = new Culler(store);
  }

  /** Where the GPU writes the arguments of each run's draw. */
  get drawArguments(): GPUBuffer {
    return (this.#rounds ?? this.culler).runs;
  }

  /** The records that a run of this page draws, if they are not the page's own. */
  copiedRecords(page: number): GPUBuffer | undefined {
    return this.#sorter?.pages[page];
  }

  /** Where everything adds, the picture needs no sort, though a pick still goes by z. */
  arrange(stretches: readonly Stretch[], opaque: boolean, sorted: boolean): void {
    const { segments, store, culler } = this;
    const { pageSlots, passSprites } = store.gpu;

    segments.clear();
    if (sorted) {
      const { kinds, rounds } = runsToSort(stretches, segments, opaque);
      const most = Math.min(segments.positions, store.slots);
      (this.#sorter ??= new Sorter(store, culler)).resize(most);
      // The sorted list is drawn in parts, none of which reaches past a page or a pass. By channel, a sprite counts three times.
      const passSize = passSprites / (kinds[0].byChannel ? 4 : 1);
      const partSize = Math.min(pageSlots, passSize);
      const [parts, copied] = [Math.ceil(most / partSize), this.#sorter.pages.length > 0];
      if (copied || parts > 1 || kinds.length > 1)
        (this.#rounds ??= new Rounds(store.gpu, culler)).resize(most, {
          kinds: kinds.length,
          rounds,
          parts,
          partSize,
          copied,
        });
      else this.#dropRounds();
      this.runs = Array.from({ length: parts }, (_, part) => {
        const [page, pass] = [pageSlots, passSize].map((size) => Math.floor((part * partSize) / size));
        return kinds.map((kind) => ({ ...kind, page, pass }));
      }).flatMap((round) => Array<Run[]>(rounds).fill(round).flat());
    } else {
      this.#dropSorter();
      this.runs = runsInOrder(stretches, segments, passSprites);
    }
    segments.close(store.data.order.needsSort);
    culler.upload(segments, this.runs.length);
  }

  update(commands: Commands, buffersOf: (page: number) => SpriteBuffers, list: GPUBuffer, splat: () => void): void {
    this.culler.cull(commands, buffersOf, list, splat);
    this.#sorter?.sort(commands);
    this.#rounds?.cut(commands);
  }

  destroy(): void {
    this.culler.destroy();
    this.#dropSorter();
  }

  #dropSorter(): void {
    this.#sorter?.destroy();
    this.#sorter = undefined;
    this.#dropRounds();
  }

  #dropRounds(): void {
    this.#rounds?.destroy();
    this.#rounds = undefined;
  }
}
