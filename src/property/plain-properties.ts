import type { Anim } from '../anim/anim.js';
import type { Clock } from '../base/clock.js';
import { valueOf } from '../compiler/cpu/scalar.js';
import type { Assigned, Followed } from '../compiler/tape/binding.js';
import { Follower, PropertySource } from './follower.js';
import type { Followable } from './properties.js';
import { labelOf, type Schema } from './schema.js';

/** The properties of something that is not drawn: a user's class, a proxy, the camera, an emitter's origin. */
export class PlainProperties implements Followable {
  readonly removed = false;
  readonly #assignments: Assigned[];
  readonly #sources: (PropertySource | undefined)[] = [];

  constructor(
    readonly schema: Schema,
    readonly clock: Clock,
    readonly count?: number,
  ) {
    this.#assignments = [...schema.defaults];
  }

  labelOf(property: number): string {
    return labelOf(this.schema, property);
  }

  assigned(property: number): Assigned {
    return this.#assignments[property];
  }

  read(property: number): number {
    return valueOf(this.#assignments[property], this.clock.time);
  }

  snapshot(property: number): number {
    return this.read(property);
  }

  store(properties: readonly number[], assignments: readonly Assigned[]): void {
    for (let at = 0; at < properties.length; at++) this.#assignments[properties[at]] = assignments[at];
    for (const property of properties) this.#sources[property]?.changed();
  }

  sourceOf(property: number): PropertySource {
    return (this.#sources[property] ??= new PropertySource(this, property));
  }

  follower(property: number): Anim {
    return new Follower(this.sourceOf(property));
  }

  isFollowed(property: number): boolean {
    return this.#sources[property] !== undefined;
  }

  decides(property: number, followed: Followed): boolean {
    return this.#sources[property] === followed;
  }

  /** Vue leaves an object with a tag of its own unproxied, as private members need. Every public class has one. */
  get [Symbol.toStringTag](): string {
    return 'Properties';
  }
}
