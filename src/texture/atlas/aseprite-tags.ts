// Aseprite's tags count the frames of the sprite that they came from. A sheet may leave some of those out, or hold
// several sprites, so its own positions can differ. The default names, "title 3.aseprite", carry what is needed.
import { isRecord, oneOf, whole } from '../../base/check.js';
import { fail, LeveretError } from '../../base/error.js';
import { limits } from '../../base/limits.js';
import { type FileAnimation, number } from './atlas-file.js';
import { DIRECTIONS } from './atlas.js';

const NUMBER_ADVICE =
  'Export it without "Ignore Empty" (--ignore-empty), or with the default item filename, which has {frame} in it.';
const SPRITE_ADVICE =
  'Export it with {title} in the item tag (--tagname-format "{title}_{tag}"), or one sprite to a sheet.';

interface Tag extends Omit<FileAnimation, 'frames'> {
  readonly from: number;
  readonly to: number;
}

/** Consecutive frames of the sheet whose numbers in their source rise. */
interface Strip {
  readonly title: string;
  readonly first: number;
  readonly numbers: number[];
}

function stripsOf(names: readonly string[]): Strip[] {
  const parts = names.map((name) => /^(.*\S) (\d{1,9})(\.\w+)?$/.exec(name.slice(-1024)));
  if (parts.includes(null)) return [];
  const strips: Strip[] = [];
  parts.forEach((part, first) => {
    const [title, frame] = [part![1], Number(part![2])];
    const last = strips.at(-1);
    if (last?.title === title && frame > last.numbers.at(-1)!) last.numbers.push(frame);
    else strips.push({ title, first, numbers: [frame] });
  });
  return strips;
}

/** How many of these rising numbers are below `limit`. */
function countBelow(numbers: readonly number[], limit: number): number {
  let [low, high] = [0, numbers.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (numbers[middle] < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

function byNumber({ from, to }: Tag, { first, numbers }: Strip): FileAnimation['frames'] {
  const [start, end] = [countBelow(numbers, from), countBelow(numbers, to + 1)];
  return start < end
    ? { from: first + start, to: first + end - 1 }
    : { fault: `the sheet has none of its frames, ${from} to ${to}. ${NUMBER_ADVICE}` };
}

function byPosition({ from, to }: Tag, count: number): FileAnimation['frames'] {
  return to < count
    ? { from, to }
    : { fault: `it reaches frame ${to}, and the sheet has only ${count}. ${NUMBER_ADVICE}` };
}

/** Aseprite lists each sprite's tags by first frame, the longer first, so one that breaks that order starts the next's. */
function spriteByTag(tags: readonly Tag[]): number[] {
  let sprite = 0;
  return tags.map(({ from, to }, at) => {
    const last = tags[at - 1];
    return last && (from < last.from || (from === last.from && to >= last.to)) ? ++sprite : sprite;
  });
}

function locateTags(tags: readonly Tag[], names: readonly string[]): FileAnimation['frames'][] {
  const strips = stripsOf(names);
  const numbers = strips.flatMap((strip) => strip.numbers);
  if (numbers.every((frame, at) => at === 0 || frame > numbers[at - 1])) {
    // Numbers from 1 on with none missing are a format such as {frame1}, unless a tag shows that they are not.
    const complete = numbers.at(-1)! - numbers[0] === numbers.length - 1 && tags.every(({ to }) => to < numbers.length);
    const sameTitle = strips.length === 1 || numbers[0] === 0;
    return tags.map((tag) =>
      numbers.length === 0 || complete || !sameTitle
        ? byPosition(tag, names.length)
        : byNumber(tag, { title: '', first: 0, numbers }),
    );
  }

  // Split by layers, a sprite has a strip for each, and its tags play the first.
  const sprites = new Map<string, Strip>();
  for (const strip of strips) {
    const title = strip.title.replace(/ \([^()]*\)$/, '');
    if (!sprites.has(title)) sprites.set(title, strip);
  }
  const inOrder = [...sprites.values()];
  const startingAt = new Map(strips.map((strip) => [strip.first, strip]));
  const splitByTag = new Map(strips.toReversed().map((strip) => [/ #(.*)$/.exec(strip.title)?.[1], strip]));
  const owners = spriteByTag(tags);
  return tags.map((tag, at) => {
    const there = startingAt.get(tag.from);
    if (there?.title.includes(tag.name) && there.numbers.length === tag.to - tag.from + 1)
      return { from: tag.from, to: tag.to };
    const split = splitByTag.get(tag.name);
    if (split) return { from: split.first, to: split.first + split.numbers.length - 1 };
    const prefixes = [
      tag.name,
      ...Array.from(tag.name.slice(0, 256).matchAll(/[\W_]/g), ({ index }) => tag.name.slice(0, index)).reverse(),
    ];
    const named = prefixes.map((title) => sprites.get(title)).find(Boolean);
    const strip =
      named ??
      (inOrder.length === 1 ? inOrder[0] : owners.at(-1) === inOrder.length - 1 ? inOrder[owners[at]] : undefined);
    return strip
      ? byNumber(tag, strip)
      : { fault: `the sheet holds several sprites, and does not say whose tag this is. ${SPRITE_ADVICE}` };
  });
}

function readTag(tag: Record<string, unknown>, name: string): Tag {
  const count = (key: string, least: number, value = tag[key]): number =>
    whole(number(value, `its ${key}`), `its ${key}`, least);
  const from = count('from', 0);
  return {
    name,
    from,
    to: count('to', from),
    direction: oneOf(tag.direction ?? 'forward', DIRECTIONS, 'its direction'),
    repeat: count('repeat', 0, tag.repeat ?? 0) || undefined,
  };
}

/** A bad tag never costs the frames: it is kept with its fault, for `play` to throw. */
export function readTags(given: readonly unknown[], names: readonly string[]): FileAnimation[] {
  if (given.length > limits.atlasFrames)
    fail(`it has ${given.length} tags; the limit is ${limits.atlasFrames}. Split it.`);
  const read = given.flatMap((tag): Tag | FileAnimation | [] => {
    if (!isRecord(tag) || !['string', 'number'].includes(typeof tag.name)) return [];
    const name = String(tag.name as string | number);
    try {
      return readTag(tag, name);
    } catch (error) {
      if (!(error instanceof LeveretError)) throw error;
      return { name, frames: { fault: error.message }, direction: 'forward', repeat: undefined };
    }
  });
  const located = locateTags(
    read.filter((tag) => 'from' in tag),
    names,
  ).values();
  return read.map((tag) =>
    'from' in tag
      ? { name: tag.name, direction: tag.direction, repeat: tag.repeat, frames: located.next().value! }
      : tag,
  );
}
