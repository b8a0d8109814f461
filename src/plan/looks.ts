// A look is a texture with a size and an anchor. Sprites that share all three share one entry, and store only its number.
import { RangeAllocator } from '../base/ranges.js';
import { TrackedArray } from '../base/tracked-array.js';
import { type Frame, plainFrame, type Texture } from '../texture/texture.js';
import { packStruct } from './struct.js';

export type Pair = readonly [number, number];

/** The look of a sprite that is not drawn. */
export const HIDDEN = 0;

/** The shaders' `Look` and `Frame`. `reach` is the furthest that any corner of any frame lies from the anchor. */
export const LOOK_FIELDS = {
  box: 4,
  size: 2,
  anchor: 2,
  sized: 1,
  anchored: 1,
  first_frame: 1,
  last_frame: 1,
  reach: 1,
} as const;
export const FRAME_FIELDS = {
  rect: 4,
  trim: 4,
  size: 2,
  pivot: 2,
  page: 1,
  rotated: 1,
  soft_sides: 1,
} as const;

/** In a look and in a frame alike, with the padding. */
const FLOATS = 16;
const UNTEXTURED = [plainFrame(0, 0, 20, 20)];

/** A texture, or the lack of one, as one scene uses it. */
export interface Skin {
  readonly texture: Texture | undefined;
  readonly frames: readonly Frame[];
  readonly firstFrame: number;
  readonly looks: Map<string, Look>;
  /** True once a sprite with this skin has had a `u` or `v`, which only the fuller shader honours. */
  scrolls: boolean;
}

export interface Look {
  readonly id: number;
  readonly key: string;
  readonly skin: Skin;
  readonly size: Pair | undefined;
  readonly anchor: Pair | undefined;
  users: number;
}

/** What is stored of a frame, as fractions of its untrimmed box: left, top, width, height. */
function trimOf({ offsetX, offsetY, width, height, sourceWidth, sourceHeight }: Frame): number[] {
  return [offsetX / sourceWidth, offsetY / sourceHeight, width / sourceWidth, height / sourceHeight];
}

const sizeOf = ({ sourceWidth, sourceHeight, scale }: Frame): Pair => [sourceWidth / scale, sourceHeight / scale];

function packFrame(frame: Frame, filtered: boolean): number[] {
  const { x, y, width, height, rotated, offsetX, offsetY } = frame;
  // Where transparent texels were trimmed off, the filter's fade into them has to be put back.
  const trimmed = [
    offsetX > 0,
    offsetY > 0,
    offsetX + width < frame.sourceWidth,
    offsetY + height < frame.sourceHeight,
  ];
  return packStruct(FRAME_FIELDS, {
    rect: [x, y, width, height],
    trim: trimOf(frame),
    size: sizeOf(frame),
    pivot: frame.pivot,
    page: frame.page,
    rotated: Number(rotated),
    soft_sides: filtered && width * height > 0 ? trimmed.reduce((bits, side, at) => bits | (Number(side) << at), 0) : 0,
  });
}

function packLook({ frames, firstFrame }: Skin, size: Pair | undefined, anchor: Pair | undefined): number[] {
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
  });
}

export class Looks {
  readonly looks = new TrackedArray(Float32Array);
  readonly frames = new TrackedArray(Float32Array);
  readonly #skins = new Map<Texture | undefined, Skin>();
  readonly #ids = new RangeAllocator();
  readonly #frameSpace = new RangeAllocator();

  constructor() {
    this.#ids.take(HIDDEN + 1);
  }

  retain(texture: Texture | undefined, size: Pair | undefined, anchor: Pair | undefined): Look {
    const skin = this.#skins.get(texture) ?? this.#addSkin(texture);
    const key = size || anchor ? `${size?.join()};${anchor?.join()}` : '';
    let look = skin.looks.get(key);
    if (!look) {
      skin.looks.set(key, (look = { id: this.#ids.take(1), key, skin, size, anchor, users: 0 }));
      this.looks.write(look.id * FLOATS, packLook(skin, size, anchor));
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
    this.#skins.delete(skin.texture);
    this.#frameSpace.give(skin.firstFrame, skin.frames.length);
  }

  #addSkin(texture: Texture | undefined): Skin {
    const frames = texture?.frames ?? UNTEXTURED;
    const skin = {
      texture,
      frames,
      firstFrame: this.#frameSpace.take(frames.length),
      looks: new Map(),
      scrolls: false,
    };
    frames.forEach((frame, at) =>
      this.frames.write((skin.firstFrame + at) * FLOATS, packFrame(frame, texture?.filter === 'linear')),
    );
    this.#skins.set(texture, skin);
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
