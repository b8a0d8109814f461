import { isList, isRecord, knownKeys, numbers, positive, whole } from '../../base/check.js';
import { fail, show } from '../../base/error.js';
import type { Unsized } from '../../base/unsized.js';
import { plainFrame, type Texture, usableTexture } from '../texture.js';
import { checkSize } from './atlas-file.js';
import { Atlas, noAnimations } from './atlas.js';

/** How `gridAtlas` cuts a sheet. Lengths are in texels. */
export interface GridOptions {
  /** The width of each frame. */
  frameWidth: number;
  /** The height of each frame. */
  frameHeight: number;
  /** The border round the whole sheet. Default 0. */
  margin?: number;
  /** The gap between frames. Default 0. */
  spacing?: number;
  /** The number of frames, if the last row is not full. */
  count?: number;
  /** The frames' names, row by row. Default `'0'`, `'1'` and so on. */
  names?: readonly string[];
  /** How long each frame shows in a flipbook. Default 100. */
  duration?: number;
  /** The default anchor. Default `[0.5, 0.5]`. */
  pivot?: readonly [number, number] | Unsized<number>;
  /** Runs of frame numbers for `play`, by name. */
  animations?: Readonly<Record<string, readonly number[]>>;
}

const KEYS = ['frameWidth', 'frameHeight', 'margin', 'spacing', 'count', 'names', 'duration', 'pivot', 'animations'];

/** Cuts a sheet into frames of one size, row by row. The atlas shares the sheet's image, filter and mipmap setting. */
export function gridAtlas(texture: Texture, options: GridOptions): Atlas {
  const { width, height, pages, filter, mipmaps } = usableTexture(texture, "gridAtlas's first argument");
  knownKeys(options, KEYS, 'gridAtlas');
  const margin = whole(options.margin ?? 0, 'margin', 0, (Math.min(width, height) - 1) >> 1);
  const spacing = whole(options.spacing ?? 0, 'spacing', 0);
  const frameWidth = whole(options.frameWidth, `frameWidth, in ${pages.origin},`, 1, width - 2 * margin);
  const frameHeight = whole(options.frameHeight, `frameHeight, in ${pages.origin},`, 1, height - 2 * margin);
  const columns = Math.floor((width - 2 * margin + spacing) / (frameWidth + spacing));
  const rows = Math.floor((height - 2 * margin + spacing) / (frameHeight + spacing));
  const count = whole(
    options.count ?? options.names?.length ?? columns * rows,
    'The number of frames',
    1,
    columns * rows,
  );
  checkSize(count, 1);

  const names = options.names ?? Array.from({ length: count }, (_, at) => String(at));
  if (!Array.isArray(names) || names.length !== count || names.some((name) => typeof name !== 'string')) {
    fail(`names must be ${count} strings, one for each frame, not ${show(names)}.`);
  }
  const duration = options.duration === undefined ? undefined : positive(options.duration, 'duration');
  const pivot = numbers(options.pivot ?? [0.5, 0.5], 2, 'pivot') as [number, number];
  const frames = names.map((_, at) => {
    const x = margin + (at % columns) * (frameWidth + spacing);
    const y = margin + Math.floor(at / columns) * (frameHeight + spacing);
    return { ...plainFrame(x, y, frameWidth, frameHeight), duration, pivot };
  });

  const animations = noAnimations();
  if (!isRecord(options.animations ?? {}))
    fail(`animations must be lists of frame numbers by name, not ${show(options.animations)}.`);
  for (const [name, run] of Object.entries(options.animations ?? {})) {
    if (!isList(run) || run.length === 0)
      fail(`Animation ${show(name)} must be a list of frame numbers, not ${show(run)}.`);
    const positions = Array.from(run, (frame) => whole(frame, `Each frame of animation ${show(name)}`, 0, count - 1));
    animations[name] = { frames: positions, direction: 'forward', repeat: undefined };
  }
  return new Atlas(pages, { names: [...names], frames, animations }, { filter, mipmaps });
}
