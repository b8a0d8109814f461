// What a frame is made of. A viewer is a scene or a layer, and a pane is one of those as this frame shows it.
//
// The renderer knows layers only through these types, so a program that has none carries none of their code.

import { fail, show } from '../../base/error.js';
import { Camera } from '../../scene/camera.js';
import { Scene } from '../../scene/scene.js';
import { noteView } from '../../scene/state/far.js';
import { pixelsPerUnit, type View } from '../../scene/store/view.js';
import type { Probe } from './probe.js';
import type { Viewport } from './view-floats.js';
import type { Pair } from '../../scene/store/materials.js';

export const VIEWER = Symbol('leveret.viewer');

export interface Pane {
  readonly viewer: Viewer;
  readonly view: View;
  readonly viewport: Viewport;
  /** Where the viewport begins on the canvas, in CSS pixels. */
  readonly origin: Pair;
  /** The size of what its camera takes for the canvas. */
  readonly extent: Pair;
  /** True if its light is summed in floats, whatever the target is. */
  readonly sumsLight?: boolean;
}

/** Draws the layers of one device or context. `Frame` is what its back end lends it for that. */
export interface Compositor<Frame> {
  nextFrame(): void;
  paint(pane: Pane, frame: Frame): void;
  release(scene: Scene): void;
  destroy(): void;
}

export interface Viewer {
  readonly scene: Scene;
  readonly camera: Camera;
  /** Undefined if none of it shows. */
  paneOn(canvas: Viewport): Pane | undefined;
  /** The rest is for a layer alone. This gives the opacity at a point of the canvas, or undefined if it does not show there. */
  alphaAt?(point: Pair, canvas: Viewport): number | undefined;
  /** True if nothing beneath it shows through. */
  readonly isOpaque?: boolean;
  readonly isVisible?: boolean;
  readonly rect?: readonly number[] | null;
  /** The CSS size of the canvas that it was last drawn on. */
  canvasSize?: Pair;
  openCompositor?<Frame>(backend: 'webgpu' | 'webgl', painter: object): Compositor<Frame>;
}

const sceneViewers = new WeakMap<Scene, Viewer>();

export function viewerOf(scene: Scene): Viewer {
  const { camera } = scene;
  const known = sceneViewers.get(scene);
  if (known) return known;
  const viewer: Viewer = {
    scene,
    camera,
    paneOn: (viewport) => ({
      viewer,
      view: camera.view(viewport.size),
      viewport,
      origin: [0, 0],
      extent: viewport.size,
    }),
  };
  sceneViewers.set(scene, viewer);
  return viewer;
}

export const layerViewerOf = (value: unknown): Viewer | undefined =>
  (value as { [VIEWER]?: Viewer } | null | undefined)?.[VIEWER];

/** For a scene, a layer or a list of them. */
export function viewersOf(shown: unknown, what = 'The first argument'): Viewer[] {
  return Array.from(Array.isArray(shown) ? shown : [shown], (item: unknown, at) => {
    if (item instanceof Scene) return viewerOf(item);
    const place =
      item === shown
        ? `${what} must be a Scene, a layer or a list of them`
        : `Item ${at} of the list must be a Scene or a layer`;
    const viewer = layerViewerOf(item) ?? fail(`${place}, not ${show(item)}. Make one with new Scene().`);
    if (item !== shown && (shown as unknown[]).indexOf(item) < at)
      fail(`Item ${at} of the list is a layer that comes earlier too. To show a scene twice, make two layers of it.`);
    return viewer;
  });
}

export const scenesOf = (viewers: readonly Viewer[]): Scene[] =>
  viewers.length === 1 ? [viewers[0].scene] : [...new Set(viewers.map(({ scene }) => scene))];

/** Those that show. A camera that several share takes the lowest one for its canvas, as in `toWorld`. */
export function panesOf(viewers: readonly Viewer[], canvas: Viewport): Pane[] {
  const panes: Pane[] = [];
  for (const viewer of viewers) {
    const pane = viewer.paneOn(canvas);
    if (pane) panes.push(pane);
  }
  for (let at = panes.length - 1; at >= 0; at--) panes[at].viewer.camera.viewport = panes[at].extent;
  for (const { viewer, view } of panes) noteView(viewer.scene.data, view.eye, pixelsPerUnit(view));
  return panes;
}

/** The probe, with its point counted from the pane's corner. */
export const aimedAt = ({ origin }: Pane, probe: Probe): Probe => ({
  ...probe,
  point: [probe.point[0] - origin[0], probe.point[1] - origin[1]],
});
