// What the compute pass writes for each sprite and the draw reads. The shaders' constants are derived from this file.
import { fold } from '../../compiler/math/ops.js';
import type { Assigned } from '../../compiler/tape/binding.js';
import { Trait } from '../../compiler/tape/shape.js';

/** The animated properties with their defaults. */
export const DEFAULTS = {
  x: 0,
  y: 0,
  rot: 0,
  scaleX: 1,
  scaleY: 1,
  u: 0,
  v: 0,
  frame: 0,
  red: 1,
  green: 1,
  blue: 1,
  alpha: 1,
  z: 0,
  flash: 0,
};

const positionsOf = <Name extends string>(names: readonly Name[]): Record<Name, number> =>
  Object.fromEntries(names.map((name, at) => [name, at])) as Record<Name, number>;

/** The animated properties, and the sprite's material. */
const NAMES = [...(Object.keys(DEFAULTS) as (keyof typeof DEFAULTS)[]), 'material'] as const;

export const Property = positionsOf(NAMES);
export const STORED = NAMES.length;
export const ANIMATED = STORED - 1;

/** On the CPU a record is a 32-bit float for each property, but for the four colours, which share a word. */
export const Word = positionsOf([...NAMES.slice(0, Property.red), 'colour', ...NAMES.slice(Property.alpha + 1)]);
export const RECORD_WORDS = STORED - 3;

/** The first so many properties say where a sprite is and how it lies. Far from the origin, they keep more than 32 bits. */
export const POSE_PROPERTIES = 5;

export const DEFAULT_VALUES: readonly number[] = Object.values(DEFAULTS);

/** The bit that says a property is in use. Either scale, when given alone, may make the two differ, and so uses both. */
export const useOf = (property: number): number =>
  property === Property.scaleX || property === Property.scaleY ? 3 << Property.scaleX : 1 << property;

export function isColour(property: number): boolean {
  return property >= Property.red && property <= Property.alpha;
}

export function wordOf(property: number): number {
  return isColour(property) ? Word.colour : property > Property.alpha ? property - 3 : property;
}

/** A target names one property of the sprite in one slot. */
export const TARGET_BITS = 4;
export const PROPERTY_MASK = 2 ** TARGET_BITS - 1;

export function targetOf(slot: number, property: number): number {
  return (slot << TARGET_BITS) | property;
}

export const Output = { plain: 0, angle: 1, offset: 2, colour: 3, source: 4 } as const;
export type Output = (typeof Output)[keyof typeof Output];

/** An angle or offset that grows without end loses whole periods past a limit, so that 32 bits keep its fraction. */
export const FOLDS: Partial<Record<Output, readonly [period: number, limit: number]>> = {
  [Output.angle]: [360, 65_536],
  [Output.offset]: [1, 2048],
};

export function outputOf(property: number, assigned: Assigned): Output {
  if (isColour(property)) return Output.colour;
  const traits = typeof assigned === 'number' ? 0 : assigned.program.traits;
  if (!(traits & Trait.large && traits & (Trait.time | Trait.live | Trait.batch))) return Output.plain;
  return property === Property.rot
    ? Output.angle
    : property === Property.u || property === Property.v
      ? Output.offset
      : Output.plain;
}

export function folded(output: Output, value: number): number {
  const rule = FOLDS[output];
  return rule ? fold(value, rule[0], rule[1]) : value;
}

/** As WGSL's `pack4x8unorm` has it. */
export function colourByte(channel: number): number {
  return channel >= 1 ? 255 : channel > 0 ? (channel * 255 + 0.5) | 0 : 0;
}
