import { colord, extend } from 'colord';
import names from 'colord/plugins/names';
import { fail, show } from './error.js';

/** No colour is written at more length, and the parser need not look at what is. */
const LONGEST = 200;

/** A CSS colour's red, green, blue and alpha, from 0 to 1. As in a browser, the first three have 8 bits. */
export function parseColour(text: string, what: string): [number, number, number, number] {
  extend([names]);
  const colour = colord(text.length <= LONGEST ? text.trim() : '');
  if (!colour.isValid())
    fail(`${what} is ${show(text)}, which is no CSS colour. Use a name, '#rrggbb', rgb(), rgba(), hsl() or hsla().`);
  const { r, g, b } = colour.toRgb();
  return [r / 255, g / 255, b / 255, colour.rgba.a];
}
