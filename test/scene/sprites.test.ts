import { beforeEach, describe, expect, test } from 'vitest';
import { chain, lerp, Scene, setTime } from 'leveret';

let scene: Scene;
beforeEach(() => {
  setTime(0);
  scene = new Scene();
});

describe('sprites', () => {
  test('have defaults, swizzles and plain properties', () => {
    const sprite = scene.sprite();
    expect([sprite.xy, sprite.rot, sprite.scale, sprite.rgba, sprite.uv, sprite.frame]).toEqual([
      [0, 0],
      0,
      [1, 1],
      [1, 1, 1, 1],
      [0, 0],
      0,
    ]);
    expect([sprite.texture, sprite.size, sprite.anchor, sprite.z, sprite.blend, sprite.visible]).toEqual([
      undefined,
      [20, 20],
      [0.5, 0.5],
      0,
      'normal',
      true,
    ]);
    sprite.set({ scale: 2, rgb: [0.1, 0.2, 0.3], size: [3, 4], blend: 'add' });
    expect([sprite.scaleX, sprite.scaleY, sprite.green, sprite.size, sprite.blend]).toEqual([2, 2, 0.2, [3, 4], 'add']);
    expect(sprite.evaluate().blue).toEqual(Float32Array.of(0.3));
  });

  test('play again when the clock is rewound', () => {
    const sprite = scene.sprite({ x: lerp(0, 100, { dt: 100 }) });
    expect([500, 25].map((time) => (setTime(time), scene.update(), sprite.x))).toEqual([100, 25]);
  });

  test("throw once removed, and can't touch the sprite that takes their place", () => {
    const old = scene.sprite();
    old.remove();
    const fresh = scene.sprite({ x: 1 });
    for (const use of [
      () => old.x,
      () => (old.x = 5),
      () => (old.z = 1),
      () => old.attrgetter('x'),
      () => old.evaluate(),
    ]) {
      expect(use).toThrow(/removed/);
    }
    expect([fresh.x, old.removed, fresh.removed]).toEqual([1, true, false]);
  });

  test('that come and go in a scene that is never drawn leave nothing behind', () => {
    const churn = () => {
      for (let nth = 0; nth < 70_000; nth++)
        scene.sprite({ x: () => nth, y: nth % 8 ? 0 : chain(lerp(0, nth, { dt: 1 })), z: nth % 7, size: nth }).remove();
      gc!();
      return process.memoryUsage().heapUsed;
    };
    const before = churn();
    expect(churn() - before).toBeLessThan(8e6);
  });
});
