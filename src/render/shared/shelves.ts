// Packs rectangles into square layers, on shelves of a few heights, and takes them back.
import { RangeAllocator } from '../../base/ranges.js';

interface Shelf {
  readonly layer: number;
  /** The rows of the layer that it took. Its rectangles start at `y`. */
  readonly top: number;
  readonly rows: number;
  readonly y: number;
  readonly kind: string;
  readonly columns: RangeAllocator;
}

export interface Rectangle {
  readonly x: number;
  readonly y: number;
  readonly layer: number;
  readonly width: number;
  readonly height: number;
  readonly shelf: Shelf;
}

const roundUp = (length: number, step: number): number => Math.ceil(length / step) * step;

export class Shelves {
  readonly #layers: RangeAllocator[] = [];
  readonly #byKind = new Map<string, Shelf[]>();

  constructor(
    readonly side: number,
    readonly mostLayers: number,
  ) {}

  /** Its edges are multiples of `alignment`, a power of two. Undefined if there is no room. */
  take(wide: number, tall: number, alignment: number): Rectangle | undefined {
    const [width, height] = [roundUp(wide, alignment), roundUp(tall, alignment)];
    if (Math.max(width, height) > this.side) return undefined;
    // Eight heights to a doubling waste at most an eighth.
    const rows = Math.min(this.side, roundUp(height, Math.max(alignment, 2 ** (Math.floor(Math.log2(height)) - 3))));
    const kind = `${rows} ${alignment}`;
    const place = (shelf: Shelf | undefined): Rectangle | undefined => {
      const x = shelf?.columns.take(width, this.side) ?? -1;
      return x < 0 ? undefined : { x, y: shelf!.y, layer: shelf!.layer, width, height, shelf: shelf! };
    };
    for (const shelf of this.#byKind.get(kind) ?? []) {
      const rectangle = place(shelf);
      if (rectangle) return rectangle;
    }
    return place(this.#addShelf(kind, rows, alignment));
  }

  give({ x, width, shelf }: Rectangle): void {
    shelf.columns.give(x, width);
    if (shelf.columns.end > 0) return;
    const shelves = this.#byKind.get(shelf.kind)!;
    shelves.splice(shelves.indexOf(shelf), 1);
    this.#layers[shelf.layer].give(shelf.top, shelf.rows);
  }

  #addShelf(kind: string, height: number, alignment: number): Shelf | undefined {
    for (let layer = 0; layer < this.mostLayers; layer++) {
      const space = (this.#layers[layer] ??= new RangeAllocator());
      let rows = height;
      let top = space.take(rows, this.side);
      if (top > 0 && top % alignment !== 0) {
        space.give(top, rows);
        top = space.take((rows += alignment - 1), this.side);
      }
      if (top < 0) continue;
      const shelf = { layer, top, rows, y: roundUp(top, alignment), kind, columns: new RangeAllocator() };
      this.#byKind.set(kind, [...(this.#byKind.get(kind) ?? []), shelf]);
      return shelf;
    }
    return undefined;
  }
}
