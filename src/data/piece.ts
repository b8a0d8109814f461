import type { Skin } from './looks.js';

/** How a sprite's colour meets what is behind it. */
export type Blend = 'normal' | 'add' | 'multiply' | 'screen';

/** An emitter's particles fill its slots in turn, and then start again with the oldest. */
export interface Ring {
  readonly born: number;
}

/** Consecutive slots that are drawn together: a sprite, a batch or part of one, or an emitter. */
export class Piece {
  live = true;
  /** True while it waits to be sorted in. */
  queued = false;
  /** Its place in the order, or -1. */
  position = -1;
  span: Span | undefined = undefined;

  constructor(
    public z: number,
    readonly serial: number,
    readonly slot: number,
    readonly count: number,
    public skin: Skin,
    public blend: Blend,
    public needs: number,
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

/** One large piece, or a stretch of single ones whose blend modes are of one family. */
export interface Span {
  readonly large: Piece | undefined;
  readonly family: Blend;
  /** What any of its pieces needs, or once did. */
  needs: number;
  /** Its positions in the order. */
  readonly first: number;
  end: number;
  livePieces: number;
}
