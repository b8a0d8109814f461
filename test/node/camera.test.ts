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
