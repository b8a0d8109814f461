import { Anim } from '../anim/anim.js';
import type { Clock } from '../base/clock.js';
import { revision } from '../base/revision.js';
import { remainsOf } from '../compiler/link/linker.js';
import { type Assigned, Source } from '../compiler/tape/binding.js';
import type { Lowering } from '../compiler/tape/lowering.js';
import { ops } from '../compiler/tape/operators.js';
import type { Reg } from '../compiler/tape/shape.js';
import type { Properties } from './properties.js';

/** Follows one property of an object that has a single value for it. */
export class PropertySource extends Source {
  /** What it keeps once its owner is removed. */
  #last: Assigned | undefined;

  constructor(
    readonly owner: Properties,
    readonly property: number,
  ) {
    super();
  }

  get label(): string {
    return this.owner.labelOf(this.property);
  }

  get clock(): Clock {
    return this.owner.clock;
  }

  assigned(): Assigned {
    return this.#last ?? this.owner.assigned(this.property);
  }

  freeze(value: Assigned): void {
    this.#last ??= value;
    this.changed();
  }
}

/** Lets whatever follows these keep their present values. */
export function freezeSources(sources: readonly (PropertySource | undefined)[]): void {
  const followed = sources.filter((source) => source !== undefined);
  const values = followed.map(
    ({ owner, property }) => remainsOf(owner.assigned(property), owner.clock) ?? owner.read(property),
  );
  followed.forEach((source, at) => source.freeze(values[at]));
  revision.count++;
}

export class Follower extends Anim {
  constructor(readonly source: Source) {
    super();
  }

  emit(lowering: Lowering): Reg {
    return lowering.tape.input(ops.source, this.source);
  }
}
