import type { Operand } from '../../anim/anim.js';
import { Host } from '../../property/host.js';
import { type Schema, schemaOf } from '../../property/schema.js';
import { isRecord } from '../../base/check.js';
import type { Clock } from '../../base/clock.js';
import { fail, show } from '../../base/error.js';
import { valueOf } from '../../cpu/scalar.js';
import { defaultSize, frameOf } from '../../data/materials.js';
import { ANIMATED, DEFAULTS, folded, outputOf, Property } from '../../data/record.js';
import type { SceneData } from '../../data/scene-data.js';
import type { Assigned } from '../../tape/binding.js';
import { Trait } from '../../tape/shape.js';
import { type Appearance, parsePlain, PLAIN_NAMES, type PlainName, parsePlainProps } from './appearance.js';
import { type Waiter, type Waiters, withoutFollowers } from './waiters.js';

const SWIZZLES = {
  xy: ['x', 'y'],
  uv: ['u', 'v'],
  scale: ['scaleX', 'scaleY'],
  rgb: ['red', 'green', 'blue'],
  rgba: ['red', 'green', 'blue', 'alpha'],
};

export const SPRITE_SCHEMA: Schema = schemaOf('sprite', DEFAULTS, SWIZZLES, 'scale');

export const ALL_PROPERTIES: readonly number[] = SPRITE_SCHEMA.names.map((_, at) => at);

export type Columns = Float32Array<ArrayBuffer>[];

/** What the things in a scene need of it. */
export interface Home {
  readonly data: SceneData;
  readonly waiters: Waiters;
}

/** The host of anything that is drawn: a sprite, a batch, one sprite of a batch, or an emitter. */
export abstract class SpriteHost extends Host {
  protected waiting: Set<Waiter> | undefined = undefined;

  constructor(readonly home: Home) {
    super();
  }

  abstract get appearance(): Appearance;
  /** Its first slot. */
  abstract get slot(): number;
  protected abstract restyle(changes: Partial<Appearance>): void;
  abstract remove(): void;

  get schema(): Schema {
    return SPRITE_SCHEMA;
  }

  get clock(): Clock {
    return this.home.data.clock;
  }

  protected override admit(assignments: readonly Assigned[]): void {
    this.home.data.tidy();
    this.home.data.tables.admit(assignments);
  }

  /** True for a single sprite if these properties, a bit for each, hold numbers that a plain store may replace. */
  holdsPlainNumbers(_properties: number): boolean {
    return false;
  }

  /** Returns false, having done nothing, where the general path is needed. */
  tryWriteZ(_z: unknown): boolean {
    return false;
  }

  readPlain(name: PlainName): unknown {
    this.checkLive();
    const { appearance } = this;
    if (name !== 'size' && name !== 'anchor') return appearance[name];
    const assigned = this.assigned(Property.frame);
    const frame =
      typeof assigned !== 'number' && assigned.program.traits & Trait.sprite ? 0 : valueOf(assigned, this.clock.time);
    return [
      ...(appearance[name] ??
        (name === 'size' ? defaultSize(appearance.texture, frame) : frameOf(appearance.texture, frame).pivot)),
    ];
  }

  assignPlain(name: PlainName, value: unknown): void {
    this.checkLive();
    this.restyle({ [name]: parsePlain(name, value) });
  }

  /** Assigns animated and plain properties as one step. */
  set(props: unknown, others: readonly string[] = PLAIN_NAMES): void {
    this.checkLive();
    if (!isRecord(props)) fail(`The properties of a ${this.schema.kind} must be an object, not ${show(props)}.`);
    const plain = parsePlainProps(props);
    this.assignFields(props, others);
    if (plain) this.restyle(plain);
  }

  evaluate(columns: Columns): void {
    for (const property of ALL_PROPERTIES)
      columns[property][0] = folded(outputOf(property, this.assigned(property)), this.read(property));
  }

  finished(name: unknown): Promise<boolean> {
    this.checkLive();
    const properties = name === undefined ? ALL_PROPERTIES : this.field(name).properties;
    const assignments = new Map(properties.map((property) => [property, this.assigned(property)]));
    return this.wait(name === undefined ? withoutFollowers(assignments) : assignments);
  }

  protected wait(assignments: ReadonlyMap<number, Assigned>): Promise<boolean> {
    return this.home.waiters.wait((this.waiting ??= new Set()), assignments, this.count ?? 1);
  }

  /** Tells those who wait on this property, or on any if none is given, that its anim is going away. */
  protected interrupt(property?: number, ended?: boolean): void {
    if (this.waiting) this.home.waiters.interrupt(this.waiting, () => true, property, ended);
  }

  override settle(property: number, value: Operand, ended: boolean): void {
    this.interrupt(property, ended);
    super.settle(property, value, ended);
  }

  /** True if either texture offset is other than 0. */
  protected get hasOffset(): boolean {
    return this.assigned(Property.u) !== 0 || this.assigned(Property.v) !== 0;
  }
}

export function isOffset(property: number): boolean {
  return property === Property.u || property === Property.v;
}

export function emptyColumns(count: number): Columns {
  return Array.from({ length: ANIMATED }, () => new Float32Array(count));
}
