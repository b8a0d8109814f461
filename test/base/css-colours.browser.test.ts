import { expect, test } from 'vitest';
import names from 'color-name';
import { Scene } from 'leveret';
import { seeded } from '../../demo/bench/workload.js';
import { usePage } from '../support/page.js';

const inPage = usePage();

/** What the browser makes of each colour in sRGB, clipped to its gamut. */
const computed = (colours: string[]) =>
  inPage((_, colours) => {
    const probe = document.body.appendChild(document.createElement('i'));
    const results = colours.map((colour) => {
      probe.style.color = '';
      probe.style.color = `color(from ${colour} srgb r g b / alpha)`;
      const [r, g, b, a = 1] = getComputedStyle(probe)
        .color.match(/-?[\d.]+(e-?\d+)?/g)!
        .map(Number);
      return probe.style.color ? [r, g, b, a].map((value) => Math.min(Math.max(value, 0), 1)) : [];
    });
    probe.remove();
    return results;
  }, colours);

test("every notation has the browser's values, in Node too", async () => {
  const next = seeded(3);
  const pick = (...items: string[]) => items[Math.floor(next() * items.length)];
  const part = (low: number, high: number) =>
    next() < 0.05 ? 'none' : pick((low + next() * (high - low)).toFixed(3), `${(next() * 100).toFixed(1)}%`);
  const hue = () =>
    pick(`${(next() * 900 - 300).toFixed(1)}${pick('', 'deg', 'grad')}`, `${next().toFixed(3)}${pick('turn', 'rad')}`);
  const spaces = ['srgb', 'srgb-linear', 'display-p3', 'a98-rgb', 'prophoto-rgb', 'xyz', 'xyz-d50', 'xyz-d65'];
  const notations = [
    () => `${pick('rgb', 'RGBA')}(${part(0, 255)} ${part(0, 255)} ${part(0, 255)}`,
    () => `${pick('hsl', 'hsla', 'hwb')}(${hue()} ${part(0, 100)} ${part(0, 100)}`,
    () => `lab(${part(0, 100)} ${part(-90, 90)} ${part(-90, 90)}`,
    () => `lch(${part(0, 100)} ${part(0, 90)} ${hue()}`,
    () => `oklab(${part(0, 1)} ${part(-0.2, 0.2)} ${part(-0.2, 0.2)}`,
    () => `oklch(${part(0, 1)} ${part(0, 0.3)} ${hue()}`,
    ...spaces.map((space) => () => `color(${space} ${part(0, 1)} ${part(0, 1)} ${part(0, 1)}`),
  ];
  const colours = [
    ...['oklch(0.65 0.18 260)', 'hwb(120 10% 20%)', 'color(srgb 1 0.5 0)', 'color(rec2020 0.6 0.5 0.4)'],
    ...['#0f08', '#12345678', '#AbC', 'rgba(1, 2, 3, .5)', 'hsl(10, 20%, 30%)', 'rgb(1e2 +5 300)'],
    ...Object.keys(names),
    ...notations.flatMap((start) => Array.from({ length: 40 }, () => start() + pick(')', ` / ${part(0, 1)})`))),
  ];
  const expected = await computed(colours);
  const scene = new Scene();
  const wrong = colours.flatMap((rgba, at) => {
    const ours = scene.sprite({ rgba }).rgba;
    return ours.every((value, channel) => Math.abs(value - expected[at][channel]) < 1 / 255)
      ? []
      : `${rgba}: ${ours.join()} for ${expected[at].join()}`;
  });
  expect(wrong).toEqual([]);
});

test('in a browser, so have mixes, relative colours and calc()', async () => {
  const colours = ['color-mix(in oklab, teal 30%, transparent)', 'oklch(from gold l c 200)', 'rgb(calc(9 * 9) 0 0)'];
  const ours = await inPage(({ Scene }, colours) => colours.map((rgba) => new Scene().sprite({ rgba }).rgba), colours);
  expect(ours).toEqual((await computed(colours)).map((rgba) => rgba.map((value) => expect.closeTo(value, 2))));
});
