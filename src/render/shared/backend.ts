// What a renderer asks of WebGPU, and of the fallback. Arguments have been checked.
import type { CheckedRegion } from '../../scene/query/region.js';
import type { Subject } from '../../scene/query/target.js';
import type { Scene } from '../../scene/scene.js';
import { Sprite } from '../../scene/sprite.js';
import type { Columns, SpriteState } from '../../scene/state/sprite-state.js';
import type { PixelData } from '../../texture/pixels.js';
import type { Probe } from './probe.js';
import type { Stats } from './stats.js';
import type { Surface } from './surface.js';
import type { Viewer } from './viewer.js';

export const DESTROYED = 'This renderer has been destroyed. Make a new one with createRenderer.';

export interface Settings {
  /** Premultiplied. */
  readonly background: number[];
  readonly useKernels: boolean;
  readonly splat: boolean;
  readonly onError: (error: Error) => void;
}

export interface Hit {
  readonly distance: number;
  /** It is null if there was none, or if that has been removed by the time of this call. */
  sprite(): Sprite | null;
}

export const NO_HIT: Hit = { distance: Infinity, sprite: () => null };

export interface Backend {
  readonly name: 'webgpu' | 'webgl';
  readonly stats: Stats;
  /** Runs `work`. Function anims that fail during it are reported once the next frame is out. */
  watchingFunctions(work: () => void): void;
  /** Draws on the surface, unless the GPU is away. */
  draw(viewers: readonly Viewer[]): void;
  /** Settles when the GPU has caught up, where that can be known. */
  drawn(): Promise<unknown> | undefined;
  ready(viewers: readonly Viewer[]): Promise<void>;
  compute(scene: Scene): void;
  read(scene: Scene, state: SpriteState): Promise<Columns>;
  /** Without a `pixelRatio`, it has the canvas's. */
  snapshot(viewers: readonly Viewer[], pixelRatio: number | undefined): Promise<PixelData>;
  pick(viewer: Viewer, probe: Probe): Promise<Hit>;
  within(scene: Scene, subject: Subject, region: CheckedRegion): Promise<Uint32Array>;
  release(scene: Scene): void;
  destroy(): void;
}

export type OpenBackend = (surface: Surface, settings: Settings) => Promise<Backend>;
