// Starling's XML and libGDX's .atlas.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Clock, gridAtlas, LeveretError, limits, loadTexture, parseAtlas, Scene } from 'leveret';

const seed = Number(process.env.SEED ?? 1);
const side = fc.integer({ min: 1, max: 999 });
/** A picture, and what was trimmed off each side of it. */
const region = fc.record({
  name: fc.string({ unit: fc.constantFrom(...'aZ9_-/.&<"é兎'.split('')), minLength: 1 }).map((name) => `r${name}`),
  x: fc.nat(4000),
  y: fc.nat(4000),
  width: side,
  height: side,
  rotated: fc.boolean(),
  trim: fc.tuple(fc.nat(9), fc.nat(9), fc.nat(9), fc.nat(9)),
});
type Region = typeof region extends fc.Arbitrary<infer T> ? T : never;

const whole = ({ width, height, trim: [left, top, right, bottom] }: Region) => [
  left + width + right,
  top + height + bottom,
];

const WRITERS = {
  XML: (regions: Region[]) => [
    '<?xml version="1.0" encoding="UTF-16"?>',
    '<!-- <SubTexture name="no"/> -->',
    "<TextureAtlas imagePath='art\\sheet.png'>",
    ...regions.map((r) => {
      const [width, height] = r.rotated ? [r.height, r.width] : [r.width, r.height];
      const name = r.name.replace(/[&<"]/g, (letter) => `&#${letter.charCodeAt(0)};`);
      return `\t<SubTexture name="${name}" x="${r.x}" y="${r.y}" width="${width}" height="${height}" rotated="${r.rotated}" frameX="${-r.trim[0]}" frameY="${-r.trim[1]}" frameWidth="${whole(r)[0]}" frameHeight="${whole(r)[1]}"/>`;
    }),
    '</TextureAtlas>',
  ],
  'older libGDX': (regions: Region[]) => [
    '',
    'art/sheet.png',
    'size: 64, 64',
    'format: RGBA8888',
    'filter: Nearest, Nearest',
    ...regions.flatMap((r) => [
      r.name,
      `  rotate: ${r.rotated}`,
      `  xy: ${r.x}, ${r.y}`,
      `  size: ${r.width}, ${r.height}`,
      `  orig: ${whole(r).join(', ')}`,
      `  offset: ${r.trim[0]}, ${r.trim[3]}`,
      '  index: -1',
    ]),
  ],
  'newer libGDX': (regions: Region[]) => [
    'art/sheet.png',
    'size:64,64',
    ...regions.flatMap((r) => [
      r.name,
      `bounds:${[r.x, r.y, r.width, r.height].join()}`,
      `offsets:${[r.trim[0], r.trim[3], ...whole(r)].join()}`,
      ...(r.rotated ? ['rotate:90'] : []),
    ]),
  ],
};

const ENCODERS = [
  (text: string) => text,
  (text: string) => `\ufeff${text}`,
  (text: string) => Buffer.from(text),
  (text: string) => Buffer.from(`\ufeff${text}`),
  (text: string) => Buffer.from(text, 'utf16le'),
  (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  (text: string) => Buffer.from(text, 'utf16le').swap16(),
  (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
];

describe.each(Object.entries(WRITERS))('%s', (format, write) => {
  const regions = fc.array(region, { minLength: 1, maxLength: 5 });

  test('gives back any regions, in any encoding and with any line ends', () => {
    fc.assert(
      fc.property(
        regions,
        fc.constantFrom(...ENCODERS),
        fc.constantFrom('\n', '\r\n', '\r'),
        (given, encode, lineEnd) => {
          const { names, frames, pages } = parseAtlas(encode(write(given).join(lineEnd)));
          expect([names, pages]).toEqual([given.map(({ name }) => name), [{ image: 'art/sheet.png' }]]);
          expect(frames).toEqual(
            given.map((r) => ({
              ...{
                page: 0,
                pivot: [0.5, 0.5],
                scale: 1,
                x: r.x,
                y: r.y,
                width: r.width,
                height: r.height,
                rotated: r.rotated,
              },
              ...{ offsetX: r.trim[0], offsetY: r.trim[1], sourceWidth: whole(r)[0], sourceHeight: whole(r)[1] },
              counterclockwise: (r.rotated && format !== 'XML') || undefined,
            })),
          );
        },
      ),
      { seed, numRuns: 300 },
    );
  });

  test('once damaged gives only a sound result or one of our errors', () => {
    const outcomes = { read: 0, refused: 0 };
    const junk = fc.string({ unit: fc.constantFrom(...'<>"&:,-\n e0=/\0'.split('')), maxLength: 4 });
    fc.assert(
      fc.property(regions, fc.nat(), fc.nat(12), junk, (given, place, cut, put) => {
        const text = write(given).join('\n');
        const at = place % text.length;
        try {
          const { frames, pages } = parseAtlas(text.slice(0, at) + put + text.slice(at + cut));
          const sound = frames.every(
            (f) =>
              f.page in pages &&
              Math.min(f.x, f.y, f.width, f.height) >= 0 &&
              f.sourceWidth * f.sourceHeight > 0 &&
              Number.isFinite(f.offsetX + f.offsetY),
          );
          return (outcomes.read++, sound);
        } catch (error) {
          return (outcomes.refused++, error instanceof LeveretError);
        }
      }),
      { seed, numRuns: 3000 },
    );
    expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(200);
  });

  test('with a frame too many is refused', () => {
    const [one] = fc.sample(region, { seed, numRuns: 1 });
    expect(() => parseAtlas(write(Array(limits.atlasFrames + 1).fill({ ...one, name: 'r' })).join('\n'))).toThrow(
      /65537 frames.*Split/,
    );
  });
});

const xml = (body: string, head = '') => `${head}<TextureAtlas>\n${body}\n</TextureAtlas>`;
const sub = (name: string, more = '') => `<SubTexture name="${name}" x="0" y="0" width="10" height="20" ${more}/>`;

test("XML honours a declared code page, and a symbol's frames share the pivot of its first", () => {
  const text = xml(
    sub('é0000', 'pivotX="1" pivotY="20"') + sub('é0001') + sub('other'),
    '<?xml version="1.0" encoding="ISO-8859-1"?>',
  );
  const { names, frames } = parseAtlas(Buffer.from(text, 'latin1'));
  expect([names, frames.map(({ pivot }) => pivot)]).toEqual([
    ['é0000', 'é0001', 'other'],
    [
      [0.1, 1],
      [0.1, 1],
      [0.5, 0.5],
    ],
  ]);
});

test("libGDX's numbered regions make an animation, across pages", () => {
  const run = (index: number) => `run\nindex:${index}\nbounds:0,0,1,1`;
  const { names, frames, animations, pages } = parseAtlas(
    `a.png\npma:true\n${run(2)}\n${run(10)}\n\nb.png\nscale:0.5\n${run(1)}`,
  );
  expect([names, animations.run.frames, pages, frames.map(({ page, scale }) => [page, scale])]).toEqual([
    ['run_2', 'run_10', 'run_1'],
    [2, 0, 1],
    [{ image: 'a.png', premultiplied: true }, { image: 'b.png' }],
    [
      [0, 1],
      [0, 1],
      [1, 0.5],
    ],
  ]);
});

test.each<[string, string | Buffer, RegExp]>([
  ['an unclosed tag', xml('<SubTexture name="a">'), /not valid XML.*line 3/],
  ['a missing side', xml(`${sub('a')}\n<SubTexture name="b" x="0" y="0" width="1"/>`), /'b' on line 3, height/],
  ['a word for a number', xml(sub('a', 'frameX="left"')), /line 2, frameX.*'left'/],
  ['nothing', ' \n', /empty/],
  ['other XML', '<svg/>', /'svg', not TextureAtlas/],
  ['an undeclared code page', Buffer.from(xml(sub('é')), 'latin1'), /UTF-8/],
  ['entities that multiply', xml('&b;', '<!DOCTYPE a [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]>'), /no frames/],
  ['endless nesting', '<a>'.repeat(200_000), /nest too deep/],
  ['endless tags', '<a/>'.repeat(300_000), /300000 tags/],
  ['endless text', xml(' '.repeat(2 ** 24)), /characters; the limit/],
  ['three bounds', '\na.png\nr\nbounds:1,2,3', /bounds of 'r' on line 4 must be 4 numbers/],
  ['no place', 'a.png\nsize:1,1\nr\nindex:1', /'r' on line 3 has neither/],
  ['a slant', 'a.png\nr\nbounds:0,0,1,1\nrotate:45', /rotate of 'r' on line 4.*'45'/],
  ['a stray blank line', 'a.png\nr\nbounds:0,0,1,1\n\ns\nbounds:0,0,1,1', /'s' on line 5 is a region/],
  ['endless lines', `a.png\nsize:1,1${'\n'.repeat(2e6)}r`, /lines, too many/],
])('%s is refused, with the place', (_, input, message) => {
  expect(() => parseAtlas(input)).toThrow(message);
});

const starling = (names: string[]) =>
  `<TextureAtlas imagePath="a&b.png">${names.map((name) => `<SubTexture name="${name}" x="0" y="0" width="1" height="1"/>`).join('')}</TextureAtlas>`;

test('names are read as Adobe Animate writes them, with no escapes', () => {
  const names = ['<0000', '>0000', '&0000', '"0000', "'0000", 'a & <b>', '/>0000', '=0000'];
  const atlas = parseAtlas(starling([...names, '&lt;&#65;']));
  expect([atlas.names, atlas.pages]).toEqual([[...names, '<A'], [{ image: 'a&b.png' }]]);
});

test('frames whose names differ in a last number are an animation, in the order of the numbers', () => {
  const names = [
    'walk0001',
    'walk0000',
    'idle0000',
    'run_10.png',
    'run_9.png',
    'hit20000',
    'hit20001',
    '7',
    '12',
    '13',
  ];
  const { animations } = parseAtlas(starling(names));
  expect(Object.entries(animations).map(([name, { frames }]) => [name, frames])).toEqual([
    ['walk', [1, 0]],
    ['run', [4, 3]],
    ['hit2', [5, 6]],
  ]);
});

test('any atlas plays its numbered frames', async () => {
  const sheet = await loadTexture({ data: new Uint8Array(12), width: 3, height: 1 });
  const atlas = gridAtlas(sheet, { frameWidth: 1, frameHeight: 1, names: ['walk-2', 'idle0000', 'walk-1'] });
  const scene = new Scene({ clock: new Clock() });
  const sprites = ['walk', 'idle'].map((name) => scene.sprite({ frame: atlas.play(name) }));
  const framesAt = (time: number) => ((scene.clock.time = time), sprites.map(({ frame }) => frame));
  expect([0, 100].flatMap(framesAt)).toEqual([2, 1, 0, 1]);
  expect(() => atlas.play('wolk')).toThrow(/nearest are 'walk'/);
});
