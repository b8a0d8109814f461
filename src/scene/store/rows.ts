// What a scene knows of a dataset. It is no more than this, so that a program without one does not carry it.

import { Linker } from '../../compiler/link/linker.js';
import { BatchSource, type Column } from '../../compiler/tape/binding.js';
import { Lowering } from '../../compiler/tape/lowering.js';
import type { Reg } from '../../compiler/tape/shape.js';

/** The key under which rows keep what `spawn` needs of them. */
export const ROWS: unique symbol = Symbol('leveret.rows');

/** A dataset, or the result of its `repeat`. */
export interface Rows {
  readonly [ROWS]: unknown;
}

/** @internal A dataset's places, each with the same number of sprites. Batches that have the same one can be paired. */
export interface RowSprites {
  /** The sprites of all places that have ever had a row, and of those that have one now. */
  readonly reach: number;
  readonly population: number;
  /** Gives the state of a new batch. */
  spawn(data: object, props: unknown): object;
  isFree(index: number): boolean;
  /** Gives a test of whether a sprite still stands for the row that it does now. */
  watch(): (index: number) => boolean;
  /** Above 0 where the sprite's place has a row. */
  emitShown(linker: Linker): Reg;
  /** Writes a property that has `rows`, as the lowering's own sprites see it, or throws if they can't follow it. */
  emitFollower(lowering: Lowering, followed: BatchSource, rows: RowSprites | undefined): Reg;
  /** A number for each sprite. Rows that come later have `otherwise`. */
  hold(numbers: Column, otherwise: number): BatchSource;
}
