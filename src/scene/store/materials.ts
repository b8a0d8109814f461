// A material is a texture with a size, an anchor and a blend mode. Sprites that have the same share one entry, and store only its number.
import { RangeAllocator } from '../../base/ranges.js';
import { TrackedArray } from '../../base/tracked-array.js';
import { type Frame, plainFrame, type Texture } from '../../texture/texture.js';
import { type Blend, BLEND_MODES } from './blend.js';
import { Feature, featuresOf, topLevelOf } from './features.js';
import { packStruct } from './struct.js';

export type Pair = readonly [number, number];

/** What a sprite's size is measured in: the world's units, or CSS pixels whatever the camera does. */
export type SizeUnits = 'world' | 'pixels';

/** What a sprite's `rot` is a direction in. */
export type RotUnits = 'screen' | 'world';

/** The material of a sprite that is not drawn. */
export const HIDDEN = 0;
/** The material of a container that is not hidden. */
export const CONTAINER = 1;

/** The bits of a material's `flags`. */
export const MATERIAL_FLAGS = { SIZED: 1, ANCHORED: 2, IN_PIXELS: 4, TEXT: 8, LINE: 16, POINTS: 32 } as const;

/** The shaders' `Material`. `reach` is the furthest that any corner of any frame lies from the anchor. */
export const MATERIAL_FIELDS = {
  box: 4,
  size: 2,
  anchor: 2,
  flags: 1,
  first_frame: 1,
  last_frame: 1,
  reach: 1,
  sampling: 1,
  top_level: 1,
  blend: 1,
} as const;
const FLOATS = 16;
const UNTEXTURED = [plainFrame(0, 0, 20, 20)];
/** An atlas with no frames shows this, which is nothing. */
const BLANK = [{ ...plainFrame(0, 0, 1, 1), scale: Infinity }];

const framesOf = (texture: Texture | undefined): readonly Frame[] =>
  !texture ? UNTEXTURED : texture.frames.length > 0 ? texture.frames : BLANK;

/** A texture, or the lack of one, as one scene uses it. */
export interface FrameSet {
  readonly texture: Texture | undefined;
  readonly frames: readonly Frame[];
  readonly firstFrame: number;
  readonly materials: Map<string, Material>;
  /** The one last asked for, which spares sprites that are made alike the making of a key. */
  latest: Material | undefined;
  readonly features: number;
  readonly topLevel: number;
}

/** What makes two materials one. */
export interface MaterialSpec {
  readonly texture: Texture | undefined;
  readonly size: Pair | undefined;
  readonly anchor: Pair | undefined;
  readonly blend: Blend;
  readonly sizeUnits: SizeUnits;
  readonly rotUnits: RotUnits;
  readonly asLine: boolean;
}

export interface Material extends MaterialSpec {
  readonly id: number;
  readonly key: string;
  readonly frameSet: FrameSet;
  readonly features: number;
  readonly reach: number;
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

function reachOf({ frameSet: { frames }, size, anchor }: Pick<Material, 'frameSet' | 'size' | 'anchor'>): number {
  let reach = 0;
  for (const frame of frames) {
    const [left, top, width, height] = trimOf(frame);
    const [sizeX, sizeY] = size ?? sizeOf(frame);
    const [anchorX, anchorY] = anchor ?? frame.pivot;
    const across = Math.max(anchorX - Math.min(left, 0), Math.max(left + width, 1) - anchorX);
    const down = Math.max(anchorY - Math.min(top, 0), Math.max(top + height, 1) - anchorY);
    reach = Math.max(reach, Math.hypot(across * sizeX, down * sizeY));
  }
  return reach;
}

function flagsOf({ size, anchor, sizeUnits, rotUnits, features, asLine }: Material): number {
  const { SIZED, ANCHORED, IN_PIXELS, TEXT, LINE, POINTS } = MATERIAL_FLAGS;
  return (
    (size ? SIZED : 0) |
    (anchor ? ANCHORED : 0) |
    (sizeUnits === 'pixels' ? IN_PIXELS : 0) |
    (features & Feature.text ? TEXT : 0) |
    (asLine ? LINE : 0) |
    (rotUnits === 'world' ? POINTS : 0)
  );
}

function packMaterial(material: Material): number[] {
  const { frameSet, size, anchor, blend, reach } = material;
  const { frames, firstFrame, features, topLevel } = frameSet;
  const [width, height] = size ?? sizeOf(frames[0]);
  const [anchorX, anchorY] = anchor ?? frames[0].pivot;
  return packStruct(MATERIAL_FIELDS, {
    box: [-anchorX * width, -anchorY * height, width, height],
    size: [width, height],
    anchor: [anchorX, anchorY],
    flags: flagsOf(material),
    first_frame: firstFrame,
    last_frame: firstFrame + frames.length - 1,
    reach,
    sampling: features & (Feature.untextured | Feature.linear | Feature.nearest | Feature.marks),
    top_level: topLevel,
    blend: BLEND_MODES.indexOf(blend),
  });
}

const samePair = (a: Pair | undefined, b: Pair | undefined): boolean => a?.[0] === b?.[0] && a?.[1] === b?.[1];

export class Materials {
  readonly materials = new TrackedArray(Float32Array);
  readonly frameSets = new Map<Texture | undefined, FrameSet>();
  readonly byId: (Material | undefined)[] = [undefined, undefined];
  /** Rises when a frame set comes or goes. */
  version = 0;
  /** True once some sprite may be a line, point in the world, or be placed or sized in pixels, and once one may be a mark. Each takes costlier shaders. */
  usesPixels = false;
  usesMarks = false;
  /** True once some sprite may add. */
  usesAdd = false;
  readonly #ids = new RangeAllocator();
  readonly #frameSpace = new RangeAllocator();

