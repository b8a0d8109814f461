// One TexturePacker or Aseprite JSON file.
import { isRecord, oneOf, whole } from '../base/check.js';
import { fail, LeveretError, show } from '../base/error.js';
import { limits } from '../base/limits.js';
import { DIRECTIONS, type PlayDirection } from './atlas.js';
import { readJson } from './json-file.js';
import type { Frame } from './texture.js';

/** One image of an atlas. */
export interface AtlasPage {
  /** Its path from the JSON file, with forward slashes. Undefined if the file does not say. */
  readonly image: string | undefined;
}

/** A run of frames: a stretch of positions in this file, or names that may lie in a related one. */
export interface FileAnimation {
  readonly name: string;
  readonly frames: { readonly from: number; readonly to: number } | readonly string[];
  readonly direction: PlayDirection;
  readonly repeat: number | undefined;
}

export interface AtlasFile {
  readonly origin: string;
  readonly names: string[];
  readonly frames: Frame[];
  readonly pages: AtlasPage[];
  readonly animations: FileAnimation[];
  readonly related: string[];
}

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

const FAR = 1e9;

/** Exporters write some numbers as strings. */
function number(value: unknown, what: string, least = -FAR): number {
  const parsed = typeof value === 'string' && value.trim() !== '' ? Number(value) : value;
  if (typeof parsed !== 'number' || !(parsed >= least && parsed <= FAR)) {
    fail(`${what} must be a number${least > -FAR ? `, ${least} or more` : ''}, not ${show(value)}.`);
  }
  return parsed;
}

function path(value: unknown, what: string): string {
  return text(value, what).replaceAll('\\', '/');
}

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
    file.names.push(name);
    file.frames.push(readFrame(entry, name, file.pages.length, scale));
  }
  const image = page.image ?? meta.image ?? '';
  file.pages.push({ image: image === '' ? undefined : path(image, 'image') });
}

export function checkSize(frames: number, pages: number): void {
  if (frames > limits.atlasFrames || pages > limits.atlasPages) {
    fail(
      `${frames} frames on ${pages} pages pass the limits of ${limits.atlasFrames} frames and ${limits.atlasPages} pages. Split the atlas.`,
    );
  }
}

function readTag(given: unknown, frameCount: number): FileAnimation {
  const tag = record(given, 'a frame tag');
  const name = text(tag.name, "a frame tag's name");
  const position = (key: string, least: number): number => {
    const what = `${key} of tag ${show(name)}`;
    return whole(number(tag[key], what), what, least, frameCount - 1);
  };
  const from = position('from', 0);
  const what = `repeat of tag ${show(name)}`;
  return {
    name,
    frames: { from, to: position('to', from) },
    direction: oneOf(tag.direction ?? 'forward', DIRECTIONS, `direction of tag ${show(name)}`),
    repeat: whole(number(tag.repeat ?? 0, what), what, 0) || undefined,
  };
}

/** Runs `read`, and adds the file's name to any refusal. */
export function blaming<T>(origin: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof LeveretError) fail(`${origin} is no usable atlas: ${error.message}`);
    throw error;
  }
}

export function readAtlasFile(input: unknown, origin: string): AtlasFile {
  const { data, frameOrder } = readJson(input, origin);
  if (!isRecord(data) || !(data.frames ?? data.textures)) {
    fail(
      `${origin} is no atlas: it has neither frames nor textures. Export it from TexturePacker or Aseprite as JSON.`,
    );
  }
  return blaming(origin, () => {
    const meta = record(data.meta ?? {}, 'meta');
    const file: AtlasFile = { origin, names: [], frames: [], pages: [], animations: [], related: [] };
    if (data.frames) readPage(file, data, meta, frameOrder);
    else
      for (const page of list(data.textures, 'textures'))
        readPage(file, record(page, 'each of textures'), meta, undefined);
    if (file.frames.length === 0) fail('it has no frames. Export it with one or more.');

    for (const tag of list(meta.frameTags ?? [], 'frameTags')) file.animations.push(readTag(tag, file.frames.length));
    for (const [name, frames] of Object.entries(record(data.animations ?? {}, 'animations'))) {
      const names = list(frames, `animation ${show(name)}`).map((frame) =>
        text(frame, `each frame of animation ${show(name)}`),
      );
      if (names.length > 0) file.animations.push({ name, frames: names, direction: 'forward', repeat: undefined });
    }
    for (const related of list(meta.related_multi_packs ?? [], 'related_multi_packs')) {
      file.related.push(path(related, 'each of related_multi_packs'));
    }
    return file;
  });
}
