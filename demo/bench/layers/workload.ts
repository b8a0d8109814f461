/** Two standard deviations, as Leveret counts. */
export const HEAT_RADIUS = 4;

export const HEAT_COLOURS: [number, number, number][] = [
  [20, 10, 90],
  [220, 40, 60],
  [255, 220, 80],
];
