import { knownKeys, numbers, whole } from '../../base/check.js';
import { clock } from '../../base/clock.js';
import { fail, show } from '../../base/error.js';
import { limits } from '../../base/limits.js';
import { revision } from '../../base/revision.js';
import type { Unsized } from '../../base/unsized.js';
import type { Derive } from '../../compiler/link/derivation.js';
import { Linker } from '../../compiler/link/linker.js';
import { Table } from '../../compiler/math/table.js';
import { Source } from '../../compiler/tape/binding.js';
import { FINITE } from '../../compiler/tape/formula-ops.js';
import { clamp } from '../../compiler/tape/idioms.js';
import { ops } from '../../compiler/tape/operators.js';
import type { Reg } from '../../compiler/tape/shape.js';
import { Anim, toOperand, type Value } from '../anim.js';
import { checkList } from '../data/tables.js';
import { derivedAnims } from '../derived.js';
import { checkNumbers } from '../each-columns.js';
import { asSlot, type Fits } from '../slot-types.js';

/** The options of `field`. */
export interface FieldOptions {
  /** The number of samples across, and down. */
  width: number;
  height: number;
  /** Where its outer samples lie: `[left, top, right, bottom]`. */
  bounds: readonly [number, number, number, number] | Unsized<number>;
}

/** It stands for the field among what anims follow. An update gives it a new table, and so leaves recorded ones alone. */
class Samples extends Source {
  readonly label = 'a field';
  readonly clock = clock;

  constructor(public table: Table) {
    super();
  }

  assigned(): number {
    return 0;
  }
}

/** A grid of numbers that anims, formulas and rules can sample, from `field`. */
export class Field {
  readonly #width: number;
  readonly #height: number;
  readonly #bounds: readonly number[];
  readonly #samples: Samples;

  /** @internal */
  constructor(values: ArrayLike<number>, options: FieldOptions) {
    knownKeys(options, ['width', 'height', 'bounds'], 'field');
    const width = (this.#width = whole(options.width, "A field's width", 1));
    const height = (this.#height = whole(options.height, "A field's height", 1));
    if (width * height > limits.rows)
      fail(`A field of ${width} × ${height} has more than the limit of ${limits.rows} samples. Use a coarser grid.`);
    const [left, top, right, bottom] = (this.#bounds = numbers(options.bounds, 4, "A field's bounds"));
    if (left === right || top === bottom)
      fail(`The bounds ${show(this.#bounds)} are empty. Give [left, top, right, bottom] with a width and a height.`);
    this.#samples = new Samples(this.#tableOf(values));
  }

  /** Its value at a point: bilinear, and held at the edges. */
  at<Place>(x: Value, y: Value): Fits<Anim, Place> {
    const point = [toOperand(x, "at's x"), toOperand(y, "at's y")];
    const derive: Derive = (linker, across, down) => [this.emit(linker, linker.value(across), linker.value(down))];
    return asSlot<Anim, Place>(derivedAnims('field', 1, point, derive)[0]);
  }

  /** Gives it new values, as many as before. Whatever samples it has those from now on. */
  update(values: ArrayLike<number>): void {
    this.#samples.table = this.#tableOf(values);
    revision.count++;
    this.#samples.changed();
  }

  /** @internal */
  emit({ tape, dependencies }: Linker, x: Reg, y: Reg): Reg {
    const samples = this.#samples;
    const { table } = samples;
    dependencies.add(samples, () => samples.table === table);
    const [across, down] = [x, y].map((value, axis) => {
      const [from, to, last] = [this.#bounds[axis], this.#bounds[axis + 2], (axis ? this.#height : this.#width) - 1];
      const scaled = tape.op(ops.mul, tape.op(ops.sub, value, tape.param(from)), tape.param(last / (to - from)));
      const place = clamp(tape, tape.op(FINITE, scaled), tape.literal(0), tape.param(last));
      // Rounding has the rest worked out in 32 bits.
      const cell = tape.op(ops.min, tape.op(ops.round, tape.op(ops.floor, place)), tape.param(Math.max(last - 1, 0)));
      return { cell, part: tape.op(ops.sub, place, cell), step: tape.param(last === 0 ? 0 : axis ? this.#width : 1) };
    });
    const corner = tape.op(ops.add, tape.op(ops.mul, down.cell, down.step), across.cell);
    const along = (first: Reg): Reg =>
      tape.op(ops.mix, tape.field(table, first), tape.field(table, tape.op(ops.add, first, across.step)), across.part);
    return tape.op(ops.mix, along(corner), along(tape.op(ops.add, corner, down.step)), down.part);
  }

  #tableOf(values: ArrayLike<number>): Table {
    const { length } = checkList(values, "A field's values");
    if (length !== this.#width * this.#height)
      fail(
        `A field of ${this.#width} × ${this.#height} needs ${this.#width * this.#height} values, but got ${length}. Give them row by row.`,
      );
    checkNumbers(values, 'A field needs finite numbers');
    return new Table(new Float32Array(values));
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Field';
  }
}

/**
 * A grid of numbers, row by row from the top. The values are copied.
 *
 * @example
 * const wind = field([0, 1, 1, 0], { width: 2, height: 2, bounds: [0, 0, 800, 450] });
 * const blown = rule`x += ${wind}(x, y) * dt`;
 */
export function field(values: ArrayLike<number>, options: FieldOptions): Field {
  return new Field(values, options);
}
