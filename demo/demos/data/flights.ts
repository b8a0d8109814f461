// Loads the flights that README.md in this folder describes.

export interface Airport {
  readonly code: string;
  readonly longitude: number;
  readonly latitude: number;
  /** Hours behind the east coast, going by longitude. */
  readonly zone: number;
}

export interface Flights {
  readonly airports: readonly Airport[];
  readonly minute: Int16Array;
  readonly delay: Int16Array;
  readonly miles: Int16Array;
  readonly origin: Uint8Array;
  readonly destination: Uint8Array;
}

function airportAt([code, longitude, latitude]: [string, number, number]): Airport {
  const zone = [-86.5, -102, -114].filter((edge) => longitude < edge).length;
  return { code, zone, longitude, latitude };
}

export async function loadFlights(): Promise<Flights> {
  const [bytes, airports] = await Promise.all([
    fetch(new URL('flights.bin', import.meta.url)).then((file) => file.arrayBuffer()),
    fetch(new URL('airports.json', import.meta.url)).then((file) => file.json() as Promise<[string, number, number][]>),
  ]);
  const count = bytes.byteLength / 8;
  const [minute, delay, miles] = [0, 2, 4].map((at) => new Int16Array(bytes, at * count, count));
  const [origin, destination] = [6, 7].map((at) => new Uint8Array(bytes, at * count, count));
  return { airports: airports.map(airportAt), minute, delay, miles, origin, destination };
}
