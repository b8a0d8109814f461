// Pictures are rows of letters: Red, Green, Blue, Yellow, Cyan, Magenta, White, `.` for black and `_` for clear.
import { expect, test } from 'vitest';
import { usePage } from '../support/page.js';

const inPage = usePage();

test('sprites are drawn by z, then by creation, whatever was removed or overridden', async () => {
  const pictures = await inPage(async ({ stage, letters, lerp, index }) => {
    const { renderer, scene } = await stage(5, 1);
    const bar = (x: number, rgb) => scene.sprite({ x, anchor: 0, size: [5, 1], rgb });
    const look = async () => letters(await renderer.snapshot(scene))[0];
    const [a, b] = [bar(0, [1, 0, 0]), bar(lerp(1, 1, { dt: 9 }) as never, [0, 1, 0]), bar(2, [0, 0, 1])];
    const pictures = [await look()];
    a.remove();
    bar(3, [1, 1, 0]);
    pictures.push(await look());
    b.z = 1;
    pictures.push(await look());
    b.z = 0;
    const batch = scene.spawn(5, { x: index, anchor: 0, size: 1, z: -1 });
    pictures.push(await look());
    batch.at(2).set({ z: 0, green: 0 });
    batch.at(0).visible = false;
    pictures.push(await look());
    batch.at(4).remove();
    batch.set({ z: 2, visible: true });
    return [...pictures, await look()];
  });
  expect(pictures).toEqual(['RGBBB', '.GBYY', '.GGGG', 'WGBYY', '.GMYY', 'WWMWY']);
});

test('order survives thousands of additions, removals and changes of z', async () => {
  const wrong = await inPage(async ({ stage, pixel, loadTexture, image }) => {
    const { renderer, scene } = await stage(64, 1);
    const textures = [undefined, await loadTexture(image(['W']))];
    let state = 1;
    const next = (below: number) => (state = (state * 48_271) % 2_147_483_647) % below;
    let sprites: ReturnType<typeof scene.sprite>[] = [];
    let wrong = 0;
    for (let round = 0; round < 60; round++) {
      for (let nth = next(80); nth > 0; nth--)
        sprites.push(
          scene.sprite({
            xy: [next(70) + 0.5, 0.5],
            size: 1,
            z: round % 3 ? 5 : next(6),
            red: (1 + next(255)) / 255,
            texture: textures[Number(next(9) === 0)],
          }),
        );
      for (const sprite of sprites) if (next(round % 7 ? 30 : 2) === 0) sprite.remove();
      sprites = sprites.filter(({ removed }) => !removed);
      if (round % 4 === 0) for (const sprite of sprites) if (next(20) === 0) sprite.z = next(6);
      const picture = await renderer.snapshot(scene);
      const inOrder = sprites.toSorted((a, b) => a.z - b.z);
      for (let x = 0; x < 64; x++)
        if (
          pixel(picture, x, 0)[0] !== Math.round(255 * (inOrder.findLast((sprite) => sprite.x === x + 0.5)?.red ?? 0))
        )
          wrong++;
    }
    return wrong;
  });
  expect(wrong).toBe(0);
});
