// Gives children their values in the world, in their own records, so that whatever reads records knows nothing of parents.
//
// The compute pass writes only what has changed, and so needs the children's own values back first. Those are saved on the GPU
// with their slots, which makes `restore` right whatever has happened to the links since. Other records are never copied.
import code from '../../../../shaders/render/webgpu/draw/parents.wgsl?raw';
import { type LinkGroup, PAIRED } from '../../../scene/store/links.js';
import { BLOCK, type RecordLayout } from '../compute/record-layout.js';
import type { Page, Store } from '../compute/store.js';
import { ArrayCopy } from '../device/array-copy.js';
import { BindGroupCache } from '../device/bindings.js';
import type { Commands } from '../device/commands.js';
import { READ, type Shader, WRITE } from '../device/fixed-kernels.js';
import { STORAGE } from '../device/memory.js';
import { declareConstants } from '../device/wgsl.js';
import { COMMON, MARKS_A_THREAD, MATERIAL } from './shader-prelude.js';
import exact from '../../../../shaders/compiler/math/exact.wgsl?raw';
import wide from '../../../../shaders/compiler/math/wide.wgsl?raw';

const PARENTS: Shader = {
  name: 'parents',
  code: COMMON + MATERIAL + declareConstants({ PAIRED }) + wide + exact + code,
  bindings: [READ, WRITE, 'uniform', READ, 'uniform', READ, WRITE],
  variantBy: 'across_pages',
};
const RESTORE: Shader = { name: 'parents', code: PARENTS.code, bindings: { 1: WRITE, 6: WRITE } };

interface GroupCopy {
  readonly words: ArrayCopy;
  /** By the children's page and the parents'. */
  readonly bindings: Map<number, BindGroupCache>;
}

interface Saved {
  readonly page: Page;
  readonly buffer: GPUBuffer;
  readonly most: number;
  readonly bindings: BindGroupCache;
}

export class Parents {
  readonly #groups = new Map<LinkGroup, GroupCopy>();
  /** By page. */
  readonly #saved: Saved[] = [];
  /** While children have their world values: the layout in which their own were saved. */
  #resolvedIn: RecordLayout | undefined;

  constructor(readonly store: Store) {
    store.beforeWrite = (commands): void => this.restore(commands);
  }

  /** Gives children their own values back. */
  restore(commands: Commands): void {
    const { gpu, pages } = this.store;
    if (!this.#resolvedIn) return;
    const shader = this.#resolvedIn.specialise(RESTORE);
    this.#resolvedIn = undefined;
    for (const { page, buffer, most, bindings } of this.#saved) {
      const threads = 32 * Math.ceil(most / (32 * MARKS_A_THREAD));
      if (pages.includes(page))
        commands.run(shader, 'restore', gpu.bind(bindings, shader, page.records, buffer), threads);
    }
    for (const { buffer } of this.#saved) commands.encoder.clearBuffer(buffer, 0, 4);
  }

  /** Makes the pipelines that a frame would. */
  prepare(): void {
    const { data, gpu, layout } = this.store;
    if (data.hierarchy.links.count === 0) return;
    gpu.fixed.pipeline(layout.specialise(PARENTS), 'resolve');
    gpu.fixed.pipeline(layout.specialise(RESTORE), 'restore');
  }

  /** Gives children their world values, unless they have them. Returns true if the links have changed. */
  resolve(commands: Commands, materials: GPUBuffer): boolean {
    const { data, gpu, pages, layout } = this.store;
    const { groups, count } = data.hierarchy.links;
    if (count === 0 && this.#groups.size === 0) return false;
    const changed = this.#sync(groups);
    if (!changed && this.#resolvedIn) return false;
    this.restore(commands);
    this.#makeRoom(count);
    if (count > 0) this.#resolvedIn = layout;
    const shader = layout.specialise(PARENTS);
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
          const other = parent === child ? materials : pages[parent].records;
          const { records, origin } = pages[child];
          const buffers = [
            words.buffer,
            records,
            origin,
            other,
            pages[parent].origin,
            materials,
            this.#saved[child].buffer,
          ];
          const threads = Math.min(group.links.length * group.lanes, gpu.maxThreads);
          commands.run(
            shader,
            'resolve',
            gpu.bind(bindings.get(pair)!, shader, ...buffers),
            threads,
            Number(parent !== child),
          );
        }
      }
    }
    return changed;
  }

  destroy(): void {
    this.#sync([]);
    this.#makeRoom(0);
  }

  #makeRoom(children: number): void {
    const { gpu, pages, layout } = this.store;
    for (const { buffer } of this.#saved.splice(children > 0 ? pages.length : 0)) gpu.memory.free(buffer);
    if (children === 0) return;
    pages.forEach((page, at) => {
      const previous: Saved | undefined = this.#saved[at];
      const most = Math.min(children, gpu.pageSlots);
      const bytes = 4 + 4 * BLOCK * (layout.width + 1) * Math.ceil(most / BLOCK);
      const buffer = gpu.memory.ensure(previous?.buffer, 'scene.children', bytes, STORAGE);
      this.#saved[at] = { page, buffer, most, bindings: previous?.bindings ?? new BindGroupCache() };
    });
  }

  #sync(groups: readonly (LinkGroup | undefined)[]): boolean {
    const { memory } = this.store.gpu;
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
    return changed;
  }
}
