import type { Births } from './births.js';

/** Tells when an emitter has no births to come and no particle alive, looking at each particle as seldom as it can. */
export class Ending {
  #version = -1;
  #notBefore = -Infinity;

  constructor(readonly births: Births) {}

  hasCome(): boolean {
    const { births } = this;
    const { time } = births.data.clock;
    births.update();
    if (time < births.endsAt || (this.#version === births.version && time < this.#notBefore)) return false;
    const { alive, longest } = births.census();
    this.#version = births.version;
    // A little early, since the sum is rounded.
    this.#notBefore = births.hasFixedLife ? time + 0.99 * longest : -Infinity;
    return alive === 0;
  }
}
