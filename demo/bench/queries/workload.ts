import { HEIGHT, seeded, WIDTH } from '../workload.js';

export const RADII = { bullet: 1.5, enemy: 6 };

/** A lobed outline round the middle of the canvas. */
export const LASSO = Array.from({ length: 100 }, (_, nth): [number, number] => {
  const angle = (nth * Math.PI) / 50;
  const reach = 220 + 60 * Math.sin(7 * angle);
  return [WIDTH / 2 + reach * Math.cos(angle), HEIGHT / 2 + reach * Math.sin(angle)];
});

export const LABEL_STYLE = { size: 12, family: 'sans-serif' };

export function makeLabels(count: number): { texts: string[]; xs: Float32Array; ys: Float32Array } {
  const next = seeded(8);
  const [xs, ys] = [WIDTH, HEIGHT].map((side) => new Float32Array(count).map(() => side * next()));
  return { texts: Array.from({ length: count }, (_, nth) => `Point ${nth}`), xs, ys };
}
