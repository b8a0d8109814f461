// The order in which sprites are drawn: by z, then by creation. Adding at the end and removing cost O(1).
import { TrackedArray } from '../base/tracked-array.js';
import { familyOf, type Piece, type Span } from './piece.js';
import { comparePieces, sortPieces } from './sort-pieces.js';

/** In the list, where a sprite was removed. */
export const NO_SLOT = 0xffffffff;

export class DrawOrder {
  /** By position, with gaps where pieces were removed. */
  readonly pieces: (Piece | undefined)[] = [];
  /** The first slot of each of them. */
  readonly list = new TrackedArray(Uint32Array);
  readonly spans: Span[] = [];
  /** Rises when `spans` changes. */
  version = 0;
  #queue: Piece[] = [];
  #gaps = 0;

  /** Has a piece sorted in: a new one, or one that has changed. */
  place(piece: Piece): Piece {
    if (piece.queued) return piece;
    piece.queued = true;
    // A scene that is never drawn would otherwise hoard the pieces that came and went.
    if (this.#queue.push(piece) > 65_536 + 2 * this.pieces.length) this.settle();
    return piece;
  }

  /** Call when a piece's skin, blend mode or needs have changed. It keeps its place if it can. */
  restyle(piece: Piece): void {
    if (piece.span?.family === familyOf(piece.blend)) {
      piece.span.needs |= piece.needs;
      this.version++;
    } else this.place(piece);
  }

  remove(piece: Piece): void {
    piece.live = false;
    this.#vacate(piece);
  }

  /** Sorts in what has changed, rewriting only from the first position that is affected. */
  settle(): void {
    const { pieces } = this;
    const crowded = this.#gaps > 64 && 2 * (this.#gaps + this.#queue.length) > pieces.length;
    if (this.#queue.length === 0 && !crowded) return;
    const rebuilt = crowded || 2 * this.#queue.length > pieces.length;
    const changed = sortPieces(this.#takeQueue(rebuilt));
    const kept = this.#cutFrom(rebuilt ? 0 : changed.length > 0 ? this.#positionFor(changed[0]) : pieces.length);
    const slots = this.list.edit(pieces.length, pieces.length + kept.length + changed.length);
    for (let old = 0, fresh = 0; old < kept.length || fresh < changed.length;) {
      const takesOld = fresh === changed.length || (old < kept.length && comparePieces(kept[old], changed[fresh]) < 0);
      const piece = takesOld ? kept[old++] : changed[fresh++];
      slots[pieces.length] = piece.slot;
      this.#append(piece);
    }
    this.version++;
  }

  #vacate(piece: Piece): void {
    const { position, span } = piece;
    if (!span) return;
    this.pieces[position] = piece.span = undefined;
    this.#gaps++;
    this.list.edit(position, position + 1)[position] = NO_SLOT;
    if (--span.livePieces === 0) this.version++;
  }

  /** The live pieces that are waiting. Before a rebuild, their old positions need no upkeep. */
  #takeQueue(rebuilt: boolean): Piece[] {
    const queue = this.#queue;
    let count = 0;
    for (let at = 0; at < queue.length; at++) {
      const piece = queue[at];
      if (!piece.live) continue;
      queue[count++] = piece;
      if (!rebuilt) this.#vacate(piece);
    }
    queue.length = count;
    this.#queue = [];
    return queue;
  }

  /** A search from the end costs no more than rewriting what it passes. */
  #positionFor(piece: Piece): number {
    const { pieces } = this;
    let position = pieces.length;
    while (position > 0 && (!pieces[position - 1] || comparePieces(pieces[position - 1]!, piece) > 0)) position--;
    return position;
  }

  /** Takes the pieces from this position on out of the order, and returns those that have not changed. */
  #cutFrom(position: number): Piece[] {
    const { pieces, spans } = this;
    const kept: Piece[] = [];
    for (let at = position; at < pieces.length; at++) {
      const piece = pieces[at];
      if (!piece) this.#gaps--;
      else if (!piece.queued) {
        piece.span!.livePieces--;
        kept.push(piece);
      }
    }
    pieces.length = position;
    while (spans.length > 0 && spans[spans.length - 1].first >= position) spans.pop();
    if (spans.length > 0) spans[spans.length - 1].end = position;
    return kept;
  }

  #append(piece: Piece): void {
    const { spans } = this;
    const { isSingle } = piece;
    const family = familyOf(piece.blend);
    const position = this.pieces.push(piece) - 1;
    let span = spans.length > 0 ? spans[spans.length - 1] : undefined;
    if (!span || span.large || !isSingle || span.family !== family)
      spans.push(
        (span = { large: isSingle ? undefined : piece, family, needs: 0, first: position, end: 0, livePieces: 0 }),
      );
    span.end = position + 1;
    span.needs |= piece.needs;
    span.livePieces++;
    piece.span = span;
    piece.position = position;
    piece.queued = false;
  }
}
