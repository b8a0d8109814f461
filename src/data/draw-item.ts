import type { FrameSet } from './materials.js';

/** How a sprite's colour meets what is behind it. */
export type Blend = 'normal' | 'add' | 'multiply' | 'screen';

/** An emitter's particles fill its slots in turn, and then start again with the oldest. */
export interface Ring {
  readonly born: number;
}

/** Consecutive slots that are drawn together: a sprite, a batch or part of one, or an emitter. */
export class DrawItem {
  live = true;
  /** True while it waits to be sorted in. */
  queued = false;
  /** Its place in the order, or -1. */
  position = -1;
  group: DrawGroup | undefined = undefined;

  constructor(
    public z: number,
    readonly serial: number,
    readonly slot: number,
    readonly count: number,
    public frameSet: FrameSet,
    public blend: Blend,
    public features: number,
    readonly ring?: Ring,
  ) {}

  get isSingle(): boolean {
    return this.count === 1 && !this.ring;
  }
}

/** On an opaque target, `add` is `normal` with an alpha of 0. */
export function familyOf(blend: Blend): Blend {
  return blend === 'add' ? 'normal' : blend;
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
