import type { Anim, Value } from '../anim/anim.js';
import type { Fits } from '../anim/slot-types.js';
import { fail } from '../base/error.js';
import { refuseWrites } from '../base/read-only.js';
import type { Unsized } from '../base/unsized.js';
import { classWithFields, followField } from '../property/fields.js';
import { live, STATE } from '../property/properties.js';
import type { Parent, SpriteProps } from './drawable.js';
import { PLAIN_NAMES } from './state/appearance.js';
import { assignProps } from './state/props.js';
import type { SingleState } from './state/single-state.js';
import { assignPlain, CONTAINER_SCHEMA, finished, SCREEN_SCHEMA, SPRITE_SCHEMA } from './state/sprite-state.js';
import { toWorld } from './state/to-world.js';
import { parentOf } from './store/hierarchy.js';

/** The properties of a container that take anims. */
export type ContainerName = 'x' | 'y' | 'rot' | 'scaleX' | 'scaleY' | 'alpha' | 'z';

/** Values for any of a container's properties. */
export type ContainerProps = Pick<SpriteProps, ContainerName | 'xy' | 'scale' | 'visible' | 'parent' | 'life'>;

/** The animated properties of a container, which pass to its children. */
export interface ContainerProperties {
  /** Where its origin lies across its parent's frame. */
  get x(): number;
  set x(value: Value);
  /** Likewise, down. */
  get y(): number;
  set y(value: Value);
  /** In degrees. It adds to its children's. */
  get rot(): number;
  set rot(value: Value);
  /** Multiplies its children's widths and their places across. */
  get scaleX(): number;
  set scaleX(value: Value);
  /** Likewise, down. */
  get scaleY(): number;
  set scaleY(value: Value);
  /** Multiplies its children's. */
  get alpha(): number;
  set alpha(value: Value);
  /** Adds to its children's. */
  get z(): number;
  set z(value: Value);
  /** `x` and `y`. */
  get xy(): [number, number];
  set xy(value: readonly [Value, Value] | Unsized<Value>);
  /** `scaleX` and `scaleY`. One value sets both. */
  get scale(): [number, number];
  set scale(value: Value | readonly [Value, Value] | Unsized<Value>);
}

const WithProperties: abstract new () => ContainerProperties = classWithFields(CONTAINER_SCHEMA);

/**
 * A frame for children to lie in, from `scene.container`. It is not drawn.
 *
 * @example
 * const ship = scene.container({ xy: [400, 300], rot: lerp(0, 360, { dt: 4000 }) });
 * scene.sprite({ parent: ship, x: 30 });
 */
export class Container extends WithProperties {
  /** @internal */
  readonly [STATE]: SingleState;

  /** @internal */
  constructor(state: SingleState) {
    super();
    this[STATE] = state;
    state.handle = this;
  }

  /** Whether its children are drawn. */
  get visible(): boolean {
    return live(this[STATE]).appearance.visible;
  }
  set visible(visible: boolean) {
    assignPlain(this[STATE], 'visible', visible);
  }

  /** What it lies in, or `null`. */
  get parent(): Parent | null {
    return (parentOf(live(this[STATE]))?.handle as Parent | undefined) ?? null;
  }
  set parent(parent: Parent | null) {
    this.set({ parent: parent ?? null });
  }

  /** It is removed at the first update this long after it was made. Default `Infinity`. */
  get life(): number {
    return live(this[STATE]).data.lifetimes.lifeOf(this[STATE]);
  }
  set life(life: number) {
    this.set({ life: life ?? Infinity });
  }

  /** True once it has been removed. */
  get removed(): boolean {
    return this[STATE].removed;
  }

  /** Assigns several properties as one step: if one is refused, none changes. */
  set(props: ContainerProps): void {
    assignProps(this[STATE], props);
  }

  /** An anim that follows this property, whatever is assigned to it later. */
  attrgetter<Place>(name: ContainerName): Fits<Anim, Place>;
  attrgetter<Place>(name: 'xy' | 'scale'): Fits<[Anim, Anim], Place>;
  attrgetter(name: string): unknown {
    return followField(this[STATE], name);
  }

  /** As for a sprite. */
  finished(name?: ContainerName | 'xy' | 'scale'): Promise<boolean> {
    return finished(this[STATE], name);
  }

  /** A point of its own frame, in the world. */
  toWorld(x: number, y: number): [number, number] {
    return toWorld(this[STATE], x, y);
  }

  /** Takes it and its children out of the scene. */
  remove(): void {
    if (this[STATE].schema === SCREEN_SCHEMA)
      fail("scene.screen can't be removed. Remove its children, or set visible to false.");
    if (!this.removed) this[STATE].remove();
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Container';
  }
}

refuseWrites(Container, 'A container is not drawn: assign to its children, or call remove()', [
  ...SPRITE_SCHEMA.fields.keys(),
  ...PLAIN_NAMES,
]);
