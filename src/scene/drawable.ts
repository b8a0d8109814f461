import type { Anim, Value } from '../anim/anim.js';
import type { Unsized } from '../base/unsized.js';
import { classWithFields } from '../property/fields.js';
import { live, STATE } from '../property/properties.js';
import type { Texture } from '../texture/texture.js';
import { PLAIN_NAMES } from './state/appearance.js';
import { assignProps } from './state/props.js';
import { assignPlain, type Columns, readPlain, SPRITE_SCHEMA, type SpriteState } from './state/sprite-state.js';
import type { Blend } from './store/blend.js';
import { parentOf } from './store/hierarchy.js';
import type { RotUnits, SizeUnits } from './store/materials.js';

/** The properties that take anims. */
export type AnimatedName =
  | 'x'
  | 'y'
  | 'rot'
  | 'scaleX'
  | 'scaleY'
  | 'red'
  | 'green'
  | 'blue'
  | 'alpha'
  | 'u'
  | 'v'
  | 'frame'
  | 'z'
  | 'flash';

/** The tuple of anims that `attrgetter` gives for each swizzle. */
export interface SwizzleAnims {
  /** `x` and `y`. */
  xy: [Anim, Anim];
  /** `u` and `v`. */
  uv: [Anim, Anim];
  /** `scaleX` and `scaleY`. */
  scale: [Anim, Anim];
  /** `red`, `green` and `blue`. */
  rgb: [Anim, Anim, Anim];
  /** `red`, `green`, `blue` and `alpha`. */
  rgba: [Anim, Anim, Anim, Anim];
}

/** Every animated property's value, one number a sprite. */
export type SpriteValues = Record<AnimatedName, Float32Array>;

/** parent.ts adds `parent` to this. The classes that can be parents extend those here, and so can't be imported. */
export interface Relatives {}

/** A container, a sprite or a batch. */
export type Parent = Relatives['parent'];

/** Values for any of the properties of a sprite, batch or emitter. */
export interface SpriteProps extends Partial<Record<AnimatedName, Value>> {
  /** `x` and `y`. */
  xy?: readonly [Value, Value] | Unsized<Value>;
  /** `u` and `v`. */
  uv?: readonly [Value, Value] | Unsized<Value>;
  /** `scaleX` and `scaleY`, or one value for both. */
  scale?: Value | readonly [Value, Value] | Unsized<Value>;
  /** `red`, `green` and `blue`, or a CSS colour. */
  rgb?: readonly [Value, Value, Value] | Unsized<Value> | string;
  /** `red`, `green`, `blue` and `alpha`, or a CSS colour. */
  rgba?: readonly [Value, Value, Value, Value] | Unsized<Value> | string;
  /** What it shows. Default: plain white. */
  texture?: Texture | null;
  /** Width and height before scaling, or one number for both. Default: the frame's, or 20 × 20 without a texture. */
  size?: number | readonly [number, number] | Unsized<number> | null;
  /** The point that lies at `xy`, as fractions of the size. Default: the frame's pivot, or the centre. */
  anchor?: number | readonly [number, number] | Unsized<number> | null;
  /** Higher is drawn later. Default 0. */
  z?: Value;
  /** `'pixels'` keeps its size and shape under any zoom or projection. Default `'world'`. */
  sizeUnits?: SizeUnits;
  /** With `'world'` it points along that direction of the world as it appears, under any projection. Default `'screen'`. */
  rotUnits?: RotUnits;
  /** Its x axis runs between two points, which parents and the camera move as they do any others. `line` sets it. Default `false`. */
  asLine?: boolean;
  /** Default `'normal'`. */
  blend?: Blend;
  /** Default `true`. */
  visible?: boolean;
  /** What it lies in. A batch may have a batch of its size, sprite by sprite. Default `null`. */
  parent?: Parent | null;
  /** For a sprite or a batch, a plain number: it is removed at the first update this long after it was made. */
  life?: Value;
}

