// Reads CSS colours. It needs no browser, but asks one where there is one about the rest, such as `color-mix()`.
import NAMES from 'color-name';
import { fromHue, fromLab, fromOklab, fromPolar, SPACES, type Triple } from './colour-spaces.js';
import { fail, show } from './error.js';

/** No colour is written at more length, and the parser need not look at what is. */
const LONGEST = 500;
const NUMBER = /^([+-]?(?:\d*\.)?\d+(?:e[+-]?\d+)?)(%|deg|grad|rad|turn)?$/;
const DEGREES: Record<string, number> = { deg: 1, grad: 0.9, rad: 180 / Math.PI, turn: 360 };
/** In place of what 100% stands for: the part is an angle. */
const HUE = NaN;

const clamp = (value: number, most = 1): number => Math.max(0, Math.min(value, most));
/** As in a browser, the notations that are older than `color()` have 8 bits. */
const toBytes = (rgb: Triple): Triple => rgb.map((channel) => Math.round(255 * channel + 1e-9) / 255);
const lightnessUpTo = (most: number, [lightness, a, b]: Triple): Triple => [clamp(lightness, most), a, b];

function fromHsl([hue, saturation, lightness]: Triple): Triple {
  const middle = clamp(lightness / 100);
  const reach = clamp(saturation / 100) * Math.min(middle, 1 - middle);
  return toBytes(fromHue(hue, middle - reach, middle + reach));
}

function fromHwb([hue, whiteness, blackness]: Triple): Triple {
  const [white, black] = [Math.max(whiteness, 0), Math.max(blackness, 0)];
  const whole = Math.max(100, white + black);
  return toBytes(fromHue(hue, white / whole, 1 - black / whole));
}

/** What 100% stands for in each of three parts, and the way to sRGB. */
type Notation = readonly [percents: Triple, toSrgb: ((values: Triple) => Triple) | undefined];

const NOTATIONS: Record<string, Notation> = {
  rgb: [[255, 255, 255], (rgb): Triple => toBytes(rgb.map((channel) => channel / 255))],
  hsl: [[HUE, 100, 100], fromHsl],
  hwb: [[HUE, 100, 100], fromHwb],
  lab: [[100, 125, 125], (lab): Triple => fromLab(lightnessUpTo(100, lab))],
  lch: [[100, 150, HUE], (lch): Triple => fromLab(lightnessUpTo(100, fromPolar(lch)))],
  oklab: [[1, 0.4, 0.4], (lab): Triple => fromOklab(lightnessUpTo(1, lab))],
  oklch: [[1, 0.4, HUE], (lch): Triple => fromOklab(lightnessUpTo(1, fromPolar(lch)))],
};

/** NaN if it is no number, or has a unit that does not belong there. */
function readPart(part: string, percent: number): number {
  const [, digits, unit] = NUMBER.exec(part === 'none' ? '0' : part) ?? [];
  const value = Number(digits);
  if (unit === '%') return (value * percent) / 100;
  return !unit ? value : Number.isNaN(percent) ? value * DEGREES[unit] : NaN;
}

function readFunction(text: string): Triple | undefined {
  const [, name, body] = /^(rgb|hsl|hwb|(?:ok)?l(?:ab|ch)|color)(?:(?<=rgb|hsl)a)?\(([^()]*)\)$/.exec(text) ?? [];
  if (!name) return undefined;
  const hasCommas = /^(rgb|hsl)/.test(name) && body.includes(',');
  const [channels, ...alphas] = body.split(hasCommas ? /(?<=^(?:[^,]*,){2}[^,]*),/ : '/');
  const parts = channels.trim().split(hasCommas ? /\s*,\s*/ : /\s+/);
  const [percents, toSrgb] = NOTATIONS[name] ?? [[1, 1, 1], SPACES.get(parts.shift()!)];
  if (!toSrgb || parts.length !== 3 || alphas.length > 1) return undefined;
  const rgba = [
    ...toSrgb(parts.map((part, at) => readPart(part, percents[at]))),
    readPart(alphas[0]?.trim() ?? '1', 1),
  ];
  return rgba.some(Number.isNaN) ? undefined : rgba.map((channel) => clamp(channel));
}

function read(given: string): Triple | undefined {
  const text = given.trim().toLowerCase();
  if (text === 'transparent') return [0, 0, 0, 0];
  if (Object.hasOwn(NAMES, text)) return [...NAMES[text as keyof typeof NAMES], 255].map((byte) => byte / 255);
  if (!/^#([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/.test(text)) return readFunction(text);
  const digits = text.length > 5 ? text.slice(1) : text.slice(1).replace(/./g, '$&$&');
  return [0, 2, 4, 6].map((at) => parseInt(`${digits}ff`.slice(at, at + 2), 16) / 255);
}

/** A canvas writes any colour back in a plain notation. One that it can't parse leaves what it had. */
function askBrowser(text: string): Triple | undefined {
  const context = typeof OffscreenCanvas === 'function' && new OffscreenCanvas(1, 1).getContext('2d');
  if (!context || /currentcolor/i.test(text)) return undefined;
  const [first, second] = ['red', 'blue'].map((before) => {
    context.fillStyle = before;
    context.fillStyle = text;
    return context.fillStyle;
  });
  return first === second ? read(first) : undefined;
}

/** A CSS colour's red, green, blue and alpha in sRGB, from 0 to 1. As on a canvas, what lies outside that gamut is clipped. */
export function parseColour(text: string, what: string): number[] {
  const rgba = text.length <= LONGEST && (read(text) ?? askBrowser(text));
  if (rgba) return [...rgba];
  fail(
    `${what} is ${show(text)}, which is no CSS colour that can be read here. Use a name, '#rrggbb', rgb(), hsl(), hwb(), lab(), lch(), oklab(), oklch() or color().`,
  );
}
