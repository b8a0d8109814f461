// npm run plots
// Draws docs/curves.svg from the curves themselves.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cubicBezier, ease, easeOut, exponential, spring, steps, transitions } from 'leveret';
import { ROOT } from './browser.js';

const COLUMNS = 6;
const [CELL, PLOT, SAMPLES] = [140, 76, 120];

export function plotCurves(): string {
  const named = Object.entries(transitions).filter(([name]) => name.includes('_'));
  const curves: [string, (progress: number) => number][] = [
    ...named,
    ['exponential', (t): number => exponential(0, 1, { t }).get()],
    ['easeOut exponential', (t): number => easeOut(0, 1, { t, method: 'exponential' }).get()],
    ['ease exponential', (t): number => ease(0, 1, { t, method: 'exponential' }).get()],
    ['linear', transitions.linear],
    ['cubicBezier(.25, .1, .25, 1)', cubicBezier(0.25, 0.1, 0.25, 1)],
    ['steps(4)', steps(4)],
    ['spring()', spring()],
  ];
  const cells = curves.map(([name, curve], nth) => {
    const points = Array.from(
      { length: SAMPLES + 1 },
      (_, at) => `${((PLOT * at) / SAMPLES).toFixed(1)},${(PLOT * (1 - curve(at / SAMPLES))).toFixed(1)}`,
    );
    const [x, y] = [CELL * (nth % COLUMNS) + (CELL - PLOT) / 2, (CELL + 10) * Math.floor(nth / COLUMNS) + 34];
    const frame = `<rect width="${PLOT}" height="${PLOT}" fill="#f1f2f8"/>`;
    const line = `<polyline fill="none" stroke="#c2560c" stroke-width="2" points="${points.join(' ')}"/>`;
    return `<g transform="translate(${x} ${y})">${frame}${line}<text x="${PLOT / 2}" y="${PLOT + 41}">${name}</text></g>`;
  });
  const size = `width="${CELL * COLUMNS}" height="${(CELL + 10) * Math.ceil(curves.length / COLUMNS) + 10}"`;
  const head = `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="11" text-anchor="middle">`;
  return `${[head, `<rect ${size} fill="#fff"/>`, ...cells, '</svg>'].join('\n')}\n`;
}

export function main(): void {
  writeFileSync(join(ROOT, 'docs/curves.svg'), plotCurves());
}
