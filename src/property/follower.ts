import type { Clock } from '../base/clock.js';
import { type Assigned, Source } from '../tape/binding.js';
import { ops } from '../tape/op-table.js';
import type { Reg } from '../tape/shape.js';
import { Anim } from '../anim/anim.js';
import type { Lowering } from '../tape/lowering.js';

export interface PropertyOwner {
  readonly clock: Clock;
  labelOf(property: number): string;
  assigned(property: number): Assigned;
}

/** Follows one property of a host that has a single value for it. */
export class PropertySource extends Source {
  /** The value that it keeps once its host is removed. */
  #last: number | undefined;

  constructor(
    readonly host: PropertyOwner,
    readonly property: number,
  ) {
    super();
  }

  get label(): string {
    return this.host.labelOf(this.property);
  }

  get clock(): Clock {
    return this.host.clock;
  }

  assigned(): Assigned {
    return this.#last ?? this.host.assigned(this.property);
  }

  freeze(value: number): void {
    this.#last ??= value;
    this.changed();
  }
}

export class Follower extends Anim {
  constructor(readonly source: Source) {
    super();
  }

  emit(lowering: Lowering): Reg {
    return lowering.tape.input(ops.source, this.source);
  }
}
