// npm run extract-coasts -- folder
// Makes demo/demos/data/coasts.json from an unpacked copy of npm's world-atlas.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './browser.js';

/** West, south, east and north: North America and the seas round it. */
const BOUNDS = [-150, 5, -45, 65];

/** The part of TopoJSON that the file uses. An arc's points are steps, and a ring names an arc backwards as its complement. */
interface Topology {
  transform: { scale: number[]; translate: number[] };
  arcs: number[][][];
  objects: { countries: { geometries: { type: string; arcs: number[][] | number[][][] }[] } };
}

export function main([folder]: string[]): void {
  if (!folder)
    throw new Error("Name the folder of npm's world-atlas, as in: npm run extract-coasts -- path/to/package");
  const { transform, arcs, objects } = JSON.parse(readFileSync(join(folder, 'countries-50m.json'), 'utf8')) as Topology;
  const lines = arcs.map((steps) => {
    const sum = [0, 0];
    return steps.map((step) =>
      step.map((by, axis) =>
        Number(((sum[axis] += by) * transform.scale[axis] + transform.translate[axis]).toFixed(2)),
      ),
    );
  });
  const ringOf = (ring: number[]): number[][] =>
    ring.flatMap((arc, nth) => (arc < 0 ? lines[~arc].toReversed() : lines[arc]).slice(nth === 0 ? 0 : 1));
  const isInside = ([lon, lat]: number[]): boolean =>
    lon > BOUNDS[0] && lat > BOUNDS[1] && lon < BOUNDS[2] && lat < BOUNDS[3];
  const coordinates = objects.countries.geometries
    .flatMap(({ type, arcs }) => (type === 'Polygon' ? [arcs] : arcs) as number[][][])
    .map((polygon) => polygon.map(ringOf))
    .filter(([outline]) => outline.some(isInside));
  writeFileSync(join(ROOT, 'demo/demos/data/coasts.json'), JSON.stringify({ type: 'MultiPolygon', coordinates }));
}
