// Whatever fills tables in each frame from state of its own: a simulation, or a user's buffer.
// Scenes and renderers know only this much of them, so a program that imports neither does not carry them.

import { Table } from '../../compiler/math/table.js';

export interface Process {
  /** Records its inputs up to the clock. */
  update(): void;
  /** Takes a frame's share of its work on the CPU, and shows that for the rest of the pass. Returns true if more is left. */
  runOnCpu(): boolean;
}

/** The CPU has no copy of it, but can ask for a number. */
export class ComputedTable extends Table {
  constructor(
    readonly process: Process,
    readonly length: number,
    readonly valueAt: (index: number) => number,
  ) {
    super(new Float32Array(0));
  }

  override get words(): number {
    return this.length;
  }
}
