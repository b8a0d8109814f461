// The .atlas text of libGDX and Spine, in its older form (xy, size, orig, offset) and its newer (bounds, offsets).
// A page is a blank line, its image's name and its fields; each region after it is a name and its fields.
import { fail, show } from '../../base/error.js';
import { limits } from '../../base/limits.js';
import { mod } from '../../compiler/math/ops.js';
import type { Frame } from '../texture.js';
import { type AtlasFile, blaming, checkSize, emptyFile, number, withSlashes } from './atlas-file.js';

/** Far more than a region has fields. */
const MOST_LINES = 16 * limits.atlasFrames;

interface Entry {
  readonly name: string;
  readonly line: number;
  readonly isPage: boolean;
  readonly fields: Map<string, { readonly value: string; readonly line: number }>;
}

function entriesOf(source: string): Entry[] {
  const lines = source.split(/\r\n?|\n/, MOST_LINES + 1);
  if (lines.length > MOST_LINES)
    fail(`it has over ${MOST_LINES} lines, too many for the limit of ${limits.atlasFrames} frames. Split the atlas.`);
  const entries: Entry[] = [];
  let [startsPage, pages] = [true, 0];
  lines.forEach((untrimmed, at) => {
    const text = untrimmed.trim();
    const colon = text.indexOf(':');
    if (text === '') startsPage = true;
    // An image's path may have a colon too.
    else if (colon >= 0 && !(startsPage && /\.\w{3,4}$/.test(text) && /^\w+:[\\/]/.test(text)))
      entries.at(-1)?.fields.set(text.slice(0, colon).trim(), { value: text.slice(colon + 1).trim(), line: at + 1 });
    else {
      entries.push({ name: text, line: at + 1, isPage: startsPage, fields: new Map() });
      if (startsPage) pages++;
      checkSize(entries.length - pages, pages);
      startsPage = false;
    }
  });
  return entries;
}

function numbersOf({ name, fields }: Entry, key: string, count: number, least?: number): number[] | undefined {
  const field = fields.get(key);
  if (!field) return undefined;
  const what = `${key} of ${show(name)} on line ${field.line}`;
  const parts = field.value.split(',', count + 1);
  if (parts.length !== count)
    fail(`${what} must be ${count} ${count > 1 ? 'numbers' : 'number'}, not ${show(field.value)}.`);
  return parts.map((part) => number(part, what, least));
}

function readRegion(entry: Entry, page: number, scale: number): Frame {
  const [x, y, width, height] = numbersOf(entry, 'bounds', 4, 0) ?? [
    ...(numbersOf(entry, 'xy', 2, 0) ?? [NaN, NaN]),
    ...(numbersOf(entry, 'size', 2, 0) ?? [NaN, NaN]),
  ];
  if (Number.isNaN(x + width))
    fail(`${show(entry.name)} on line ${entry.line} has neither bounds nor xy and size. Export it again.`);
  const [left, bottom, wide, tall] = numbersOf(entry, 'offsets', 4) ?? [
    ...(numbersOf(entry, 'offset', 2) ?? [0, 0]),
    ...(numbersOf(entry, 'orig', 2) ?? [0, 0]),
  ];
  const [sourceWidth, sourceHeight] = [wide > 0 ? wide : width || 1, tall > 0 ? tall : height || 1];
  // In degrees counterclockwise. `true` is 90.
  const { value: turn, line } = entry.fields.get('rotate') ?? { value: '0' };
  const degrees = /^true$/i.test(turn) ? 90 : /^false$/i.test(turn) ? 0 : mod(Number(turn), 360);
  if (degrees % 90 !== 0 || !/^(true|false|-?\d{1,3})$/i.test(turn))
    fail(
      `rotate of ${show(entry.name)} on line ${line} must be true, false, 0, 90, 180 or 270, not ${show(turn)}. Pack it as rectangles.`,
    );
  return {
    page,
    x,
    y,
    width,
    height,
    rotated: degrees % 180 !== 0,
    ...(degrees === 90 && { counterclockwise: true }),
    ...(degrees === 180 && { upsideDown: true }),
    offsetX: left,
    // The file counts from the bottom.
    offsetY: (tall > 0 ? tall : height) - height - bottom,
    sourceWidth,
    sourceHeight,
    pivot: [0.5, 0.5],
    scale,
    duration: undefined,
  };
}

export function readLibgdxAtlas(source: string, origin: string): AtlasFile {
  return blaming(origin, () => {
    const file = emptyFile(origin);
    const runs = new Map<string, [index: number, position: number][]>();
    let scale = 1;
    for (const entry of entriesOf(source)) {
      const { name, isPage, fields } = entry;
      if (isPage) {
        if (fields.has('bounds') || fields.has('xy'))
          fail(
            `${show(name)} on line ${entry.line} is a region, where a page's image should be. Take out the blank line before it.`,
          );
        [scale] = numbersOf(entry, 'scale', 1, 1e-6) ?? [1];
        file.pages.push({
          image: withSlashes(name),
          ...(fields.get('pma')?.value === 'true' && { premultiplied: true }),
        });
        continue;
      }
      // The packer makes "run_3.png" into the region "run" with the index 3.
      const [index] = numbersOf(entry, 'index', 1) ?? [-1];
      if (index >= 0) (runs.get(name) ?? runs.set(name, []).get(name)!).push([index, file.frames.length]);
      file.names.push(index >= 0 ? `${name}_${index}` : name);
      file.frames.push(readRegion(entry, file.pages.length - 1, scale));
    }
    for (const [name, run] of runs) {
      const positions = run.sort(([a], [b]) => a - b).map(([, position]) => position);
      file.animations.push({ name, frames: { positions }, direction: 'forward', repeat: undefined });
    }
    return file;
  });
}
