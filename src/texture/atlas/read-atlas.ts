// An atlas file as it comes from editors and servers: finds its encoding and its format.
import { isA } from '../../base/check.js';
import { fail, show } from '../../base/error.js';
import type { AtlasFile } from './atlas-file.js';
import { readJsonAtlas, readParsedAtlas } from './json-atlas.js';
import { readLibgdxAtlas } from './libgdx-atlas.js';
import { readXmlAtlas } from './xml-atlas.js';

/** For XML and libGDX. It leaves 256 characters for each of the most frames that an atlas may have. */
const MOST_CHARACTERS = 2 ** 24;

function encodingOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  // XML may declare a code page. One that says UTF-16 here has been saved again as something else.
  const declared = /^<\?xml[^>]*encoding\s*=\s*["']([\w-]+)/.exec(String.fromCharCode(...bytes.subarray(0, 128)))?.[1];
  return declared === undefined || /^utf/i.test(declared) ? 'utf-8' : declared;
}

function decode(bytes: Uint8Array, origin: string): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (error) {
    const expected = encoding.startsWith('utf') ? 'UTF-8 or UTF-16' : show(encoding);
    fail(
      `${origin} is no atlas: it is not text in ${expected}. Give the atlas's JSON, XML or .atlas file, saved as UTF-8.`,
      error,
    );
  }
}

function readText(untrimmed: string, origin: string): AtlasFile {
  const text = untrimmed.trim();
  if (text === '') fail(`${origin} is no atlas: it is empty. Export it again.`);
  const start = text.slice(0, 4096);
  if (/^<(!doctype html|html|head|body|!--[^]*<html)/i.test(start))
    fail(`${origin} is no atlas: it is an HTML page, which some servers send for a wrong address. Check the address.`);
  const isLibgdx = !/^(<|[{[]\s*["{[\]}])/.test(start) && /^[ \t]*(bounds|xy|size)[ \t]*:/m.test(start);
  if (!isLibgdx && !start.startsWith('<')) return readJsonAtlas(text, origin);
  if (text.length > MOST_CHARACTERS)
    fail(`${origin} has ${text.length} characters; the limit is ${MOST_CHARACTERS}. Split the atlas.`);
  // Lines are numbered as an editor would, blank ones at the top included. XML allows none before its declaration.
  return isLibgdx ? readLibgdxAtlas(untrimmed, origin) : readXmlAtlas(text.startsWith('<?') ? text : untrimmed, origin);
}

export function readAtlasFile(input: unknown, origin: string): AtlasFile {
  const bytes = ArrayBuffer.isView(input)
    ? new Uint8Array(input.buffer, input.byteOffset, input.byteLength)
    : isA(input, ArrayBuffer) && new Uint8Array(input);
  const given = bytes ? decode(bytes, origin) : input;
  const file = typeof given === 'string' ? readText(given, origin) : readParsedAtlas(given, origin);
  if (file.frames.length === 0) fail(`${origin} is no usable atlas: it has no frames. Export it with one or more.`);
  return file;
}
