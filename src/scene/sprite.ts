import type { Anim } from '../anim/anim.js';
import type { Fits } from '../anim/slot-types.js';
import { HOST } from '../property/host.js';
import { isA, whole } from '../base/check.js';
import { fail, show } from '../base/error.js';
import { inPass } from '../cpu/pass.js';
import type { BatchHost } from './state/batch-host.js';
import { type AnimatedName, byName, Drawable, type SpriteValues, type SwizzleAnims } from './drawable.js';
import { MemberHost } from './state/member-host.js';
import { defineNumberWrites } from './number-writes.js';
import { type Columns, emptyColumns, type SpriteHost } from './state/sprite-host.js';

/** What a sprite and a batch can both do. */
export abstract class Animated extends Drawable {
  /** An anim that follows this property, whatever is assigned to it later. A batch's links batches of one size sprite by sprite. */
  attrgetter<Place>(name: AnimatedName): Fits<Anim, Place>;
  attrgetter<Name extends keyof SwizzleAnims, Place>(name: Name): Fits<SwizzleAnims[Name], Place>;
  attrgetter(name: string): unknown {
    return this[HOST].attrgetter(name);
  }

  /** Every animated property's value now, from the CPU evaluator. Pass an earlier result as `into` to refill its arrays. */
  evaluate(into?: SpriteValues): SpriteValues {
    const host = this[HOST];
    host.checkLive();
    const count = host.count ?? 1;
    const columns =
      into === undefined
        ? emptyColumns(count)
        : (host.schema.names.map((name) => into?.[name as AnimatedName]) as Columns);
    if (!columns.every((column) => isA(column, Float32Array) && column.length === count)) {
      fail(
        `evaluate can refill only an earlier result for ${count} sprites, not ${show(into)}. Leave the argument out.`,
      );
    }
    inPass(() => host.evaluate(columns));
    return into ?? byName(columns);
  }

  /**
   * Resolves to `true` when this property's anim has ended, or all of them if no name is given,
   * and to `false` if one of those is replaced or removed first. `scene.update` settles it.
   * With no name, what only follows something is passed over if there is any other anim.
   */
  finished(name?: AnimatedName | keyof SwizzleAnims): Promise<boolean> {
    return this[HOST].finished(name);
  }
}

/** One sprite, from `scene.sprite` or `batch.at`. Reading a property gives its number now, with no trip to the GPU. */
export class Sprite extends Animated {
  /** @internal */
  readonly [HOST]: SpriteHost;

  /** @internal */
  constructor(host: SpriteHost) {
    super();
    this[HOST] = host;
  }

  /** The batch that it belongs to, if any. */
  get batch(): Batch | undefined {
    const host = this[HOST];
    return host instanceof MemberHost ? (host.batch.handle as Batch) : undefined;
  }

  /** Its position in that batch. */
  get index(): number | undefined {
    const host = this[HOST];
    return host instanceof MemberHost ? host.index : undefined;
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Sprite';
  }
}

defineNumberWrites(Sprite.prototype);

/**
 * Many sprites, with no object for each, from `scene.spawn`. Assigning a property sets it for all of them.
 * Reading one gives the batch's own value, and throws if that is a per-sprite number.
 */
export class Batch extends Animated {
  /** @internal */
  readonly [HOST]: BatchHost;
  /** Held weakly: `at` gives the same object for as long as anyone could tell. */
  readonly #members = new Map<number, WeakRef<Sprite>>();
  #sweepAt = 1024;

  /** @internal */
  constructor(host: BatchHost) {
    super();
    this[HOST] = host;
    host.handle = this;
  }

  /** The number of sprites that it was spawned with. */
  get count(): number {
    return this[HOST].count;
  }

  /** One of its sprites, to read or to override. */
  at(index: number): Sprite {
    const host = this[HOST];
    host.checkLive();
    if (host.count === 0) fail(`This batch has no sprites, so there is none at ${index}. Check its count first.`);
    let sprite = this.#members.get(whole(index, "at's index", 0, host.count - 1))?.deref();
    if (sprite) return sprite;
    if (this.#members.size >= this.#sweepAt) {
      for (const [key, member] of this.#members) if (!member.deref()) this.#members.delete(key);
      this.#sweepAt = 1024 + 2 * this.#members.size;
    }
    sprite = new Sprite(new MemberHost(host, index));
    this.#members.set(index, new WeakRef(sprite));
    return sprite;
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Batch';
  }
}
