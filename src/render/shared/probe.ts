import { finite, knownKeys, nonNegative } from '../../base/check.js';
import { fail, show } from '../../base/error.js';
import { limits } from '../../base/limits.js';
import { STATE } from '../../property/properties.js';
import { Container } from '../../scene/container.js';
import { Scene } from '../../scene/scene.js';
import { Animated, Batch, Sprite } from '../../scene/sprite.js';
import type { SpriteState } from '../../scene/state/sprite-state.js';
import { TreeNode } from '../../scene/store/hierarchy.js';
import { childrenOf } from '../../scene/store/links.js';
import { SceneData } from '../../scene/store/scene-data.js';

/** The options of `renderer.pick`. */
export interface PickOptions {
  /** In CSS pixels. A miss gives the nearest sprite within it. Default 0. */
  radius?: number;
  /** Sprites fainter than this, with their parents' alpha, don't count. Default 0. */
  minAlpha?: number;
  /** Only these batches and sprites count, and what lies in these containers. Default: all. */
  among?: Batch | Sprite | Container | readonly (Batch | Sprite | Container)[];
}

/** @internal */
export interface Probe {
  readonly point: readonly [x: number, y: number];
  readonly radius: number;
  readonly minAlpha: number;
  readonly among: readonly SpriteState[] | undefined;
}

/** @internal The slot is -1 if nothing was found, and the distance -1 where the sprite covers the point. */
export interface Found {
  readonly slot: number;
  readonly distance: number;
}

/** @internal As a byte, as in a record. */
export const leastAlphaOf = ({ minAlpha }: Probe): number => Math.max(Math.round(255 * minAlpha), Math.ceil(minAlpha));

function statesAmong(among: unknown, scenes: readonly Scene[]): SpriteState[] {
  return (Array.isArray(among) ? among : [among]).map((item: unknown) => {
    if (!(item instanceof Animated || item instanceof Container))
      fail(`among takes batches, sprites and containers, not ${show(item)}.`);
    const state: SpriteState = item[STATE];
    if (!scenes.some(({ data }) => data === state.data))
      fail(`A ${state.schema.kind} in among belongs to another scene. Give pick the scene that made it.`);
    return state;
  });
}

/** @internal The slots of a scene that count, as rising bounds: from the first up to the second, from the third, and so on. */
export function slotsAmong({ among }: Probe, data: SceneData): Uint32Array<ArrayBuffer> {
  if (!among) return Uint32Array.of(0, limits.sprites);
  const ranges: [first: number, end: number][] = [];
  const addChildren = ({ children }: TreeNode): void => {
    for (const child of children ?? []) {
      for (const link of child.links) ranges.push(childrenOf(link));
      addChildren(child);
    }
  };
  for (const state of among) {
    if (state.removed || state.data !== data) continue;
    if (!(state.handle instanceof Container)) ranges.push([state.slot, state.slot + (state.count ?? 1)]);
    else if (state.node) addChildren(state.node);
  }
  const bounds = [0, 0];
  for (const [first, end] of ranges.sort((a, b) => a[0] - b[0]))
    if (first > bounds.at(-1)!) bounds.push(first, end);
    else bounds.push(Math.max(end, bounds.pop()!));
  return Uint32Array.from(bounds);
}

/** @internal */
export function probeOf(x: number, y: number, options: PickOptions, scenes: readonly Scene[]): Probe {
  knownKeys(options, ['radius', 'minAlpha', 'among'], 'pick');
  const minAlpha = nonNegative(options.minAlpha ?? 0, 'minAlpha');
  if (minAlpha > 1) fail(`minAlpha must be from 0 to 1, not ${minAlpha}.`);
  const radius = Math.min(nonNegative(options.radius ?? 0, "pick's radius"), 1e30);
  return {
    point: [finite(x, "pick's x"), finite(y, "pick's y")],
    radius,
    minAlpha,
    among: options.among === undefined ? undefined : statesAmong(options.among, scenes),
  };
}
