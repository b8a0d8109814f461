import { expect, test } from 'vitest';
import { usePage } from '../support/page.js';

const inPage = usePage();

test('a function anim that throws or gives no number is reported once, and its last good value stays', async () => {
  const result = await inPage(async ({ stage, lerp, errors, index }) => {
    const { renderer, scene, clock } = await stage();
    const failing = (bad: () => unknown) => () => (clock.time < 20 ? clock.time : (bad() as number));
    const sprite = scene.sprite({ x: failing(() => JSON.parse('{')), y: lerp(0, 100, { dt: 100 }), rot: 7 });
    sprite.rot = () => undefined as never;
    const batch = scene.spawn(2, { y: index.add(failing(() => NaN)) });
    scene.emitter({ capacity: 9, life: 9, rate: 1, origin: [() => (clock.time === 20 ? Infinity : 0), 0] });
    for (const time of [10, 20, 30, 40]) {
      clock.time = time;
      renderer.render(scene);
    }
    const [single, many] = [await renderer.read(scene, sprite), await renderer.read(scene, batch)];
    return { values: [single.x[0], single.y[0], single.rot[0], many.y[1], sprite.x], errors: errors.splice(0).sort() };
  });
  expect(result).toEqual({
    values: [10, 40, 7, 11, 10],
    errors: [
      /batch.y returned NaN/,
      /emitter.origin.x returned Infinity/,
      /sprite.rot returned undefined/,
      /sprite.x threw/,
    ].map((message) => expect.stringMatching(message)),
  });
});
