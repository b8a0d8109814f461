import { expect, test } from 'vitest';
import { Animation, chain, Clock, lerp, Scene } from 'leveret';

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
    [0, 0, 0.5, 1],
    [0, 0, 0.5, 0.25],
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
