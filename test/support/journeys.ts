// Ways to travel, each with its headings at some times, worked by hand.
import * as L from 'leveret';

const { lerp, chain, hold, keyframes, path, calc, elapsed } = L;
const dt = 100;
const bus = () => keyframes([0, 100, 200, 300, 300, 400, 500, 600]);
const stops = [
  [0, 0, 0, 0, 50, 40, 30, 30],
  [0, 0, 10, 10, 50, 50, 40, 40],
] as const;

export const JOURNEYS: Record<string, [xy: () => readonly L.Value[], headings: Record<number, number>]> = {
  'an eased tween with a delay': [
    () => L.ease([0, 0], [-5, 5], { dt, delay: 50, method: 'quint' }),
    { 0: 135, 50: 135, 51: 135, 149: 135, 4e9: 135 },
  ],
  'a tween that goes to and fro': [
    () => lerp([0, 0], [0, 9], { dt, extend: 'reverse', times: 2, easing: 'inOutSine' }),
    { [-9]: 90, 50: 90, 150: -90, 850: -90, 950: -90 },
  ],
  'an overshoot': [() => lerp([0, 0], [9, 0], { dt, easing: 'outBack' }), { 20: 0, 90: 180 }],
  'axes that start and stop apart': [
    () => [lerp(0, 100, { dt }), lerp(0, 100, { startt: 50, dt })],
    { [-9]: 0, 25: 0, 75: 45, 125: 90, 4e9: 90 },
  ],
  'a wrap': [() => [L.wrap([0, 10], elapsed()), L.wrap([0, 7], elapsed().neg())], { 10: -45, 70: -45, 4e9: -45 }],
  'a circle on an old clock': [
    () => [calc`cos(elapsed * pi / 200)`, calc`sin(elapsed * pi / 200)`],
    { 0: 90, 50: 135, [4e9 + 250]: -45 },
  ],
  'a formula': [() => [calc`(elapsed / 10) ** 2`, calc`exp(log(1 + elapsed)) + hypot(3, 4)`], { 50: 45 }],
  'a Bézier': [() => L.bezier3([0, 0], [0, 0], [9, 0], [9, 9], { dt }), { [-9]: 0, 50: 26.57, 200: 90 }],
  'a chain with holds': [
    () =>
      chain(lerp([0, 0], [0, 0], { dt }), lerp({ end: [0, 9], dt }), hold(dt), lerp({ end: [-9, 9], dt }), hold(dt)),
    { 50: 90, 150: 90, 250: 90, 300: 180, 350: 180, 450: 180, 999: 180 },
  ],
  'a chain of anims': [
    () => chain(lerp([0, 0], [elapsed().mul(0), 9], { dt }), hold(dt), lerp({ end: [-9, 9], dt })),
    { 50: 90, 150: 90, 250: 180, 999: 180 },
  ],
  'keyframes with stops and a jump': [
    () => bus().through(stops),
    { [-9]: 90, 50: 90, 150: 90, 250: 90, 300: 180, 400: -135, 550: -135, 4e9: -135 },
  ],
  steps: [() => bus().through(stops, { interpolate: 'step' }), { 150: 90, 350: 180, 999: -135 }],
  'smooth keyframes': [
    () =>
      keyframes([0, 100, 200]).through(
        [
          [0, 10, 20],
          [0, 10, 0],
        ],
        { interpolate: 'smooth' },
      ),
    { [-9]: 45, 50: 51.34, 100: 0, 999: -45 },
  ],
  'keyframes in reverse': [
    () =>
      keyframes([0, 100, 200, 300], { extend: 'reverse' }).through([
        [0, 9, 9, 9],
        [0, 0, 0, 9],
      ]),
    { 50: 0, 150: 0, 250: 90, 350: -90, 450: -90, 550: 180 },
  ],
  'a path with an arc': [
    () => path('M0 0h100a50 50 0 0 1 0 100').at(L.ease(0, 1, { dt })),
    { [-9]: 0, 20: 0, 50: 32.7, 999: 180 },
  ],
  'a path walked backwards': [
    () =>
      path([
        [0, 0],
        [9, 0],
        [9, 9],
      ]).at(lerp(1, 0, { dt })),
    { [-9]: -90, 25: -90, 75: 180, 999: 180 },
  ],
  'nothing that moves': [() => [3, () => 4], { 0: 0 }],
};
