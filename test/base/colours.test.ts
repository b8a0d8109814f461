import { expect, test } from 'vitest';
import { Animation, bezier3, chain, Clock, each, hold, lerp, lookup, ramp, Scene } from 'leveret';

test('a colour is three values, or four where it goes to rgba, through tweens and chains too', () => {
  const scene = new Scene({ clock: new Clock() });
  const fade = chain(lerp('red', 'rgb(0 0 255 / 50%)', { dt: 10 }), lerp({ end: 'transparent', dt: 10 }));
  const sprites = [
    scene.sprite({ rgb: '#0f08' }),
    scene.sprite({ rgba: 'hsla(240, 100%, 50%, 0.25)' }),
    scene.sprite({ rgb: fade }),
    scene.sprite({ rgba: fade }),
    scene.sprite({ rgba: lerp({ end: 'black', dt: 30 }) }),
    scene.sprite({ rgba: lerp([0, 0, 0, 0], 'Lime', { dt: 30 }) }),
    scene.sprite(),
  ];
  new Animation({ rgb: 'red' }, { duration: 2, targets: sprites[6] }).update(1);
  scene.clock.time = 15;
  expect(sprites.map(({ rgba }) => rgba)).toEqual([
    [0, 1, 0, 1],
    [0, 0, 1, 0.25],
    [0, 0, 1, 1],
    [0, 0, 1, 0.25],
    [0.5, 0.5, 0.5, 1],
    [0, 0.5, 0, 0.5],
    [1, 0.5, 0.5, 1],
  ]);
});

const MISSPELT = ['rgb(1, 2)', 'rgb(1 2 3 4)', 'rgb(1,2,3,4,5)', 'lab(1, 2, 3)', 'hsl(1% 2 3)', 'color(cmyk 1 2 3)'];

test.each(['bleu', '', '#12', ...MISSPELT, 'constructor', '__proto__', 'r'.repeat(1e6)])(
  'an unknown colour is refused, and changes nothing (%#)',
  (text) => {
    const sprite = new Scene().sprite();
    expect(() => sprite.set({ x: 1, rgb: text })).toThrow(/sprite.rgb is '.*', which is no CSS colour/);
    expect(sprite.x).toBe(0);
  },
);

const dt = { dt: 10 };

test.each([
  ['a tween to it', () => lerp('yellow', 'transparent', dt)],
  ['a tween from it', () => lerp('transparent', 'yellow', dt)],
  ['as a browser writes it', () => lerp('rgba(0, 0, 0, 0)', [1, 1, 0, 1], dt)],
  ['a tween with no start', () => lerp({ end: 'transparent', ...dt })],
  ['a Bézier', () => bezier3(...(['yellow', 'yellow', 'transparent', 'transparent'] as never as [0, 0, 0, 0]), dt)],
  ['a chain', () => chain(lerp('red', 'transparent', { dt: 1 }), hold(1), lerp({ end: 'yellow', dt: 6 }))],
  ['a ramp, before it', () => ramp(['red', 'yellow', 'transparent', 'blue'], 0.5)],
  ['a ramp, after it', () => ramp(['blue', 'transparent', 'yellow'], 3, { domain: [0, 1, 5] })],
])('transparent has the colour of the other end: %s', (_, fade) => {
  const scene = new Scene({ clock: new Clock() });
  const [sprite, batch] = [scene.sprite({ rgb: 'yellow' }), scene.spawn(2, { rgb: 'yellow' })];
  for (const target of [sprite, batch]) target.set({ rgba: fade() as never });
  scene.clock.time = 5;
  expect([sprite.rgba, batch.at(1).rgba]).toEqual(Array(2).fill([1, 1, 0, 0.5]));
});

test('so it has where it is the value that an anim or an Animation sets out from', () => {
  const scene = new Scene({ clock: new Clock() });
  const sprites = [0, 1, 2].map(() => scene.sprite({ rgba: 'transparent' }));
  const batch = scene.spawn(2, { red: each([1, 0]), green: 1, blue: 0 });
  sprites[0].rgba = lerp({ end: 'yellow', ...dt });
  sprites[1].rgba = chain(hold(2), lerp({ end: 'yellow', dt: 6 }));
  scene.tasks.add(new Animation({ rgba: 'yellow' }, { duration: 10, targets: sprites[2] }));
  scene.tasks.add(new Animation({ rgba: 'transparent' }, { duration: 10, targets: batch }));
  scene.clock.time = 5;
  scene.update();
  expect([...sprites, batch.at(0)].map(({ rgba }) => rgba)).toEqual(Array(4).fill([1, 1, 0, 0.5]));
});

test('numbers, and transparent where nothing is mixed, stay as they are', () => {
  const scene = new Scene({ clock: new Clock() });
  const values = ['transparent', lookup(['red', 'transparent', 'red'], 1), lerp([1, 1, 1, 1], [0, 0, 0, 0], dt)];
  const sprites = values.map((rgba) => scene.sprite({ rgba }));
  scene.clock.time = 5;
  expect(sprites.map(({ rgba }) => rgba)).toEqual([Array(4).fill(0), Array(4).fill(0), Array(4).fill(0.5)]);
});
