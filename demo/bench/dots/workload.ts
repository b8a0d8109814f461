// Round dots that drift as the swarm does, each in one of a few colours.
import { makeCanvas } from '../workload.js';

export const DOT_SIZE = 2;
export const DOT_ALPHA = 0.5;
export const PALETTE = [0xff8030, 0x30a0ff, 0x80ff60, 0xff50c0];

export type DotBlend = 'add' | 'normal';

/** For libraries that have no round marks. */
export function makeRoundDot(): HTMLCanvasElement {
  const canvas = makeCanvas(8, 8);
  const context = canvas.getContext('2d')!;
  context.fillStyle = '#fff';
  context.arc(4, 4, 4, 0, 2 * Math.PI);
  context.fill();
  return canvas;
}
