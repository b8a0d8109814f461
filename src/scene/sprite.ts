import type { Anim, Value } from '../anim/anim.js';
import type { Fits } from '../anim/slot-types.js';
import { isA, whole } from '../base/check.js';
import { fail, show } from '../base/error.js';
import { refuseWrites } from '../base/read-only.js';
import { inPass } from '../compiler/cpu/pass.js';
import { followField } from '../property/fields.js';
import { live, STATE } from '../property/properties.js';
import {
  type AnimatedName,
  byName,
  Drawable,
  type SpriteProps,
  type SpriteValues,
  type SwizzleAnims,
} from './drawable.js';
import { defineNumberWrites } from './number-writes.js';
import type { BatchState } from './state/batch-state.js';
import { MemberState } from './state/member-state.js';
import type { SingleState } from './state/single-state.js';
import { type AnimatedState, type Columns, emptyColumns, finished, SPRITE_SCHEMA } from './state/sprite-state.js';
import { toWorld } from './state/to-world.js';
import { Property } from './store/record.js';

/** What a sprite and a batch can both do. */
export abstract class Animated extends Drawable {
  /** @internal */
  abstract override readonly [STATE]: AnimatedState;

  /** It is removed at the first update this long after it was made. Default `Infinity`. A batch's sprite has the batch's. */
  get life(): number {
    const state = live(this[STATE]);
    return state.data.lifetimes.lifeOf(state.batch ?? state);
  }
  set life(life: number) {
    this.set({ life: life ?? Infinity });
  }

  /** An anim that follows this property, whatever is assigned to it later. A batch's links batches of one size sprite by sprite. */
  attrgetter<Place>(name: AnimatedName): Fits<Anim, Place>;
  attrgetter<Name extends keyof SwizzleAnims, Place>(name: Name): Fits<SwizzleAnims[Name], Place>;
  attrgetter(name: string): unknown {
    return followField(this[STATE], name);
  }

  /** Every animated property's value now, from the CPU evaluator. Pass an earlier result as `into` to refill its arrays. */
  evaluate(into?: SpriteValues): SpriteValues;
  /** `z` and `flash` may be left out. */
  evaluate<Into extends Omit<SpriteValues, 'z' | 'flash'>>(into: Into): Into;
  evaluate(into?: Partial<SpriteValues>): Partial<SpriteValues> {
    const state = live(this[STATE]);
    const count = state.reach ?? 1;
    const columns =
      into === undefined
        ? emptyColumns(count)
        : (SPRITE_SCHEMA.names.map((name) => into?.[name as AnimatedName]) as Columns);
    for (const optional of [Property.z, Property.flash])
      if (columns[optional] === undefined) Reflect.deleteProperty(columns, optional);
    if (!columns.every((column) => isA(column, Float32Array) && column.length === count)) {
      fail(
        `evaluate can refill only an earlier result for ${count} sprites, not ${show(into)}. Leave the argument out.`,
      );
    }
    inPass(() => state.evaluate(columns));
    return into ?? byName(columns);
  }

  /**
   * Resolves to `true` when this property's anim has ended, or all of them if no name is given,
   * and to `false` if one of those is replaced or removed first. `scene.update` settles it.
   * With no name, what only follows something is passed over if there is any other anim.
   */
  finished(name?: AnimatedName | keyof SwizzleAnims): Promise<boolean> {
    return finished(this[STATE], name);
  }
}

/** One sprite, from `scene.sprite` or `batch.at`. Reading a property gives its number now, with no trip to the GPU. */
export class Sprite extends Animated {
  /** @internal */
  readonly [STATE]: SingleState | MemberState;

  /** @internal */
  constructor(state: SingleState | MemberState) {
    super();
    this[STATE] = state;
  }

  /** The batch that it belongs to, if any. */
  get batch(): Batch | undefined {
    const state = this[STATE];
    return state instanceof MemberState ? (state.batch.handle as Batch) : undefined;
  }

  /** Its position in that batch. */
  get index(): number | undefined {
    const state = this[STATE];
    return state instanceof MemberState ? state.index : undefined;
  }

  /** A point of its own frame, in the world. */
  toWorld(x: number, y: number): [number, number] {
    return toWorld(this[STATE], x, y);
  }

  /** For a batch's sprite: ends its override of this property, or of all, so that it goes with its batch again. */
  reset(name?: Exclude<keyof SpriteProps, 'life'>): void {
    const state = live(this[STATE]);
    if (!(state instanceof MemberState))
      fail(
        'reset ends the overrides of a sprite from batch.at(i), but this one has no batch. Assign it the values that it should have.',
      );
    state.reset(name);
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
  readonly [STATE]: BatchState;
  /** Held weakly: `at` gives the same object for as long as anyone could tell. */
  readonly #members = new Map<number, WeakRef<Sprite>>();
  #sweepAt = 1024;

  /** @internal */
  constructor(state: BatchState) {
    super();
    this[STATE] = state;
    state.handle = this;
  }

  /** The number of sprites that it was spawned with. For a dataset's, those of every place that has had a row. */
  get count(): number {
    return this[STATE].reach;
  }

  /** An anim that follows this property, sprite by sprite. */
  override attrgetter<Place>(name: AnimatedName): Fits<Anim, Place>;
  override attrgetter<Name extends keyof SwizzleAnims, Place>(name: Name): Fits<SwizzleAnims[Name], Place>;
  /** With `which`, it follows the sprite at that index, rounded down and held at the ends, and the follower may be of any size. */
  override attrgetter<Place>(name: AnimatedName, which: Value | undefined): Fits<Anim, Place>;
  override attrgetter<Name extends keyof SwizzleAnims, Place>(
    name: Name,
    which: Value | undefined,
  ): Fits<SwizzleAnims[Name], Place>;
  override attrgetter(name: string, which?: Value): unknown {
    return which === undefined ? followField(this[STATE], name) : live(this[STATE]).followChosen(name, which);
  }

  /** One of its sprites, to read or to override. */
  at(index: number): Sprite {
    const state = live(this[STATE]);
    if (state.reach === 0) fail(`This batch has no sprites, so there is none at ${index}. Check its count first.`);
    let sprite = this.#members.get(whole(index, "at's index", 0, state.reach - 1))?.deref();
    if (sprite && !(sprite[STATE] as MemberState).isReplaced) return sprite;
    if (this.#members.size >= this.#sweepAt) {
      for (const [key, member] of this.#members) if (!member.deref()) this.#members.delete(key);
      this.#sweepAt = 1024 + 2 * this.#members.size;
    }
    sprite = new Sprite(state.memberAt(index));
    this.#members.set(index, new WeakRef(sprite));
    return sprite;
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Batch';
  }
}

for (const Class of [Drawable, Sprite, Batch]) refuseWrites(Class, 'Call remove(), or make another');
