import { knownKeys, nonNegative, oneOf, positive } from '../../base/check.js';
import { fail, show } from '../../base/error.js';
import { parseTextureOptions } from '../texture.js';

/** How `textTexture` sets its text. Lengths are in CSS pixels. */
export interface TextStyle {
  /** As CSS has it, with a size: `'bold 24px serif'`. `em` and `%` go by the page's body. A web font must have loaded. Default `'16px sans-serif'`. */
  font?: string;
  /** A CSS colour. Default white, which a sprite's `rgb` can tint. */
  color?: string;
  /** The colour of an outline, which lies under the letters. Default: none, or black with a `strokeWidth`. */
  stroke?: string;
  /** The outline's width, half of which shows. Default: 2 with a `stroke`. */
  strokeWidth?: number;
  /** How lines of different lengths lie. Default `'left'`. */
  align?: 'left' | 'center' | 'right';
  /** Texels for each CSS pixel. Default: the screen's. */
  resolution?: number;
  /** The order of scripts that run different ways, whatever the page's is. Default `'ltr'`. */
  direction?: 'ltr' | 'rtl';
  /** As for any texture: `'nearest'` suits pixel art. Default `'linear'`. */
  filter?: 'linear' | 'nearest';
  /** As for any texture. Default `false`. */
  mipmaps?: boolean;
}

const KEYS = ['font', 'color', 'stroke', 'strokeWidth', 'align', 'resolution', 'direction', 'filter', 'mipmaps'];
const EXAMPLES = { font: ['16px serif', 'bold 24px sans-serif'], fillStyle: ['red', '#ffd700'] };

/** A canvas ignores what it can't parse, and so keeps whatever it had before. */
function parsed(
  context: OffscreenCanvasRenderingContext2D,
  property: keyof typeof EXAMPLES,
  value: unknown,
  what: string,
): string {
  const [first, second] = EXAMPLES[property].map((before) => {
    context[property] = before;
    if (typeof value === 'string') context[property] = value;
    return context[property];
  });
  if (first !== second)
    fail(`textTexture's ${what} is ${show(value)}, which is not valid CSS. Give one like '${EXAMPLES[property][1]}'.`);
  return value as string;
}

const RELATIVE_SIZE = /\d(%|r?(em|ex|ch|cap|ic|lh)\b|([sld]?v|cq)(w|h|i|b|min|max)\b)|\b(larger|smaller)\b|var\(/i;
/** Names in quotes, and the line height, which a canvas ignores. */
const NO_SIZE = /"[^"]*"|'[^']*'|\/\s*[\w.%]+/g;

/** A canvas that is on no page has nothing to measure `2rem` or `4vw` against, so the page is asked. */
function withAbsoluteSize(font: unknown): unknown {
  if (typeof font !== 'string' || !RELATIVE_SIZE.test(font.replace(NO_SIZE, ''))) return font;
  if (typeof document === 'undefined')
    fail(`textTexture's font is ${show(font)}, whose size depends on a page, and there is none here. Give it in px.`);
  const probe = document.createElement('span');
  probe.style.setProperty('font', font, 'important');
  if (!probe.style.font) return font;
  (document.body ?? document.documentElement).append(probe);
  const computed = getComputedStyle(probe).font;
  probe.remove();
  return computed;
}

/** @internal The context is for checking CSS with. */
export function parseTextStyle(style: TextStyle, context: OffscreenCanvasRenderingContext2D): Required<TextStyle> {
  knownKeys(style, KEYS, 'textTexture');
  return {
    ...parseTextureOptions({ filter: style.filter, mipmaps: style.mipmaps }, 'textTexture'),
    direction: oneOf(style.direction ?? 'ltr', ['ltr', 'rtl'], 'direction'),
    font: parsed(context, 'font', withAbsoluteSize(style.font ?? '16px sans-serif'), 'font'),
    color: parsed(context, 'fillStyle', style.color ?? 'white', 'color'),
    stroke: parsed(context, 'fillStyle', style.stroke ?? 'black', 'stroke'),
    strokeWidth: nonNegative(style.strokeWidth ?? (style.stroke === undefined ? 0 : 2), 'strokeWidth'),
    align: oneOf(style.align ?? 'left', ['left', 'center', 'right'], 'align'),
    resolution: positive(style.resolution ?? globalThis.devicePixelRatio ?? 1, 'resolution'),
  };
}
