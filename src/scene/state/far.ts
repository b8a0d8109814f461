// Decides when a scene needs more than 32 bits for its positions. From then on it keeps them, at some cost in time and memory.
//
// A float is off by a part in 2^24 of the largest number that went into it. For a sprite in view, that number is the camera's
// position, a parent's, or one that cancels within its own anim. So those three are measured, in pixels. Anims and parents are
// measured when they change, and after that a few in each frame, in turn.

import { hiddenMagnitude, isPlainSource, mayCancel } from '../../compiler/cpu/cancellation.js';
import { inPass } from '../../compiler/cpu/pass.js';
import type { Operands } from '../../compiler/tape/binding.js';
import { Trait, UNTIMED } from '../../compiler/tape/shape.js';
import { type BatchPlan, traitsAt } from '../store/batch.js';
import { ChannelGroup, Stage, TARGET_MASK } from '../store/channels.js';
import { TreeNode } from '../store/hierarchy.js';
import { POSE_PROPERTIES, Property, PROPERTY_MASK } from '../store/record.js';
import { SceneData } from '../store/scene-data.js';
import type { SpriteState } from './sprite-state.js';
import { transformOf } from './to-world.js';
import type { Program } from '../../compiler/tape/shape.js';
import type { Pair } from '../store/materials.js';

/** Up to here, a rounding is at most 1/64 of a pixel. */
const FARTHEST_PIXELS = 2 ** 18;
const MEASURED_IN_TURN = 4;
/** An anim that follows nothing changes only with the clock, and takes its turn once in so many rounds. */
const SLOW_ROUNDS = 32;

/** Reading these would call a user's function, or have the CPU run a simulation. */
const isCostly = (state: SpriteState): boolean =>
  Array.from({ length: POSE_PROPERTIES }, (_, property) => state.assigned(property)).some(
    (assigned) =>
      typeof assigned !== 'number' &&
      (assigned.program.traits & (Trait.call | Trait.computed) ||
        assigned.program.followed.some((at) => !isPlainSource(assigned.inputs[at]))),
  ) ||
  (state.node?.parent !== undefined && isCostly(state.node.parent.owner as SpriteState));

class Gauge {
  /** By axis: the largest that has been found, in the world's units and in a child's. */
  readonly #ofParents = [0, 0];
  readonly #ofAnims = [0, 0];
  readonly #scales = [1, 1];
  #batchCursor = -1;
  #rounds = 0;
  readonly #plans = new WeakSet<BatchPlan>();
  readonly #groupCursors = new WeakMap<ChannelGroup, number>();
  #turns: Iterator<unknown> = [].values();

  constructor(readonly data: SceneData) {}

  /** Call it within a pass. */
  magnitudes(): number[] {
    this.data.settle();
    this.#measureChanged();
    this.#measureInTurn();
    return [0, 1].map((axis) => Math.max(this.#ofParents[axis], this.#ofAnims[axis] * this.#scales[axis]));
  }

  /** New plans, new parents, and the newest channel of each group that has changed. */
  #measureChanged(): void {
    const { batches, channels, hierarchy } = this.data;
    if (this.#batchCursor !== batches.journal.end) {
      for (const id of batches.journal.since(this.#batchCursor) ?? batches.byId.keys()) {
        const plan = batches.byId[id]?.plan();
        if (plan && !this.#plans.has(plan)) this.#measurePlan(plan);
      }
    }
    this.#batchCursor = batches.journal.end;
    for (const group of channels.inOrder()) {
      if (this.#groupCursors.get(group) === group.journal.end) continue;
      this.#groupCursors.set(group, group.journal.end);
      this.#measureChannel(group, group.count - 1);
    }
    for (const node of hierarchy.newParents) this.#measureParent(node);
    hierarchy.newParents.clear();
  }

  /** Takes the next few of a round through the whole scene. A small scene gets one new round a call, and no more. */
  #measureInTurn(): void {
    let hasBegunRound = false;
    for (let nth = 0; nth <= MEASURED_IN_TURN; nth++) {
      if (!this.#turns.next().done) continue;
      if (hasBegunRound) return;
      hasBegunRound = true;
      const isSlowRound = ++this.#rounds % SLOW_ROUNDS === 0;
      this.#turns = this.#measureAll(isSlowRound ? Trait.live | Trait.time : Trait.live);
    }
  }

  /** Of the anims, only those with one of these traits. */
  *#measureAll(traits: number): Generator<void> {
    const { batches, channels, hierarchy } = this.data;
    for (const node of hierarchy.parents) yield this.#measureParent(node);
    for (const batch of batches) {
      // Every emitter follows its own count of births, which is no reason to measure it more often.
      const plan = batch.ring && !(traits & Trait.time) ? undefined : batch.plan();
      const isDue = plan && (traitsAt(plan, Property.x) | traitsAt(plan, Property.y)) & traits;
      yield isDue ? this.#measurePlan(plan) : undefined;
    }
    for (const group of channels.inOrder())
      yield group.programs[0].traits & traits ? this.#measureChannel(group, this.#rounds % group.count) : undefined;
  }

  #measurePlan(plan: BatchPlan): void {
    const { tape, roots } = plan;
    this.#plans.add(plan);
    for (const axis of [Property.x, Property.y]) this.#measure(axis, tape.shape.program(roots[axis], UNTIMED), tape);
  }

  #measureChannel(group: ChannelGroup, position: number): void {
    if (group.stage < Stage.sprite || !(position >= 0 && position < group.count)) return;
    const first = group.destinations[position] & TARGET_MASK;
    group.programs.forEach((program, member) => {
      const axis = (first & PROPERTY_MASK) + member;
      if (axis <= Property.y) this.#measure(axis, program, group.bindingAt(position, first + member));
    });
  }

  #measure(axis: number, program: Program, operands: Operands): void {
    if (!mayCancel(program)) return;
    this.#ofAnims[axis] = Math.max(this.#ofAnims[axis], hiddenMagnitude(program, operands, this.data.clock.time) || 0);
  }

  #measureParent({ owner }: TreeNode): void {
    if (owner.removed || isCostly(owner as SpriteState)) return;
    const { x, y, scaleX, scaleY, onScreen } = transformOf(owner as SpriteState);
    for (const axis of onScreen ? [] : [0, 1]) {
      this.#ofParents[axis] = Math.max(this.#ofParents[axis], Math.abs([x, y][axis]));
      this.#scales[axis] = Math.max(this.#scales[axis], Math.abs([scaleX, scaleY][axis]));
    }
  }
}

const gauges = new WeakMap<SceneData, Gauge>();

/** True if 32 bits are too few to look at this point of the scene, with so many pixels to a unit along each axis. */
export function isTooFar(data: SceneData, point: Pair, pixels: Pair): boolean {
  if (data.isFar) return true;
  if (!gauges.has(data)) gauges.set(data, new Gauge(data));
  const magnitudes = inPass(() => gauges.get(data)!.magnitudes());
  return magnitudes.some(
    (magnitude, axis) => Math.max(magnitude, Math.abs(point[axis])) * pixels[axis] > FARTHEST_PIXELS,
  );
}

export function noteView(data: SceneData, point: Pair, pixels: Pair): void {
  if (data.isFar || !isTooFar(data, point, pixels)) return;
  data.isFar = true;
  data.tables.keepLows();
}
