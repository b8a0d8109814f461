import { type DataColumn, isDataColumn } from '../../anim/data-columns.js';
import { readColumn } from '../../anim/per-sprite.js';
import { finite } from '../../base/check.js';
import { fail } from '../../base/error.js';

/** Where Web Mercator's square ends, in degrees. */
const LAST_LATITUDE = 85.0511287798066;

/** @internal */
export const mercatorX = (lon: number): number => (lon + 180) / 360;
/** @internal */
export const mercatorY = (lat: number): number => 0.5 - Math.atanh(Math.sin((lat * Math.PI) / 180)) / (2 * Math.PI);
/** @internal */
export const latitudeOf = (y: number): number => (Math.atan(Math.sinh(Math.PI * (1 - 2 * y))) * 180) / Math.PI;

function checkedY(lat: number, row?: number): number {
  if (Math.abs(lat) > 90)
    fail(
      `The latitude ${lat}${row === undefined ? '' : ` in row ${row}`} is beyond the poles. Give mercator the longitude first, and then a latitude from -90 to 90.`,
    );
  return Math.abs(lat) < LAST_LATITUDE ? mercatorY(lat) : Number(lat < 0);
}

/**
 * Web Mercator from 0 to 1, with y down: the world of `mapOverlay`. Longitudes are not wrapped, so 190° is east of 180°.
 *
 * @example
 * const [xs, ys] = mercator(longitudes, latitudes);
 * scene.spawn(xs.length, { x: each(xs), y: each(ys), size: 3, sizeUnits: 'pixels' });
 */
export function mercator(lon: number, lat: number): [x: number, y: number];
export function mercator(lon: DataColumn, lat: DataColumn): [x: Float64Array, y: Float64Array];
export function mercator(lon: unknown, lat: unknown): [number, number] | [Float64Array, Float64Array] {
  if (!isDataColumn(lon) && !isDataColumn(lat))
    return [mercatorX(finite(lon, "mercator's longitude")), checkedY(finite(lat, "mercator's latitude"))];
  const lons = readColumn(lon, "mercator's longitudes", 'mercator needs a finite longitude in every row');
  const lats = readColumn(lat, "mercator's latitudes", 'mercator needs a finite latitude in every row');
  if (lons.length !== lats.length)
    fail(`mercator has ${lons.length} longitudes and ${lats.length} latitudes. Give one of each for every row.`);
  return [new Float64Array(lons).map(mercatorX), new Float64Array(lats).map(checkedY)];
}
