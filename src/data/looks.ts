// A look is a texture with a size, an anchor and a blend mode. Sprites that have the same share one entry, and store only its number.
import { RangeAllocator } from '../base/ranges.js';
import { TrackedArray } from '../base/tracked-array.js';
import { type Frame, plainFrame, type Texture } from '../texture/texture.js';
import { Need, needsOf, topLevelOf } from './needs.js';
import { packStruct } from './struct.js';

export type Pair = readonly [number, number];

/** The look of a sprite that is not drawn. */
export const HIDDEN = 0;

/** The shaders' `Look`. `reach` is the furthest that any corner of any frame lies from the anchor. */
export const LOOK_FIELDS = {
  box: 4,
  size: 2,
  anchor: 2,
  sized: 1,
  anchored: 1,
  first_frame: 1,
  last_frame: 1,
  reach: 1,
  sampling: 1,
  top_level: 1,
  adds: 1,
} as const;
const FLOATS = 16;
const UNTEXTURED = [plainFrame(0, 0, 20, 20)];

/** A texture, or the lack of one, as one scene uses it. */
export interface Skin {
  readonly texture: Texture | undefined;
  readonly frames: readonly Frame[];
  readonly firstFrame: number;
  readonly looks: Map<string, Look>;
  /** The one last asked for, which spares sprites that are made alike the making of a key. */
  latest: Look | undefined;
  readonly needs: number;
  readonly topLevel: number;
}

export interface Look {
  readonly id: number;
  readonly key: string;
  readonly skin: Skin;
  readonly size: Pair | undefined;
  readonly anchor: Pair | undefined;
  readonly adds: boolean;
  readonly needs: number;
  users: number;
}

/** What is stored of a frame, as fractions of its untrimmed box: left, top, width, height. */
export function trimOf({ offsetX, offsetY, width, height, sourceWidth, sourceHeight }: Frame): number[] {
  return [offsetX / sourceWidth, offsetY / sourceHeight, width / sourceWidth, height / sourceHeight];
}

export const sizeOf = ({ sourceWidth, sourceHeight, scale }: Frame): Pair => [
  sourceWidth / scale,
  sourceHeight / scale,
];

function packLook({ skin: { frames, firstFrame, needs, topLevel }, size, anchor, adds }: Look): number[] {
  let reach = 0;
  for (const frame of frames) {
    const [left, top, width, height] = trimOf(frame);
    const [sizeX, sizeY] = size ?? sizeOf(frame);
    const [anchorX, anchorY] = anchor ?? frame.pivot;
    const across = Math.max(anchorX - Math.min(left, 0), Math.max(left + width, 1) - anchorX);
    const down = Math.max(anchorY - Math.min(top, 0), Math.max(top + height, 1) - anchorY);
    reach = Math.max(reach, Math.hypot(across * sizeX, down * sizeY));
  }
  const [width, height] = size ?? sizeOf(frames[0]);
  const [anchorX, anchorY] = anchor ?? frames[0].pivot;
  return packStruct(LOOK_FIELDS, {
    box: [-anchorX * width, -anchorY * height, width, height],
    size: [width, height],
    anchor: [anchorX, anchorY],
    sized: Number(size !== undefined),
    anchored: Number(anchor !== undefined),
    first_frame: firstFrame,
    last_frame: firstFrame + frames.length - 1,
    reach,
    sampling: needs & (Need.untextured | Need.linear | Need.nearest),
    top_level: topLevel,
    adds: Number(adds),
  });
}

const samePair = (a: Pair | undefined, b: Pair | undefined): boolean => a?.[0] === b?.[0] && a?.[1] === b?.[1];

export class Looks {
  readonly looks = new TrackedArray(Float32Array);
  readonly skins = new Map<Texture | undefined, Skin>();
  /** Rises when a skin comes or goes. */
  version = 0;
  readonly #ids = new RangeAllocator();
  readonly #frameSpace = new RangeAllocator();

  constructor() {
    this.#ids.take(HIDDEN + 1);
  }

  retain(texture: Texture | undefined, size: Pair | undefined, anchor: Pair | undefined, adds: boolean): Look {
    const skin = this.skins.get(texture) ?? this.#addSkin(texture);
    let look = skin.latest;
    if (!look?.users || look.adds !== adds || !samePair(look.size, size) || !samePair(look.anchor, anchor)) {
      const key = `${size?.join()};${anchor?.join()};${adds}`;
      look = skin.latest = skin.looks.get(key) ?? this.#addLook({ key, skin, size, anchor, adds });
    }
    look.users++;
    return look;
  }

  release(look: Look): void {
    const { skin } = look;
    if (--look.users > 0) return;
    skin.looks.delete(look.key);
    this.#ids.give(look.id, 1);
    if (skin.looks.size > 0) return;
    this.skins.delete(skin.texture);
    this.#frameSpace.give(skin.firstFrame, skin.frames.length);
    this.version++;
  }

  #addLook(given: Omit<Look, 'id' | 'needs' | 'users'>): Look {
    const look = {
      ...given,
      id: this.#ids.take(1),
      needs: given.skin.needs | (given.adds ? Need.add : Need.normal),
      users: 0,
    };
    look.skin.looks.set(look.key, look);
    this.looks.write(look.id * FLOATS, packLook(look));
    return look;
  }

  #addSkin(texture: Texture | undefined): Skin {
    const frames = texture?.frames ?? UNTEXTURED;
    const skin = {
      texture,
      frames,
      firstFrame: this.#frameSpace.take(frames.length),
      looks: new Map(),
      latest: undefined,
      needs: needsOf(texture),
      topLevel: texture ? topLevelOf(texture) : 0,
    };
    this.skins.set(texture, skin);
    this.version++;
    return skin;
  }
}

export function defaultSize(texture: Texture | undefined, frame: number): Pair {
  return sizeOf(frameOf(texture, frame));
}

export function frameOf(texture: Texture | undefined, frame: number): Frame {
  const frames = texture?.frames ?? UNTEXTURED;
  return frames[Math.max(0, Math.min(Math.floor(frame), frames.length - 1))];
}
