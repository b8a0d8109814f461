import { knownKeys, nonNegative, oneOf, positive } from '../base/check.js';
import { fail, show } from '../base/error.js';

/** How `textTexture` sets its text. Lengths are in CSS pixels. */
export interface TextStyle {
  /** As CSS has it, with a size: `'bold 24px serif'`. A web font must have loaded. Default `'16px sans-serif'`. */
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
}

const KEYS = ['font', 'color', 'stroke', 'strokeWidth', 'align', 'resolution'];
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

/** @internal It leaves the context with the font. */
export function parseTextStyle(style: TextStyle, context: OffscreenCanvasRenderingContext2D): Required<TextStyle> {
  knownKeys(style, KEYS, 'textTexture');
  return {
    font: parsed(context, 'font', style.font ?? '16px sans-serif', 'font'),
    color: parsed(context, 'fillStyle', style.color ?? 'white', 'color'),
    stroke: parsed(context, 'fillStyle', style.stroke ?? 'black', 'stroke'),
    strokeWidth: nonNegative(style.strokeWidth ?? (style.stroke === undefined ? 0 : 2), 'strokeWidth'),
    align: oneOf(style.align ?? 'left', ['left', 'center', 'right'], 'align'),
    resolution: positive(style.resolution ?? globalThis.devicePixelRatio ?? 1, 'resolution'),
  };
}
