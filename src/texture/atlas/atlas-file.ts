// What every reader of an atlas file gives, and the checks that they share.
import { fail, LeveretError, show } from '../../base/error.js';
import { limits } from '../../base/limits.js';
import type { Frame } from '../texture.js';
import type { PlayDirection } from './atlas.js';

/** One image of an atlas. */
export interface AtlasPage {
  /** Its path from the atlas's file, with forward slashes. Undefined if the file does not say. */
  readonly image: string | undefined;
  /** True if the file says that its colours have been multiplied by alpha. */
  readonly premultiplied?: boolean;
}

export interface FileAnimation {
  readonly name: string;
  /** Positions in this file, names that may lie in a related one, or why it can't be played. */
  readonly frames:
    | { readonly from: number; readonly to: number }
    | { readonly positions: readonly number[] }
    | { readonly names: readonly string[] }
    | { readonly fault: string };
  readonly direction: PlayDirection;
  readonly repeat: number | undefined;
}

/** The triangles that a frame fills, as x and y of each corner within its rectangle as that is stored. */
export type Polygon = readonly number[];

export interface AtlasFile {
  readonly origin: string;
  readonly names: string[];
  readonly frames: Frame[];
  readonly pages: AtlasPage[];
  readonly animations: FileAnimation[];
  readonly related: string[];
  /** By frame. */
  readonly polygons: Map<number, Polygon>;
}

export function emptyFile(origin: string): AtlasFile {
  return { origin, names: [], frames: [], pages: [], animations: [], related: [], polygons: new Map() };
}

const FAR = 1e9;

/** Exporters write some numbers as strings. */
export function number(value: unknown, what: string, least = -FAR): number {
  const parsed = typeof value === 'string' && value.trim() !== '' ? Number(value) : value;
  if (typeof parsed !== 'number' || !(parsed >= least && parsed <= FAR)) {
    fail(`${what} must be a number${least > -FAR ? `, ${least} or more` : ''}, not ${show(value)}.`);
  }
  return parsed;
}

export const withSlashes = (path: string): string => path.replaceAll('\\', '/');

export function checkSize(frames: number, pages: number): void {
  if (frames > limits.atlasFrames || pages > limits.atlasPages) {
    fail(
      `${frames} frames on ${pages} pages pass the limits of ${limits.atlasFrames} frames and ${limits.atlasPages} pages. Split the atlas.`,
    );
  }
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
