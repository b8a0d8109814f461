// Starling's and Sparrow's XML, as TexturePacker, Adobe Animate and Kenney's packs have it.
import { parseXml, XmlElement, XmlError } from '@rgrove/parse-xml';
import { fail, messageOf, show } from '../../base/error.js';
import { limits } from '../../base/limits.js';
import type { Frame } from '../texture.js';
import { type AtlasFile, blaming, checkSize, emptyFile, number, withSlashes } from './atlas-file.js';
import { numberedRuns } from './numbered-frames.js';

/** A value ends at the first quote that another attribute or the tag's end follows. */
const ATTRIBUTE = /(?<=\s(?:name|imagePath)=")[^\r\n]{0,1024}?(?="(?:\s+[\w:-]+\s*=|\s*\/?>))/g;
const UNESCAPED = /[<"]|&(?!#?\w+;)/g;

/** Adobe Animate writes names as they are, so a font's letters include `name="<0000"` and `name="&0000"`. */
const escapeNames = (source: string): string =>
  source.replace(ATTRIBUTE, (value) => value.replace(UNESCAPED, (sign) => `&#${sign.charCodeAt(0)};`));

function parse(source: string, origin: string): XmlElement {
  // Counted first, so that a huge file is refused before a tree is built for it.
  let tags = 0;
  for (let at = source.indexOf('<'); at >= 0; at = source.indexOf('<', at + 1)) tags++;
  if (tags > 4 * limits.atlasFrames)
    fail(`${origin} has ${tags} tags, too many for the limit of ${limits.atlasFrames} frames. Split the atlas.`);
  try {
    return parseXml(source, { ignoreUndefinedEntities: true, includeOffsets: true }).root!;
  } catch (error) {
    const cause = error instanceof XmlError ? messageOf(error).split('\n')[0] : 'its elements nest too deep';
    fail(`${origin} is no atlas: it is not valid XML: ${cause}. Export it again.`, error);
  }
}

type Point = readonly [number, number];

/** `inherited` is the pivot of the run of frames that it belongs to. Returns its own, in texels, too. */
function readFrame(
  { attributes }: XmlElement,
  where: () => string,
  scale: number,
  inherited: Point | undefined,
): [Frame, Point | undefined] {
  const read = (key: string, least: number | undefined, otherwise?: number): number => {
    const value = attributes[key] ?? otherwise;
    try {
      return number(value, key, least);
    } catch (error) {
      fail(`in ${where()}, ${messageOf(error)}`);
    }
  };
  const turned = (attributes.rotated ?? 'false').trim().toLowerCase();
  if (!['true', 'false', '1', '0'].includes(turned))
    fail(`in ${where()}, rotated must be true or false, not ${show(attributes.rotated)}.`);
  const rotated = turned === 'true' || turned === '1';
  // The rectangle is given as it lies in the image, and the frame round it the right way up.
  const stored = [read('width', 0), read('height', 0)];
  const [width, height] = rotated ? stored.reverse() : stored;
  const sourceWidth = read('frameWidth', 0, 0) || width || 1;
  const sourceHeight = read('frameHeight', 0, 0) || height || 1;
  const hasPivot = (attributes.pivotX ?? attributes.pivotY) !== undefined;
  const pivot = hasPivot ? ([read('pivotX', undefined, 0), read('pivotY', undefined, 0)] as const) : inherited;
  const frame: Frame = {
    page: 0,
    x: read('x', 0),
    y: read('y', 0),
    width,
    height,
    rotated,
    offsetX: 0 - read('frameX', undefined, 0),
    offsetY: 0 - read('frameY', undefined, 0),
    sourceWidth,
    sourceHeight,
    pivot: pivot ? [pivot[0] / sourceWidth, pivot[1] / sourceHeight] : [0.5, 0.5],
    scale,
    duration: undefined,
  };
  return [frame, pivot];
}

export function readXmlAtlas(text: string, origin: string): AtlasFile {
  const source = escapeNames(text);
  const root = parse(source, origin);
  if (root.name !== 'TextureAtlas')
    fail(
      `${origin} is no atlas: its XML starts with ${show(root.name)}, not TextureAtlas. Export it in the Starling or Sparrow format.`,
    );
  return blaming(origin, () => {
    const file = emptyFile(origin);
    const elements = root.children.filter(
      (child): child is XmlElement => child instanceof XmlElement && child.name === 'SubTexture',
    );
    checkSize(elements.length, 1);
    const scale = number(root.attributes.scale ?? 1, 'scale', 1e-6);
    // Adobe Animate gives a pivot only to the first frame of each symbol, whose frames are its name and a number.
    const pivots = new Map<string, Point | undefined>();
    for (const element of elements) {
      const { name } = element.attributes;
      const line = (): string => `line ${source.slice(0, element.start).split('\n').length}`;
      if (name === undefined) fail(`the SubTexture on ${line()} has no name.`);
      const symbol = name.slice(-1024).replace(/(?<!\d)\d+$/, '#');
      const [frame, pivot] = readFrame(element, () => `${show(name)} on ${line()}`, scale, pivots.get(symbol));
      pivots.set(symbol, pivot);
      file.names.push(name);
      file.frames.push(frame);
    }
    for (const [name, positions] of numberedRuns(file.names))
      if (positions.length > 1)
        file.animations.push({ name, frames: { positions }, direction: 'forward', repeat: undefined });
    const { imagePath } = root.attributes;
    file.pages.push({ image: imagePath ? withSlashes(imagePath) : undefined });
    return file;
  });
}
