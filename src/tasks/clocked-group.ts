import type { Clock } from '../base/clock.js';
import { Group } from './group.js';

/** A group whose members each get the time that a clock has run forward since their last update. */
export class ClockedGroup extends Group {
  readonly #clock: Clock;

  constructor(clock: Clock) {
    super();
    this.#clock = clock;
  }

  catchUp(): void {
    if (this.size === 0) return;
    const { time, paused, speed } = this.#clock;
    this.visit((membership) => {
      const dt = time - membership.time;
      membership.time = time;
      if (dt > 0 || (dt === 0 && !paused && speed > 0)) membership.member.update(dt);
    });
  }

  protected override now(): number {
    return this.#clock.time;
  }
}
