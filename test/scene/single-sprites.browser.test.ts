// How the numbers and anims of single sprites reach their records.
import { describe, expect, test } from 'vitest';
import { usePage, webGpuTest } from '../support/page.js';

const inPage = usePage();

describe.each(['gpu', 'cpu'] as const)('on the %s evaluator', (evaluator) => {
  test('replacing some members of a tuple leaves the others running, in any row', async () => {
    const result = await inPage(async ({ stage, lerp }, evaluator) => {
      const { renderer, scene, clock } = await stage(8, 8, { evaluator });
      const [gone, first, second] = [1, 2, 3].map((n) =>
        scene.sprite({
          xy: lerp([0, 0], [10 * n, 20 * n], { dt: 100 }),
          rgba: lerp([0, 0, 0, 0], [0.4, 0.8, 1.2, 1.6], { dt: 100 }),
        }),
      );
      await renderer.read(scene, gone);
      first.set({ x: 7, green: 1 });
      second.set({ y: lerp(0, 2, { dt: 100 }), red: lerp(0, 2, { dt: 100 }), alpha: 0 });
      gone.remove();
      clock.time = 50;
      const seen = [];
      for (const sprite of [first, second]) {
        const { x, y, red, green, blue, alpha } = await renderer.read(scene, sprite);
        seen.push(
          [x, y, red, green, blue, alpha].map(([value]) => Math.round(100 * value) / 100),
          sprite.xy,
        );
      }
      return seen;
    }, evaluator);
    expect(result).toEqual([
      [7, 20, 0.2, 1, 0.6, 0.8],
      [7, 20],
      [15, 1, 1, 0.4, 0.6, 0],
      [15, 1],
    ]);
  });

  test('numbers reach two renderers that draw at different times, past anims and followers', async () => {
    const result = await inPage(async ({ stage, lerp }, evaluator) => {
      const [{ renderer: often, scene, clock }, { renderer: seldom }] = [
        await stage(8, 8, { evaluator }),
        await stage(8, 8, { evaluator }),
      ];
      const sprites = Array.from({ length: 100 }, () => scene.sprite());
      const follower = scene.sprite({ x: sprites[40].attrgetter('x') });
      sprites[33].y = lerp(0, 100, { dt: 100 });
      for (let frame = 1; frame <= 3; frame++) {
        sprites.forEach((sprite, at) => (sprite.x += at));
        sprites[frame].xy = [-frame, frame];
        clock.time = frame;
        (frame === 1 ? seldom : often).compute(scene);
      }
      const seen = [];
      for (const renderer of [often, seldom]) {
        const reads = await Promise.all(
          [sprites[2], sprites[33], sprites[99], follower].map((sprite) => renderer.read(scene, sprite)),
        );
        seen.push(reads.flatMap(({ x, y }) => [x[0], Math.round(y[0])]));
      }
      return seen;
    }, evaluator);
    expect(result).toEqual(Array(2).fill([0, 2, 99, 3, 297, 0, 120, 0]));
  });
});

webGpuTest('a number written costs under five bytes and no evaluation, and the same number costs nothing', async () => {
  const [moved, unmoved] = await inPage(async ({ stage }) => {
    const { renderer, scene } = await stage();
    const sprites = Array.from({ length: 5000 }, () => scene.sprite());
    const frame = (offset: number) => {
      sprites.forEach((sprite, at) => (sprite.x = sprite.y = at + offset));
      renderer.render(scene);
      return renderer.stats;
    };
    return (frame(0.5), [frame(1.5), frame(1.5)]);
  });
  expect(moved).toMatchObject({ dispatches: 1, drawCalls: 1, cpuEvaluated: 0 });
  expect(moved.uploadedBytes / 10_000).toBeLessThan(5);
  expect(unmoved).toMatchObject({ dispatches: 0, uploadedBytes: 0 });
});

webGpuTest('sprites that are made, removed and sorted cost bytes in proportion, and one draw', async () => {
  const [churn, depth] = await inPage(async ({ stage, lerp }) => {
    const { renderer, scene, clock } = await stage();
    const fire = () => scene.sprite({ xy: lerp([0, 0], [9, 9], { dt: 1000 }) });
    const bullets = Array.from({ length: 20_000 }, fire);
    await renderer.ready(scene);
    const frame = () => (clock.time++, renderer.render(scene), renderer.stats);
    frame();
    for (let at = 0; at < 500; at++) bullets[at] = (bullets[at].remove(), fire());
    const churn = frame();
    bullets.forEach((bullet, at) => (bullet.z = Math.sin(at)));
    return [churn, frame()];
  });
  expect(churn).toMatchObject({ dispatches: 2, drawCalls: 1, cpuEvaluated: 0 });
  expect(churn.uploadedBytes / 500).toBeLessThan(160);
  expect(depth).toMatchObject({ dispatches: 1, drawCalls: 1, cpuEvaluated: 0 });
  expect(depth.uploadedBytes / 20_000).toBeLessThan(4.1);
});
