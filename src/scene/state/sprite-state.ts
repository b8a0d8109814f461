import { valueOf } from '../../compiler/cpu/scalar.js';
import { type Assigned, variesBySprite } from '../../compiler/tape/binding.js';
import { fieldOf } from '../../property/fields.js';
import { type Followable, live, type Properties } from '../../property/properties.js';
import { type Schema, schemaOf } from '../../property/schema.js';
import { Feature } from '../store/features.js';
import type { NodeOwner } from '../store/hierarchy.js';
import { frameOf, sizeOf } from '../store/materials.js';
import { ANIMATED, DEFAULTS, folded, outputOf, Property } from '../store/record.js';
import type { SceneData } from '../store/scene-data.js';
import { type Appearance, parsePlain, type PlainName } from './appearance.js';

const SWIZZLES = {
  xy: ['x', 'y'],
  uv: ['u', 'v'],
  scale: ['scaleX', 'scaleY'],
  rgb: ['red', 'green', 'blue'],
  rgba: ['red', 'green', 'blue', 'alpha'],
};

export const SPRITE_SCHEMA: Schema = schemaOf('sprite', DEFAULTS, SWIZZLES, 'scale');

const CONTAINER_FIELDS = ['x', 'y', 'rot', 'scaleX', 'scaleY', 'alpha', 'z', 'xy', 'scale'];

export const CONTAINER_SCHEMA: Schema = {
  ...SPRITE_SCHEMA,
  kind: 'container',
  fields: new Map(CONTAINER_FIELDS.map((name) => [name, SPRITE_SCHEMA.fields.get(name)!])),
};
export const SCREEN_SCHEMA: Schema = { ...CONTAINER_SCHEMA, kind: 'screen' };

export const ALL_PROPERTIES: readonly number[] = SPRITE_SCHEMA.names.map((_, at) => at);

export type Columns = Float32Array<ArrayBuffer>[];

/** What lies behind anything in a scene: a sprite, a container, a batch, one sprite of a batch, or an emitter. */
export interface SpriteState extends Properties, NodeOwner {
  readonly data: SceneData;
  /** The names that `set` takes besides those of its schema. */
  readonly keys: readonly string[];
  /** When it was made, if it can be given a life of its own. */
  readonly born?: number;
  /** For a batch, the sprites that users see. One of a dataset's rows has slots to spare. */
  readonly reach?: number;
  readonly appearance: Appearance;
  restyle(changes: Partial<Appearance>): void;
}

/** That of a sprite or a batch, whose anims run on the scene's clock and so can be waited for. */
export interface AnimatedState extends SpriteState, Followable {
  evaluate(columns: Columns): void;
  /** With `passOverFollowers`, anims that only follow something count only if there is no other. */
  wait(properties: readonly number[], passOverFollowers: boolean): Promise<boolean>;
}

export function readPlain(state: SpriteState, name: PlainName): unknown {
  const { appearance } = live(state);
  if (name !== 'size' && name !== 'anchor') return appearance[name];
  const assigned = state.assigned(Property.frame);
  const frame = frameOf(appearance.texture, variesBySprite(assigned) ? 0 : valueOf(assigned, state.clock.time));
  return [...(appearance[name] ?? (name === 'size' ? sizeOf(frame) : frame.pivot))];
}

export function assignPlain(state: SpriteState, name: PlainName, value: unknown): void {
  live(state).restyle({ [name]: parsePlain(name, value) });
}

/** The values of one sprite, as its record has them. */
export function evaluateOne(state: SpriteState, columns: Columns): void {
  columns.forEach(
    (column, property) => (column[0] = folded(outputOf(property, state.assigned(property)), state.read(property))),
  );
}

/** The features that its animated properties ask for. */
export function featuresInUse(state: Pick<SpriteState, 'assigned'>): number {
  const scrolls = state.assigned(Property.u) !== 0 || state.assigned(Property.v) !== 0;
  return (scrolls ? Feature.scroll : 0) | (state.assigned(Property.flash) !== 0 ? Feature.flash : 0);
}

export function emptyColumns(count: number): Columns {
  return Array.from({ length: ANIMATED }, () => new Float32Array(count));
}

/** A z as the draw order has it: NaN unless it is a plain number. */
export function plainZ(assigned: Assigned): number {
  return typeof assigned === 'number' ? assigned : NaN;
}

export function finished(state: AnimatedState, name: unknown): Promise<boolean> {
  return live(state).wait(
    name === undefined ? ALL_PROPERTIES : fieldOf(state.schema, name).properties,
    name === undefined,
  );
}
