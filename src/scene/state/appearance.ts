// The properties of a sprite that do not animate.
import { Anim } from '../../anim/anim.js';
import { finite, flag, nonNegative, numbers, oneOf } from '../../base/check.js';
import { fail } from '../../base/error.js';
import { usableTexture } from '../../texture/texture.js';
import { BLEND_MODES } from '../store/blend.js';
import type { MaterialSpec, Pair } from '../store/materials.js';

export interface Appearance extends MaterialSpec {
  readonly visible: boolean;
}

export type PlainName = keyof Appearance;

export const DEFAULT_APPEARANCE: Appearance = {
  texture: undefined,
  size: undefined,
  anchor: undefined,
  blend: 'normal',
  sizeUnits: 'world',
  rotUnits: 'screen',
  asLine: false,
  visible: true,
};

export const PLAIN_NAMES = Object.keys(DEFAULT_APPEARANCE) as PlainName[];

function pair(value: unknown, what: string): Pair {
  return (typeof value === 'number' ? [finite(value, what), value] : numbers(value, 2, what)) as [number, number];
}

const PARSERS: { [Name in PlainName]: (value: unknown) => Appearance[Name] } = {
  texture: (value) => usableTexture(value, 'texture'),
  size: (value) => pair(value, 'size').map((side) => nonNegative(side, 'Each part of size')) as [number, number],
  anchor: (value) => pair(value, 'anchor'),
  blend: (value) => oneOf(value, BLEND_MODES, 'blend'),
  sizeUnits: (value) => oneOf(value, ['world', 'pixels'], 'sizeUnits'),
  rotUnits: (value) => oneOf(value, ['screen', 'world'], 'rotUnits'),
  asLine: (value) => flag(value, 'asLine'),
  visible: (value) => flag(value, 'visible'),
};

/** `texture`, `size` and `anchor` go back to their defaults when given null or undefined. */
export function parsePlain(name: PlainName, value: unknown): Appearance[PlainName] {
  if (value instanceof Anim || (Array.isArray(value) && value[0] instanceof Anim)) {
    fail(
      `${name} is a plain property and takes no anim. Animate scale, alpha or frame instead, or set it on batch.at(i).`,
    );
  }
  return (value ?? DEFAULT_APPEARANCE[name]) === undefined ? undefined : PARSERS[name](value);
}

/** The plain properties that `props` gives, if any. */
export function parsePlainProps({
  texture,
  size,
  anchor,
  blend,
  sizeUnits,
  rotUnits,
  asLine,
  visible,
}: Record<string, unknown>): Partial<Appearance> | undefined {
  let given: Partial<Record<PlainName, unknown>> | undefined;
  // Written out, since a loop over the names is several times slower, and this runs for every new sprite.
  if (texture !== undefined) (given ??= {}).texture = parsePlain('texture', texture);
  if (size !== undefined) (given ??= {}).size = parsePlain('size', size);
  if (anchor !== undefined) (given ??= {}).anchor = parsePlain('anchor', anchor);
  if (blend !== undefined) (given ??= {}).blend = parsePlain('blend', blend);
  if (sizeUnits !== undefined) (given ??= {}).sizeUnits = parsePlain('sizeUnits', sizeUnits);
  if (rotUnits !== undefined) (given ??= {}).rotUnits = parsePlain('rotUnits', rotUnits);
  if (asLine !== undefined) (given ??= {}).asLine = parsePlain('asLine', asLine);
  if (visible !== undefined) (given ??= {}).visible = parsePlain('visible', visible);
  return given as Partial<Appearance> | undefined;
}
