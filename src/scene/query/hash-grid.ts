// Circles of about one size, each listed in every cell from which a circle no larger could touch it. A search looks in one cell.
import type { Circles } from './bodies.js';
import { words } from './scratch.js';

const NONE = 2 ** 30 - 1;
/** Under a half, so that a circle reaches two cells each way at most. It is not round, so that round spacings spread over the buckets. */
const CELLS_A_TOUCH = 0.4876598490941707;

/** Far enough out, all the low bits of a float are 0, and every circle would share a bucket. Dividing by a prime spreads them. */
const cellOf = (place: number): number => Math.floor(Math.abs(place) < 2 ** 40 ? place : place % 2_147_483_647) | 0;

/** Some of a target's circles, by their positions in it, rising. */
export interface SizeClass {
  readonly rank: number;
  readonly members: Uint32Array;
  readonly largest: number;
}

export class HashGrid {
  readonly #density: number;
  readonly #mask: number;
  /** From a cell to the one below. It is 3 more than a multiple of 8, so that neighbours never share a bucket and lines spread out. */
  readonly #rowStep: number;
  readonly #starts: Uint32Array;
  readonly #entries: Uint32Array;

  /** `reach` is the largest radius that it will be searched with. */
  constructor(
    readonly circles: Circles,
    { members, largest }: SizeClass,
    reach: number,
  ) {
    const buckets = 2 ** Math.max(4, Math.ceil(Math.log2(members.length)) + (members.length < 2 ** 15 ? 5 : 2));
    this.#density = CELLS_A_TOUCH / (largest + reach);
    this.#mask = buckets - 1;
    this.#rowStep = (Math.floor(0.618034 * buckets) & ~7) | 3;
    const starts = (this.#starts = words(buckets + 1).fill(0));
    const cells = this.#cellsOf(members, reach);
    for (let at = 0; at < cells.length; at++) if (cells[at] !== NONE) starts[cells[at]]++;
    for (let bucket = 1; bucket <= buckets; bucket++) starts[bucket] += starts[bucket - 1];
    const entries = (this.#entries = words(starts[buckets]));
    for (let at = cells.length - 1; at >= 0; at--)
      if (cells[at] !== NONE) entries[--starts[cells[at]]] = members[at >> 2];
  }

  /** Tells `found` of each of these members with each circle of its own that it overlaps. */
  search({ x, y, radii }: Circles, members: Uint32Array, found: (theirs: number, ours: number) => void): void {
    const { x: ownX, y: ownY, radii: ownRadii } = this.circles;
    const [starts, entries, density, mask, rowStep] = [
      this.#starts,
      this.#entries,
      this.#density,
      this.#mask,
      this.#rowStep,
    ];
    for (let nth = 0; nth < members.length; nth++) {
      const theirs = members[nth];
      const bucket = (cellOf(x[theirs] * density) + Math.imul(cellOf(y[theirs] * density), rowStep)) & mask;
      for (let at = starts[bucket], end = starts[bucket + 1]; at < end; at++) {
        const ours = entries[at];
        const across = x[theirs] - ownX[ours];
        const down = y[theirs] - ownY[ours];
        const touch = radii[theirs] + ownRadii[ours];
        if (across * across + down * down < touch * touch) found(theirs, ours);
      }
    }
  }

  /** Four for each member: the buckets that it reaches, and NONE for the rest. */
  #cellsOf(members: Uint32Array, reach: number): Uint32Array {
    const { x, y, radii } = this.circles;
    const [density, mask, rowStep] = [this.#density, this.#mask, this.#rowStep];
    const cells = words(4 * members.length).fill(NONE);
    const sideOf = (place: number, span: number): number => {
      const past = place - Math.floor(place);
      return past < span ? -1 : past > 1 - span ? 1 : 0;
    };
    for (let nth = 0; nth < members.length; nth++) {
      const at = members[nth];
      const span = 1.01 * (radii[at] + reach) * density;
      const own = cellOf(x[at] * density) + Math.imul(cellOf(y[at] * density), rowStep);
      const beside = sideOf(x[at] * density, span);
      const below = sideOf(y[at] * density, span) * rowStep;
      cells[4 * nth] = own & mask;
      if (beside) cells[4 * nth + 1] = (own + beside) & mask;
      if (below) cells[4 * nth + 2] = (own + below) & mask;
      if (beside && below) cells[4 * nth + 3] = (own + beside + below) & mask;
    }
    return cells;
  }
}
