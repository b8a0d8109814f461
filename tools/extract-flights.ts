// npm run extract-flights -- folder
// Makes demo/demos/data/flights.bin and airports.json from an unpacked copy of npm's vega-datasets.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { asyncBufferFromFile, parquetReadObjects } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { ROOT } from './browser.js';

const FLIGHTS = 200_000;
const OUT = join(ROOT, 'demo/demos/data');

interface Flight {
  date: Date;
  delay: bigint;
  distance: bigint;
  origin: string;
  destination: string;
}

/** Those of the 48 adjoining states, which one map shows. Only a name has commas, so fields count from the ends. */
function readAirports(folder: string): Map<string, number[]> {
  const rows = readFileSync(join(folder, 'data/airports.csv'), 'utf8').trim().split('\n').slice(1);
  const places = rows
    .map((row) => row.split(','))
    .map(
      (fields) =>
        [
          fields[0],
          fields
            .slice(-2)
            .reverse()
            .map((degrees) => Number(Number(degrees).toFixed(2))),
        ] as const,
    );
  return new Map(
    places.filter(([, [longitude, latitude]]) => longitude > -126 && longitude < -66 && latitude > 24 && latitude < 50),
  );
}

export async function main([folder]: string[]): Promise<void> {
  if (!folder)
    throw new Error('Name the folder: `npm pack vega-datasets@3.3.1` and unpack it to get one called package.');
  const airports = readAirports(folder);
  const file = await asyncBufferFromFile(join(folder, 'data/flights-3m.parquet'));
  const rows = (await parquetReadObjects({ file, compressors, rowEnd: 2 * FLIGHTS })) as Flight[];
  const flights = rows
    .filter(({ origin, destination }) => airports.has(origin) && airports.has(destination))
    .slice(0, FLIGHTS);

  const departures = new Map<string, number>();
  for (const { origin } of flights) departures.set(origin, (departures.get(origin) ?? 0) + 1);
  const codes = [
    ...new Set([
      ...[...departures].sort((a, b) => b[1] - a[1]).map(([code]) => code),
      ...flights.map(({ destination }) => destination),
    ]),
  ];
  const columns: ((flight: Flight) => number)[] = [
    ({ date }) => (date.getTime() - Date.UTC(2001, 0, 1)) / 60_000,
    ({ delay }) => Number(delay),
    ({ distance }) => Number(distance),
  ];
  const ends = (['origin', 'destination'] as const).flatMap((end) =>
    flights.map((flight) => codes.indexOf(flight[end])),
  );
  if (codes.length > 256) throw new Error(`${codes.length} airports do not fit in a byte.`);
  const numbers = Int16Array.from(columns.flatMap((column) => flights.map(column)));
  writeFileSync(join(OUT, 'flights.bin'), Buffer.concat([new Uint8Array(numbers.buffer), Uint8Array.from(ends)]));
  const others = [...airports.keys()].filter((code) => !codes.includes(code));
  writeFileSync(
    join(OUT, 'airports.json'),
    JSON.stringify([...codes, ...others].map((code) => [code, ...airports.get(code)!])),
  );
}
