// JSON as it comes from editors and servers.
import { isA, isRecord } from '../base/check.js';
import { fail, messageOf } from '../base/error.js';

function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : 'utf-8';
}

function decode(bytes: Uint8Array, origin: string): string {
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch (error) {
    fail(
      `${origin} is no atlas: it is not text in UTF-8 or UTF-16. Give the atlas's JSON file, saved as UTF-8.`,
      error,
    );
  }
}

export interface JsonFile {
  readonly data: unknown;
  /** The keys of `data.frames` in the file's own order, where JavaScript has changed it. */
  readonly frameOrder: string[] | undefined;
}

/** JavaScript sorts keys that look like integers. With a prefix on every key, none does. */
function frameKeysInOrder(text: string): string[] {
  const prefixed = text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"(\s*:)?/g, (token, colon?: string) =>
    colon ? `"_${token.slice(1)}` : token,
  );
  return Object.keys((JSON.parse(prefixed) as Record<string, object>)['_frames']).map((key) => key.slice(1));
}

export function readJson(input: unknown, origin: string): JsonFile {
  const bytes = ArrayBuffer.isView(input)
    ? new Uint8Array(input.buffer, input.byteOffset, input.byteLength)
    : isA(input, ArrayBuffer) && new Uint8Array(input);
  const given = bytes ? decode(bytes, origin) : input;
  if (typeof given !== 'string') return { data: given, frameOrder: undefined };

  const text = given.trim();
  if (text.startsWith('<')) {
    fail(
      `${origin} is no atlas: it is an HTML or XML page, which some servers send for a wrong address. Check the address, and export the atlas as JSON.`,
    );
  }
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    fail(`${origin} is no atlas: it is not valid JSON (${messageOf(error)}). Export it again as JSON.`, error);
  }
  const reordered =
    isRecord(data) && isRecord(data.frames) && Object.keys(data.frames).some((key) => /^\d+$/.test(key));
  return { data, frameOrder: reordered ? frameKeysInOrder(text) : undefined };
}