  constructor() {
    this.#ids.take(CONTAINER + 1);
  }

  /** `id` is as a record has it, and so is negative on the screen. */
  readonly isLine = (id: number): boolean => this.byId[Math.abs(id)]?.asLine === true;

  retain({ texture, size, anchor, blend, sizeUnits, rotUnits, asLine }: MaterialSpec): Material {
    const frameSet = this.frameSets.get(texture) ?? this.#addFrameSet(texture);
    let material = frameSet.latest;
    if (
      !material?.users ||
      material.blend !== blend ||
      material.sizeUnits !== sizeUnits ||
      material.rotUnits !== rotUnits ||
      material.asLine !== asLine ||
      !samePair(material.size, size) ||
      !samePair(material.anchor, anchor)
    ) {
      const key = `${size?.join()};${anchor?.join()};${blend};${sizeUnits};${rotUnits};${asLine}`;
      material = frameSet.latest =
        frameSet.materials.get(key) ??
        this.#addMaterial({ key, frameSet, texture, size, anchor, blend, sizeUnits, rotUnits, asLine });
    }
    material.users++;
    return material;
  }

  release(material: Material): void {
    const { frameSet } = material;
    if (--material.users > 0) return;
    frameSet.materials.delete(material.key);
    this.#ids.give(material.id, 1);
    this.byId[material.id] = undefined;
    if (frameSet.materials.size > 0) return;
    this.frameSets.delete(frameSet.texture);
    this.#frameSpace.give(frameSet.firstFrame, frameSet.frames.length);
    this.version++;
  }

  #addMaterial(given: Omit<Material, 'id' | 'features' | 'reach' | 'users'>): Material {
    const material = {
      ...given,
      id: this.#ids.take(1),
      features:
        given.frameSet.features |
        (given.blend === 'add' ? Feature.add : Feature.normal) |
        (given.asLine || given.size?.[0] !== given.size?.[1] ? Feature.oblong : 0),
      reach: reachOf(given),
      users: 0,
    };
    this.usesAdd ||= given.blend === 'add';
    this.usesPixels ||= material.sizeUnits === 'pixels' || material.rotUnits === 'world' || material.asLine;
    this.usesMarks ||= (material.features & Feature.marks) !== 0;
    material.frameSet.materials.set(material.key, (this.byId[material.id] = material));
    this.materials.write(material.id * FLOATS, packMaterial(material));
    return material;
  }

  #addFrameSet(texture: Texture | undefined): FrameSet {
    const frames = framesOf(texture);
    const frameSet = {
      texture,
      frames,
      firstFrame: this.#frameSpace.take(frames.length),
      materials: new Map(),
      latest: undefined,
      features: featuresOf(texture),
      topLevel: texture ? topLevelOf(texture) : 0,
    };
    this.frameSets.set(texture, frameSet);
    this.version++;
    return frameSet;
  }
}

export function frameOf(texture: Texture | undefined, frame: number): Frame {
  const frames = framesOf(texture);
  return frames[Math.max(0, Math.min(Math.floor(frame), frames.length - 1))];
}
