// Text as the browser sets it, one frame to a string.
import { fail, show } from '../../base/error.js';
import { limits } from '../../base/limits.js';
import { checkSize } from '../atlas/atlas-file.js';
import { Atlas, noAnimations } from '../atlas/atlas.js';
import { pack } from '../atlas/pack-images.js';
import { CanvasImage } from '../pixels.js';
import { plainFrame, Texture } from '../texture.js';
import { parseTextStyle, type TextStyle } from './text-style.js';

type Context = OffscreenCanvasRenderingContext2D;

/** The size is in texels. Each line has where it starts on its baseline, in CSS pixels from the corner. */
interface Label {
  readonly width: number;
  readonly height: number;
  readonly lines: readonly { readonly text: string; readonly x: number; readonly y: number }[];
}

const SHARES = { left: 0, center: 0.5, right: 1 };

/** Its box has the lines' boxes, any ink that reaches past them, and the outline. */
function layOut(text: string, context: Context, { align, strokeWidth, resolution }: Required<TextStyle>): Label {
  if (text.length > limits.textureSize)
    fail(
      `${show(text)} has ${text.length} characters, too large for a texture: the limit is ${limits.textureSize}. Split it.`,
    );
  const lines = text.split(/\r\n?|\n/).map((line) => ({ text: line, metrics: context.measureText(line) }));
  const { fontBoundingBoxAscent: ascent, fontBoundingBoxDescent: descent } = lines[0].metrics;
  const longest = Math.max(...lines.map(({ metrics }) => metrics.width));
  let [left, top, right, bottom] = [0, 0, longest, lines.length * (ascent + descent)];
  const placed = lines.map(({ text, metrics }, nth) => {
    const [x, y] = [SHARES[align] * (longest - metrics.width), ascent + nth * (ascent + descent)];
    left = Math.min(left, x - metrics.actualBoundingBoxLeft);
    right = Math.max(right, x + metrics.actualBoundingBoxRight);
    top = Math.min(top, y - metrics.actualBoundingBoxAscent);
    bottom = Math.max(bottom, y + metrics.actualBoundingBoxDescent);
    return { text, x, y };
  });
  // Whole texels of margin keep the letters on the grid that the browser would use.
  const texels = (length: number): number => Math.ceil((length + strokeWidth / 2) * resolution);
  const [before, above] = [texels(-left), texels(-top)];
  const [width, height] = [Math.max(1, before + texels(right)), Math.max(1, above + texels(bottom))];
  if (Math.max(width, height) > limits.textureSize)
    fail(
      `${show(text)} would be ${width} × ${height}, too large for a texture: the limit is ${limits.textureSize} a side. Break it into lines or parts, or lower the font's size or the resolution.`,
    );
  return {
    width,
    height,
    lines: placed.map(({ text, x, y }) => ({ text, x: x + before / resolution, y: y + above / resolution })),
  };
}

/** A canvas takes its direction from the page unless it is given one, and lines are placed by their left ends in either. */
function setType(context: Context, { font, direction }: Required<TextStyle>): Context {
  return Object.assign(context, { font, direction, textAlign: 'left' });
}

function penFor({ canvas }: CanvasImage, style: Required<TextStyle>): Context {
  // Many short strings are drawn quicker without the GPU.
  const context = setType(canvas.getContext('2d', { willReadFrequently: true })!, style);
  context.scale(style.resolution, style.resolution);
  return Object.assign(context, {
    fillStyle: style.color,
    strokeStyle: style.stroke,
    lineWidth: style.strokeWidth,
    lineJoin: 'round',
  });
}

/**
 * A texture of text, at once. A list of strings gives an atlas whose frame i is string i.
 *
 * @example
 * score.texture = textTexture(`Score: ${points}`, { font: 'bold 24px sans-serif' });
 * scene.spawn(names.length, { texture: textTexture(names), frame: index, xy: [each(xs), each(ys)] });
 */
export function textTexture(text: string, style?: TextStyle): Texture;
export function textTexture(texts: readonly string[], style?: TextStyle): Atlas;
export function textTexture(text: string | readonly string[], style: TextStyle = {}): Texture {
  const names: readonly string[] = Array.isArray(text) ? Array.from(text) : [text];
  const wrong = names.findIndex((name) => typeof name !== 'string');
  if (wrong >= 0)
    fail(
      `textTexture takes a string or a list of them, not ${show(names[wrong])}. Turn a number into one with String().`,
    );
  checkSize(names.length, 1);
  if (typeof OffscreenCanvas !== 'function')
    fail(
      'Only a browser or a worker can set text. Here, draw it yourself and give loadTexture { data, width, height }.',
    );
  // A canvas that was kept would keep the language that the page had then.
  const ruler = new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true })!;
  const settings = parseTextStyle(style, ruler);
  setType(ruler, settings);
  const { resolution: scale, strokeWidth } = settings;

  const distinct = new Map(Array.from(new Set(names), (name, nth) => [name, nth]));
  let texels = 0;
  const labels = Array.from(distinct.keys(), (name) => {
    const label = layOut(name, ruler, settings);
    if ((texels += label.width * label.height) > limits.textureSize ** 2)
      fail(
        `These ${names.length} strings are too large for a texture: the limit is ${limits.textureSize ** 2} texels. Give fewer, or a smaller font.`,
      );
    return label;
  });
  const { images, places } = pack(
    labels,
    (pages) => checkSize(names.length, pages),
    (width, height, boxes) => {
      const page = new CanvasImage(Math.max(width, 1), Math.max(height, 1));
      const pen = penFor(page, settings);
      for (const method of strokeWidth > 0 ? (['strokeText', 'fillText'] as const) : (['fillText'] as const))
        for (const { nth, x, y } of boxes)
          for (const line of labels[nth].lines) pen[method](line.text, x / scale + line.x, y / scale + line.y);
      return page;
    },
  );
  const frames = names.map((name) => {
    const nth = distinct.get(name)!;
    const { x, y, page } = places[nth];
    return { ...plainFrame(x, y, labels[nth].width, labels[nth].height, page), scale };
  });
  const pages = { images, origin: `textTexture (${show(text)})`, users: 0, isText: true };
  const options = { filter: settings.filter, mipmaps: settings.mipmaps };
  return typeof text === 'string'
    ? new Texture(pages, frames, options)
    : new Atlas(pages, { names, frames, animations: noAnimations() }, options);
}
