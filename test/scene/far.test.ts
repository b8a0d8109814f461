// Matrices, Mercator and queries far from the origin, with no GPU.
import { expect, test } from 'vitest';
import { collide, each, layer, mapOverlay, mercator, Scene, within } from 'leveret';

const FLOOR = [1, 0, 0, 0, 0, 0.5, 0, 1, 0, 0, 1, 0, 0, -10, 0, 0];

test('toScreen and toWorld go through a matrix, and give NaN behind the viewer and above the horizon', () => {
  const shown = layer(new Scene(), { rect: [100, 0, 164, 64], camera: { matrix: Float32Array.from(FLOOR), zoom: 9 } });
  expect([...shown.toScreen(5, 20), ...shown.toWorld(116, 48)]).toEqual(
    [140, 32, -5, 10].map((value) => expect.closeTo(value, 9)),
  );
  expect([...shown.toScreen(5, -20), ...shown.toWorld(116, 15)]).toEqual([NaN, NaN, NaN, NaN]);
  shown.camera.matrix = null;
  expect(shown.toScreen(1, 2)).toEqual([109, 18]);
});

test('a matrix that is refused changes nothing', () => {
  const { camera } = new Scene();
  camera.matrix = FLOOR;
  expect(() => (camera.matrix = FLOOR.with(13, 0))).toThrow("can't be inverted");
  expect(() => (camera.matrix = FLOOR.slice(7))).toThrow('must be 16 numbers');
  expect(() => camera.zoomAt(0, 0, 2)).toThrow('has a matrix');
  expect(camera.matrix).toEqual(FLOOR);
});

test("mercator has EPSG:3857's metres, as fractions of the world", () => {
  // The worked example of EPSG's Guidance Note 7-2: 24°22′54.433″ N, 100°20′ W is at −11,169,055.58 and 2,800,000.00.
  const metres = mercator(-(100 + 20 / 60), 24 + 22 / 60 + 54.433 / 3600).map(
    (part) => (part - 0.5) * 2 * Math.PI * 6_378_137,
  );
  expect(metres).toEqual([expect.closeTo(-11_169_055.58, 1), expect.closeTo(-2_800_000, 1)]);
  expect(mercator([0, 270, -180], Float32Array.of(0, 90, -88))).toEqual([
    Float64Array.of(0.5, 1.25, 0),
    Float64Array.of(0.5, 0, 1),
  ]);
  expect(() => mercator(37.8, -122.4)).toThrow('The latitude -122.4 is beyond the poles');
  expect(() => mercator([0, 0], [0, 91])).toThrow('91 in row 1');
  expect(() => mercator([0, 0], [0])).toThrow('2 longitudes and 1 latitudes');
});

test('mapOverlay refuses what is no map', () =>
  expect(mapOverlay({}, new Scene())).rejects.toThrow('must be a MapLibre or Leaflet map, not an object'));

test("a row's precision does not depend on the other rows", () => {
  const scene = new Scene();
  const xs = [0.16, 0.16 + 3e-9, 0.16 + 8e-9, 0.29];
  const batch = scene.spawn(4, { x: each(xs), size: 4e-9 });
  expect(xs.map((_, at) => batch.at(at).x)).toEqual(xs);
  expect([...within(batch, { rect: [0.16 + 1e-9, -1e-9, 0.16 + 4e-9, 1e-9] })]).toEqual([1]);
  expect([...collide(batch)]).toEqual([0, 1]);
});
