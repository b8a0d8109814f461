import { beforeEach, describe, expect, test } from 'vitest';
import { chain, index, lerp, Scene, setTime } from 'leveret';

let scene: Scene;
beforeEach(() => {
  setTime(0);
  scene = new Scene();
});

describe('finished', () => {
  async function log(entries: Record<string, Promise<boolean>>, ...times: number[]) {
    const settled: string[] = [];
    for (const [name, promise] of Object.entries(entries))
      void promise.then((result) => settled.push(`${name} ${result}`));
    for (const time of times) {
      setTime(time);
      scene.update();
      await Promise.resolve();
      settled.push(`@${time}`);
    }
    return settled;
  }

  test('settles when the anim ends, and for all properties when the last does', async () => {
    const sprite = scene.sprite({ x: lerp(0, 1, { dt: 100 }), y: lerp(1, 0.5, { startt: 200, dt: 0 }) });
    const entries = { all: sprite.finished(), x: sprite.finished('x'), still: sprite.finished('rot') };
    expect(await log(entries, 99, 100, 200, 0, 300)).toEqual([
      'still true',
      '@99',
      'x true',
      '@100',
      'all true',
      '@200',
      '@0',
      '@300',
    ]);
  });

  test('is false after a replacement or a removal, and waits for ever on a loop', async () => {
    const [replaced, removed, looping] = [0, 1, 2].map((nth) =>
      scene.sprite({ x: lerp(0, 1, { dt: 100, extend: nth === 2 ? 'repeat' : 'constant' }) }),
    );
    const entries = { replaced: replaced.finished('x'), removed: removed.finished(), looping: looping.finished() };
    replaced.x = 3;
    removed.remove();
    expect(await log(entries, 1e9)).toEqual(['replaced false', 'removed false', '@1000000000']);
  });

  test('a batch waits for its last sprite, and one of its sprites only for itself', async () => {
    const batch = scene.spawn(3, { x: lerp(0, 1, { dt: 100, delay: index.mul(50) }) });
    expect(await log({ batch: batch.finished('x'), one: batch.at(1).finished('x') }, 149, 150, 200)).toEqual([
      '@149',
      'one true',
      '@150',
      'batch true',
      '@200',
    ]);
  });

  test('one step of 60,250 gives the same values and order as many small ones', async () => {
    const run = async (times: number[]) => {
      setTime(0);
      scene = new Scene();
      const loops = scene.spawn(4, {
        x: lerp(0, 9, { dt: 700, delay: index.mul(90), extend: 'reverse', times: 40 }),
        y: lerp(0, 9, { dt: 300, extend: 'repeat', delay: index }),
      });
      const steps = scene.sprite({ x: chain(lerp(0, 1, { dt: 9000 }), lerp({ end: 5, dt: 9000 })) });
      const emitter = scene.emitter({ capacity: 100, life: 1000, rate: 0.03 });
      const order = (await log({ loops: loops.finished('x'), chain: steps.finished() }, ...times)).filter(
        (entry) => entry[0] !== '@',
      );
      return [order, loops.evaluate(), steps.x, emitter.alive];
    };
    const once = await run([60_250]);
    expect([once[0], once[2], once[3]]).toEqual([['chain true', 'loops true'], 5, 30]);
    expect(await run(Array.from({ length: 1205 }, (_, nth) => 50 * (nth + 1)))).toEqual(once);
  });
});