/** The properties that sprites, batches and emitters share. The animated ones take anims and read as numbers. */
export interface SpriteProperties {
  /** Across, in CSS pixels from the left unless the camera says otherwise. */
  get x(): number;
  set x(value: Value);
  /** Down from the top. */
  get y(): number;
  set y(value: Value);
  /** In degrees, turning +x toward +y. */
  get rot(): number;
  set rot(value: Value);
  /** Multiplies the width; a negative number flips. */
  get scaleX(): number;
  set scaleX(value: Value);
  /** Multiplies the height; a negative number flips. */
  get scaleY(): number;
  set scaleY(value: Value);
  /** The tint's red, from 0 to 1. */
  get red(): number;
  set red(value: Value);
  /** The tint's green, from 0 to 1. */
  get green(): number;
  set green(value: Value);
  /** The tint's blue, from 0 to 1. */
  get blue(): number;
  set blue(value: Value);
  /** The opacity, from 0 to 1. */
  get alpha(): number;
  set alpha(value: Value);
  /** Scrolls the texture across, in widths of the frame, wrapping within it. */
  get u(): number;
  set u(value: Value);
  /** Scrolls the texture down, in heights of the frame, wrapping within it. */
  get v(): number;
  set v(value: Value);
  /** Which of the texture's frames is drawn: this rounded down and clamped. */
  get frame(): number;
  set frame(value: Value);
  /** From 0 to 1: how far its colour is mixed toward white. Its alpha stays. */
  get flash(): number;
  set flash(value: Value);
  /** `x` and `y`. */
  get xy(): [number, number];
  set xy(value: readonly [Value, Value] | Unsized<Value>);
  /** `u` and `v`. */
  get uv(): [number, number];
  set uv(value: readonly [Value, Value] | Unsized<Value>);
  /** `scaleX` and `scaleY`. One value sets both. */
  get scale(): [number, number];
  set scale(value: Value | readonly [Value, Value] | Unsized<Value>);
  /** `red`, `green` and `blue`. */
  get rgb(): [number, number, number];
  set rgb(value: readonly [Value, Value, Value] | Unsized<Value> | string);
  /** `red`, `green`, `blue` and `alpha`. */
  get rgba(): [number, number, number, number];
  set rgba(value: readonly [Value, Value, Value, Value] | Unsized<Value> | string);
  /** What it shows; plain white without one. */
  get texture(): Texture | undefined;
  set texture(value: Texture | null | undefined);
  /** Width and height before scaling. `null` goes back to the frame's own. */
  get size(): [number, number];
  set size(value: number | readonly [number, number] | Unsized<number> | null | undefined);
  /** The point that lies at `xy`, as fractions of the size. `null` goes back to the frame's pivot. */
  get anchor(): [number, number];
  set anchor(value: number | readonly [number, number] | Unsized<number> | null | undefined);
  /** Sprites are drawn by `z`, then in order of creation, then by index. */
  get z(): number;
  set z(value: Value);
  /** `'pixels'` keeps its size and shape under any zoom or projection. */
  sizeUnits: SizeUnits;
  /** With `'world'` it points along that direction of the world as it appears, under any projection. */
  rotUnits: RotUnits;
  /** Whether its x axis runs between two points, as `line` has it. `sizeUnits` is then that of its thickness alone. */
  asLine: boolean;
  /** How its colour meets what is behind it. */
  blend: Blend;
  /** Whether it is drawn and can be picked. */
  visible: boolean;
}

const WithProperties: abstract new () => SpriteProperties = classWithFields(SPRITE_SCHEMA);

/** Anything in a scene: a sprite, a batch or an emitter. */
export abstract class Drawable extends WithProperties {
  /** @internal */
  abstract readonly [STATE]: SpriteState;

  /** What it lies in, or `null`. */
  get parent(): Parent | null {
    return (parentOf(live(this[STATE]))?.handle as Parent | undefined) ?? null;
  }
  set parent(parent: Parent | null) {
    this.set({ parent: parent ?? null });
  }

  /** True once it has been removed. */
  get removed(): boolean {
    return this[STATE].removed;
  }

  /** Assigns several properties as one step: if one is refused, none changes. */
  set(props: SpriteProps): void {
    assignProps(this[STATE], props);
  }

  /** Takes it and its children out of the scene. Using it afterwards throws, but removing it again does nothing; what followed it keeps the last value. */
  remove(): void {
    if (!this.removed) this[STATE].remove();
  }
}

for (const name of PLAIN_NAMES) {
  Object.defineProperty(Drawable.prototype, name, {
    configurable: true,
    get(this: Drawable): unknown {
      return readPlain(this[STATE], name);
    },
    set(this: Drawable, value: unknown) {
      assignPlain(this[STATE], name, value);
    },
  });
}

/** @internal */
export function byName(columns: Columns): SpriteValues {
  return Object.fromEntries(SPRITE_SCHEMA.names.map((name, at) => [name, columns[at]])) as unknown as SpriteValues;
}
