import type { Blend } from './blend.js';
import type { FrameSet } from './materials.js';

/** Consecutive slots that are drawn together: a sprite, a batch or part of one, or an emitter. */
export class DrawItem {
  live = true;
  /** True while it waits to be sorted in. */
  queued = false;
  /** Its place in the order, or -1. */
  position = -1;
  group: DrawGroup | undefined = undefined;
  /** What the CPU orders it by. */
  key = 0;

  constructor(
    /** With that of its parents. NaN if only the GPU knows it. */
    public z: number,
    /** Rises in order of creation, and within a batch by a fraction for each index. */
    readonly serial: number,
    readonly slot: number,
    readonly count: number,
    public frameSet: FrameSet,
    public blend: Blend,
    public features: number,
    readonly pickable = true,
  ) {}

  get isSingle(): boolean {
    return this.count === 1 && this.pickable;
  }
}

/** One large item, or a stretch of single ones whose blend modes are of one family. */
export interface DrawGroup {
  readonly large: DrawItem | undefined;
  readonly family: Blend;
  /** The features that any of its items has, or once had. */
  features: number;
  /** Its positions in the order. */
  readonly first: number;
  end: number;
  liveItems: number;
}
