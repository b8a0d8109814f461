// TexturePacker's and Aseprite's JSON.
import { isRecord, whole } from '../../base/check.js';
import { fail, messageOf, show } from '../../base/error.js';
import type { Frame } from '../texture.js';
import { readTags } from './aseprite-tags.js';
import { type AtlasFile, blaming, checkSize, emptyFile, number, type Polygon, withSlashes } from './atlas-file.js';

type Json = Record<string, unknown>;

function record(value: unknown, what: string): Json {
  return isRecord(value) ? value : fail(`${what} must be an object, not ${show(value)}.`);
}

function list(value: unknown, what: string): unknown[] {
  return Array.isArray(value) ? Array.from(value) : fail(`${what} must be a list, not ${show(value)}.`);
}

function text(value: unknown, what: string): string {
  return typeof value === 'string' || typeof value === 'number'
    ? String(value)
    : fail(`${what} must be text, not ${show(value)}.`);
}

const path = (value: unknown, what: string): string => withSlashes(text(value, what));

function readFrame(given: unknown, name: string, page: number, scale: number): Frame {
  const what = `frame ${show(name)}`;
  const entry = record(given, what);
  const pair = (key: string, [first, second]: string, least?: number): [number, number] => {
    const part = record(entry[key], `${key} of ${what}`);
    return [
      number(part[first], `${key}.${first} of ${what}`, least),
      number(part[second], `${key}.${second} of ${what}`, least),
    ];
  };
  const [x, y] = pair('frame', 'xy', 0);
  const [width, height] = pair('frame', 'wh', 0);
  const [left, top] = entry.spriteSourceSize ? pair('spriteSourceSize', 'xy') : [0, 0];
  const sized = isRecord(entry.spriteSourceSize) && 'w' in entry.spriteSourceSize;
  const [innerWidth, innerHeight] = sized ? pair('spriteSourceSize', 'wh', 0) : [width, height];
  const [sourceWidth, sourceHeight] = entry.sourceSize ? pair('sourceSize', 'wh', 0) : [innerWidth, innerHeight];
  const rotated = entry.rotated ?? false;
  if (typeof rotated !== 'boolean') fail(`rotated of ${what} must be true or false, not ${show(rotated)}.`);
  const pivotKey = entry.pivot ? 'pivot' : entry.anchor ? 'anchor' : undefined;
  return {
    page,
    x,
    y,
    width,
    height,
    rotated,
    // Aseprite's inner padding makes the stored rectangle larger than the picture, equally on all sides.
    offsetX: left - Math.max(0, width - innerWidth) / 2,
    offsetY: top - Math.max(0, height - innerHeight) / 2,
    sourceWidth: sourceWidth || width || 1,
    sourceHeight: sourceHeight || height || 1,
    pivot: pivotKey ? pair(pivotKey, 'xy') : [0.5, 0.5],
    scale,
    duration:
      (entry.duration ?? undefined) === undefined ? undefined : number(entry.duration, `duration of ${what}`, 0),
  };
}

/** `verticesUV` are in the image. `vertices` are in the untrimmed picture, the right way up. */
function readPolygon(entry: Json, name: string, frame: Frame): Polygon {
  const key = entry.verticesUV ? 'verticesUV' : 'vertices';
  const what = `${key} of frame ${show(name)}`;
  const corners = list(entry[key], what).map((corner) => {
    const [x, y] = [0, 1].map((axis) => number(list(corner, `each of ${what}`)[axis], `each number of ${what}`));
    if (entry.verticesUV) return [x - frame.x, y - frame.y];
    const [across, down] = [x - frame.offsetX, y - frame.offsetY];
    return frame.rotated ? [frame.height - down, across] : [across, down];
  });
  const triangles = `triangles of frame ${show(name)}`;
  return list(entry.triangles, triangles).flatMap((triangle) =>
    [0, 1, 2].flatMap(
      (nth) =>
        corners[
          whole(list(triangle, `each of ${triangles}`)[nth], `each corner of ${triangles}`, 0, corners.length - 1)
        ],
    ),
  );
}

function readPage(file: AtlasFile, page: Json, meta: Json, frameOrder: string[] | undefined): void {
  const { frames } = page;
  const scale = number(page.scale ?? meta.scale ?? 1, 'scale', 1e-6);
  const entries: [string, unknown][] = isRecord(frames)
    ? (frameOrder ?? Object.keys(frames)).map((name) => [name, frames[name]])
    : list(frames, 'frames').map((entry, at) => [
        text(record(entry, `frame ${at}`).filename ?? at, `filename of frame ${at}`),
        entry,
      ]);
  checkSize(file.frames.length + entries.length, file.pages.length + 1);
  for (const [name, entry] of entries) {
    const frame = readFrame(entry, name, file.pages.length, scale);
    if ((entry as Json).triangles) file.polygons.set(file.frames.length, readPolygon(entry as Json, name, frame));
    file.names.push(name);
    file.frames.push(frame);
  }
  const image = page.image ?? meta.image ?? '';
  file.pages.push({ image: image === '' ? undefined : path(image, 'image') });
}

/** JavaScript sorts keys that look like integers. With a prefix on every key, none does. */
function frameKeysInOrder(source: string): string[] {
  const prefixed = source.replace(/"[^"\\]*(?:\\.[^"\\]*)*"(\s*:)?/g, (token, colon?: string) =>
    colon ? `"_${token.slice(1)}` : token,
  );
  return Object.keys((JSON.parse(prefixed) as Record<string, object>)['_frames']).map((key) => key.slice(1));
}

export function readJsonAtlas(source: string, origin: string): AtlasFile {
  let data: unknown;
  try {
    data = JSON.parse(source);
  } catch (error) {
    fail(`${origin} is no atlas: it is not valid JSON (${messageOf(error)}). Export it again as JSON.`, error);
  }
  const reordered =
    isRecord(data) && isRecord(data.frames) && Object.keys(data.frames).some((key) => /^\d+$/.test(key));
  return readParsedAtlas(data, origin, reordered ? frameKeysInOrder(source) : undefined);
}

/** `frameOrder` is the keys of `data.frames` in the file's own order, where JavaScript has changed it. */
export function readParsedAtlas(data: unknown, origin: string, frameOrder?: string[]): AtlasFile {
  if (!isRecord(data) || !(data.frames ?? data.textures)) {
    fail(
      `${origin} is no atlas: it has neither frames nor textures. Export it from TexturePacker or Aseprite as JSON.`,
    );
  }
  return blaming(origin, () => {
    const meta = record(data.meta ?? {}, 'meta');
    const file = emptyFile(origin);
    if (data.frames) readPage(file, data, meta, frameOrder);
    else
      for (const page of list(data.textures, 'textures'))
        readPage(file, record(page, 'each of textures'), meta, undefined);

    for (const tag of readTags(list(meta.frameTags ?? [], 'frameTags'), file.names)) file.animations.push(tag);
    for (const [name, frames] of Object.entries(record(data.animations ?? {}, 'animations'))) {
      const names = list(frames, `animation ${show(name)}`).map((frame) =>
        text(frame, `each frame of animation ${show(name)}`),
      );
      if (names.length > 0) file.animations.push({ name, frames: { names }, direction: 'forward', repeat: undefined });
    }
    for (const related of list(meta.related_multi_packs ?? [], 'related_multi_packs')) {
      file.related.push(path(related, 'each of related_multi_packs'));
    }
    return file;
  });
}
