import type { Clock } from '../base/clock.js';
import type { Held } from '../tape/binding.js';
import { Host } from './host.js';
import type { Schema } from './schema.js';

/** A host that is not drawn: a user's class, a proxy, the camera. */
export class SlotHost extends Host {
  readonly #helds: Held[];

  constructor(
    readonly schema: Schema,
    readonly clock: Clock,
  ) {
    super();
    this.#helds = [...schema.defaults];
  }

  held(property: number): Held {
    return this.#helds[property];
  }

  protected store(properties: readonly number[], helds: readonly Held[]): void {
    for (let at = 0; at < properties.length; at++) this.#helds[properties[at]] = helds[at];
  }
}
