// A made-up wind, in a square of the world: a jet stream that meanders east, trade winds, and a few storms.

export const WIND_SIZE = 96;

/** Where each is, as fractions of the square, and how wide and how strong. Its sign is the way that it turns. */
const STORMS = [
  [0.22, 0.42, 0.07, 0.09],
  [0.47, 0.47, 0.06, -0.06],
  [0.6, 0.72, 0.035, 0.07],
  [0.78, 0.45, 0.055, 0.08],
  [0.24, 0.68, 0.09, -0.07],
  [0.86, 0.68, 0.08, -0.06],
];

/** The wind blows along its level lines, so it neither gathers nor spreads. */
function stream(x: number, y: number): number {
  const jet = 0.1 * Math.tanh((y - 0.53 - 0.045 * Math.sin(13 * x)) / 0.09) - 0.1 * Math.tanh((y - 0.85) / 0.12);
  return STORMS.reduce(
    (sum, [left, top, width, strength]) => sum - strength * Math.exp(-((x - left) ** 2 + (y - top) ** 2) / width ** 2),
    jet,
  );
}

/** Eastward and southward, row by row from the north. About 1 is a strong wind. */
export function makeWind(): number[][] {
  const places = Array.from({ length: WIND_SIZE ** 2 }, (_, at) =>
    [at % WIND_SIZE, Math.floor(at / WIND_SIZE)].map((step) => step / (WIND_SIZE - 1)),
  );
  return [
    places.map(([x, y]) => 500 * (stream(x, y + 0.001) - stream(x, y - 0.001))),
    places.map(([x, y]) => 500 * (stream(x - 0.001, y) - stream(x + 0.001, y))),
  ];
}
