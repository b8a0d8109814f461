// A scene as one camera sees it on one target: the sprites that are visible, their splatted light, and the draws.
//
// Each stage runs again only if what it was made from has changed: the cut into runs, then the cull, then the list of draws.

import type { View } from '../../../scene/store/view.js';
import { SceneData } from '../../../scene/store/scene-data.js';
import { FrameList } from '../../shared/frame-list.js';
import { isConformal, packView, usesOf, VIEW_FLOATS, type Viewport } from '../../shared/view-floats.js';
import type { Pane } from '../../shared/viewer.js';
import { Compute } from '../compute/compute.js';
import { ArrayCopy } from '../device/array-copy.js';
import { BindGroupCache } from '../device/bindings.js';
import { Commands, Rehearsal } from '../device/commands.js';
import { Gpu } from '../device/gpu.js';
import { UNIFORM } from '../device/memory.js';
import { type Draw, DrawList } from './draw-list.js';
import { Pipelines } from './pipelines.js';
import type { Run } from './runs.js';
import type { SpriteBuffers } from './shader-prelude.js';
import type { DrawStyle } from './shading.js';
import { channelsOf, chooseSplats, isAdditive, Splats } from './splats.js';
import { stretchesOf } from './stretches.js';
import type { TargetKind } from './target.js';
import { VisibleList } from './visible-list.js';

/** What a shot needs of its scene. */
export interface ShotSource {
  readonly gpu: Gpu;
  readonly pipelines: Pipelines;
  readonly data: SceneData;
  readonly compute: Compute;
  readonly list: ArrayCopy;
  readonly frameList: FrameList;
  readonly version: number;
  readonly textureMoves: number;
  buffersOf(page: number): [records: GPUBuffer, materials: GPUBuffer, frames: GPUBuffer];
}

export class Shot {
  readonly visible: VisibleList;
  readonly #splats: Splats;
  readonly #viewBuffer: GPUBuffer;
  readonly #viewFloats = new Float32Array(VIEW_FLOATS);
  #view: View | undefined;
  #viewport: Viewport | undefined;
  #keepsCircles = true;
  #style!: DrawStyle;
  /** By page. */
  readonly #drawBindings: BindGroupCache[] = [];
  readonly #drawList: DrawList;
  #drawsStale = true;
  #cutFrom: unknown[] = [];
  #arrangedAt = -1;
  /** The compute pass's version when the visible list was made, or -1 if something else has changed since. */
  #culledAt = -1;

  constructor(readonly source: ShotSource) {
    this.#drawList = new DrawList(source.pipelines);
    this.visible = new VisibleList(source.compute.store);
    this.#splats = new Splats(source.pipelines, this.visible.culler);
    this.#viewBuffer = source.gpu.memory.buffer('scene.view', this.#viewFloats.byteLength, UNIFORM);
  }

  readonly spriteBuffers = (page: number): SpriteBuffers => [this.#viewBuffer, ...this.source.buffersOf(page)];

  /** Cuts the order into runs, and uploads the camera. Without `kind`, as for a pick, the last target stands. */
  arrange({ view, viewport }: Pane, kind: TargetKind = this.#style ?? ANY_TARGET): void {
    const moved = this.#writeView(view, viewport);
    const reordered = this.#cut(view, viewport, kind) || this.#arrangedAt !== this.source.version;
    this.#arrangedAt = this.source.version;
    if (moved || reordered) this.#culledAt = -1;
    this.#drawsStale ||= reordered;
  }

  /** Culls, sorts and splats. With a rehearsal, that only makes the pipelines. */
  cull(commands: Commands): void {
    const { compute, list } = this.source;
    if (this.#culledAt === compute.version && !this.#splats.hasOldImages) return;
    this.#culledAt = commands instanceof Rehearsal ? -1 : compute.version;
    this.#splats.clear(commands);
    this.visible.update(commands, this.spriteBuffers, list.buffer, () =>
      this.#splats.splat(commands, this.#style, this.spriteBuffers, list.buffer),
    );
  }

  get drawList(): DrawList {
    if (this.#drawsStale) this.#drawList.update(this.#draws(), this.#style.format);
    this.#drawsStale = false;
    return this.#drawList;
  }

  destroy(): void {
    this.visible.destroy();
    this.#splats.destroy();
    this.source.gpu.memory.free(this.#viewBuffer);
  }

  #draws(): Draw[] {
    const { visible } = this;
    const { pipelines, gpu } = this.source;
    const style = this.#style;
    const statesOf = (run: Run): Omit<Draw, 'nth'>[] => {
      const { page, pass, blend } = run;
      const [view, records, ...rest] = this.spriteBuffers(page);
      const buffers = [
        view,
        visible.copiedRecords(page) ?? records,
        ...rest,
        visible.culler.visible,
        pipelines.runNumbers(visible.runs.length),
      ];
      return (run.byChannel ? [1, 2, 3] : [0]).map((channel) => ({
        pass,
        pipeline: pipelines.draw(style, run, channel),
        sprites: (this.#drawBindings[page] ??= new BindGroupCache()).get(gpu.device, pipelines.drawLayout, ...buffers),
        sheet: pipelines.imageBindings(run),
        runs: visible.drawArguments,
        overWhite: blend === 'multiply' && !style.opaque,
        light: this.#splats.lightAfter(run, style, view),
      }));
    };
    // A sorted scene has the same few runs round after round.
    const states = new Map(Array.from(new Set(visible.runs), (run) => [run, statesOf(run)]));
    return visible.runs.flatMap((run, nth) => states.get(run)!.map((state) => ({ ...state, nth })));
  }

  #writeView(view: View, viewport: Viewport): boolean {
    if (view === this.#view && viewport === this.#viewport) return false;
    [this.#view, this.#viewport] = [view, viewport];
    this.#keepsCircles = isConformal(view, viewport);
    const floats = packView(view, viewport);
    if (floats.every((value, at) => Math.fround(value) === this.#viewFloats[at])) return false;
    this.#viewFloats.set(floats);
    this.source.gpu.memory.write(this.#viewBuffer, 0, this.#viewFloats);
    return true;
  }

  #cut(view: View, { pixels }: Viewport, { format, opaque }: TargetKind): boolean {
    const {
      data,
      gpu,
      frameList,
      textureMoves,
      compute: { store },
    } = this.source;
    const [uses, keepsCircles] = [usesOf(data.materials, view), this.#keepsCircles];
    const area = pixels[0] * pixels[1];
    const from = [data.order.version, store.resizes, textureMoves, uses, keepsCircles, format, opaque, ...pixels];
    if (from.every((part, at) => part === this.#cutFrom[at])) return false;
    this.#cutFrom = from;
    this.visible.culler.uses = uses;
    this.#style = { format, opaque, uses, keepsCircles, layout: store.layout };
    const lightBytes = 4 * channelsOf(opaque) * area;
    const stretches = stretchesOf(store, frameList, opaque);
    const ordered = data.order.needsSort && !stretches.every(isAdditive);
    this.visible.arrange(
      ordered || !gpu.splats
        ? stretches
        : chooseSplats(stretches, area, Math.floor(gpu.memory.maxBinding / lightBytes)),
      opaque,
      ordered,
    );
    this.#splats.arrange(ordered ? [] : this.visible.runs, this.visible.segments.runEnds, lightBytes, pixels[0]);
    return true;
  }
}

const ANY_TARGET: TargetKind = { format: 'rgba8unorm', opaque: true };
