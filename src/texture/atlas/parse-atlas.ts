import { fail, show } from '../../base/error.js';
import { limits } from '../../base/limits.js';
import type { Frame } from '../texture.js';
import { type AtlasFile, type AtlasPage, blaming, checkSize, type FileAnimation, type Polygon } from './atlas-file.js';
import { type AtlasAnimation, noAnimations } from './atlas.js';
import { readAtlasFile } from './read-atlas.js';

/** What an atlas file says. */
export interface AtlasData {
  /** The frames' names, in the file's own order. */
  readonly names: readonly string[];
  /** The frames, in the same order. */
  readonly frames: readonly Frame[];
  /** Aseprite's tags, TexturePacker's animations and libGDX's numbered regions, by name. */
  readonly animations: Readonly<Record<string, AtlasAnimation>>;
  /** The images that the frames lie in. */
  readonly pages: readonly AtlasPage[];
}

/** Tags may overlap, so a small file could otherwise ask for a huge amount of memory. */
const MOST_ANIMATED_FRAMES = 64 * limits.atlasFrames;

/** @internal */
export interface JoinedFiles extends AtlasData {
  /** Why each of the animations that are left out can't be played. */
  readonly faults: ReadonlyMap<string, string>;
  readonly polygons: ReadonlyMap<number, Polygon>;
}

/** Positions among all the files' frames, or what is wrong. This file's frames begin at `first`. */
function positionsOf(
  { frames }: FileAnimation,
  first: number,
  indexByName: ReadonlyMap<string, number>,
): number[] | string {
  if ('fault' in frames) return frames.fault;
  if ('positions' in frames) return frames.positions.map((position) => first + position);
  if ('from' in frames) return Array.from({ length: frames.to - frames.from + 1 }, (_, at) => first + frames.from + at);
  const unknown = frames.names.find((name) => !indexByName.has(name));
  if (unknown === undefined) return frames.names.map((name) => indexByName.get(name)!);
  return `it names a frame ${show(unknown)} that the atlas lacks. Export it again, and if it has several files, load it by its URL.`;
}

/** @internal Joins files that name each other. */
export function joinFiles(files: readonly AtlasFile[]): JoinedFiles {
  const names = files.flatMap((file) => file.names);
  const indexByName = new Map(names.map((name, at) => [name, at] as const).reverse());
  const frames: Frame[] = [];
  const pages: AtlasPage[] = [];
  const animations = noAnimations();
  const faults = new Map<string, string>();
  const polygons = new Map<number, Polygon>();
  const uses = new Map<string, number>();
  let animated = 0;
  for (const file of files) {
    blaming(file.origin, () => {
      checkSize(frames.length + file.frames.length, pages.length + file.pages.length);
      for (const animation of file.animations) {
        // Each file of a pack repeats its animations. Two tags with one name are two.
        if (file !== files[0] && 'names' in animation.frames && uses.has(animation.name)) continue;
        let { name } = animation;
        for (let nth = uses.get(name) ?? 1; uses.has(name); name = `${animation.name}#${nth}`)
          uses.set(animation.name, ++nth);
        uses.set(name, 1);
        const positions = positionsOf(animation, frames.length, indexByName);
        if (typeof positions === 'string') faults.set(name, positions);
        else if ((animated += positions.length) > MOST_ANIMATED_FRAMES)
          fail(`its animations pass ${MOST_ANIMATED_FRAMES} frames in all. Split it.`);
        else animations[name] = { frames: positions, direction: animation.direction, repeat: animation.repeat };
      }
    });
    for (const [frame, polygon] of file.polygons) polygons.set(frames.length + frame, polygon);
    for (const frame of file.frames) frames.push({ ...frame, page: frame.page + pages.length });
    pages.push(...file.pages);
  }
  return { names, frames, animations, pages, faults, polygons };
}

/**
 * Reads an atlas's file without its images: TexturePacker or Aseprite JSON, Starling XML or a libGDX `.atlas`. It runs in Node too.
 * Give text or bytes where you can: a parsed object has lost the order of frames whose names are numbers.
 */
export function parseAtlas(input: string | ArrayBuffer | ArrayBufferView | object): AtlasData {
  const { names, frames, animations, pages } = joinFiles([readAtlasFile(input, 'The data given to parseAtlas')]);
  return { names, frames, animations, pages };
}
