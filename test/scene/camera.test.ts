import { beforeEach, expect, test } from 'vitest';
import { lerp, Scene, setTime } from 'leveret';

let scene: Scene;
beforeEach(() => {
  setTime(0);
  scene = new Scene();
});

test('the camera maps between world and screen', () => {
  const { camera } = scene;
  expect(camera.toScreen(3, 4)).toEqual([3, 4]);
  camera.xy = [10, 20];
  camera.zoom = lerp(1, 3, { dt: 100 });
  camera.rot = 90;
  setTime(50);
  expect(camera.toScreen(10, 25)).toEqual([10, expect.closeTo(0)]);
  expect(camera.toWorld([10, 0])).toEqual([expect.closeTo(10), 25]);
});

test('zoomAt keeps its point in place under a turned camera, and a bad factor changes nothing', () => {
  const { camera } = new Scene();
  Object.assign(camera, { xy: [7, -3], rot: 40, zoom: 2 });
  const point = camera.toWorld(30, 50);
  camera.zoomAt(30, 50, 3);
  const after = [...camera.xy, camera.zoom];
  expect([...camera.toScreen(point), camera.zoom]).toEqual([30, 50, 6].map((value) => expect.closeTo(value, 9)));
  for (const factor of [0, -1, NaN, 1e38]) expect(() => camera.zoomAt(0, 0, factor)).toThrow(/factor|zoom/);
  expect([...camera.xy, camera.zoom]).toEqual(after);
});
