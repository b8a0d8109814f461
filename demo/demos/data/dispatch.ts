// Stands in for a server: made-up vehicles that drive from corner to corner of a grid of streets, and now and then go off duty.

export const BLOCK = 40;
export const KINDS = ['Taxi', 'Bus', 'Courier'];

export interface Message {
  readonly ids: string[];
  readonly x: number[];
  readonly y: number[];
  readonly kind: number[];
}

const below = (count: number): number => Math.floor(count * Math.random());

/** The town is `width` by `height`. Each call of the result gives the next message, which has all that are on duty. */
export function openDispatch(count: number, width: number, height: number): () => Message {
  let serial = 0;
  const hire = (): { id: string; kind: number; x: number; y: number; way: number } => {
    const kind = below(KINDS.length);
    return {
      id: `${KINDS[kind]} ${++serial}`,
      kind,
      x: BLOCK * below(width / BLOCK),
      y: BLOCK * below(height / BLOCK),
      way: below(4),
    };
  };
  let vehicles = Array.from({ length: count }, hire);
  return () => {
    vehicles = vehicles.map((vehicle) => (Math.random() < 0.02 ? hire() : vehicle));
    for (const vehicle of vehicles) {
      const pace = BLOCK / [1, 4, 2][vehicle.kind];
      if (vehicle.x % BLOCK === 0 && vehicle.y % BLOCK === 0)
        vehicle.way = (vehicle.way + [0, 0, 0, 1, 3][below(5)]) % 4;
      vehicle.x += pace * [1, 0, -1, 0][vehicle.way];
      vehicle.y += pace * [0, 1, 0, -1][vehicle.way];
    }
    // They keep to the right.
    const [x, y] = [
      vehicles.map(({ x, way }) => x + 3 * [0, -1, 0, 1][way]),
      vehicles.map(({ y, way }) => y + 3 * [1, 0, -1, 0][way]),
    ];
    return { ids: vehicles.map(({ id }) => id), x, y, kind: vehicles.map(({ kind }) => kind) };
  };
}
