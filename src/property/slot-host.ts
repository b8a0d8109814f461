import type { Clock } from '../base/clock.js';
import type { Assigned } from '../tape/binding.js';
import { Host } from './host.js';
import type { Schema } from './schema.js';

/** A host that is not drawn: a user's class, a proxy, the camera. */
export class SlotHost extends Host {
  readonly #assignments: Assigned[];

  constructor(
    readonly schema: Schema,
    readonly clock: Clock,
  ) {
    super();
    this.#assignments = [...schema.defaults];
  }

  assigned(property: number): Assigned {
    return this.#assignments[property];
  }

  protected store(properties: readonly number[], assignments: readonly Assigned[]): void {
    for (let at = 0; at < properties.length; at++) this.#assignments[properties[at]] = assignments[at];
  }
}
