import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LeveretError, parseAtlas } from 'leveret';

const frame = (x = 0) => ({ frame: { x, y: 0, w: 2, h: 3 } });
const aseprite = {
  frames: {
    a: { ...frame(), duration: 50 },
    b: {
      ...frame(2),
      rotated: true,
      spriteSourceSize: { x: 1, y: 4, w: 2, h: 3 },
      sourceSize: { w: 8, h: 8 },
      pivot: { x: 0, y: 1 },
      vertices: [
        [1, 4],
        [3, 4],
        [1, 7],
      ],
      triangles: [[0, 1, 2]],
    },
  },
  animations: { both: ['b', 'a'] },
  meta: {
    image: 'sheet.png',
    scale: '0.5',
    frameTags: [
      { name: 'run', from: 0, to: 1, direction: 'pingpong', repeat: '3' },
      { name: 'idle', from: 1, to: 1 },
    ],
  },
};

test('reads frames, trimming, rotation, pivots, scale, durations, tags and animations', () => {
  const common = { page: 0, y: 0, width: 2, height: 3, scale: 0.5 };
  expect(parseAtlas(aseprite)).toEqual({
    names: ['a', 'b'],
    pages: [{ image: 'sheet.png' }],
    frames: [
      {
        ...common,
        x: 0,
        rotated: false,
        offsetX: 0,
        offsetY: 0,
        sourceWidth: 2,
        sourceHeight: 3,
        pivot: [0.5, 0.5],
        duration: 50,
      },
      {
        ...common,
        x: 2,
        rotated: true,
        offsetX: 1,
        offsetY: 4,
        sourceWidth: 8,
        sourceHeight: 8,
        pivot: [0, 1],
        duration: undefined,
      },
    ],
    animations: {
      run: { frames: [0, 1], direction: 'pingpong', repeat: 3 },
      idle: { frames: [1], direction: 'forward', repeat: undefined },
      both: { frames: [1, 0], direction: 'forward', repeat: undefined },
    },
  });
});

test("reads TexturePacker's array and multi-page shapes, with a scale that is a number or absent", () => {
  const array = parseAtlas({
    frames: [
      { filename: 'p', ...frame(), anchor: { x: 1, y: 0 } },
      { filename: 'q', ...frame() },
    ],
  });
  expect([array.names, array.frames[0].pivot, array.frames[1].scale, array.pages]).toEqual([
    ['p', 'q'],
    [1, 0],
    1,
    [{ image: undefined }],
  ]);
  const paged = parseAtlas({
    textures: ['art\\one two.png', 'b.png'].map((image, at) => ({
      image,
      scale: 2,
      frames: [{ filename: `f${at}`, ...frame() }],
    })),
  });
  expect([paged.pages, paged.frames.map(({ page, scale }) => [page, scale])]).toEqual([
    [{ image: 'art/one two.png' }, { image: 'b.png' }],
    [
      [0, 2],
      [1, 2],
    ],
  ]);
});

test("keeps the file's order for names that are numbers, and takes __proto__ as a name", () => {
  const entries = ['10', '2', '__proto__', 'a\\":'].map((name, at) => `"${name}" : ${JSON.stringify(frame(at))}`);
  const { names, frames, animations } = parseAtlas(
    `{"frames":{${entries.join()}},"meta":{"frameTags":[{"name":"__proto__","from":0,"to":1}]}}`,
  );
  expect([names, frames.map(({ x }) => x)]).toEqual([
    ['10', '2', '__proto__', 'a":'],
    [0, 1, 2, 3],
  ]);
  expect(Object.keys(animations)).toEqual(['__proto__']);
});

const text = JSON.stringify({ frames: { 'héros 兎': frame() } }, null, 2).replaceAll('\n', '\r\n');

test.each([
  ['text with a byte-order mark', `\ufeff${text}`],
  ['UTF-8', Buffer.from(text)],
  ['UTF-8 with a mark, as an ArrayBuffer', new TextEncoder().encode(`\ufeff${text}`).buffer],
  ['UTF-16LE with a mark', Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16LE without', Buffer.from(text, 'utf16le')],
  ['UTF-16BE with a mark', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ['UTF-16BE without', Buffer.from(text, 'utf16le').swap16()],
])('reads %s, with CRLF', (_, input) => {
  expect(parseAtlas(input).names).toEqual(['héros 兎']);
});

test.each<[string | object, RegExp]>([
  ['<!doctype html><title>Not found</title>', /HTML/],
  ['{"frames":', /not valid JSON/],
  [Buffer.from('{"é":1}', 'latin1'), /UTF-8/],
  [{ name: 'a package' }, /neither frames nor textures/],
  [{ frames: {} }, /no frames/],
  [{ frames: { a: { frame: { x: -1, y: 0, w: 1, h: 1 } } } }, /frame.x of frame 'a'.*-1/],
  [{ frames: { a: { ...frame(), vertices: [[0, 0]], triangles: [[0, 0, 1]] } } }, /triangles of frame 'a'.*1/],
])('refuses %j', (input, message) => {
  expect(() => parseAtlas(input)).toThrow(message);
});

test('fuzzing yields only a sound result or one of our errors', () => {
  const pathsOf = (value: unknown): string[][] =>
    typeof value === 'object' && value
      ? Object.entries(value).flatMap(([key, inner]) => [[key], ...pathsOf(inner).map((path) => [key, ...path])])
      : [];
  const seeds = [
    aseprite,
    { textures: [{ image: 'a', frames: [{ filename: 'f', ...frame() }] }], meta: { related_multi_packs: ['x'] } },
  ];
  const mutated = fc.constantFrom(...seeds).chain((seed) =>
    fc
      .tuple(
        fc.constantFrom(...pathsOf(seed)),
        fc.anything({ withBigInt: true, withTypedArray: true, withNullPrototype: true, withSparseArray: true }),
      )
      .map(([path, value]) => {
        const copy = structuredClone(seed);
        path.slice(0, -1).reduce((node, key) => node[key], copy)[path.at(-1)!] = value;
        return copy;
      }),
  );
  const source = JSON.stringify(aseprite).replace('"a":', '"7":').replace('"a"]', '"7"]');
  const spliced = fc
    .tuple(fc.nat(source.length), fc.nat(4), fc.string({ maxLength: 3 }))
    .map(([at, cut, put]) => source.slice(0, at) + put + source.slice(at + cut));
  const outcomes = { read: 0, refused: 0 };
  const check = (input: unknown) => {
    let atlas;
    try {
      atlas = parseAtlas(input as object);
    } catch (error) {
      if (!(error instanceof LeveretError)) throw error;
      outcomes.refused++;
      return;
    }
    outcomes.read++;
    expect(
      atlas.frames
        .flatMap(({ x, y, width, height, offsetX, scale, pivot }) => [
          x,
          y,
          width,
          height,
          offsetX,
          1 / scale,
          ...pivot,
        ])
        .every(Number.isFinite),
    ).toBe(true);
    expect(Object.values(atlas.animations).every(({ frames }) => frames.every((at) => at in atlas.frames))).toBe(true);
  };
  fc.assert(fc.property(fc.oneof(mutated, spliced, fc.uint8Array(), fc.anything(), fc.json()), check), {
    seed: 7,
    numRuns: 20_000,
  });
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(1000);
});
