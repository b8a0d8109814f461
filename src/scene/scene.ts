import { isRecord, knownKeys, whole } from '../base/check.js';
import { type Clock, clockOrDefault } from '../base/clock.js';
import { fail, show } from '../base/error.js';
import { limits } from '../base/limits.js';
import { fixFields, refuseWrites } from '../base/read-only.js';
import { ClockedGroup } from '../tasks/clocked-group.js';
import type { Group } from '../tasks/group.js';
import { Camera } from './camera.js';
import { Container, type ContainerProps } from './container.js';
import type { SpriteProps } from './drawable.js';
import { Emitter, type EmitterProps } from './emitter.js';
import { Batch, Sprite } from './sprite.js';
import { BatchBody } from './state/batch-body.js';
import { BatchState } from './state/batch-state.js';
import { EmitterState } from './state/emitter-state.js';
import { SingleState } from './state/single-state.js';
import { CONTAINER_SCHEMA, SCREEN_SCHEMA, SPRITE_SCHEMA } from './state/sprite-state.js';
import { type Rows, ROWS, type RowSprites } from './store/rows.js';
import { SceneData } from './store/scene-data.js';

/** The options of a `Scene`. */
export interface SceneOptions {
  /** The clock that its anims and tasks run on. Default: the default clock. */
  clock?: Clock;
}

/**
 * Sprites, batches and emitters under one clock and one camera. It owns all their state, and works without a GPU.
 *
 * @example
 * const scene = new Scene();
 * scene.spawn(100_000, { x: random(0, 800), y: lerp(0, 600, { dt: random(1000, 3000), extend: 'repeat' }), size: 2 });
 */
export class Scene {
  /** The clock that its anims and tasks run on. */
  readonly clock: Clock;
  /** How its world maps to the canvas. */
  readonly camera: Camera;
  /** @internal */
  readonly data: SceneData;
  readonly #tasks: ClockedGroup;
  #screen: Container | undefined;
  #emittersUpdatedAt = NaN;
  #ringEdits = -1;

  constructor(options: SceneOptions = {}) {
    knownKeys(options, ['clock'], 'Scene');
    this.clock = clockOrDefault(options.clock);
    this.camera = new Camera(this.clock);
    this.data = new SceneData(this.clock, this.camera);
    this.#tasks = new ClockedGroup(this.clock);
    fixFields<Scene>(this, 'Change its properties, or make a new Scene', 'clock', 'camera');
    refuseWrites(Scene, 'Change what it holds');
  }

  /** Animations and tasks that run on the scene's clock. */
  get tasks(): Group {
    return this.#tasks;
  }

  /** A container whose children are in CSS pixels of the canvas, whatever the camera does. */
  get screen(): Container {
    this.data.usesScreen = this.data.materials.usesPixels = true;
    return (this.#screen ??= new Container(new SingleState(this.data, SCREEN_SCHEMA, {})));
  }

  /** Adds a container, to be the `parent` of others. */
  container(props: ContainerProps = {}): Container {
    return new Container(new SingleState(this.data, CONTAINER_SCHEMA, props));
  }

  /** Adds one sprite. */
  sprite(props: SpriteProps = {}): Sprite {
    const state = new SingleState(this.data, SPRITE_SCHEMA, props);
    return (state.handle = new Sprite(state));
  }

  /**
   * Adds `count` sprites as one batch. `each`, `random` and `index` give them numbers of their own.
   * Given a dataset, the batch has a sprite for each row, and grows with them.
   */
  spawn(count: number | Rows, props: SpriteProps = {}): Batch {
    const rows = (count as Partial<Rows> | null)?.[ROWS] as RowSprites | undefined;
    if (rows) return new Batch(rows.spawn(this.data, props) as BatchState);
    return new Batch(new BatchState(this.data, whole(count, "spawn's count", 0, limits.sprites), props));
  }

  /** Adds a source of particles. */
  emitter(props: EmitterProps): Emitter {
    if (!isRecord(props)) fail(`emitter takes an object with a capacity and a life, not ${show(props)}.`);
    return new Emitter(
      new EmitterState(this.data, whole(props.capacity, "An emitter's capacity", 1, limits.sprites), props),
    );
  }

  /** Brings `tasks`, the emitters, the `finished` promises and lifetimes up to the clock. Rendering calls it. */
  update(): void {
    try {
      this.#tasks.catchUp();
    } finally {
      for (const simulation of this.data.simulations) simulation.update();
      this.updateEmitters(true);
      this.data.waiters.update();
      this.data.lifetimes.update(this.clock.time);
    }
  }

  /** @internal */
  updateEmitters(resample = false): void {
    const { batches } = this.data;
    this.data.expireRows();
    if (this.#emittersUpdatedAt === this.clock.time && this.#ringEdits === batches.ringEdits && !resample) return;
    this.#emittersUpdatedAt = this.clock.time;
    for (const ring of batches.rings) ring.update(resample);
    this.#ringEdits = batches.ringEdits;
  }

  /** @internal */
  spriteCount(): number {
    const { singles, batches } = this.data;
    return singles.count - this.data.containers + batches.population;
  }

  /** @internal Gives a function that finds the sprite that is in a slot now, unless it has gone by the time of the call. */
  spriteFinder(): (slot: number) => Sprite | null {
    const { singles, batches, serial } = this.data;
    const places = ([...batches] as BatchBody[])
      .filter(({ ring }) => !ring)
      .map((body) => ({ body, first: body.slot, end: body.slot + body.count, isSame: body.rows?.watch() }));
    return (slot) => {
      const { body, first = 0, isSame } = places.find(({ first, end }) => slot >= first && slot < end) ?? {};
      if (!body) {
        const single = singles.at(slot);
        return single?.handle instanceof Sprite && single.serial < serial ? (single.handle as Sprite) : null;
      }
      if (body.removed || isSame?.(slot - first) === false) return null;
      const sprite = (body.owner.handle as Batch).at(slot - first);
      return sprite.removed ? null : sprite;
    };
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Scene';
  }
}
