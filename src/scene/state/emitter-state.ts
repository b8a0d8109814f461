import { type Operand, toOperand } from '../../anim/anim.js';
import { finite, isRecord, nonNegative, positive } from '../../base/check.js';
import type { Clock } from '../../base/clock.js';
import { fail } from '../../base/error.js';
import { valueOf } from '../../compiler/cpu/scalar.js';
import { type Assigned, variesBySprite } from '../../compiler/tape/binding.js';
import { bind } from '../../property/bind.js';
import { labelOf, type Schema } from '../../property/schema.js';
import { Births, longestLife } from '../particles/births.js';
import { Ending } from '../particles/ending.js';
import type { TreeNode } from '../store/hierarchy.js';
import { ANIMATED, Property } from '../store/record.js';
import type { SceneData } from '../store/scene-data.js';
import type { Appearance } from './appearance.js';
import { BatchBody } from './batch-body.js';
import { assignProps, SPRITE_KEYS } from './props.js';
import { plainZ, SPRITE_SCHEMA, type SpriteState } from './sprite-state.js';

/** `life` is bound as one more property, which only the emitter itself assigns. */
export const LIFE = ANIMATED;
const SCHEMA: Schema = { ...SPRITE_SCHEMA, kind: 'emitter', names: [...SPRITE_SCHEMA.names, 'life'] };
const OTHER_KEYS = [...SPRITE_KEYS, 'capacity', 'rate', 'origin', 'startt'];

const parseLife = (life: unknown): Operand =>
  typeof life === 'number' ? positive(life, "An emitter's life") : toOperand(life, "An emitter's life");

/** A batch whose sprites are born and die. Nothing can follow its properties. */
export class EmitterState implements SpriteState {
  readonly isDrawn = true;
  readonly schema = SCHEMA;
  readonly clock: Clock;
  readonly particles = 'aged';
  readonly births: Births;
  readonly keys = SPRITE_KEYS;
  readonly body: BatchBody;
  readonly handle = undefined;
  node: TreeNode | undefined;

  constructor(
    readonly data: SceneData,
    readonly count: number,
    props: Record<string, unknown>,
  ) {
    const life = parseLife(props.life);
    const rate = nonNegative(props.rate ?? 0, "An emitter's rate");
    const startt = finite(props.startt ?? data.clock.time, "An emitter's startt");
    this.clock = data.clock;
    const births = (this.births = new Births(data, count, startt, rate));
    this.body = new BatchBody(data, this, SCHEMA, count, births);
    births.life = this.#bindLife(life);
    try {
      births.history.startAt(props.origin === undefined ? [0, 0] : props.origin);
      this.body.enter(() => assignProps(this, props, OTHER_KEYS));
    } catch (error) {
      births.history.release();
      throw error;
    }
    births.update();
  }

  /** As `assignProps`, with the particles' life. */
  assign(props: unknown): void {
    const life = isRecord(props) && props.life !== undefined ? this.#bindLife(parseLife(props.life)) : undefined;
    assignProps(this, props);
    if (life === undefined) return;
    this.births.life = life;
    this.#recordBirthValues();
  }

  /** Throws for whatever `births` would refuse. */
  #bindLife(operand: Operand): Assigned {
    const [life] = bind(this, [LIFE], [operand]);
    this.data.admit([life]);
    longestLife(life, this.count);
    return life;
  }

  #recordBirthValues(): void {
    this.births.history.recordAll([this.births.life, ...this.body.properties.map((property) => property.assigned())]);
  }

  /** Resolves to `true` once no birth is to come and no particle is alive. */
  finished(): Promise<boolean> {
    const ending = new Ending(this.births);
    const { clock } = this;
    return this.data.waiters.waitUntil(this.body, () => (ending.hasCome() ? clock.time : Infinity));
  }

  get slot(): number {
    return this.body.slot;
  }

  get removed(): boolean {
    return this.body.removed;
  }

  get appearance(): Appearance {
    return this.body.styles.appearance;
  }

  labelOf(property: number): string {
    return labelOf(this.schema, property);
  }

  assigned(property: number): Assigned {
    return property === LIFE ? this.births.life : this.body.assigned(property);
  }

  read(property: number): number {
    if (variesBySprite(this.assigned(property))) {
      fail(
        `${this.labelOf(property)} differs from particle to particle, so it is no one number to read or to start from. Give the anim a start.`,
      );
    }
    return valueOf(this.assigned(property), this.clock.time);
  }

  snapshot(property: number): number {
    return this.read(property);
  }

  store(properties: readonly number[], assignments: readonly Assigned[]): void {
    this.data.admit(assignments);
    this.body.store(properties, assignments, false);
    this.#recordBirthValues();
  }

  plainZ(): number {
    return plainZ(this.assigned(Property.z));
  }

  reorder(): void {
    this.body.styles.reorder();
  }

  restyle(changes: Partial<Appearance>): void {
    this.body.restyle(changes);
  }

  isFollowed(): boolean {
    return false;
  }

  decides(): boolean {
    return false;
  }

  remove(): void {
    // Settling `finished` may bring the count up to date.
    this.data.waiters.interrupt(this.body);
    this.data.batches.population -= this.births.filled;
    this.births.history.release();
    this.body.remove();
  }
}
