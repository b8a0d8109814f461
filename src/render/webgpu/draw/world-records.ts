// In a scene with parents, a copy of the records in which children have their values in the world.
import parents from '../../../../shaders/render/webgpu/draw/parents.wgsl?raw';
import { type LinkGroup, PAIRED } from '../../../scene/store/links.js';
import { RECORD_BYTES, type Store } from '../compute/store.js';
import { ArrayCopy } from '../device/array-copy.js';
import { BindGroupCache } from '../device/bindings.js';
import type { Commands } from '../device/commands.js';
import { READ, type Shader, WRITE } from '../device/fixed-kernels.js';
import { STORAGE } from '../device/memory.js';
import { declareConstants } from '../device/wgsl.js';
import { COMMON, MATERIAL, RECORD } from './shader-prelude.js';

const PARENTS: Shader = {
  name: 'parents',
  code: COMMON + RECORD + MATERIAL + declareConstants({ PAIRED }) + parents,
  bindings: [READ, WRITE, 'uniform', READ, 'uniform', READ],
};

interface GroupCopy {
  readonly words: ArrayCopy;
  /** By the children's page and the parents'. */
  readonly bindings: Map<number, BindGroupCache>;
}

export class WorldRecords {
  readonly #pages: GPUBuffer[] = [];
  readonly #groups = new Map<LinkGroup, GroupCopy>();
  #version = -1;

  constructor(readonly store: Store) {}

  /** The page's own records, if nothing has a parent. */
  of(page: number): GPUBuffer {
    return this.#pages[page] ?? this.store.pages[page].records;
  }

  /** `version` is the compute pass's. Returns true if links or buffers have changed. */
  update(commands: Commands, version: number, materials: GPUBuffer): boolean {
    const { data, gpu, pages } = this.store;
    const { groups, count } = data.hierarchy.links;
    if (count === 0 && this.#groups.size === 0) return false;
    const changed = this.#sync(groups, count > 0 ? pages.length : 0);
    if (!changed && version === this.#version) return false;
    this.#version = version;
    this.#pages.forEach((copy, at) =>
      commands.encoder.copyBufferToBuffer(pages[at].records, 0, copy, 0, pages[at].slots * RECORD_BYTES),
    );
    const pagesOf = ([low, high]: number[]): number[] =>
      [...pages.keys()].slice(Math.floor(low / gpu.pageSlots), Math.floor(high / gpu.pageSlots) + 1);
    for (const group of groups) {
      if (!group) continue;
      const { words, bindings } = this.#groups.get(group)!;
      for (const child of pagesOf(group.children)) {
        for (const parent of pagesOf(group.parents)) {
          const pair = child + 2 ** 16 * parent;
          if (!bindings.has(pair)) bindings.set(pair, new BindGroupCache());
          // One buffer can't be bound twice if it is written, so within a page the second binding is a spare.
          const other = parent === child ? pages[child].records : this.#pages[parent];
          const bound = gpu.bind(
            bindings.get(pair)!,
            PARENTS,
            words.buffer,
            this.#pages[child],
            pages[child].origin,
            other,
            pages[parent].origin,
            materials,
          );
          commands.run(PARENTS, 'resolve', bound, Math.min(group.links.length * group.lanes, gpu.maxThreads));
        }
      }
    }
    return changed;
  }

  invalidate(): void {
    this.#version = -1;
  }

  destroy(): void {
    this.#sync([], 0);
  }

  #sync(groups: readonly (LinkGroup | undefined)[], pageCount: number): boolean {
    const {
      gpu: { memory },
      pages,
    } = this.store;
    let changed = false;
    for (const [group, { words }] of this.#groups) {
      if (groups.includes(group)) continue;
      words.destroy();
      changed = this.#groups.delete(group);
    }
    for (const group of groups) {
      if (!group) continue;
      if (!this.#groups.has(group))
        this.#groups.set(group, { words: new ArrayCopy(memory, 'scene.links', group.words), bindings: new Map() });
      changed = this.#groups.get(group)!.words.sync() || changed;
    }
    for (const page of this.#pages.splice(pageCount)) memory.free(page);
    for (let at = 0; at < pageCount; at++) {
      const previous = this.#pages[at];
      this.#pages[at] = memory.ensure(previous, 'scene.world', pages[at].slots * RECORD_BYTES, STORAGE);
      changed ||= this.#pages[at] !== previous;
    }
    return changed;
  }
}
