// Sand that falls, bounces, is pushed by a pointer, and starts again after a while.

import { HEIGHT, WIDTH } from '../workload.js';

export const PUSH = 0.2;
export const GRAVITY = 0.0005;
export const BOUNCE = -0.8;
export const LIFE = [4000, 9000] as const;
export const COLOUR = [1, 0.6, 0.2] as const;

export const pointerAt = (time: number): [number, number] => [
  WIDTH * (0.5 + 0.3 * Math.cos(time / 700)),
  HEIGHT * (0.5 + 0.3 * Math.sin(time / 500)),
];
