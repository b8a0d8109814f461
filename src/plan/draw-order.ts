// The order in which sprites are drawn: by z, then by creation. Adding at the end and removing cost O(1).
import { TrackedArray } from '../base/tracked-array.js';
import type { Skin } from './looks.js';

/** How a sprite's colour meets what is behind it. */
export type Blend = 'normal' | 'add' | 'multiply' | 'screen';

/** In the list, where a sprite was removed. */
export const NO_SLOT = 0xffffffff;

/** An emitter's particles fill its slots in turn, and then start again with the oldest. */
export interface Ring {
  readonly born: number;
}

/** Consecutive slots that are drawn together: a sprite, a batch or part of one, or an emitter. */
export class Piece {
  live = true;
  span: Span | undefined = undefined;
  /** How long the list was before this piece. */
  listed = 0;

  constructor(
    readonly z: number,
    readonly serial: number,
    readonly slot: number,
    readonly count: number,
    readonly skin: Skin,
    readonly blend: Blend,
    readonly ring?: Ring,
  ) {}

  get isSingle(): boolean {
    return this.count === 1 && !this.ring;
  }
}

/** Neighbours that share a skin and a blend mode: one large piece, or a stretch of the list of single ones. */
export interface Span {
  readonly head: Piece;
  readonly position: number;
  count: number;
  livePieces: number;
}

function compare(a: Piece, b: Piece): number {
  return a.z - b.z || a.serial - b.serial || a.slot - b.slot;
}

export class DrawOrder {
  /** The slots of the single pieces, in order. */
  readonly list = new TrackedArray(Uint32Array);
  readonly spans: Span[] = [];
  /** Rises when `spans` changes. */
  version = 0;
  readonly #pieces: Piece[] = [];
  #added: Piece[] = [];
  #dead = 0;
  #listLength = 0;

  add(piece: Piece): Piece {
    // A scene that is never drawn would otherwise hoard the pieces that came and went.
    if (this.#added.push(piece) > 65_536 + this.#pieces.length) this.settle();
    return piece;
  }

  remove(piece: Piece): void {
    piece.live = false;
    if (!piece.span) return;
    this.#dead++;
    if (piece.isSingle) this.list.write(piece.listed, [NO_SLOT]);
    if (--piece.span.livePieces === 0) this.version++;
  }

  /** Sorts in what was added, rewriting only from the first place that changes. */
  settle(): void {
    const pieces = this.#pieces;
    const crowded = this.#dead > 64 && 2 * this.#dead > pieces.length;
    if (this.#added.length === 0 && !crowded) return;
    const added = this.#added.filter(({ live }) => live).sort(compare);
    this.#added = [];
    const from = crowded ? 0 : added.length > 0 ? this.#placeOf(added[0]) : pieces.length;
    const kept = this.#cutFrom(from);
    const slots: number[] = [];
    const listed = this.#listLength;
    // Both halves are sorted already, which makes this sort a merge.
    for (const piece of kept.length > 0 ? kept.concat(added).sort(compare) : added) {
      this.#append(piece);
      if (piece.isSingle) slots.push(piece.slot);
    }
    this.list.write(listed, slots);
    this.version++;
  }

  #placeOf(piece: Piece): number {
    let low = 0;
    let high = this.#pieces.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (compare(this.#pieces[middle], piece) <= 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Takes the pieces from this position on out of the order, and returns those that are live. */
  #cutFrom(position: number): Piece[] {
    const cut = this.#pieces.splice(position);
    if (cut.length > 0) this.#listLength = cut[0].listed;
    for (const { live, span, count } of cut) {
      span!.count -= count;
      if (live) span!.livePieces--;
      else this.#dead--;
    }
    while ((this.spans.at(-1)?.position ?? -1) >= position) this.spans.pop();
    return cut.filter(({ live }) => live);
  }

  #append(piece: Piece): void {
    let span = this.spans.at(-1);
    if (!(span?.head.isSingle && piece.isSingle && span.head.skin === piece.skin && span.head.blend === piece.blend)) {
      this.spans.push((span = { head: piece, position: this.#pieces.length, count: 0, livePieces: 0 }));
    }
    span.count += piece.count;
    span.livePieces++;
    piece.span = span;
    piece.listed = this.#listLength;
    if (piece.isSingle) this.#listLength++;
    this.#pieces.push(piece);
  }
}
