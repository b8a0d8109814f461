// What a layer holds, and where that puts it in a frame.

import { assignField, fieldOf, readField } from '../../property/fields.js';
import { PlainProperties } from '../../property/plain-properties.js';
import { schemaOf } from '../../property/schema.js';
import { Camera } from '../../scene/camera.js';
import { Scene } from '../../scene/scene.js';
import type { Blend } from '../../scene/store/blend.js';
import type { View } from '../../scene/store/view.js';
import type { Viewport } from '../shared/view-floats.js';
import type { Compositor, Viewer } from '../shared/viewer.js';
import { LayerCompositor, type LayerPane } from './compositor.js';
import { Effect } from './effect.js';
import { GlPasses } from './gl-passes.js';
import { GpuPasses } from './gpu-passes.js';
import type { Pair } from '../../scene/store/materials.js';

const SCHEMA = /* @__PURE__ */ schemaOf(
  'layer',
  { left: 0, top: 0, right: 0, bottom: 0, alpha: 1 },
  { rect: ['left', 'top', 'right', 'bottom'] },
);

/** One axis of a layer on the canvas. It is `cut` CSS pixels short at its start, where it lies beyond the canvas. */
interface Span {
  readonly start: number;
  readonly pixels: number;
  readonly size: number;
  readonly origin: number;
  readonly cut: number;
}

/** As on a page, each edge goes to the nearest device pixel. */
function spanOf(from: number, to: number, { size, pixels }: Viewport, axis: number): Span {
  const ratio = pixels[axis] / size[axis];
  const [first, end] = [from, to].map((edge) => Math.round(edge * ratio));
  const start = Math.max(first, 0);
  const length = Math.min(end, pixels[axis]) - start;
  return { start, pixels: length, size: length / ratio, origin: start / ratio, cut: (start - first) / ratio };
}

export class LayerState implements Viewer {
  readonly properties: PlainProperties;
  camera: Camera;
  hasRect = false;
  /** Premultiplied. */
  background: readonly number[] = [0, 0, 0, 0];
  blend: Blend = 'normal';
  isVisible = true;
  effects: readonly Effect[] = Object.freeze([]);
  canvasSize: Pair | undefined;
  /** A layer at rest gives the same objects, which spares the frame some work. */
  #last: { key: string; place: Viewport; picture: Viewport; extent: Pair } | undefined;

  constructor(readonly scene: Scene) {
    this.properties = new PlainProperties(SCHEMA, scene.clock);
    this.camera = scene.camera;
  }

  get rect(): number[] | null {
    return this.hasRect ? (this.read('rect') as number[]) : null;
  }

  get alpha(): number {
    return Math.min(Math.max(this.read('alpha') as number, 0), 1);
  }

  get isOpaque(): boolean {
    return this.blend === 'normal' && this.background[3] === 1 && this.alpha === 1;
  }

  read(name: 'rect' | 'alpha'): number | number[] {
    return readField(this.properties, fieldOf(SCHEMA, name));
  }

  assign(name: 'rect' | 'alpha', value: unknown): void {
    assignField(this.properties, name, fieldOf(SCHEMA, name), value);
  }

  /** Its camera's view, from the world to the canvas's CSS pixels. */
  viewOnCanvas(): View {
    const { rect } = this;
    const view = this.camera.view(
      rect ? [rect[2] - rect[0], rect[3] - rect[1]] : (this.canvasSize ?? this.camera.viewport),
    );
    return rect ? shifted(view, rect[0], rect[1]) : view;
  }

  alphaAt([x, y]: Pair, { size }: Viewport): number | undefined {
    const [left, top, right, bottom] = this.rect ?? [-Infinity, -Infinity, Infinity, Infinity];
    this.canvasSize = size;
    return this.isVisible && x >= left && y >= top && x < right && y < bottom ? this.alpha : undefined;
  }

  paneOn(canvas: Viewport): LayerPane | undefined {
    const { alpha, blend, effects, background } = this;
    const rect = this.rect ?? [0, 0, ...canvas.size];
    const [across, down] = [0, 1].map((axis) => spanOf(rect[axis], rect[axis + 2], canvas, axis));
    this.canvasSize = canvas.size;
    if (!this.isVisible || !(across.pixels > 0 && down.pixels > 0)) return undefined;
    const key = [rect, canvas.size, canvas.pixels].join();
    if (this.#last?.key !== key) {
      const picture: Viewport = { size: [across.size, down.size], pixels: [across.pixels, down.pixels] };
      this.#last = {
        key,
        picture,
        place: { ...picture, corner: [across.start, down.start] },
        extent: [rect[2] - rect[0], rect[3] - rect[1]],
      };
    }
    const { place, picture, extent } = this.#last;
    const view = this.camera.view(extent);
    const hasPicture = alpha < 1 || blend !== 'normal' || effects.length > 0;
    return {
      viewer: this,
      view: across.cut || down.cut ? shifted(view, -across.cut, -down.cut) : view,
      viewport: hasPicture ? picture : place,
      origin: [across.origin, down.origin],
      sumsLight: effects.length > 0,
      extent,
      place,
      hasPicture,
      background,
      alpha,
      blend,
      effects,
    };
  }

  openCompositor<Frame>(backend: 'webgpu' | 'webgl', painter: object): Compositor<Frame> {
    const compositor =
      backend === 'webgpu'
        ? new LayerCompositor(new GpuPasses(painter as GpuPasses['painter']))
        : new LayerCompositor(new GlPasses(painter as GlPasses['painter']));
    return compositor as Compositor<unknown>;
  }
}

function shifted(view: View, x: number, y: number): View {
  return { ...view, pivot: [view.pivot[0] + x, view.pivot[1] + y], screen: [x, y] };
}
