import { fail, show } from '../base/error.js';
import { limits } from '../base/limits.js';
import { type AtlasFile, type AtlasPage, blaming, checkSize, readAtlasFile } from './atlas-file.js';
import { type AtlasAnimation, noAnimations } from './atlas.js';
import type { Frame } from './texture.js';

/** What an atlas file says. */
export interface AtlasData {
  /** The frames' names, in the file's own order. */
  readonly names: readonly string[];
  /** The frames, in the same order. */
  readonly frames: readonly Frame[];
  /** Aseprite's tags and TexturePacker's animations, by name. */
  readonly animations: Readonly<Record<string, AtlasAnimation>>;
  /** The images that the frames lie in. */
  readonly pages: readonly AtlasPage[];
}

/** Tags may overlap, so a small file could otherwise ask for a huge amount of memory. */
const MOST_ANIMATED_FRAMES = 64 * limits.atlasFrames;

/** @internal Joins files that name each other. With `partial`, an animation that reaches into a missing one is left out. */
export function joinFiles(files: readonly AtlasFile[], partial: boolean): AtlasData {
  const names = files.flatMap((file) => file.names);
  const indexByName = new Map(names.map((name, at) => [name, at] as const).reverse());
  const frames: Frame[] = [];
  const pages: AtlasPage[] = [];
  const animations = noAnimations();
  let animated = 0;
  for (const file of files) {
    blaming(file.origin, () => {
      checkSize(frames.length + file.frames.length, pages.length + file.pages.length);
      for (const { name, frames: run, direction, repeat } of file.animations) {
        const unknown = 'from' in run ? undefined : run.find((frame) => !indexByName.has(frame));
        if (unknown !== undefined && partial) continue;
        if (unknown !== undefined)
          fail(`animation ${show(name)} names a frame ${show(unknown)} that it lacks. Export it again.`);
        const positions =
          'from' in run
            ? Array.from({ length: run.to - run.from + 1 }, (_, at) => frames.length + run.from + at)
            : run.map((frame) => indexByName.get(frame)!);
        if ((animated += positions.length) > MOST_ANIMATED_FRAMES)
          fail(`its animations pass ${MOST_ANIMATED_FRAMES} frames in all. Split it.`);
        animations[name] ??= { frames: positions, direction, repeat };
      }
    });
    for (const frame of file.frames) frames.push({ ...frame, page: frame.page + pages.length });
    pages.push(...file.pages);
  }
  return { names, frames, animations, pages };
}

/**
 * Reads TexturePacker or Aseprite JSON without its images. It runs in Node too.
 * Give text or bytes where you can: a parsed object has lost the order of frames whose names are numbers.
 */
export function parseAtlas(input: string | ArrayBuffer | ArrayBufferView | object): AtlasData {
  const file = readAtlasFile(input, 'The data given to parseAtlas');
  return joinFiles([file], file.related.length > 0);
}
