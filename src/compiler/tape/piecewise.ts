import type { Table } from '../math/table.js';
import type { TapeBuilder } from './builder.js';
import type { Reg } from './shape.js';

/** A value as the nearest row that moves would give it: the one to go by while time runs on, and while it runs back. */
export type Guides = [onward: Reg, backward: Reg];

/** A table whose rows take turns in time, as `heading` needs to know it. The `piece` operator names one. */
export interface Piecewise extends Table {
  emitGuides(tape: TapeBuilder, time: Reg, row: Reg, key: Reg): Guides;
  /** Its guides and those of `other`, by the nearest row in which either moves. Undefined unless they have the same rows. */
  emitGuidesWith?(other: Piecewise, tape: TapeBuilder, time: Reg, row: Reg, key: Reg): Guides[] | undefined;
}

/** One that never changes, so that moving-rows.ts can list its moving rows beforehand. */
export interface IndexedPiecewise extends Piecewise {
  readonly rowCount: number;
  /** True if the value changes while this row is in force. */
  moves(row: number): boolean;
  /** The first and the last row of the sprite with this key. */
  emitBounds(tape: TapeBuilder, key: Reg): readonly [Reg, Reg];
  /** The value as that row would give it, in force or not. */
  emitRow(tape: TapeBuilder, time: Reg, row: Reg, key: Reg): Reg;
}
