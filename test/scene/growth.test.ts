// How the work of a call grows with the size of a program.
import { growthOf } from '../support/work.js';
import { expect, test } from 'vitest';
import { Animation, Clock, Group, heading, index, lerp, Scene } from 'leveret';

const LEVEL = 1.3;
const times = <T>(count: number, make: (nth: number) => T) => Array.from({ length: count }, (_, nth) => make(nth));

test('removeAnimationsOf for each of ten times the targets is ten times the work', async () => {
  const removeAll = (count: number) => {
    const [group, targets] = [new Group(), times(count, () => ({ x: 0 }))];
    for (const target of targets) group.add(new Animation({ x: 1 }, { targets: target }));
    return () => targets.forEach((target) => group.removeAnimationsOf(target));
  };
  expect(await growthOf(removeAll, 100, 1000)).toBeLessThan(11);
});

test.each([1, 2, 6])('spawn is level among gaps of %i that are a slot too small', async (gap) => {
  const spawnAmong = (gaps: number) => {
    const scene = new Scene();
    const sprites = times(gaps * (gap + 1), () => scene.sprite());
    sprites.forEach((sprite, nth) => nth % (gap + 1) === gap || sprite.remove());
    return () => times(10, () => scene.spawn(gap + 1));
  };
  expect(await growthOf(spawnAmong, 30, 3000)).toBeLessThan(LEVEL);
});

function waitingBatch(count: number) {
  const scene = new Scene({ clock: new Clock() });
  const batch = scene.spawn(count);
  for (let at = 0; at < count; at++) {
    batch.at(at).x = lerp(0, 1, { dt: 1 + at });
    void batch.at(at).finished();
  }
  return { scene, batch };
}

test("assigning to one of a batch's sprites, or removing it, is level however many others are waited for", async () => {
  const assignAmong = (count: number) => {
    const { batch } = waitingBatch(count);
    return () => times(10, (nth) => (nth % 2 ? (batch.at(nth).x = 5) : batch.at(nth).remove()));
  };
  expect(await growthOf(assignAmong, 30, 3000)).toBeLessThan(LEVEL);
});

test('an update that settles one promise does not visit the others', async () => {
  const settleAmong = (count: number) => {
    const { scene } = waitingBatch(count);
    return () => times(10, () => (scene.clock.time++, scene.update()));
  };
  expect(await growthOf(settleAmong, 30, 3000)).toBeLessThan(2);
});

test.each(['x', 'z', 'chosen', 'heading', 'children'])(
  "removing a batch's sprite is level however many have gone (%s)",
  async (follower) => {
    const removeAfter = (gone: number) => {
      const scene = new Scene({ clock: new Clock() });
      const batch = scene.spawn(4000, { x: lerp(0, index, { dt: 9 }), z: 1, parent: scene.container({ z: 2 }) });
      const props = {
        x: () => ({ x: batch.attrgetter('x') }),
        z: () => ({ x: batch.attrgetter('z') }),
        chosen: () => ({ x: batch.attrgetter('x', index.add(1)) }),
        heading: () => ({ rot: heading(batch.attrgetter('xy')) }),
        children: () => ({ parent: batch }),
      };
      scene.spawn(4000, props[follower]());
      const remove = (first: number, count: number) => {
        for (let at = first; at < first + count; at++) batch.at(at).remove();
        scene.data.settle();
        scene.data.tables.poll();
      };
      remove(0, gone);
      return () => times(10, (nth) => remove(gone + nth, 1));
    };
    expect(await growthOf(removeAfter, 70, 3000)).toBeLessThan(LEVEL);
  },
);

test('reading a sprite through a line of batches that each follow two properties is in proportion', async () => {
  const readThrough = (links: number) => {
    const scene = new Scene();
    let last = scene.spawn(3, { x: index, y: 1 });
    for (let nth = 0; nth < links; nth++) {
      const [x, y] = last.attrgetter('xy');
      last = scene.spawn(3, { x: x.add(y), y: x.sub(y) });
    }
    return () => last.at(1).x;
  };
  expect(await growthOf(readThrough, 8, 16)).toBeLessThan(2.3);
});
